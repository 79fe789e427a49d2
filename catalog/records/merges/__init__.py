"""Merging and splitting Works, editions and names, and undoing either."""
