"""The algorithms of the paper, in plain Python, to be read beside it.

C. Cheng and L. Chen, "The construction of multiqubit unextendible product bases", arXiv:2402.11785.

Imports `labelling` and the folders below that.
"""
