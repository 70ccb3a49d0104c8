"""A row of nines is how people ask for everything."""

import pytest
from support import run

NINES = "9" * 30


@pytest.mark.parametrize(
    ("command", "arguments", "shown"),
    [
        ("parse", ["--max-trees", NINES], "1 tree"),
        ("shell", ["--max-trees", NINES], "1 tree"),
        ("generate", ["--count", NINES], "hello"),
        ("batch", ["--top", NINES, "-"], "1 parsed"),
    ],
)
def test_a_count_may_be_of_any_size(write, command, arguments, shown):
    done = run(command, "-g", write("g.cfg", "S -> 'hello'"), *arguments, stdin="hello\n")
    assert done.exit_code == 0
    assert shown in done.stdout


def test_a_results_file_may_keep_any_number_of_trees(write, tmp_path):
    results = tmp_path / "results.jsonl"
    done = run("batch", "-g", write("g.cfg", "S -> 'hello'"), "-", "-o", results, "--max-trees", NINES, stdin="hello\n")
    assert done.exit_code == 0
    assert '"label": "S"' in results.read_text("utf-8")
