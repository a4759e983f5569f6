"""Reinforced concrete, by NBR 6118 and NBR 6122."""
