"""Reading a Canvas gradebook or a Moodle grading worksheet that an instructor exported."""

import csv
import io
import re
import unicodedata
from collections.abc import Iterator
from typing import NamedTuple

from graders.reports.spreadsheet import cell_text
from instances.errors import InputError, did_you_mean
from instances.text import read_text, shortened, tidy

_CANVAS_IDENTITY = (
    "Student,LastName,FirstName,ID,SIS User ID,SIS Login ID,Integration ID,Root Account,Section"
)
_CANVAS_HEADERS = {name.replace(" ", "").lower(): name for name in _CANVAS_IDENTITY.split(",")}
_PARTICIPANT = re.compile(r"[^\d@]*[^\W\d_][^\d@]*(\d+)")  # Participant 7, Teilnehmer/in7
_GRADE_HEADERS = ("grade", "bewertung", "note", "calificación")
_MAXIMUM_HEADERS = ("maximum grade", "bestwertung", "note maximale", "calificación máxima")
_HEADER_LINES = 20  # that a title and empty rows may take up


class Line(NamedTuple):
    """A student's line. `id` is the platform's own number."""

    cells: list[str]
    id: str
    name: str
    group: str = ""


class Gradebook(NamedTuple):
    """Of a Canvas gradebook, only the columns that identify students, and the assignment's."""

    source: str
    platform: str
    head: list[list[str]]  # the header, and whatever else stands above the students
    lines: list[Line]
    grade: int  # a column, as is `comment`
    maximum: float | None
    comment: int | None = None


def read_gradebook(path: str, title: str, column: str | None = None) -> Gradebook:
    """The grades go in `column`; by default, Moodle's for grades or Canvas's with that title."""
    if path.lower().endswith((".xlsx", ".xls", ".ods", ".numbers")):
        raise InputError(f"{path}: save this spreadsheet as CSV (UTF-8)")
    text = read_text(path)
    tables = [_table(text, delimiter, path) for delimiter in ",;\t|"]
    for table in sorted(tables, key=lambda t: -max(map(len, t[:_HEADER_LINES]), default=0)):
        for start, (_, header) in enumerate(zip(range(_HEADER_LINES), table)):
            known = {_CANVAS_HEADERS.get(_key(name).replace(" ", "")) for name in header}
            if {"ID", "Section"} <= known and known & {"Student", "LastName"}:
                return _canvas(path, _squared(table[start:], path), title, column)
            if _is_worksheet(table[start:]):
                return _moodle(path, _squared(table[start:], path), column)
    raise InputError(
        f"{path}: this is neither a Canvas gradebook (with the columns Student, ID and Section) "
        'nor a Moodle grading worksheet (with a column of "Participant 123"). Export it again.'
    )


def number(cell: str) -> float | None:
    """100.00, 100,00 and 1,000.00 alike."""
    if not (match := re.fullmatch(r"(\d[\d., ]{0,20}?)(?:[.,](\d+))?", _key(cell))):
        return None
    return float(re.sub(r"\D", "", match[1]) + "." + (match[2] or "0"))


def _key(header: str) -> str:
    return " ".join(unicodedata.normalize("NFKC", header).replace("_", " ").split()).casefold()


def _table(text: str, delimiter: str, path: str) -> list[list[str]]:
    """The rows that hold anything."""
    reader = csv.reader(io.StringIO(text), delimiter=delimiter, skipinitialspace=True)
    try:
        rows = [[cell_text(tidy(cell).strip()) for cell in row] for row in reader]
    except csv.Error as error:
        if delimiter == ",":
            raise InputError(f"{path}, line {reader.line_num}: {error}") from None
        return []
    return [row for row in rows if any(row)]


def _squared(table: list[list[str]], path: str) -> list[list[str]]:
    """Rows as wide as the header, without columns that hold nothing at all."""
    width = len(table[0])
    for row in table:
        if any(row[width:]):
            raise InputError(f"{path}: this row has more cells than the header: {_shown(row)}")
    rows = [(row + [""] * width)[:width] for row in table]
    used = [n for n in range(width) if any(row[n] for row in rows)]
    return [[row[n] for n in used] for row in rows]


def _shown(row: list[str]) -> str:
    return shortened(", ".join(row))


def _named_column(path: str, header: list[str], wanted: str, among: list[int]) -> int:
    """Canvas writes an assignment's number after its title; either names it."""
    found = [n for n in among if _key(wanted) in _spellings(header[n])]
    if len(found) == 1:
        return found[0]
    names = [header[n] for n in found or among]
    raise InputError(
        f"{path}: {'several columns are' if found else 'no column is'} called {wanted}."
        f"{'' if found else did_you_mean(wanted, names)} Choose one with --column: "
        f"{shortened('; '.join(names), 600) or 'create the assignment, and export again'}"
    )


def _spellings(header: str) -> Iterator[str]:
    yield _key(header)
    if match := re.fullmatch(r"(.*?) *\((\d+)\)", _key(header)):
        yield from match.groups()


def _canvas(path: str, table: list[list[str]], title: str, column: str | None) -> Gradebook:
    header = [_CANVAS_HEADERS.get(_key(name).replace(" ", ""), name) for name in table[0]]
    identity = [header.index(name) for name in _CANVAS_HEADERS.values() if name in header]
    others = [n for n in range(len(header)) if n not in identity]
    possible = next((row for row in table if _key(row[identity[0]]) == "points possible"), None)
    writable = [n for n in others if not (possible and "read only" in _key(possible[n]))]
    chosen = _named_column(path, header, column or title, writable)
    head, *rows = ([row[n] for n in (*identity, chosen)] for row in (header, *table[1:]))
    at, above, lines = head.index("ID"), [head], []
    for row in rows:
        if _key(row[0]) == "points possible":
            above.append(["Points Possible", *row[1:]])
        elif any(row[:-1]):  # the row that says which grades are posted has no name
            row[at] = re.sub(r"\.0+$", "", row[at])
            if not re.fullmatch(r"[0-9]+", row[at]):
                raise InputError(f"{path}: the ID is not a whole number in this row: {_shown(row)}")
            lines.append(Line(row, row[at], ", ".join(row[:at])))
    maximum = _maximum(path, head[-1], [possible[chosen]] if possible else [])
    return Gradebook(path, "canvas", above, lines, len(head) - 1, maximum)


def _maximum(path: str, header: str, cells: list[str]) -> float | None:
    """Scores are scaled to it, so it must not be in doubt."""
    found = {number(cell): cell for cell in cells if cell}
    if None in found or len(found) > 1:
        shown = _shown([*found.values()])
        raise InputError(f"{path}: the maximum in the column {header} is not one number: {shown}")
    return next(iter(found), None)


def _participant_column(table: list[list[str]]) -> int | None:
    """Found by what it holds, as its header and its prefix are in the course's language."""
    named = [n for n, name in enumerate(table[0]) if re.fullmatch(r"id|identifi\w+", _key(name))]
    first = next(n for n, name in enumerate(table[0]) if name)
    at = named[0] if named else first
    return at if _PARTICIPANT.fullmatch("".join(table[1][at : at + 1])) else None


def _is_worksheet(table: list[list[str]]) -> bool:
    return (
        len(table) > 1 and sum(map(bool, table[0])) > 2 and _participant_column(table) is not None
    )


def _moodle(path: str, table: list[list[str]], column: str | None) -> Gradebook:
    header, *rows = table
    columns = list(range(len(header)))

    def headed(pattern: str) -> int | None:
        return next((n for n in columns if re.fullmatch(pattern, _key(header[n]))), None)

    at = _participant_column(table) or 0
    if _PARTICIPANT.fullmatch(header[at]):
        raise InputError(f"{path}: the header must stand just above this row: {_shown(header)}")
    for row in rows:
        if not _PARTICIPANT.fullmatch(row[at]):
            raise InputError(f"{path}: this row names no participant: {_shown(row)}")
    # In any language the maximum is the same on every line, and follows the grade.
    steady = [n for n in columns[3:] if len({row[n] for row in rows}) == 1 and number(rows[0][n])]
    maximum = headed("|".join(_MAXIMUM_HEADERS)) or next(reversed(steady), None)
    grade = headed("|".join(_GRADE_HEADERS))
    if column:
        grade = _named_column(path, header, column, columns)
    elif headed("scale|skala|barème|escala") is not None:
        raise InputError(f"{path}: the assignment is graded on a scale. Set it to use points.")
    elif grade is None and maximum is not None:
        grade = maximum - 1
    elif grade is None:
        grade = _named_column(path, header, "Grade", columns)
    name = headed("full name|vollständiger name|nom complet|nombre completo")
    name = min(at + 1, columns[-1]) if name is None else name
    group = headed(r"gr(ou|u|oe)p\w{0,2}")
    lines = [
        Line(row, re.sub(r"\D", "", row[at]), row[name], "" if group is None else row[group])
        for row in rows
    ]
    most = _maximum(path, header[maximum], [row[maximum] for row in rows]) if maximum else None
    return Gradebook(path, "moodle", [header], lines, grade, most, headed(".*[ck]omm?ent.*"))
