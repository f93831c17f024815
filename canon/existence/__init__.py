"""One UOM of a size, or one UPB of a system: the atlas, theorems, constructions and searches.

Imports `classes` and the folders below that.
"""
