"""One pile cap: its forces, its steel and its bars."""
