"""A surveyor's table of the piles as they were built."""
