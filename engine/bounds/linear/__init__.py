"""Bounds for 0-1 programs, from their linear relaxations (Marinescu 2008, chapter 5)."""
