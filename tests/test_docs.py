"""The examples in the README and the docs are run, and must print what they show.

A `console` block is a series of `$ command` lines, each followed by its output, in which `...` stands for
any text. A `pycon` block is a doctest. A block after `<!-- file: NAME -->` is written to that file first,
and one after `<!-- append: NAME -->` is added to it. Each page runs from top to bottom in its own folder.
"""

import doctest
import os
import re
import subprocess
import sys
from pathlib import Path

import pytest
from support import PROJECT

PAGES = [PROJECT / "README.md", *sorted((PROJECT / "docs").glob("*.md"))]
BLOCK = re.compile(r"(?:<!-- (file|append): (\S+) -->\n+)?^```(\w*)\n(.*?)^```$", re.MULTILINE | re.DOTALL)
FLAGS = doctest.ELLIPSIS


def tidy(text):
    return "".join(line.rstrip() + "\n" for line in text.strip("\n").splitlines())


def run_console(block):
    environment = os.environ | {"COLUMNS": "80", "PYTHONUNBUFFERED": "1"}
    prelude = f'ugparse() {{ "{sys.executable}" -m ugparse "$@"; }}\n'
    for example in re.split(r"^\$ ", block, flags=re.MULTILINE)[1:]:
        command, _, shown = example.partition("\n")
        script = prelude + command.replace("./run ", "ugparse ")
        printed = subprocess.run(
            ["bash", "-c", script],
            stdin=subprocess.DEVNULL,
            stdout=subprocess.PIPE,
            stderr=subprocess.STDOUT,
            encoding="utf-8",
            env=environment,
            check=False,
        ).stdout
        assert doctest.OutputChecker().check_output(tidy(shown), tidy(printed), FLAGS), f"$ {command}\n{printed}"


@pytest.mark.parametrize(
    "page", [p for p in PAGES if re.search("```(console|pycon)", p.read_text("utf-8"))], ids=lambda p: p.name
)
def test_examples_print_what_the_page_shows(page, tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    names = {}
    for action, name, language, block in BLOCK.findall(page.read_text("utf-8")):
        if name:
            with Path(name).open("w" if action == "file" else "a", encoding="utf-8") as file:
                file.write(block)
        elif language == "console":
            run_console(block)
        elif language == "pycon":
            test = doctest.DocTestParser().get_doctest(block, names, page.name, str(page), 0)
            assert doctest.DocTestRunner(optionflags=FLAGS).run(test, clear_globs=False).failed == 0
            names = test.globs


@pytest.mark.parametrize("page", PAGES, ids=lambda page: page.name)
def test_links_lead_somewhere(page):
    prose = re.sub(r"`[^`\n]*`", "", BLOCK.sub("", page.read_text("utf-8")))
    targets = re.findall(r"\]\((?!https?:|#)([^)#]+)", prose)
    assert [target for target in targets if not (page.parent / target).exists()] == []
    for name, anchor in re.findall(r"\]\((?!https?:)([^)#]*)#([^)]+)\)", prose):
        text = BLOCK.sub("", (page.parent / (name or page.name)).read_text("utf-8"))
        headings = re.findall(r"^#+ (.*)", text, re.MULTILINE)
        assert anchor in [re.sub(r"[^\w -]", "", heading.lower()).replace(" ", "-") for heading in headings]


def test_the_files_and_classes_in_the_architecture_exist():
    prose = BLOCK.sub("", (PROJECT / "docs" / "architecture.md").read_text("utf-8"))
    sources = {path.as_posix(): path.read_text("utf-8") for path in (PROJECT / "ugparse").rglob("*.py")}
    files = [*sources, *(path.as_posix() for path in [*PROJECT.glob("*.py"), *PROJECT.glob("tests/*.py")])]
    named = set(re.findall(r"`([\w/]+\.py)`", prose)) - {"arrows.py"}  # the page's own example
    assert [name for name in named if not any(file.endswith(f"/{name}") for file in files)] == []
    for owner, method in re.findall(r"`([A-Z][a-z]\w{2,})(?:\.(\w+))?`", prose):
        homes = [text for text in sources.values() if re.search(rf"^class {owner}\b", text, re.MULTILINE)]
        assert any(not method or f"def {method}(" in text for text in homes), f"{owner} {method}"
