"""Bucket elimination and the lower bounds that guide a search."""
