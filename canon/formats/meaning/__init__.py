"""What cells and arrays stand for: margins, axes and mates. `choice` states the rule.

Imports no notation, and otherwise what `formats` may.
"""
