"""The tree walk and the two applications' propagation, written once.

These are plain functions over arrays. Python runs them as they stand until `kernels` has been
compiled, and a run may change over half way, because both forms work on the same arrays.
"""
