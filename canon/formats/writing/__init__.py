"""Matrices and vectors as text and as files, all of which read back.

Imports `formats.meaning`, and what `formats` may.
"""
