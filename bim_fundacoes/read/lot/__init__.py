"""The lot (terreno)."""
