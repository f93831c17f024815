"""What a UOM is: column features, witnesses of equivalence, and verification.

Imports `running` and `native`.
"""
