import re

import pytest
from hypothesis import given
from hypothesis import strategies as st

from graders.oracles.definitions import solutions
from instances import CSP, AllDifferent, Formula, InputError, Linear, Predicate, Table, relation
from instances.catalog import FAMILIES, INSTANCES
from instances.files import read, to_toml, write
from instances.plain import to_plain

CLEAN = 'constraints = ["A < B", "B ≠ 3"]\n[variables]\nA = [1, 2]\nB = "1..3"\n'


@pytest.fixture(scope="module")
def folder(tmp_path_factory):
    return tmp_path_factory.mktemp("problems")


def loaded(folder, text, name="p.toml", encoding="utf-8"):
    (folder / name).write_text(text, encoding=encoding)
    (csp,) = read(folder / name)
    return csp


def written_and_read(folder, csp, suffix):
    write(csp, folder / f"out{suffix}")
    return read(folder / f"out{suffix}")[0]


@pytest.mark.parametrize(
    ("name", "text"),
    [
        ("p.toml", CLEAN),
        ("p.toml.txt", CLEAN),
        ("p.toml", 'variables = ["A", "B"]\n' + CLEAN.replace("[variables]", "[domains]")),
        ("p.toml", f"```toml\n{CLEAN}```\n"),
        ("p", '{"variables": {"A": [1, 2,], "B": "1..3"}, "constraints": "A<B, B≠3", // note\n}'),
        ("p.toml", re.sub('"(.*?)"', r"“\1”", CLEAN).replace(" ", "\u00a0")),
        ("p.toml", '[variables]\nA = "1, 2"\nB = "{1, …, 3}"\nconstraints = ["A < B", "B ≠ 3"]'),
        ("p.toml", 'constraints = ["A < B"]\n[variables]\nA="1-2"\nB="1 to 3"\nConstraints="B≠3"'),
        ("p.toml", '[Domains]\nA = [1, 2.0]\nB = "1..3"\n[constraints]\nx = "A < B"\ny = "B ≠ 3"'),
        ("p.toml", CLEAN.replace('["A < B", "B ≠ 3"]', '"""\nA < B\n\n# note\nB ≠ 3\n"""')),
        ("p.json", '{"variables": {"A": [1, 2], "B": "1..3"}, "constraints": ["A<B", “B!=3”]}'),
    ],
)
@pytest.mark.parametrize("encoding", ["utf-8-sig", "utf-16"])
def test_files_as_people_type_them(folder, name, text, encoding):
    csp = loaded(folder, text, name, encoding)
    assert csp.domains == {"A": (1, 2), "B": (1, 2, 3)}
    assert list(map(str, csp.constraints)) == ["A < B", "B ≠ 3"]


def test_listed_variables_may_share_a_domain(folder):
    csp = loaded(folder, 'variables = ["B", "A"]\ndomain = [1, 2]\nconstraints = ["A < B"]')
    assert list(csp.domains.items()) == [("B", (1, 2)), ("A", (1, 2))]


def test_tables_of_allowed_and_forbidden_rows(folder):
    text = '[variables]\nA = [1, 2]\nB = ["x", "y"]\n[[constraints]]\nscope = ["B", "A"]\n'
    assert solutions(loaded(folder, text + 'allowed = [["y", 1]]')) == [{"A": 1, "B": "y"}]
    assert len(solutions(loaded(folder, text + 'forbidden = [["y", 1]]'))) == 3
    with pytest.raises(InputError, match="'z' is no value of B"):
        loaded(folder, text + 'forbidden = [["z", 1]]')


@pytest.mark.parametrize(
    ("old", "new", "message"),
    [
        ("B ≠ 3", "b ≠ 3", r"line 1, constraint 2: b ≠ 3\n.*Did you mean B"),
        ('B = "1..3"', "A = [3]", r"line 4: A = \[3\]\n.*twice"),
        ("B ≠ 3", r"B \neq 3", "backslash twice"),
        ("[variables]", 'variables = ["A", "C"]\n[domains]', "B must be under both"),
        ("[variables]", 'variables = ["A", "B", "A"]\n[domains]', "A is given twice"),
        ("1..3", "3..1", r"line 4, variable B:\n.*write 1\.\.3"),
        ("1..3", "1..10000000000000000000000", "line 4.*limit is 100,000"),
        ("1..3", "1, 3, ..., 9", "steps of 1"),
        ("1..3", "1 2 3", "is not clear"),
        ("[1, 2]", "[1.5]", "line 3.*1.5 cannot be a value"),
        pytest.param("[1, 2]", "0x" + "f" * 9000, "thousands of digits", id="hexadecimal"),
        ("[1, 2]", "[[1]]", "cannot be a value"),
        ("constraints", "constrains", "Did you mean constraints"),
        ("[1, 2]", '[1]\ncontraints = ["A < 1"]', "Did you mean constraints"),
        ("[variables]\n", "", r"belongs under \[variables\]"),
        ("constraints", "format = 2\nconstraints", "this is format 2"),
        ('"A < B"', "7", "constraint 1:.*as text"),
    ],
)
def test_a_mistake_is_placed_and_explained(folder, old, new, message):
    with pytest.raises(InputError, match=rf"(?s)p\.toml.*{message}"):
        loaded(folder, CLEAN.replace(old, new))


@pytest.mark.parametrize(
    ("text", "message"),
    [
        ('{"variables": {"A": [1], "A": [2]}}', "A is given twice"),
        ('{"variables":\n{"A": [1 2]}}', "line 2"),
        ("[" * 100_000, "limit"),
        ("[1]", "a problem is a table"),
        ("", "empty"),
    ],
    ids=lambda text: text[:20],
)
def test_bad_json(folder, text, message):
    with pytest.raises(InputError, match=message):
        loaded(folder, text, "p.json")


@pytest.mark.parametrize("suffix", [".toml", ".json"])
def test_built_in_problems_come_back_exactly(folder, suffix):
    problems = [entry.build() for entry in INSTANCES.values()]
    for csp in problems + [family.build(5, 1) for family in FAMILIES.values()]:
        assert to_plain(written_and_read(folder, csp, suffix)) == to_plain(csp)


AWKWARD = [
    0,
    1,
    "1",
    -2,
    "A",
    "B",
    "a b",
    "A-B",
    "not",
    "or",
    "abs",
    "true",
    "constraints",
    "format",
]
WORDS = st.sampled_from([*AWKWARD, "", "it's", "`", "“q”", "1..3", "a\n", "\x7f\\"]) | st.text(
    max_size=3
)


@given(st.dictionaries(WORDS, st.lists(WORDS, max_size=3), min_size=2, max_size=4), WORDS, WORDS)
def test_any_names_and_values_come_back(folder, domains, a, b):
    x, y, *_ = domains
    constraints = [
        relation(x, "!=", y),
        Formula(("or", ("!=", ("var", y), ("const", a)), ("==", ("var", x), ("const", b)))),
        Table([y, x], [(a, b), *zip(domains[y], domains[x])], allowed=False),
        AllDifferent(domains),
        Predicate([x, y], lambda p, q: str(p) <= str(q)),
    ]
    for constraint in constraints:
        csp = CSP(domains, [constraint], str(a))
        for suffix in (".toml", ".json"):
            back = written_and_read(folder, csp, suffix)
            assert (list(back.domains.items()), back.name) == (list(csp.domains.items()), csp.name)
            assert (back.constraints[0].scope, solutions(back)) == (
                constraint.scope,
                solutions(csp),
            )


def test_a_written_file_is_readable_and_has_a_version():
    csp = CSP({"A": range(4), "b c": [2]}, [Linear(["A", "b c"], [1, -2], "<", 0)], "n")
    lines = ["format = 1", 'name = "n"', "constraints = [", '  "A - 2*`b c` < 0",', "]", ""]
    assert to_toml(csp).splitlines() == [*lines, "[variables]", 'A = "0..3"', '"b c" = [2]']


def test_what_cannot_be_written_leaves_no_file(tmp_path):
    domains = dict.fromkeys("ABCD", range(100))
    with pytest.raises(InputError, match="limit"):
        write(CSP(domains, [Predicate("ABCD", max)]), tmp_path / "p.toml")
    with pytest.raises(InputError, match=r"\.toml or \.json"):
        write(CSP(domains), tmp_path / "p.cnf")
    assert not list(tmp_path.iterdir())


def test_a_range_in_brackets_is_not_taken_for_one_word(tmp_path):
    (tmp_path / "p.toml").write_text('[variables]\nA = ["1..3"]\n')
    with pytest.raises(InputError, match=r'(?s)p\.toml.*leave out the brackets: "1\.\.3"'):
        read(tmp_path / "p.toml")
