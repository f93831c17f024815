"""Classes of matrices: comparing, sorting a batch, families, and the shipped catalogs.

Imports `paper` and the folders below that.
"""
