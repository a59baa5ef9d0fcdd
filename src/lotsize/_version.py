__version__ = "1.2.0"
YEAR = 2026  # of this release
