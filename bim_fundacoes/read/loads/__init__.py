"""Load tables (plantas de cargas)."""
