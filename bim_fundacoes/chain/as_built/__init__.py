"""A design against the survey of its piles."""
