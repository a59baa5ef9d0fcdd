"""Judges every printed number and claim."""
