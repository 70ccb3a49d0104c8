"""What the tests of corpus runs share."""

import json
import os
import random
import subprocess
import time
from pathlib import Path

from support import command_line

from ugparse.readers.corpora.items import Item

GRAMMAR = """\
S -> NP[n=?n] VP[n=?n]
NP[n=?n] -> Det N[n=?n]
NP[n=?n] -> NP[n=?n] PP
NP[n=?n] -> Adj N[n=?n]
VP[n=?n] -> V[n=?n]
VP[n=?n] -> V[n=?n] NP
VP[n=?n] -> VP[n=?n] PP
PP -> P NP
Det -> 'the'
Adj -> 'old'
P -> 'in'
N[n=sg] -> 'dog' | 'park'
N[n=pl] -> 'dogs'
V[n=sg] -> 'barks' | 'sees'
V[n=pl] -> 'bark'
"""


def corpus_text(count, phrases=12):
    """Sentences of every status but `limit` and `error`. More `phrases` make them slower."""
    rng = random.Random(count)
    starts = ["the dog sees the dogs", "the dogs bark", "the dog bark", "the cat barks"]
    return "".join(f"{rng.choice(starts)}{' in the park' * rng.randrange(phrases)}\n" for _ in range(count))


def records(path):
    """The records of a results file, without their times."""
    lines = Path(path).read_text("utf-8").splitlines()[1:]
    return [json.loads(line) | {"seconds": 0} for line in lines]


def timeless(report):
    """A report's JSON without what depends on the clock."""
    data = json.loads(report, object_hook=lambda each: each | {"seconds": 0})
    return data | {"time": None, "slowest": None}


def wait_until(condition):
    deadline = time.monotonic() + 120
    while not condition():
        assert time.monotonic() < deadline
        time.sleep(0.005)


def line_count(path):
    return Path(path).read_bytes().count(b"\n") if os.path.exists(path) else 0


def start(*arguments, **options):
    pipes = dict.fromkeys(("stdin", "stdout", "stderr"), subprocess.PIPE)
    return subprocess.Popen(command_line(*arguments), encoding="utf-8", **pipes, **options)


class _Fatal(int):
    def __reduce__(self):
        return os._exit, (3,)


def fatal_item(line):
    """An item that ends any process that it is sent to."""
    return Item(_Fatal(line), "the dog barks")
