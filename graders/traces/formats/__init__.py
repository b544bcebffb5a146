"""The formats of a trace. Each is a function from the one model to text."""

from collections.abc import Callable

from ..model import Trace
from . import html, latex, tables

FORMATS: dict[str, Callable[[Trace], str]] = {
    "table": tables.terminal,
    "markdown": tables.markdown,
    "latex": latex.document,
    "csv": tables.spreadsheet,
    "json": tables.record,
    "html": html.page,
}
SUFFIXES = {
    "txt": "table",
    "text": "table",
    "terminal": "table",
    "md": "markdown",
    "tex": "latex",
    "htm": "html",
} | {name: name for name in FORMATS}
