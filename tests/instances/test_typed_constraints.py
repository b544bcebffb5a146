import re
from itertools import product

import pytest
from hypothesis import given
from hypothesis import strategies as st

from instances import AllDifferent, Formula, InputError, Linear, Table
from instances.catalog import FAMILIES, INSTANCES
from instances.files import parse_constraints
from instances.formulas import variables_in

NUMBERS = dict.fromkeys("ABC", range(-2, 4))
DOMAINS = NUMBERS | {"SA": ["red", "green"], "P": [0, 1], "Mix": [1, "red"], "Big": [999]}


def accepted(constraints, domains):
    assignments = (dict(zip(domains, row)) for row in product(*domains.values()))
    return [tuple(a.values()) for a in assignments if all(c.holds(a) for c in constraints)]


@pytest.mark.parametrize(
    ("typed", "meant"),
    [
        ("A ≠ B", lambda a, b, c: a != b),
        ("A <> B; B = C", lambda a, b, c: a != b == c),
        ("A + B ≤ 2", lambda a, b, c: a + b <= 2),
        ("abs(A - B) != 1", lambda a, b, c: abs(a - b) != 1),
        ("||A| − B| ≥ 2", lambda a, b, c: abs(abs(a) - b) >= 2),
        ("A + A = B + 2·C", lambda a, b, c: a + a == b + 2 * c),
        ("2A - 3(B - 1) > C", lambda a, b, c: 2 * a - 3 * (b - 1) > c),
        ("A - B - C = 1", lambda a, b, c: a - b - c == 1),
        ("A < B <= C", lambda a, b, c: a < b <= c),
        ("-1 < A < 2", lambda a, b, c: -1 < a < 2),
        ("A // B = C", lambda a, b, c: b and a // b == c),
        ("A mod B = C", lambda a, b, c: b and a % b == c),
        ("A / 2 = B + 0.5", lambda a, b, c: a / 2 == b + 0.5),
        ("-A ** 2 = B", lambda a, b, c: -(a**2) == b),
        ("-2 ** A = B", lambda a, b, c: -(2**a) == b),
        ("2 ** A * B = C", lambda a, b, c: 2**a * b == c),
        ("2 ** abs(A) ** 2 > 16", lambda a, b, c: abs(a) > 2),
        ("A² + B² = C²", lambda a, b, c: a * a + b * b == c * c),
        (
            "min(A, B) < max([B, C, 0]) - sum(A, B)",
            lambda a, b, c: min(a, b) < max(b, c, 0) - a - b,
        ),
        ("A is even, B is not even", lambda a, b, c: a % 2 == 0 and b % 2),
        ("not A = 1 OR B = 1 and C = 1", lambda a, b, c: a != 1 or b == c == 1),
        ("A = 1 || B = 1 && !(C = 1)", lambda a, b, c: a == 1 or (b == 1 and c != 1)),
        ("If A > 0, then B > 0 or C = 1", lambda a, b, c: a <= 0 or b > 0 or c == 1),
        ("A > 0 → B > 0", lambda a, b, c: a <= 0 or b > 0),
        ("(A > 0) + (B > 0) + (C > 0) = 2", lambda a, b, c: (a > 0) + (b > 0) + (c > 0) == 2),
        ("A in {-1, 0, …, 2}", lambda a, b, c: a in (-1, 0, 1, 2)),
        ("A ∉ {1..3}, B in 0..1", lambda a, b, c: a < 1 and b in (0, 1)),
        ("A + 1 in (B, C)", lambda a, b, c: a + 1 in (b, c)),
        ("A in {}", lambda a, b, c: False),
        ("(A, B) in {(1, 2), (-1, 0)}", lambda a, b, c: (a, b) in [(1, 2), (-1, 0)]),
        ("(A, B) not in [[1, 2]] or C = 0", lambda a, b, c: (a, b) != (1, 2) or c == 0),
        ("AllDiff(A, ..., C)", lambda a, b, c: len({a, b, c}) == 3),
        ("all_different(A, 1, B, C + 1)", lambda a, b, c: len({a, 1, b, c + 1}) == 4),
        ("not alldiff(A, B, C)", lambda a, b, c: len({a, b, c}) < 3),
    ],
)
def test_it_means_what_python_means(typed, meant):
    expected = [row for row in product(*NUMBERS.values()) if meant(*row)]
    assert accepted(parse_constraints(typed, NUMBERS), NUMBERS) == expected


@pytest.mark.parametrize(
    ("typed", "kinds"),
    [
        ("A < B < C", [(Formula, "A", "B"), (Formula, "B", "C")]),
        ("C + 10·A = B", [(Linear, "C", "A", "B")]),
        ("A * B = C", [(Formula, "A", "B", "C")]),
        ("SA != green", [(Formula, "SA")]),
        ("(SA, P) in {(red, true)}", [(Table, "SA", "P")]),
        ("alldiff(B, A)", [(AllDifferent, "B", "A")]),
    ],
)
def test_the_kind_and_scope(typed, kinds):
    assert [(type(c), *c.scope) for c in parse_constraints(typed, DOMAINS)] == kinds


def test_unusual_names():
    domains = {"New York": ["light blue", "OR"], "OR": ["light blue"], "X1": [1], 7: [1], "2b": [1]}

    def trees(typed):
        return [c.tree[1:] for c in parse_constraints(typed, domains)]

    york = ("var", "New York")
    assert trees("New York ≠ light blue") == [(york, ("const", "light blue"))]
    assert trees("`New York` = OR, New York = “OR”") == [
        (york, ("var", "OR")),
        (york, ("const", "OR")),
    ]
    assert trees("X₁ = `7`, X_1 = 2b") == [(("var", "X1"), ("var", x)) for x in (7, "2b")]
    assert parse_constraints("New York in {OR}", domains)[0].rows == (("OR",),)


def test_dots_keep_to_the_shared_part_of_a_name():
    cells = {f"{row}{column}": [1] for row in "ABC" for column in "123"}
    found = parse_constraints("alldiff(A2, …, C2), alldiff(B1,...,B3)", cells)
    assert [c.scope for c in found] == [("A2", "B2", "C2"), ("B1", "B2", "B3")]


def test_a_long_sum_is_no_deep_nesting():
    domains = {f"X{i}": [0, 1] for i in range(2000)}
    (total,) = parse_constraints(" - ".join(domains) + " = 3", domains)
    assert total.coefficients == (1, *[-1] * 1999)


@pytest.mark.parametrize(
    ("typed", "message"),
    [
        ("SA != gren", "Did you mean green"),
        ("sa != green", "Did you mean SA"),
        ("SA + 1 = 2", "SA is text"),
        ("SA * 9 = red", "SA is text"),
        ("SA < 3", "compares text with a number"),
        ("SA = 3", "compares text with a number"),
        ("Mix < 3", "compares text with a number"),
        ("(A, SA) in {(red, 1)}", "compares text with a number"),
        ("A + B", "not true or false"),
        ("A = 1 or 2", "2 is not true or false"),
        ("A ^ 2 = 4", "**"),
        ("A => B", "≥"),
        ("A <", "found the end"),
        ("A B", "expected an operator"),
        ("(A < B", "expected )"),
        ("1 < 2", "names no variable"),
        ("alldiff(A, B, A)", "A stands twice"),
        ("aldiff(A, B)", "Did you mean alldiff"),
        ("abs(A, B) = 1", "one operand"),
        ("(A, B) in {(1, 2, 3)}", "needs 2 values"),
        ("(A, B) = (1, 2)", "belongs in a table"),
        ("A in {-2, 0, …, 2}", "steps of 1"),
        ("A ** 0.5 < 1", "root of a negative"),
        ("2 ** Big ** Big = 1", "limit of 100 digits"),
        ("A = 9 ** 9 ** 9", "limit of 100 digits"),
        ("A = " + "9" * 5000, "limit is 100 digits"),
        ("A in 1..999999999999", "limit is 100,000"),
        ("(" * 5000 + "A", "limit of 50 levels"),
        ("-" * 5000 + "A = 1", "limit of 50 levels"),
        ("A" + " * 1" * 5000 + " = 1", "limit of 50 levels"),
        ("(0 < " * 22 + "A" + " < 2)" * 22, "terms in a constraint"),
        ("__import__('os') = 1", "is no function"),
        ("A.real = 1", "cannot stand here"),
    ],
    ids=lambda text: text[:24],
)
def test_what_is_refused(typed, message):
    with pytest.raises(InputError, match=re.escape(message)):
        parse_constraints(typed, DOMAINS)


def test_every_built_in_constraint_parses_back():
    problems = [entry.build() for entry in INSTANCES.values()]
    for csp in problems + [family.build(4, 1) for family in FAMILIES.values()]:
        for c in csp.constraints[:12]:
            (back,) = parse_constraints(str(c), csp.domains)
            few = {x: csp.domains[x][: 6 if len(c.scope) < 4 else 2] for x in c.scope[:6]}
            few |= {x: csp.domains[x][-1:] for x in c.scope[6:]}
            assert (back.scope, accepted([back], few)) == (c.scope, accepted([c], few))


LEAVES = st.tuples(st.just("var"), st.sampled_from("ABC")) | st.tuples(
    st.just("const"), st.integers(-3, 3)
)
TERMS = st.recursive(
    LEAVES,
    lambda term: (
        st.tuples(st.sampled_from(["+", "-", "*", "/", "//", "%", "min", "max"]), term, term)
        | st.tuples(st.sampled_from(["neg", "abs"]), term)
        | st.tuples(st.just("**"), term, LEAVES)
    ),
    max_leaves=4,
)
CONDITIONS = st.recursive(
    st.tuples(st.sampled_from(["==", "!=", "<", "<=", ">", ">="]), TERMS, TERMS),
    lambda part: (
        st.tuples(st.sampled_from(["and", "or", "=="]), part, part)
        | st.tuples(st.just("not"), part)
    ),
    max_leaves=3,
)


@given(CONDITIONS.filter(lambda tree: list(variables_in(tree))))
def test_any_formula_parses_back(tree):
    formula = Formula(tree)
    assert accepted(parse_constraints(str(formula), NUMBERS), NUMBERS) == accepted(
        [formula], NUMBERS
    )


PIECES = "A B SA P Mix red 0 2 .5 + - * / ** % = < ( ) { } , .. | not in or is even abs( alldiff( '"


@given(st.lists(st.lists(st.sampled_from(PIECES.split()), max_size=7), min_size=30, max_size=30))
def test_any_text_is_refused_or_can_be_evaluated(lines):
    for pieces in lines:
        try:
            constraints = parse_constraints(" ".join(pieces), DOMAINS)
        except InputError:
            continue
        for c in constraints:
            assert {c.test(*row) for row in product(*map(DOMAINS.get, c.scope))} <= {True, False}
