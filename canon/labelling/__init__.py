"""From a matrix or a product set to its graph, its canonical labelling and its certificate.

Imports `vectors` and the folders below that.
"""
