"""Piles under horizontal force and soil thrust, and their buckling."""
