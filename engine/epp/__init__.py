"""Stochastic on-line equi-partitioning (Glimsdal and Granmo): groups learnt from noisy pairs."""
