"""The Piece of Pie page: its controls, its charts and its pictures of solutions."""
