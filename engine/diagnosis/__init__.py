"""Where a heuristic was wrong and what that cost, read from the events of a run."""
