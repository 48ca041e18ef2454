"""The flip loop. `flips` is plain Python, and `kernels` is the same source compiled."""
