"""From a file's entries to rows with a trace's own columns. Nothing is judged here."""

import re
from collections.abc import Callable, Iterable, Iterator
from dataclasses import dataclass, field
from functools import cache
from itertools import pairwise

from instances import CSP, InputError
from instances.routes import RouteProblem
from instances.text import shortened

from ..model import START
from ..narration.arcs import column_of
from ..setup import Setup
from .cells import Vocabulary, spelling
from .reading import RESULT, Entry, entries

_HEADINGS = {  # a column, and what else people call it
    "step": "steps no nr n # number iteration iter i t row",
    "arc": "arcs edge currentarc arcrevised arcchecked arcprocessed arcpopped",
    "tail": "xi from",
    "head": "xj to",
    "variable": "var",
    "assign": "assignment assigned try node",
    "removed": "removes remove removal removals pruned prunes prune deleted deletes delete "
    "eliminates eliminate drops drop loses valuesremoved removedvalues",
    "queue": "agenda worklist queueafter",
    "added": "add adds enqueue enqueues requeue requeues push arcsadded addedtoqueue",
    "domain": "newdomain domainafter leaving",
    "domains": "remaining",
    "verdict": "outcome accepted accept decision status result",
    "case": "split branch",
    "state": "proposed proposal next neighbor neighbour successor candidate board",
    "current": "",
    "value": "height score fitness f e",
    "violated": "h attacks violations",
    "T": "temperature temp",
    "ΔE": "de deltae delta δ",
    "chance": "p probability prob",
    "tabu": "tabulist taboo",
    "note": "notes comment comments remark remarks why reason explanation",
}
_ALIASES = {name: c for c, others in _HEADINGS.items() for name in (c.lower(), *others.split())}
_WORDED = ("removed", "added", "queue", "tabu", "value")  # labels that need no colon
_EXPLAINING = ("so", "because", "since", "support", "supports")
UNLABELLED = "set"  # a bare {1, 2} after an arc: the values that go, or those that stay
_KEYS = ("arc", "tail", "assign", "variable", "action", "case", "state", "move")
_NUMBERED = r"(?i)^(?:[-*•·>]\s+)*(?:step\s*(\d+)[.):]?|\(?(\d+)(?:[.):](?!\d)|(?=\s*\|)))[\s|]*"


@dataclass
class Row:
    """A row that is not `numbered` is a start, an assignment to propagate or a remark."""

    cells: dict[str, str]
    numbered: bool = True
    line: int = 0


@dataclass
class Typed:
    """What a file claims."""

    rows: list[Row] = field(default_factory=list)
    result: Entry | None = None
    notes: list[str] = field(default_factory=list)

    @property
    def steps(self) -> list[Row]:
        """The numbered rows."""
        return [row for row in self.rows if row.numbered]


@dataclass
class Layout:
    """How one algorithm's traces are typed. `parse` reads a line, or the text of a key column."""

    keys: tuple[str, ...]
    columns: Iterable[str]
    parse: Callable[[Vocabulary, str], list[Row]] | None = None
    example: str = ""


def vocabulary_of(setup: Setup) -> Vocabulary:
    """The names that a trace of that problem may use."""
    problem = setup.problem
    if isinstance(problem, CSP):
        return Vocabulary(problem.variables, (a for d in problem.domains.values() for a in d))
    return Vocabulary((), problem.costs if isinstance(problem, RouteProblem) else problem.values)


class Reader:
    """Reads the traces of one algorithm on one problem."""

    def __init__(self, path: str, layout: Layout, words: Vocabulary) -> None:
        self._path, self._layout, self._words = path, layout, words
        self._columns = {spelling(column): column for column in ("step", *layout.columns)}
        self._tabulated = {spelling(column_of(x)): x for x in words.variables}
        self._tabulated = self._tabulated if "domains" in self._columns and layout.parse else {}
        self._typed = Typed()
        self._column = cache(self._column_for)

    def read(self) -> Typed:
        """Raises InputError for a line that looks like a step and cannot be read."""
        typed = self._typed
        found = entries(self._path, self._column)
        if "state" in self._layout.keys:
            found = self._chained(found)
        for entry in without_numbers(found, self._is_step):
            if isinstance(entry.content, dict):
                rows = self._record(entry.content)
            elif re.match(RESULT, entry.content) or self._concludes(entry.content):
                typed.result = entry
                continue
            else:
                rows = self._line(entry.content)
            for row in rows:
                row.line = entry.line
                if row.numbered or any(key in row.cells for key in self._layout.keys):
                    typed.rows.append(row)
                elif typed.rows:  # such as a queue on a line of its own
                    self._continue(typed.rows[-1], row)
            if not rows:
                self._pass_over(entry)
        return typed

    def _chained(self, found: list[Entry]) -> list[Entry]:
        """A whole walk on one line, as 0, 1, 2, is not a step's number, state and value."""
        words = self._words
        steps = (e for e in found if isinstance(e.content, dict) or self._is_step(e.content))
        only, another = next(steps, None), next(steps, None)
        if not only or another or isinstance(only.content, dict):
            return found
        typed = [t.text for t in words.tokens(only.content) if t.text not in "()[]"]
        size = len(words.variables) or 1
        if len(typed) <= size + 1 or len(typed) % size or not words.values.keys() >= set(typed):
            return found
        walk = " → ".join(" ".join(typed[i : i + size]) for i in range(0, len(typed), size))
        return [Entry(only.line, walk) if entry is only else entry for entry in found]

    def _continue(self, row: Row, more: Row) -> None:
        for column, cell in more.cells.items():
            if column in ("domains", "queue") and column in row.cells and more.cells[column]:
                cell = f"{row.cells[column]}, {cell}"
            row.cells[column] = cell or row.cells.get(column, "")

    def _concludes(self, line: str) -> bool:
        found = re.match(r"(?i)\W*(no )?solutions?\b", line)
        return bool(found and (found[1] or "case" not in self._layout.keys))

    def _is_step(self, line: str) -> bool:
        return any(row.numbered for row in self._line(line))

    def _pass_over(self, entry: Entry) -> None:
        content = entry.content
        line = content if isinstance(content, str) else " ".join(content.values())
        tokens = self._words.tokens(line)
        if tokens and (content != line or any(row.numbered for row in self._typed.rows)):
            if 2 * sum(token.kind in ("name", "arrow") for token in tokens) >= len(tokens):
                wanted = f"A step looks like {self._layout.example}" if self._layout.example else ""
                place = f"{self._path}, line {entry.line}" if entry.line else self._path
                raise InputError(f"{place}: {shortened(line)} cannot be read as a step. {wanted}")
            self._typed.notes.append(f"Line {entry.line} is not a step: {shortened(line)}")

    def _column_for(self, heading: str) -> str | None:
        """The column that a heading means. A variable's own column is `=` and its name."""
        if heading in self._tabulated and heading not in ("step", *self._layout.keys):
            return f"={self._tabulated[heading]}"
        plain = re.sub(r"[^\w#]|_", "", heading.lower().replace("∆", "δ"))
        loosely = {name.lower(): column for name, column in self._columns.items()}
        if found := self._columns.get(heading) or loosely.get(heading.lower()):
            return "step" if heading == "t" else found
        inner = re.sub(r"(?i)^(?:d|dom|domain)\((.+)\)$", r"\1", heading)
        if plain not in _ALIASES and (name := self._words.name_for(inner)) in self._words.variables:
            return f"={name}" if self._tabulated else None
        column = _ALIASES.get(plain)
        if "action" in self._layout.keys and column in ("arc", "assign"):
            return "action"
        return column if column in ("note", *self._columns) else None

    def _record(self, record: dict[str, str]) -> list[Row]:
        cells: dict[str, str] = {}
        for place, (heading, cell) in enumerate(record.items()):
            column = self._column(heading)
            if place == 0 and not any(self._column(other) in _KEYS for other in record):
                column = column or self._layout.keys[0]  # as in a table of domains
            note = f"The column {shortened(heading)} is not checked."
            if column is None and cell and note not in self._typed.notes:
                self._typed.notes.append(note)
            elif column and column[0] == "=" and column not in self._columns:
                if cell:
                    domain = f"{column[1:]}={cell if cell[0] == '{' else f'{{{cell}}}'}"
                    cells["domains"] = f"{cells.get('domains', '')} {domain}".strip()
            elif column and column != "note":
                cells[column] = cells.get(column) or cell
        number = cells.pop("step", None)
        if not self._layout.parse:
            started = START in cells.values() if number is None else number in ("", "0")
            return [Row(cells, not started)]
        return list(self._keyed(cells, number))

    def _keyed(self, cells: dict[str, str], number: str | None) -> Iterator[Row]:
        """The row's key is read as a line is, and tells whether the row is a step."""
        assert self._layout.parse
        key = self._layout.keys[0]
        if "tail" in cells and "head" in cells:
            cells[key] = f"{cells.pop('tail')} → {cells.pop('head')}"
        if "variable" in cells and "value" in cells:
            cells[key] = f"{cells.pop('variable')}={cells.pop('value')}"
        keys = [cells.pop(column, "") for column in self._layout.keys]
        started = number == "0" or any(cell.lower() in (START, "initial") for cell in keys)
        given = next((cell for cell in keys if cell and cell.lower() not in (START, "initial")), "")
        rows = self._layout.parse(self._words, given)
        if key == "state" and given:
            started |= number == ""
            rows[:-1] = []
            cells |= {"move": keys[1]} if keys[0] and keys[1] and not started else {}
        if started:
            rows = [Row(rows[0].cells if rows else {key: START}, numbered=False)]
        if not (rows or given) and not number and any(cells.values()):
            rows = [Row({}, numbered=False)]  # the rest of a cell that was too wide for its line
        for row in rows:
            blank_counts = ("removed",) * (row.numbered and key in ("arc", "action"))
            row.cells |= {c: cell for c, cell in cells.items() if cell or c in blank_counts}
            yield row

    def _line(self, line: str) -> list[Row]:
        """The text before the first label is the step, and each label begins a cell."""
        if not self._layout.parse:
            return []
        line = re.sub(r"(?i)\btabu list\b", "tabu", line.replace("∆", "Δ"))
        line = re.sub(r"(?i) (back )?(on|in)?to (the )?(queue|agenda)\b", "", line)
        labels = []
        for token in self._words.tokens(line):
            typed, after = line[token.start : token.end], line[token.end : token.end + 20]
            column = self._column(typed) if token.kind == "word" or typed == "T" else None
            named = re.match(r"\s*[:=≈]" + r"\s*[\d.]" * (token.kind == "name"), after)
            marked = named or (column in _WORDED and len(typed) > 1) or typed == "leaving"
            if marked and column in self._columns and column not in self._layout.keys:
                labels.append((str(column), token))
        ends = [token.start for _, token in labels] + [len(line)]
        head, cells = line[: ends[0]], dict[str, str]()
        for (column, token), end in zip(labels, ends[1:]):
            cell = line[token.end : end].lstrip(" :=≈")
            if column in ("step", "value", "violated", "T", "ΔE", "chance"):
                _, cell, rest = re.split(r"^([-−–+]?[\d.]*(?:,\d+)?(?:e[-+]?\d+)?%?)", cell)
                head += f" {rest}"
            if column == "removed":
                cell, more = self._without_reason(cell)
                cells |= more
            cells[column] = cell.strip()
        rows = self._layout.parse(self._words, head) or [Row({}, False)] * bool(cells)
        for row in rows[-1:]:
            if "removed" in row.cells and re.match(r"(?i)from\b", cells.get("removed", "")):
                cells["removed"] = f"{row.cells['removed']} {cells['removed']}"  # 3 removed from A
            row.cells |= {c: cell for c, cell in cells.items() if c != "step" and cell}
        return rows

    def _without_reason(self, cell: str) -> tuple[str, dict[str, str]]:
        """Of `3, so A = {1, 2}` or `3 (no support in B)`: the 3, and any domain after a "so"."""
        for token in self._words.tokens(cell):
            if token.kind == "word" and token.text in _EXPLAINING:
                rest = cell[token.end :]
                follows = token.text == "so" and self._words.bindings(rest)
                return cell[: token.start], {"domains": rest} if follows else {}
        return cell, {}


def without_numbers(found: list[Entry], is_step: Callable[[str], bool]) -> list[Entry]:
    """The entries without their bullets and numbers. Bare numbers go only if they count up."""
    plain = [
        Entry(n, re.sub(r"^[-*•·]\s+", "", re.sub(_NUMBERED, "", c)) if isinstance(c, str) else c)
        for n, c in found
    ]
    bare = {
        n: parts
        for n, c in plain
        if isinstance(c, str) and (parts := re.fullmatch(r"(\d{1,6})[\s,;]+([^-–—=:→>←<].*)", c))
    }
    numbers = [int(parts[1]) for parts in bare.values()]
    counts_up = all(b in (a + 1, 1) for a, b in pairwise(numbers)) and numbers[:1] < [2]
    if counts_up and 2 * sum(is_step(parts[2]) for parts in bare.values()) > len(bare):
        return [Entry(n, bare[n][2] if n in bare else c) for n, c in plain]
    return plain
