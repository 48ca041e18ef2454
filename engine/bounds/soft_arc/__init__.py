"""Soft arc consistency up to EDAC."""
