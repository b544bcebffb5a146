"""Sudoku grids as text: a grid a line or a row a line, with or without rules and titles."""

import re

from ..csp import CSP
from ..errors import InputError
from ..puzzles import sudoku
from ..text import shortened
from . import limits

_BLANKS = "._*?xX·•□-–"
_RULES = r"\s|+=:!,;\"'\[\](){}\u2500-\u257f—"
_CELLS = re.compile(rf"[0-9{re.escape(_BLANKS)}{_RULES}]*")
_SIZES = (4, 9, 16, 81)


def from_grids(text: str, source: str, name: str) -> list[CSP]:
    """Every grid in the text."""
    grids: list[tuple[int, str]] = []  # the first line of each, and its cells
    rows: list[str] = []
    first = 0
    dashes = bool(re.search(r"(?m)^(?=.*\d)(?=.*[-–])[-–\d|, \t]+$", text))
    for number, line in enumerate(text.split("\n"), 1):
        try:
            cells = _cells(line, len(rows[0]) if rows else 0, dashes)
            if cells is None:
                continue
            if rows and len(cells) != len(rows[0]):
                wanted = f"row {len(rows) + 1} of the grid that starts on line {first}"
                raise InputError(f"{wanted} needs {len(rows[0])} cells, and has {len(cells)}")
            if len(cells) not in _SIZES:
                raise InputError(
                    f"{len(cells)} cells are no Sudoku: a row has 4 or 9, and a grid 16 or 81"
                )
        except InputError as error:
            raise InputError(f"{source}, line {number}: {shortened(line)}\n  {error}") from None
        first = first if rows else number
        rows.append(cells)
        if len(cells) in (16, 81, len(rows)):
            grids.append((first, "".join(rows)))
            rows = []
    if rows:
        short = f"this grid has {len(rows)} of its {len(rows[0])} rows"
        raise InputError(f"{source}, line {first}: {short}. Write 0 or . for a blank cell.")
    if not grids:
        formats = "TOML, JSON, DIMACS, a Sudoku grid or AIspace XML"
        raise InputError(f"{source}: no problem was found. A problem file holds {formats}.")
    problems = []
    for index, (first, cells) in enumerate(grids, 1):
        try:
            limits.at_most(len(grids), limits.GRIDS, "grids in a file")
            problems.append(sudoku(cells, name=name if len(grids) == 1 else f"{name} {index}"))
        except InputError as error:
            raise InputError(f"{source}, line {first}: {error}") from None
    return problems


def _cells(line: str, width: int, dashes: bool) -> str | None:
    """A line's cells, with . for a blank; None for a title, a comment or a rule.

    `width` is that of the grid under way, if any. With `dashes`, this file writes a blank as -.
    """
    line = line.partition("#")[0]
    if whole := re.match(r"\s*\"?([0-9.]{81})(?![0-9.])", line):  # a rating or answer may follow
        return whole[1]
    if not width and re.fullmatch(r"\s*\d{1,2}[):]?\s*", line):  # it counts or numbers the grids
        return None
    if not _CELLS.fullmatch(line):
        digits, letters = len(re.findall("[0-9.]", line)), len(re.findall(r"[^\W\d]", line))
        if width or (digits > 2 and digits >= 3 * letters):
            wanted = f"a row of {width} cells" if width else "a title or a row"
            raise InputError(f"expected {wanted}: write digits, with 0 or . for a blank")
        return None
    for separator in ",;\t":  # a spreadsheet leaves a blank cell empty
        fields = [field.strip(' \t"') or "." for field in line.split(separator)]
        if len(fields) in _SIZES and all(len(field) == 1 for field in fields):
            return re.sub("[^0-9]", ".", "".join(fields))
    cells = re.sub(f"[{_RULES}]", "", line)
    dashed = not re.search("[0-9]", cells) and re.search("[-–]|_{10}", cells)
    if not cells or (dashed and not (dashes and len(cells) in _SIZES and "+" not in line)):
        return None
    return re.sub("[^0-9]", ".", cells)
