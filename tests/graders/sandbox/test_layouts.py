"""A correct solution is found however its files are named, nested, saved and imported."""

import io
import json
import zipfile

import pytest

from graders.assignment.model import Limits
from graders.sandbox import submission as reading
from graders.sandbox.submission import read_submission, submission_from
from instances import InputError

REVISE = """
def revise(csp, domains, xi, xj):
    old = domains[xi]
    domains[xi] = [a for a in old if any(csp.allows(xi, a, xj, b) for b in domains[xj])]
    return old != domains[xi]
"""
AC3 = """
def ac3(csp, domains, queue=None, assigned=()):
    queue = list(csp.arcs() if queue is None else queue)
    for xi, xj in queue:
        if revise(csp, domains, xi, xj):
            if not domains[xi]:
                return False
            queue += [(xk, xi) for xk in csp.neighbors(xi) if xk != xj]
    return True
"""
WRONG = "def revise(csp, domains, xi, xj):\n    return False\n"
STUB = 'def revise(csp, domains, xi, xj):\n    """To do."""\n    raise NotImplementedError\n'


def notebook(*cells):
    code = [{"cell_type": "code", "source": cell.splitlines(True)} for cell in cells]
    return json.dumps({"cells": [{"cell_type": "markdown", "source": "# Homework"}, *code]})


def zipped(files):
    content = io.BytesIO()
    with zipfile.ZipFile(content, "w", zipfile.ZIP_DEFLATED) as archive:
        for name, data in files.items():
            archive.writestr(name, data)
    return content.getvalue()


def calling(name):
    return AC3.replace("if revise(", f"if {name}(")


LAYOUTS = {
    "one file of any name": {"hw 3 (final)-1.py": REVISE + AC3},
    "plain import": {"a.py": REVISE, "b.py": "from a import revise" + AC3},
    "relative import": {"a.py": REVISE, "b.py": "from .a import *" + AC3},
    "module import": {"a.py": REVISE, "b.py": "from . import a" + calling("a.revise")},
    "alias": {"a.py": REVISE, "b.py": "from a import revise as r" + calling("r")},
    "import inside the function": {
        "a.py": REVISE,
        "b.py": AC3.replace("    queue = list", "    from a import revise\n    queue = list"),
    },
    "package": {"lib/a.py": REVISE, "b.py": "import lib.a" + calling("lib.a.revise")},
    "enclosing folder named in an import": {
        "hw/a.py": REVISE,
        "hw/b.py": "from hw.a import revise" + AC3,
    },
    "the template's package": {
        "propagation.py": REVISE,
        "b.py": "from student_template.propagation import revise" + AC3,
    },
    "renamed by the platform": {
        "propagation-1.py": REVISE,
        "b.py": "from propagation import *" + AC3,
    },
    "exported under another name": {
        "a.py": REVISE.replace("revise", "prune"),
        "b.py": "from a import prune as revise" + AC3,
    },
    "decorated": {"a.py": "def log(f): return lambda *a: f(*a)\n@log" + REVISE + AC3},
    "the template's file wins": {"propagation.py": REVISE + AC3, "attempt.py": WRONG},
    "the shallower template file wins": {
        "propagation.py": REVISE + AC3,
        "old/propagation.py": WRONG,
    },
    "a stub does not hide the work": {"propagation.py": STUB, "mine.py": REVISE + AC3},
    "identical copies": {"a.py": REVISE + AC3, "a copy.py": REVISE + AC3},
    "a demo under main": {"a.py": REVISE + AC3 + "if __name__ == '__main__':\n    input()"},
    "dataclasses and types": {
        "a.py": "from __future__ import annotations\nfrom dataclasses import dataclass\n"
        "from instances import CSP\nfrom instances.generators import queens\n"
        "@dataclass\nclass Arc:\n    tail: str\n" + REVISE + AC3
    },
    "a data file": {
        "a.py": "assert open('map.txt').read() == 'WA'" + REVISE + AC3,
        "map.txt": "WA",
    },
    "numpy": {
        "a.py": "import numpy\n"
        + REVISE.replace("return ", "return numpy.True_ & (")[:-1]
        + ")"
        + AC3
    },
    "notebook": {
        "hw.ipynb": notebook(
            "%matplotlib inline\n!pip install x", WRONG, "%%time" + REVISE, "oops(", AC3, "assert 0"
        )
    },
}


@pytest.mark.parametrize("layout", LAYOUTS)
def test_layout(graded, layout):
    for result in graded(LAYOUTS[layout], ["revise", "ac3"], limits=Limits()).values():
        assert (result.status, result.feedback) == ("passed", "")


def test_two_different_definitions_are_reported(graded):
    result = graded({"a.py": REVISE, "b.py": WRONG}, ["revise"])["revise"]
    assert result.status == "error"
    assert "a.py, line 2" in result.feedback
    assert "b.py, line 1" in result.feedback


@pytest.mark.parametrize(
    "body", ["pass", "...", "raise NotImplementedError('later')", '"""Doc."""']
)
def test_a_function_with_no_body_is_missing(graded, body):
    result = graded({"a.py": f"def tree_solve(csp):\n    {body}\n"}, ["tree_solve"])["tree_solve"]
    assert (result.status, result.score) == ("missing", 0)


def test_a_notebooks_crash_names_the_cell(graded):
    files = {"hw.ipynb": notebook("x = 0", "def revise(*a):\n    return 1 / x")}
    assert "hw.ipynb, cell 3, line 2" in graded(files, ["revise"])["revise"].feedback


@pytest.mark.parametrize("encoding", ["utf-8-sig", "utf-16", "utf-16-le", "utf-32", "cp1252"])
def test_any_encoding_reads_like_a_clean_file(encoding):
    text = "# café\n" + REVISE
    saved = text.replace("\n", "\r\n").encode(encoding)
    assert submission_from([("A.PY", saved)], "test").sources == {"A.py": [("A.py", text)]}


def test_a_zip_loses_its_enclosing_folder_and_its_junk(tmp_path):
    junk = ["__MACOSX/hw/._a.py", "hw/.ipynb_checkpoints/a.py", "hw/env/lib/site-packages/b.py"]
    inner = zipped({"hw/a.py": REVISE, "hw/photo.png": "x", **dict.fromkeys(junk, WRONG)})
    (tmp_path / "hw.zip").write_bytes(zipped({"inner.zip": inner}))
    submission = read_submission(tmp_path / "hw.zip")
    assert (list(submission.sources), submission.data) == (["a.py"], {})


def test_names_in_a_zip_cannot_lead_out_of_the_scratch_folder():
    archive = zipped({"a.py": "", "../../up.txt": "x", "/root.txt": "x", "C:\\win.txt": "x"})
    assert sorted(submission_from([("hw.zip", archive)], "hw").data) == [
        "C_/win.txt",
        "root.txt",
        "up.txt",
    ]


def test_a_link_is_not_followed(tmp_path):
    (tmp_path / "other.py").write_text(REVISE)
    (tmp_path / "mine").mkdir()
    (tmp_path / "mine" / "a.py").symlink_to(tmp_path / "other.py")
    assert read_submission(tmp_path / "mine").sources == {}


def test_damaged_files_are_noted_and_the_rest_is_read():
    files = [("a.py", b""), ("b.zip", b"PK\x03\x04"), ("c.ipynb", b"{")]
    submission = submission_from(files, "test")
    assert list(submission.sources) == ["a.py"]
    assert [note.split()[0] for note in submission.notes] == ["b.zip", "c.ipynb"]


def test_limits_on_size_and_nesting(monkeypatch):
    archive = zipped({"a.py": "#" * 2000})
    for _ in range(reading.MAX_NESTING):
        archive = zipped({"inner.zip": archive})
    with pytest.raises(InputError, match="nested"):
        submission_from([("hw.zip", archive)], "hw.zip")
    monkeypatch.setattr(reading, "MAX_TOTAL_BYTES", 1000)
    with pytest.raises(InputError, match=r"a\.py takes it past the size limit"):
        submission_from([("hw.zip", zipped({"a.py": "#" * 2000}))], "hw.zip")
