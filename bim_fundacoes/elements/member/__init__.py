"""The pile as a structural member: its section and its cage."""
