"""Prose, tables and figures for the book's notebooks. Needs the `notebooks` extra.

These modules are not part of the public interface.
"""
