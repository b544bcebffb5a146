import pytest
from hypothesis import given
from hypothesis import strategies as st

from graders.observation import wire
from instances.generators import queens

atoms = st.none() | st.booleans() | st.integers() | st.text() | st.floats(allow_nan=False)
keys = atoms | st.tuples(atoms, atoms)
values = st.recursive(
    keys | st.frozensets(keys, max_size=3),
    lambda inner: st.lists(inner) | st.tuples(inner) | st.dictionaries(keys, inner),
    max_leaves=8,
)


@given(values)
def test_values_come_back_equal_on_one_ascii_line(value):
    text = wire.dumps(value)
    assert text.isascii() and "\n" not in text
    assert wire.loads(text) == value


def test_what_has_no_place_on_the_wire_equals_nothing():
    loop = []
    loop.append(loop)
    thing, nested = wire.loads(wire.dumps([object(), loop]))
    assert repr(thing) == "<object>"
    assert "nested too deeply" in repr(nested)


def test_a_worker_can_send_tables_but_no_formula():
    with pytest.raises(ValueError, match="only tables"):
        wire.loads(wire.dumps(queens(4)), trusted=False)
    received = wire.loads(wire.dumps(queens(4), trusted=False), trusted=False)
    assert received.is_solution({"Q1": 2, "Q2": 4, "Q3": 1, "Q4": 3})
    assert not received.is_solution({"Q1": 2, "Q2": 4, "Q3": 3, "Q4": 1})
