"""What a UPB is used for: merged parties, nonlocality, its entangled state, its Bell inequality.

Imports `vectors` and the folders below that.
"""
