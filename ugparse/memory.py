"""How much memory this process holds, and giving back what it no longer needs."""

from __future__ import annotations

import gc
import os
import sys
from contextlib import suppress

_MEGABYTE = 1 << 20
# Where the system does not say, the size of the process is estimated from the blocks that Python has allocated.
_BYTES_PER_BLOCK = 90


def megabytes_in_use() -> float:
    if sys.platform == "linux":
        with suppress(OSError), open("/proc/self/statm", "rb", buffering=0) as file:
            return int(file.read().split()[1]) * os.sysconf("SC_PAGE_SIZE") / _MEGABYTE
    return sys.getallocatedblocks() * _BYTES_PER_BLOCK / _MEGABYTE


def give_back() -> None:
    """Collect cyclic garbage, and ask the C library to return the freed pages to the system."""
    gc.collect()
    if sys.platform == "linux":
        with suppress(ImportError, OSError, AttributeError):  # only the GNU library has this function
            import ctypes

            ctypes.CDLL(None).malloc_trim(0)
