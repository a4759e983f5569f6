"""The site as a whole: patterns, candidates, spacing and divisa rules, and the choice."""
