"""Spread footings (sapatas): the ground under them, their statics and their concrete."""
