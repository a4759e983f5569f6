"""A Design to files. Writers compute nothing."""
