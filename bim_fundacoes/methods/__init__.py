"""Pure formulas, one clause each."""
