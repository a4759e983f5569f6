"""Piles under horizontal force, soil thrust and buckling."""
