"""How long work runs: deadlines, progress, workers and Dask.

Imports no other folder.
"""
