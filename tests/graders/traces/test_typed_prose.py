"""Answers in a student's own words, for A < B < C on 1..3. Each was worked by hand."""

import pytest

# The arc, what it removes, what that leaves, and the arc that it queues.
STEPS = [
    ("A", "B", "3", "1, 2", "nothing"),
    ("B", "A", "1", "2, 3", "C->B"),
    ("B", "C", "3", "2", "A->B"),
    ("C", "B", "1, 2", "3", "nothing"),
    ("C", "B", "nothing", "3", "nothing"),
    ("A", "B", "2", "1", "nothing"),
]
SLIP = ("B", "C", "1", "2, 3", "C->B")


@pytest.fixture
def verdict(check, tmp_path):
    problem = tmp_path / "chain.toml"
    problem.write_text(
        'constraints = "A < B < C"\nvariables = {A = "1..3", B = "1..3", C = "1..3"}'
    )
    return lambda algorithm, content: check([algorithm, str(problem)], content)


def typed(form, steps=STEPS):
    names = ("x", "y", "gone", "left", "added")
    return "".join(form.format(**dict(zip(names, step))) + "\n" for step in steps)


@pytest.mark.parametrize(
    ("head", "form"),
    [
        ("", "{x} to {y} removes {gone}"),
        ("", "{x}->{y}: D_{x} = {{{left}}}"),
        ("", "{x}->{y}: dom({x}) becomes {{{left}}}"),
        ("", "{x}->{y}: {x} is now {{{left}}}"),
        ("", "{x}->{y}: {{{left}}}"),
        ("", "{x}->{y}: {{{gone}}}"),
        ("", "{x}->{y}: {gone} removed from {x}"),
        ("", "{x}->{y}, leaving {left}"),
        ("", "{x}->{y}: delete {gone} from {x}, so {x} = {{{left}}}"),
        ("", "{x}->{y}: {x} loses {gone} (no support in {y})"),
        ("", "{x}->{y}: add {added} to the queue"),
        ("Constraints: A < B, B < C\n", "{x}->{y} removes {gone}"),
        ("Arc checked;Arcs added\n", "({x},{y});{added}"),
    ],
)
def test_arcs_in_words_are_read_and_checked(verdict, head, form):
    assert verdict("ac3", head + typed(form) + "Queue is empty, done.")["dialects"] == ["aima"]
    slipped = verdict("ac3", head + typed(form, [*STEPS[:2], SLIP]))
    assert (slipped["status"], slipped["first_wrong_step"]) == ("wrong", 3)


@pytest.mark.parametrize(
    ("algorithm", "content", "right", "wrong"),
    [
        ("fc", "Assign A = 1, remove 1 from B\nAssign B = 2, remove ? from C", "1, 2", "1"),
        ("ac3", typed("{x}->{y}") + "A = 1, B = 2, C = ?", "3", "2"),
        ("fc", "B=2: A: 1; C: ?", "3", "2, 3"),
        ("fc", "A=3 removes ? from B; B is empty", "1, 2, 3", "1, 2"),
        ("fc", "B = 2 removes 2, 3 from A and ? from C", "1, 2", "2, 3"),
        ("fc", ",A,B,C\nInitial,123,123,123\nA=1,1,?,123", "23", "123"),
        ("backtracking", "{A=1}\n{A=?, B=2}\n{A=1, B=2, C=3}", "1", "2"),
        ("solutions", "A = 1\nB = 2\nC = ?", "3", "2"),
        ("solutions", "{A=1, B=2, C=?}", "3", "2"),
        ("solutions", '[{\n"A": 1,\n"B": 2,\n"C": ?\n}]', "3", "2"),
        ("domains", "D_A={1}, D_B={?}, D_C={3}", "2", "2, 3"),
        ("domains", '{"A": [1], "B": [?], "C": [3]}', "2", "2, 3"),
    ],
)
def test_other_answers_in_words(verdict, algorithm, content, right, wrong):
    assert verdict(algorithm, content.replace("?", right))["valid"]
    assert verdict(algorithm, content.replace("?", wrong))["status"] == "wrong"


def test_a_verdict_may_be_one_letter(check):
    table = "T;current;next;accepted?\n10;0;1;{}\n5;1;0;N"
    assert check("annealing 1,3,5", table.format("Y"))["valid"]
    assert check("annealing 1,3,5", table.format("N"))["first_wrong_step"] == 1
