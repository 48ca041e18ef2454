"""Giving freed memory back to the system."""

import ctypes
import gc
import sys

_M_MMAP_THRESHOLD = -3
_LARGE_BYTES = 2**20


def give_back_memory() -> None:
    """Free what only cycles hold. glibc then keeps the pages for reuse, unless told not to."""
    gc.collect()
    if sys.platform == "linux" and (trim := getattr(ctypes.CDLL(None), "malloc_trim", None)):
        trim(0)


def map_large_blocks() -> None:
    """For a process of many threads. glibc would learn to take large blocks from each thread's own
    heap, whose free end, of up to 64 MB, no trim gives back."""
    if sys.platform == "linux" and (choose := getattr(ctypes.CDLL(None), "mallopt", None)):
        choose(_M_MMAP_THRESHOLD, _LARGE_BYTES)
