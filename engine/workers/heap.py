"""Giving freed memory back to the system."""

import ctypes
import gc
import sys


def give_back_memory() -> None:
    """Free what only cycles hold. glibc then keeps the pages for reuse, unless told not to."""
    gc.collect()
    if sys.platform == "linux" and (trim := getattr(ctypes.CDLL(None), "malloc_trim", None)):
        trim(0)
