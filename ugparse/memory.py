"""How much memory this process holds, and giving back what it no longer needs."""

from __future__ import annotations

import gc
import os
import sys
from contextlib import suppress

_MEGABYTE = 1 << 20
# Where the system does not say, the size of the process is estimated from the blocks that Python has allocated.
_BYTES_PER_BLOCK = 90
_MAPPED, _RESIDENT = 0, 1


def _statm(field: int) -> float | None:
    """One of Linux's figures for this process, in megabytes."""
    if sys.platform == "linux":
        with suppress(OSError), open("/proc/self/statm", "rb", buffering=0) as file:
            return int(file.read().split()[field]) * os.sysconf("SC_PAGE_SIZE") / _MEGABYTE
    return None


def megabytes_in_use() -> float:
    return _statm(_RESIDENT) or sys.getallocatedblocks() * _BYTES_PER_BLOCK / _MEGABYTE


def megabytes_left() -> float:
    """The address space that `ulimit -v` still allows."""
    if sys.platform == "linux":
        with suppress(ImportError):
            import resource

            allowed = resource.getrlimit(resource.RLIMIT_AS)[0]
            if allowed != resource.RLIM_INFINITY:
                return allowed / _MEGABYTE - (_statm(_MAPPED) or 0)
    return float("inf")


def give_back() -> None:
    """Collect cyclic garbage, and ask the C library to return the freed pages to the system."""
    gc.collect()
    if sys.platform == "linux":
        with suppress(ImportError, OSError, AttributeError):  # only the GNU library has this function
            import ctypes

            ctypes.CDLL(None).malloc_trim(0)
