"""The rules of EDAC, written once: Python runs them as they are, and Numba compiles them."""
