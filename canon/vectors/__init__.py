"""Product vectors on parties of any dimension: their pattern, and whether they are extendible.

Imports `core`, `running` and `native`.
"""
