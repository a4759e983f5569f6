"""One pile, cap or beam: its size, its checks and its bars."""
