"""The settlement of a site's caps."""
