"""Numba twins of min-fill, mini-bucket elimination, AOBB and AOBF, and a beam search.

Each twin does the same arithmetic in the same order as its plain version, so the two give the same
orderings, messages and events. Importing any module here imports Numba.
"""
