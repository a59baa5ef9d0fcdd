__version__ = "1.0.0"
YEAR = 2026  # of this release
