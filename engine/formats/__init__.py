"""One module per file format, over one shared text reader."""
