"""The tables that Canvas and Moodle import. Whoever is left out of one is told of in `review`."""

import re
import unicodedata
from collections import Counter, defaultdict
from collections.abc import Iterable

from instances.text import shortened

from .gradebooks import Gradebook, Line, number
from .outcomes import ClassResults, Row, plain

Table = list[list[object]]
# A comment that a person wrote, or added to, is never replaced.
_OUR_COMMENT = re.compile(r"(cspgrade: (full marks|points were lost on( \w+ [\d./]+,?)+)\.)?")


def import_tables(results: ClassResults, gradebook: Gradebook | None) -> dict[str, Table]:
    """Platform → table. Nobody gets a grade in one unless it is certain to be theirs."""
    rows = _without_doubles(results.rows)
    if gradebook:
        return {gradebook.platform: _filled(gradebook, rows, results)}
    rows = [row for row in rows if row.score is not None]
    if results.layout not in ("canvas", "moodle"):
        return {"canvas": _canvas(rows, results), "moodle": _moodle_gradebook(rows, results)}
    for row in (row for row in rows if not row.student.id):
        row.review.append(f"left out of {results.layout}.csv, as the download gives no ID")
    if results.layout == "moodle":
        results.warn(
            f"moodle.csv is for a course in English, a maximum grade of {results.max_score:g} and "
            "no groups. For any other, give the grading worksheet as --gradebook."
        )
    table = _canvas if results.layout == "canvas" else _moodle_worksheet
    return {results.layout: table([row for row in rows if row.student.id], results)}


def _without_doubles(rows: list[Row]) -> list[Row]:
    identities = [row.student.id or row.student.email.lower() or row.student.sid for row in rows]
    counts = Counter(filter(None, identities))
    for row, identity in zip(rows, identities):
        if counts[identity] > 1:
            row.review.append(f"left out of the import file: {identity} has several submissions")
    return [row for row, identity in zip(rows, identities) if counts[identity] < 2]


def _canvas(rows: list[Row], results: ClassResults) -> Table:
    table: Table = [
        ["Student", "ID", "SIS User ID", "SIS Login ID", "Section", results.assignment.title],
        ["Points Possible", "", "", "", "", plain(results.max_score)],
    ]
    for row in rows:
        name, user, sid, email = row.student
        login = name if results.layout == "folder" else email
        table.append([name, user, sid, login, "", plain(row.score)])
    return table


def _moodle_worksheet(rows: list[Row], results: ClassResults) -> Table:
    header = "Identifier,Full name,Grade,Maximum Grade,Last modified (grade),Feedback comments"
    table: Table = [[*header.split(",")]]
    for row in rows:
        who = (f"Participant {row.student.id}", row.student.name)
        table.append(
            [*who, plain(row.score), plain(results.max_score), "-", _comment(row, results)]
        )
    return table


def _moodle_gradebook(rows: list[Row], results: ClassResults) -> Table:
    """With no participant numbers, it is for the gradebook's import, where staff map columns."""
    table: Table = [["Student", "ID number", "Email address", results.assignment.title]]
    return table + [[r.student.name, r.student.sid, r.student.email, plain(r.score)] for r in rows]


def _comment(row: Row, results: ClassResults) -> str:
    tasks = zip(results.assignment.points.items(), row.scores)
    lost = [f"{task} {score:g}/{most:g}" for (task, most), score in tasks if score < most]
    words = f"points were lost on {', '.join(lost)}" if lost else "full marks"
    return f"cspgrade: {words}."


def _filled(book: Gradebook, rows: list[Row], results: ClassResults) -> Table:
    scale = 1.0
    if not book.maximum:
        results.warn(f"{book.source} gives no maximum, so scores are out of {results.max_score:g}.")
    elif results.max_score and book.maximum != results.max_score:
        scale = book.maximum / results.max_score
        results.warn(
            f"{book.source} is out of {book.maximum:g}, so the scores in {book.platform}.csv are "
            f"scaled to that from {results.max_score:g}."
        )
    claims = _claims(book, rows, results.layout)
    table: Table = [[*line] for line in book.head]
    for place, line in enumerate(book.lines):
        cells: list[object] = [*line.cells]
        table.append(cells)
        if len(claims[place]) > 1:
            for row in claims[place]:
                row.review.append(f"left out of {book.platform}.csv: others match {line.name} too")
        elif claims[place] and (row := claims[place][0]).score is not None:
            before = line.cells[book.grade]
            if before.upper() == "EX":
                row.review.append(f"is excused in {book.source}, and stays so")
                continue
            cells[book.grade] = grade = plain(round(row.score * scale, 2))
            if before not in ("", "-") and number(before) != grade:
                row.review.append(f"{grade} replaces the grade {before} of {book.source}")
            if book.comment is not None and _OUR_COMMENT.fullmatch(line.cells[book.comment]):
                cells[book.comment] = _comment(row, results)
    if absent := [line.name for place, line in enumerate(book.lines) if not claims[place]]:
        names = shortened("; ".join(absent), 2000)
        results.warn(f"No submission was matched to {len(absent)} in {book.source}: {names}")
    return table


def _claims(book: Gradebook, rows: list[Row], layout: str) -> dict[int, list[Row]]:
    """The place of a line → the rows that match it."""
    by_id = _index([line.id] for line in book.lines)
    by_group = _index([_letters(line.group)] for line in book.lines)
    by_name = _index(_spellings(line.name) for line in book.lines)
    by_cell = _index(_identifiers(book, line) for line in book.lines)
    claims: dict[int, list[Row]] = defaultdict(list)
    for row in rows:
        name, user, sid, email = row.student
        # For a group's work, Moodle's download has the group's number, which is no participant's.
        places = by_group[_letters(name)] if layout == "moodle" else []
        if not places:
            if layout == book.platform and user:
                places = by_id[user]
                if layout == "moodle":
                    places = [place for place in places if _is_named(book.lines[place], name)]
            else:
                keys = (by_cell[key.casefold()] for key in (email, sid, name))
                places = next(filter(None, keys), by_name[_letters(name)])
            if len(places) != 1:
                how = "several lines match" if places else "no line matches"
                row.review.append(f"left out of {book.platform}.csv: {how} in {book.source}")
                continue
            known = book.lines[places[0]].name
            if layout == "canvas" and _letters(name) not in _spellings(known):
                row.review.append(f"graded as {known}; if it is a group, check the other members")
        for place in places:
            claims[place].append(row)
    return claims


def _is_named(line: Line, name: str) -> bool:
    """Loosely, as sites differ in how they write a name. Under blind marking it is Participant."""
    known = {_letters(word) for word in line.name.split()} | {_letters(line.name)}
    words = {_letters(word) for word in [name, *name.split()]} - {""}
    return bool(known & words) or _letters(name) + line.id in map(_letters, line.cells)


def _identifiers(book: Gradebook, line: Line) -> list[str]:
    """A student's numbers, login and address, with and without its domain."""
    cells = [
        cell.casefold()
        for header, cell in zip(book.head[0][: book.grade], line.cells)
        if "@" in cell or re.search(r"SIS|(?i:id.?number|username|matri)", header)
    ]
    return cells + [cell.partition("@")[0] for cell in cells]


def _index(keys_of_lines: Iterable[Iterable[str]]) -> dict[str, list[int]]:
    index = defaultdict(list)
    for place, keys in enumerate(keys_of_lines):
        for key in set(keys) - {""}:
            index[key].append(place)
    return index


def _spellings(name: str) -> list[str]:
    family, _, given = name.partition(",")
    return [_letters(family + given), _letters(given + family)]


def _letters(name: str) -> str:
    return "".join(filter(str.isalnum, unicodedata.normalize("NFKC", name).casefold()))
