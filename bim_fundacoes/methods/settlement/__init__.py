"""Immediate settlement (recalque) of piles. Depths run down from one datum, and settlements are positive downwards."""
