import csv
import io

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from graders.reports.spreadsheet import cell_text, csv_text

AWKWARD = st.lists(st.text("=+-@'\" \t\n;,aé1", max_size=6), min_size=2, max_size=3)


def cells(text, delimiter=","):
    return next(csv.reader(io.StringIO(text, newline=""), delimiter=delimiter))


@pytest.mark.parametrize("text", ["=1+1", "+1", "-1", "@SUM(A1)", " =1", "\r=1", "＝1"])
def test_a_formula_is_marked_as_text(text):
    assert cells(csv_text([[text]])) == [f"'{text}"]


def test_numbers_and_ordinary_text_are_left_alone():
    assert csv_text([[-1, -2.5, None, "A->B", "'t Hooft"]]) == "-1,-2.5,,A->B,'t Hooft\r\n"


def test_no_formula_appears_where_a_spreadsheet_splits_at_semicolons():
    assert cells(csv_text([["a", "b;=1+1"]]), ";") == ["a,b", "'=1+1"]


@settings(max_examples=300)
@given(AWKWARD)
def test_every_cell_comes_back_and_none_is_a_formula(row):
    written = cells(csv_text([row]))
    assert [cell_text(cell) for cell in written] == row
    assert not any(cell.lstrip().startswith(tuple("=+-@")) for cell in written if cell != "-")
