"""CSV in which users' text stays text, whatever a spreadsheet would take for a formula."""

import csv
import io
import re
from collections.abc import Iterable, Sequence

# A spreadsheet that is set to split at semicolons or tabs begins a cell there too.
_CELL_START = r"(?:\A|(?<=[;\t]))"
_FORMULA = r"""(?=['"\s]*[-+=@－＋＝＠])"""


def csv_text(rows: Iterable[Sequence[object]], delimiter: str = ",") -> str:
    """The rows as CSV. Text that could start a formula gets an apostrophe; numbers never do."""
    text = io.StringIO()
    csv.writer(text, delimiter=delimiter).writerows(map(_guarded, row) for row in rows)
    return text.getvalue()


def cell_text(cell: str) -> str:
    """What a cell held before `csv_text` wrote it."""
    return re.sub(f"{_CELL_START}'{_FORMULA}", "", cell)


def _guarded(cell: object) -> object:
    if cell in (None, "-") or isinstance(cell, int | float):  # a lone dash stands for "none"
        return cell
    return re.sub(_CELL_START + _FORMULA, "'", str(cell))
