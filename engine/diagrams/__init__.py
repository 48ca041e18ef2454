"""AND/OR multi-valued decision diagrams of all the optimal solutions."""
