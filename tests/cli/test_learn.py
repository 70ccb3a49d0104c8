import json

from support import run

from ugparse.features.dag import shape_of
from ugparse.features.workspace import Plans

RULES = "Rule S -> N V <N agr> = <V agr>"
WORDS = "\\w n\n\\c N\n\\f [agr:[a:1 z:1]]\n\\w v\n\\c V\n\\f [agr:[a:1 z:1]]\n\\w w\n\\c V\n\\f [agr:[a:1 z:2]]"


def test_the_learned_order_changes_no_result(write, tmp_path):
    write("g.lex", WORDS)
    arguments = ["-g", write("g.grm", RULES), write("c.txt", "1: n v\n*n w\n")]
    order = tmp_path / "order.json"
    assert run("learn", *arguments, "-o", order).exit_code == 0
    failures = json.loads(order.read_text())["failures"]
    assert failures == {"agr": 1, "z": 1}
    assert run("learn", *arguments, "-o", order).exit_code == 2
    assert run("batch", *arguments, "--order", order).exit_code == 0
    shape = shape_of(("a", "z"))
    assert Plans(failures).get(shape, shape).left_common == [1, 0]


def test_a_file_that_is_no_order(write):
    grammar = write("g.cfg", "S -> 'a'")
    assert "o.json:1:2: this is not JSON" in run("parse", "-g", grammar, "--order", write("o.json", "{x"), "a").stderr
    assert "not a feature order" in run("parse", "-g", grammar, "--order", write("o.json", "[]"), "a").stderr
