import os
import pickle
import sys
from pathlib import Path

import platformdirs
import pytest

import ugparse
from ugparse import cache


@pytest.fixture
def folder(tmp_path, monkeypatch):
    monkeypatch.setenv("UGPARSE_CACHE", str(tmp_path / "cache"))
    return tmp_path / "cache"


@pytest.fixture
def compilations(monkeypatch):
    from ugparse.grammar import compiler

    calls = []
    original = compiler.compile_draft
    monkeypatch.setattr(compiler, "compile_draft", lambda draft: calls.append(draft) or original(draft))
    return calls


def count(path, sentence="a"):
    return ugparse.Parser(ugparse.load(path)).parse(sentence).tree_count


def test_the_key_is_the_content_and_the_version(folder, compilations, write, monkeypatch):
    path = write("g.cfg", "S -> 'a'")
    assert (count(path), count(path), len(compilations)) == (1, 1, 1)
    stamp = os.stat(path)
    write("g.cfg", "S -> 'b'")
    os.utime(path, ns=(stamp.st_atime_ns, stamp.st_mtime_ns))
    assert (count(path, "b"), len(compilations)) == (1, 2)
    monkeypatch.setattr(cache, "VERSION", "99")
    assert (count(path, "b"), len(compilations)) == (1, 3)


def test_a_copy_elsewhere_is_a_hit_and_warns_under_its_own_name(folder, compilations, write):
    names = [ugparse.load(write(name, "Rule S -> A <B f> = x")).warnings[0].place.file for name in ("a.grm", "b.grm")]
    assert ([Path(name).name for name in names], len(compilations)) == (["a.grm", "b.grm"], 1)


class Payload:
    def __reduce__(self):
        return sys.exit, ("the cache was executed",)


@pytest.mark.parametrize(
    "damage",
    [
        lambda data: b"",
        lambda data: data[:-1],
        lambda data: data[:-9] + bytes([data[-9] ^ 1]) + data[-8:],
        lambda data: pickle.dumps(Payload()),
    ],
)
def test_a_damaged_file_is_rebuilt_silently(damage, folder, write, capsys):
    path = write("g.cfg", "S -> 'a'")
    count(path)
    (stored,) = folder.iterdir()
    whole = stored.read_bytes()
    stored.write_bytes(damage(whole))
    assert (count(path), stored.read_bytes(), *capsys.readouterr()) == (1, whole, "", "")


def test_an_unwritable_cache_is_no_obstacle(folder, write):
    folder.write_text("a file where the folder should be")
    assert count(write("g.cfg", "S -> 'a'")) == 1


def test_old_files_are_dropped(folder, write, monkeypatch):
    monkeypatch.setattr(cache, "_KEPT_FILES", 3)
    for word in "abcde":
        count(write("g.cfg", f"S -> '{word}'"))
    assert len(list(folder.iterdir())) == 3


def test_a_pickled_grammar_needs_no_files(write):
    path = write("g.cfg", "S -> 'a'")
    pickled = pickle.dumps(ugparse.load(path))
    os.remove(path)
    assert ugparse.Parser(pickle.loads(pickled)).parse("a").tree_count == 1


@pytest.mark.parametrize("base", ["", "/var/cache/someone"])
def test_the_usual_folder_is_the_platforms(monkeypatch, base):
    monkeypatch.delenv("UGPARSE_CACHE")
    monkeypatch.setenv("XDG_CACHE_HOME", base)
    assert cache.folder() == platformdirs.user_cache_dir("ugparse", appauthor=False)
