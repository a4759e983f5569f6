"""Comparing two designs, and numbering the revisions."""
