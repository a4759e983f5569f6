"""Combinations of actions, and how a rigid cap shares them among its piles."""
