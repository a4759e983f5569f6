"""The foundations that an IFC model holds, taken from their solids."""
