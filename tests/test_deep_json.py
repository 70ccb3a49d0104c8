"""The fallbacks for deep JSON give what the standard library gives."""

import json

from hypothesis import given
from hypothesis import strategies as st

from ugparse import deep_json
from ugparse.limits import Limits, room_to_work

DATA = st.recursive(
    st.none() | st.booleans() | st.integers() | st.floats(allow_nan=False) | st.text(),
    lambda inner: st.lists(inner) | st.tuples(inner) | st.dictionaries(st.text(), inner),
    max_leaves=12,
)


@given(DATA)
def test_writing_without_recursion_gives_the_same_text(data):
    assert deep_json._dumps_without_recursion(data) == json.dumps(data, ensure_ascii=False)


def test_data_deeper_than_the_c_code_allows_is_written_and_read_back():
    depth, data = 6_000, "é"
    for _ in range(depth):
        data = {"children": [data]}
    text = deep_json.dumps(data)
    assert text == '{"children": [' * depth + '"é"' + "]}" * depth
    with room_to_work(Limits()):
        data = deep_json.loads(text.encode())
    for _ in range(depth):
        [data] = data["children"]
    assert data == "é"
