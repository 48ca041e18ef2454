"""Short lessons that set up the real pages."""
