"""Cost networks, their evidence and their generators."""
