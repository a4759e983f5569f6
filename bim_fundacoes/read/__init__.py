"""Files to a Site."""
