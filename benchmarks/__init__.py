"""Measurements for the docs: speed, how often `check` is wrong, and what the tests catch."""
