"""Every answer, defined once: its shape, and the function that fills it from the library.

A route sends an answer, the command's --json prints it, and the OpenAPI document describes its
shape. The library is reached through `canon`'s lazy names, so a command imports only what it uses.
"""
