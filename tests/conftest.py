import os
import time
from contextlib import suppress

import pytest
from hypothesis import HealthCheck, settings

import ugparse

settings.register_profile(
    "seeded", derandomize=True, database=None, deadline=None, suppress_health_check=list(HealthCheck)
)
settings.load_profile("seeded")


@pytest.fixture(autouse=True, scope="session")
def private_cache(tmp_path_factory):
    """No test reads or writes the user's own cache. The workers of one run share theirs, to compile a grammar once."""
    folder = tmp_path_factory.getbasetemp()
    cache = (folder.parent if "PYTEST_XDIST_WORKER" in os.environ else folder) / "cache"
    os.environ["UGPARSE_CACHE"] = str(cache)
    return cache


@pytest.fixture(autouse=True)
def large_grammars_stay_cached(private_cache):
    """The cache drops its oldest files, so the many small grammars would push out those that are slow to compile."""
    yield
    tomorrow = time.time() + 86_400
    with suppress(OSError), os.scandir(private_cache) as entries:
        for path in sorted([each for each in entries if each.stat().st_size > 30_000], key=os.path.getsize)[-32:]:
            os.utime(path, (tomorrow, tomorrow))


@pytest.fixture
def write(tmp_path):
    """write("g.grm", text or bytes) makes a file and returns its path as a string."""

    def make(name, content):
        path = tmp_path / name
        path.write_bytes(content if isinstance(content, bytes) else content.encode())
        return str(path)

    return make


@pytest.fixture
def load(write):
    """load(grammar text, lexicon text) compiles them. `kind` and `lexicon_kind` are the files' extensions."""

    def make(grammar, lexicon=None, kind="grm", lexicon_kind="lex", **options):
        lexicons = [] if lexicon is None else [write(f"words.{lexicon_kind}", lexicon)]
        return ugparse.load(write(f"rules.{kind}", grammar), lexicons, **options)

    return make
