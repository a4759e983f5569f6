"""SPT logs and the axial capacity of a pile."""
