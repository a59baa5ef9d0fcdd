"""Judging a user's own table or formula against a model."""
