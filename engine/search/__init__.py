"""Depth-first and best-first AND/OR search, their caches and their events."""
