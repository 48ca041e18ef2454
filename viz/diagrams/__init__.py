"""The diagram of all the optimal solutions, as the Search page shows it."""
