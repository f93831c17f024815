"""The named and published sets, with their sources.

This folder cannot be called `registry`, since it would then hide the function `canon.registry`.
"""
