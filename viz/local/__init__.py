"""The three views of the Local search page, with their charts and the walk player."""
