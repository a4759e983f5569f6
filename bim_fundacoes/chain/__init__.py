"""The order of the steps from a Site to a Design."""
