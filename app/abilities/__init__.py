"""One declaration for each question about one input. It gives the command and the route.

A module is imported only when it is needed, and needs neither Click nor pydantic.
"""
