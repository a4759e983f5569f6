"""The collar (colarinho): a short enlargement of a column on its cap."""
