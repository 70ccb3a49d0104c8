"""setup.py's lists of modules, and how ./run chooses between the interpreted and the compiled build."""

import ast
import os
import runpy
import shutil

import pytest
from support import PROJECT

# These take all that a generator gives, or mypyc turns them into a loop.
CONSUMERS = "all any next sum min max prod tuple list set frozenset dict sorted join fromkeys update extend Counter"


def listed(name):
    statements = ast.parse((PROJECT / "setup.py").read_text("utf-8")).body
    [table] = [each.value for each in statements if isinstance(each, ast.Assign) and each.targets[0].id == name]
    patterns = [f"{folder}/{each}.py" for folder, names in ast.literal_eval(table).items() for each in names.split()]
    return {pattern: set((PROJECT / "ugparse").glob(pattern)) for pattern in patterns}


@pytest.mark.parametrize("name", ["COMPILED", "INTERPRETED"])
def test_every_module_that_setup_lists_exists(name):
    assert [pattern for pattern, paths in listed(name).items() if not paths] == []


def test_no_compiled_module_counts_on_a_generator_expression_being_lazy():
    """mypyc makes a list of it, however little of it is wanted."""
    compiled = set().union(*listed("COMPILED").values()).difference(*listed("INTERPRETED").values())
    assert [
        f"{path.name}:{child.lineno}"
        for path in compiled
        for parent in ast.walk(ast.parse(path.read_text("utf-8")))
        for child in ast.iter_child_nodes(parent)
        if isinstance(child, ast.GeneratorExp)
        and not (isinstance(parent, ast.Call) and ast.unparse(parent.func).split(".")[-1] in CONSUMERS.split())
    ] == []


def test_run_uses_the_compiled_build_while_the_sources_are_unchanged(tmp_path, monkeypatch, capsys):
    for name in ("run", "setup.py", "pyproject.toml"):
        shutil.copy(PROJECT / name, tmp_path)
    module = tmp_path / "ugparse" / "chart.py"
    module.parent.mkdir()
    module.write_text("first = 1")
    command = runpy.run_path(str(tmp_path / "run"))["command"]
    builds = []

    def pip_install(python, arguments, failure, **variables):
        builds.append(variables)
        arguments[arguments.index("--target") + 1].mkdir(parents=True)

    command.__globals__.update(environment=lambda *arguments: "python", pip_install=pip_install)

    def is_compiled(*first):
        monkeypatch.setattr(os, "environ", {})
        assert command([*first, "parse"])[-3:] == ["-m", "ugparse", "parse"]
        return os.environ.get("PYTHONPATH") == str(tmp_path / ".venv" / "compiled")

    assert [is_compiled(), is_compiled("--compile"), is_compiled(), is_compiled("--compile")] == [False] + [True] * 3
    assert builds == [{"UGPARSE_COMPILE": "1"}]
    module.write_text("first = 2")
    assert [is_compiled(), is_compiled()] == [False, False]
    assert capsys.readouterr().err.count("The sources have changed") == 1
    module.write_text("first = 1")
    assert is_compiled()
