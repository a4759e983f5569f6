"""One strap beam or tie beam: its steel and its bars."""
