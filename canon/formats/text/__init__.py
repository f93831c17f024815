"""A module for each text notation. Each gives cells as written, with their lines.

Imports `formats.meaning`, and what `formats` may.
"""
