"""Users' names stay text in every format, and still validate."""

import csv
import io
import re
import shutil
import subprocess

import pytest

ALGORITHMS = [
    "ac3",
    "mac",
    "fc",
    "backtracking",
    "tree",
    "splitting",
    "tabu",
    "min-conflicts",
    "gac",
]


@pytest.mark.parametrize("algorithm", ALGORITHMS)
def test_odd_names_survive_the_round_trip(algorithm, hostile, cspgrade, check):
    for form in ("md", "csv", "json"):
        out = cspgrade("trace", algorithm, hostile, "--format", form, "--max-steps", 12)[1]
        verdict = check([algorithm, hostile], out)
        assert verdict["valid"], (form, verdict)


def test_no_cell_of_a_spreadsheet_is_a_formula(hostile, cspgrade, tmp_path):
    assert cspgrade("trace", "fc", hostile, "--out", tmp_path / "trace.csv")[0] == 0
    content = (tmp_path / "trace.csv").read_bytes()
    assert content.startswith(b"\xef\xbb\xbf")
    rows = list(csv.reader(io.StringIO(content.decode("utf-8-sig"))))
    assert "'=1+1" in rows[0]
    assert not [cell for row in rows for cell in row if cell.startswith(("=", "@", "+", "-"))]


def test_markdown_and_the_terminal_get_no_markup(hostile, cspgrade):
    markdown = cspgrade("trace", "fc", hostile, "--format", "markdown")[1]
    bare = re.sub(r"\\.", "", markdown)
    assert not re.search(r"<\w|</|\*", bare)
    assert len({line.count("|") for line in bare.split("\n") if line.startswith("|")}) == 1
    assert "\x1b" not in cspgrade("trace", "fc", hostile)[1]


def test_latex_holds_no_command_of_a_users(hostile, cspgrade):
    source = cspgrade("trace", "mac", hostile, "--format", "latex")[1]
    assert source.isascii()
    assert r"\input" not in source
    assert r"$\backslash$input$\{$x$\}$\_\$\&\#\%" in source


@pytest.mark.skipif(not shutil.which("pdflatex"), reason="pdflatex is not installed")
def test_latex_compiles(hostile, cspgrade, tmp_path):
    cspgrade("trace", "mac", hostile, "--out", tmp_path / "trace.tex")
    command = ["pdflatex", "-halt-on-error", "-no-shell-escape", "trace.tex"]
    done = subprocess.run(command, cwd=tmp_path, capture_output=True, stdin=subprocess.DEVNULL)
    assert done.returncode == 0, done.stdout[-600:]


def test_the_terminal_table_fits_and_keeps_arcs_whole(cspgrade, monkeypatch):
    monkeypatch.setenv("COLUMNS", "80")
    lines = cspgrade("trace", "ac3", "australia", "--assign", "WA=red", "--assign", "Q=green")[1]
    assert max(map(len, lines.split("\n"))) <= 80
    assert not re.search(r"(?m)→$|^\s*→", lines)


def test_an_input_is_never_overwritten(hostile, cspgrade):
    before = hostile.read_text()
    assert cspgrade("trace", "ac3", hostile, "--out", hostile)[0] == 2
    assert hostile.read_text() == before


def test_an_ending_that_names_no_format_is_refused(cspgrade, tmp_path):
    status, _, err = cspgrade("trace", "ac3", "australia", "--out", tmp_path / "slide.pdf")
    assert (status, list(tmp_path.iterdir())) == (2, [])
    assert ".tex" in err
