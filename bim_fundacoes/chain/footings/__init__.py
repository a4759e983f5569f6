"""From a site to a design on spread footings."""
