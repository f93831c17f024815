"""The library as a work of reference: ids as input, "is it new?", reports and citations.

Imports any other folder.
"""
