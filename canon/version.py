"""The version of this release."""

VERSION = "1.3.0"
YEAR = 2026  # of this release, for citations
