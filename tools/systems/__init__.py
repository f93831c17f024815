"""Searches for UPBs of every size on small systems: python -m tools.systems"""
