"""The columns that need a foundation, from an IFC model."""
