"""Pile foundation design to NBR 6122 and NBR 6118."""
