"""The piles on offer: suppliers' catalogues, and the sections written in the project file."""
