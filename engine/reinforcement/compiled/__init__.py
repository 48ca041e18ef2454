"""Numba twins of the team's trial and of annealing's sweep. Importing either imports Numba."""
