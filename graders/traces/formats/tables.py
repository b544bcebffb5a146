"""A trace for the terminal, and as Markdown, CSV and JSON."""

import json
import re
import shutil
import textwrap
from typing import Any

from tabulate import tabulate

from graders.reports.spreadsheet import csv_text

from ..model import FORMAT, Trace, text

_NARROWEST = 24
_GLUE = "\ue000"  # stands for a space at which a line must not break


def heading(trace: Trace) -> str:
    """The title and the settings."""
    return "; ".join(
        [trace.setup.title, *(f"{k} {text(v)}" for k, v in trace.setup.settings.items())]
    )


def grid(trace: Trace) -> list[list[str]]:
    """The header and the rows, as text. A search tree is indented by its depth."""
    columns = trace.columns
    rows = [["step", *columns]]
    for number, step in zip(trace.numbers, trace.steps):
        rows.append([text(number), *(text(step.cells.get(column)) for column in columns)])
    return rows


def indents(trace: Trace) -> list[int]:
    """How deep each row stands in a search tree, if it is in one."""
    return [max(0, s.view.get("depth", s.view.get("dead", -1) + 1) - 1) for s in trace.steps]


def terminal(trace: Trace) -> str:
    """The widest columns are wrapped until the table fits."""
    header, *rows = grid(trace)
    for row, depth in zip(rows, indents(trace)):
        row[1] = "· " * min(depth, 20) + row[1]
    widths = [max(map(len, column)) for column in zip(header, *rows)]
    room = shutil.get_terminal_size((120, 24)).columns - 4 * len(widths)
    limit = max(widths)
    while limit > _NARROWEST and sum(min(width, limit) for width in widths) > room:
        limit = min(limit - 1, max(room, _NARROWEST))
    wrapped = [[_wrapped(cell, limit) for cell in row] for row in rows]
    table = tabulate(wrapped, header, disable_numparse=True)
    lines = [heading(trace), "", *table.split("\n"), "", f"Result: {trace.outcome}"]
    return "\n".join(map(str.rstrip, [*lines, *map(text, trace.notes)])) + "\n"


def _wrapped(cell: str, width: int) -> str:
    if len(cell) <= width:
        return cell
    lines = textwrap.wrap(cell.replace(" → ", f"{_GLUE}→{_GLUE}"), width, break_on_hyphens=False)
    return "\n".join(lines).replace(_GLUE, " ")


def escaped(words: str) -> str:
    """Markdown that shows as just that text."""
    return re.sub(r"[\\`*\[\]|~$&#]|<(?![ =])|(?<![^\W_])_|_(?![^\W_])", r"\\\g<0>", words)


def markdown(trace: Trace) -> str:
    """A pipe table, as GitHub and Pandoc read it."""
    header, *rows = ([escaped(cell) for cell in row] for row in grid(trace))
    lines = [f"| {' | '.join(row)} |" for row in (header, ["---"] * len(header), *rows)]
    closing = [f"Result: {trace.outcome}", *(f"Note: {text(note)}" for note in trace.notes)]
    parts = [f"### {escaped(heading(trace))}", "\n".join(lines), *map(escaped, closing)]
    return "\n\n".join(parts) + "\n"


def spreadsheet(trace: Trace) -> str:
    """The header comes first, and the result is the last row."""
    rows: list[list[Any]] = grid(trace)
    for row, step in zip(rows[1:], trace.steps):
        for place, column in enumerate(rows[0][1:], 1):
            if isinstance(number := step.cells.get(column), int | float):
                row[place] = type(number)(row[place])
    result = ["result", str(trace.outcome)]
    return csv_text([*rows, result + [""] * (len(rows[0]) - len(result))])


def record(trace: Trace) -> str:
    """Cells keep their structure: an arc is a pair, and a domain is a list."""
    setup = trace.setup
    document = {
        "format": FORMAT,
        "algorithm": setup.algorithm,
        "instance": setup.name,
        "settings": setup.settings,
        "columns": trace.columns,
        "finished": not trace.cut,
        "result": {"words": trace.outcome.words, "data": trace.outcome.data},
        "notes": trace.notes,
    }
    steps = (
        {"step": number, **step.cells, "note": step.note}
        for number, step in zip(trace.numbers, trace.steps)
    )
    lines = [f"  {json.dumps(key)}: {json.dumps(value)}," for key, value in document.items()]
    rows = ",\n".join(f"    {json.dumps(step)}" for step in steps)
    return "\n".join(["{", *lines, '  "steps": [', rows, "  ]", "}"]) + "\n"
