"""The Reinforcement page: its controls, its player and the charts of a race."""
