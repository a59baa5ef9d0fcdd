"""Prose, tables and figures for the book's notebooks. Needs the `notebooks` extra.

These modules serve the notebooks of the same version, and are not part of the public interface.
"""
