"""The drawing of the piles as they were built."""
