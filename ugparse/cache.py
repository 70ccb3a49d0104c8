"""The cache of compiled grammars. It is only ever a shortcut: whatever is wrong with it means compiling again."""

from __future__ import annotations

import os
import sys
from contextlib import suppress

from ugparse.version import VERSION

try:  # the same function as hashlib's, without the milliseconds that hashlib takes to load OpenSSL
    from _blake2 import blake2b
except ImportError:
    from hashlib import blake2b

_KEPT_FILES = 64
_PACKAGE = os.path.dirname(os.path.abspath(__file__))


def folder() -> str:
    chosen = os.environ.get("UGPARSE_CACHE")
    if chosen:
        return chosen
    if sys.platform == "linux" and "ANDROID_DATA" not in os.environ:
        # What platformdirs would say. Importing it takes a tenth of the time of a whole short parse.
        return os.path.join(os.environ.get("XDG_CACHE_HOME", "").strip() or os.path.expanduser("~/.cache"), "ugparse")
    from platformdirs import user_cache_dir

    return user_cache_dir("ugparse", appauthor=False)


def key(files: list[tuple[str, bytes]], settings: object) -> str:
    """A name for the result of compiling these contents, with these settings, by this very program."""
    extensions = [(os.path.splitext(name)[1].lower(), len(data)) for name, data in files]
    digest = blake2b(repr((VERSION, _program_stamp(), settings, extensions)).encode(), digest_size=20)
    for _, data in files:
        digest.update(data)
    return digest.hexdigest()


def _program_stamp() -> list[tuple[str, int, int]]:
    """In a checkout the compiler changes without a new version."""
    stamp = []
    folders = [os.path.join(_PACKAGE, package) for package in ("features", "grammar", "readers")]
    for path in folders:
        with suppress(OSError), os.scandir(path) as entries:
            for each in entries:
                if each.is_file():
                    stamp.append((each.name, each.stat().st_size, each.stat().st_mtime_ns))
                elif each.name != "__pycache__":
                    folders.append(each.path)
    return sorted(stamp)


def fetch(name: str) -> bytes:
    """What is stored under `name`; empty if there is nothing."""
    with suppress(OSError), open(os.path.join(folder(), f"{name}.ugc"), "rb") as file:
        return file.read()
    return b""


def store(name: str, data: bytes) -> None:
    """Store `data` in one step, so that no other process sees half of it, and drop the oldest files."""
    path = os.path.join(folder(), f"{name}.ugc")
    partial = f"{path}.{os.getpid()}"
    try:
        os.makedirs(folder(), exist_ok=True)
        with open(partial, "wb") as file:
            file.write(data)
        os.replace(partial, path)
        with os.scandir(folder()) as entries:
            stored = sorted((each.stat().st_mtime, each.path) for each in entries if each.name.endswith(".ugc"))
        for _, old in stored[:-_KEPT_FILES]:
            os.remove(old)
    except OSError:
        with suppress(OSError):
            os.remove(partial)
