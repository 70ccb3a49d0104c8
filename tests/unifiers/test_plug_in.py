"""The backend of docs/writing-a-backend.md, found through the entry point that the page gives it."""

import json
import re
import runpy
import sys
import tomllib
from importlib import import_module

import pytest
from support import PROJECT, run

from ugparse.unifiers import registry

PAGE = (PROJECT / "docs" / "writing-a-backend.md").read_text("utf-8")
FILES = dict(re.findall(r"<!-- file: (\S+) -->\n```\w+\n(.*?)^```", PAGE, re.DOTALL | re.MULTILINE))


@pytest.fixture
def installed(tmp_path, monkeypatch):
    """What pip would leave on the path."""
    for name, text in FILES.items():
        (tmp_path / name).write_text(text)
    project = tomllib.loads(FILES["pyproject.toml"])["project"]
    ((group, entries),) = project["entry-points"].items()
    info = tmp_path / "ugparse_grouped-1.0.dist-info"
    info.mkdir()
    (info / "METADATA").write_text(f"Metadata-Version: 2.1\nName: {project['name']}\nVersion: 1.0\n")
    (info / "entry_points.txt").write_text(f"[{group}]\n" + "".join(f"{n} = {v}\n" for n, v in entries.items()))
    monkeypatch.syspath_prepend(tmp_path)
    yield tmp_path
    sys.modules.pop("grouped", None)


def test_it_passes_the_conformance_tests(installed):
    suite = runpy.run_path(str(installed / "test_grouped.py"))["TestGrouped"]()
    assert type(suite.unifier()).__name__ == "GroupedUnifier"
    for name in dir(suite):
        if name.startswith("test_"):
            getattr(suite, name)()


def test_the_commands_take_its_name(installed, write):
    assert "grouped" in registry.names()
    shown = run("unify", "-u", "grouped", "[num: {sg, pl}, per: {1, 3}]", "[per: -1]").stdout
    assert shown == "% definite\n[per: 3,\n % indefinite\n {[num: sg], [num: pl]}]\n"
    grammar = write("g.grm", "Rule S -> N_1 N_2: <N_1 agr> = <N_2 agr> <S agr> = <N_1 agr>")
    write("g.lex", "\\w fish\n\\c N\n\\f <agr num> = {sg pl} <agr case> = {nom acc}\n")
    corpus = write("c.txt", "fish fish\n")
    result = run("compare", "-g", grammar, corpus, "-u", "grouped", "-u", "dnf", "--repeat", 1, "--format", "json")
    data = json.loads(result.stdout)
    assert data["agree"] and not data["unchecked"]
    assert data["runs"][0]["total"]["alternatives_held"] > 0


def test_the_names_that_the_page_makes_public_exist():
    rows = re.findall(r"^\| `(\w+\.\w+)` \| (.*) \|$", PAGE, re.MULTILINE)
    assert len(rows) > 5
    for module, cell in rows:
        names, _, methods = [re.findall(r"`(\w+)`", part) for part in cell.partition(" with ")]
        found = [getattr(import_module(f"ugparse.{module}"), name) for name in names]
        assert all(hasattr(found[-1], method) for method in methods)
