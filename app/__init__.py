"""The service and the command. They hold no mathematics, and are not for importing.

This folder is installed as `canon_tool.app`, so its imports of itself are all relative.
"""
