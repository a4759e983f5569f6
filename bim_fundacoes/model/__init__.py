"""The vocabulary: frozen records, settings and messages."""
