"""One spread footing: the ground under it, its concrete and its bars."""
