"""Sets that are built from tilings: making them, finding their tiling, and drawing it.

A *cell* is a level of each party. A *tile* is a product of sets of levels, and a *tiling* cuts all
D cells into s tiles. In each tile take a product basis that holds the constant vector, and drop
that vector. Add the *stopper*, which is constant on every party. These D - s + 1 vectors are
orthogonal, and often a UPB.

Imports `labelling` and the folders below that.
"""
