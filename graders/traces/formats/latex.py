"""A trace as a LaTeX document that pdflatex compiles with the base packages alone."""

import unicodedata
from collections.abc import Iterable

from ..model import Trace, text
from .tables import grid, heading, indents

_LINE = 105  # characters that fit across the page
_MATH = {
    "→": r"\rightarrow",
    "≠": r"\neq",
    "≤": r"\leq",
    "≥": r"\geq",
    "×": r"\times",
    "Δ": r"\Delta",
    "◀": r"\triangleleft",
    "\\": r"\backslash",
    "^": r"\hat{}",
    "~": r"\sim",
    "−": "-",
    "{": r"\{",
    "}": r"\}",
} | {sign: sign for sign in "<>|"}
_SPELT = (
    {sign: f"${command}$" for sign, command in _MATH.items()}
    | {sign: f"\\{sign}" for sign in "#$%&_"}
    | {sign: f"{{{sign}}}" for sign in "[]*-`'"}  # else they may join a \\, or each other
    | {"…": r"\ldots{}", "–": "--", '"': r"\texttt{\char34}", "ß": r"\ss{}", "ø": r"\o{}"}
)
_ACCENTS = dict(zip("\u0300\u0301\u0302\u0303\u0308\u030a\u030c\u0327", "`'^~\"rvc"))


def escaped(words: str) -> str:
    """LaTeX that shows as just that text. A character that the base fonts lack shows its number."""
    return "".join(map(_character, words)).replace(r" $\rightarrow$ ", r"~$\rightarrow$~")


def _character(c: str) -> str:
    if c in _SPELT or " " <= c <= "~":
        return _SPELT.get(c, c)
    letter, *marks = list(unicodedata.normalize("NFD", c))
    if letter.isascii() and len(marks) == 1 and marks[0] in _ACCENTS:
        return f"\\{_ACCENTS[marks[0]]}{{{letter}}}"
    return f"{{[}}U+{ord(c):04X}{{]}}"


def table(trace: Trace) -> str:
    """The table and the result. Long columns share what the short ones leave of the line."""
    header, *rows = grid(trace)
    widths = [max(map(len, column)) + 3 for column in zip(header, *rows)]
    fair = _LINE // len(widths)
    long = [width for width in widths if width > fair] if sum(widths) > _LINE else []
    left = (_LINE - sum(widths) + sum(long)) / _LINE
    shares = {width: left * width**0.5 / sum(w**0.5 for w in long) for width in long}
    layout = "".join(
        rf">{{\raggedright\arraybackslash}}p{{\dimexpr{shares[w]:.3f}\linewidth-2\tabcolsep}}"
        if w in shares
        else "l"
        for w in widths
    )
    body = [list(map(escaped, row)) for row in rows]
    for row, depth in zip(body, indents(trace)):
        row[1] = rf"\hspace*{{{min(depth, 20) / 2}em}}" * bool(depth) + row[1]
    lines = [
        rf"\begin{{longtable}}[l]{{{layout}}}",
        " & ".join(rf"\textbf{{{escaped(name)}}}" for name in header) + r" \\ \hline \endhead",
        *(" & ".join(row) + r" \\" for row in body),
        r"\end{longtable}",
    ]
    closing = [f"Result: {trace.outcome}", *map(text, trace.notes)]
    return "\n\n".join(["\n".join(lines), *map(escaped, closing)])


def article(parts: Iterable[str]) -> str:
    """A whole document around those paragraphs."""
    preamble = [
        r"\documentclass{article}",
        r"\usepackage[margin=18mm]{geometry}",
        r"\usepackage{array,longtable}",
        r"\setlength{\parindent}{0pt}\setlength{\parskip}{1ex}",
        r"\begin{document}\small",
    ]
    return "\n\n".join(["\n".join(preamble), *parts, r"\end{document}"]) + "\n"


def section(title: str) -> str:
    """An unnumbered heading."""
    return rf"\subsection*{{{escaped(title)}}}"


def document(trace: Trace) -> str:
    """The trace on its own."""
    return article([section(heading(trace)), table(trace)])
