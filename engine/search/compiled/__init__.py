"""Numba twins of min-fill, tree annealing, mini-bucket elimination, beam search, AOBB and AOBF.

Each twin does the same arithmetic in the same order as its plain version, so the two give the same
orderings, messages and events. Importing any module here imports Numba.
"""
