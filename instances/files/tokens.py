"""A typed constraint, cut into names, numbers and signs."""

import re
from collections.abc import Collection, Iterable, Iterator, Mapping
from functools import cached_property
from typing import Any, NamedTuple
from unicodedata import normalize

from ..errors import InputError, did_you_mean
from ..formulas import Tree
from ..text import shortened, tidy
from ..vocabulary import Value, Variable
from .limits import whole_number

_SPELLINGS = {
    "==": "== = ＝",
    "!=": "!= ≠ =\u0338 <> /= =/= ~= \\neq \\ne",
    "<=": "<= ≤ ⩽ ≦ =< \\leq \\le",
    ">=": ">= ≥ ⩾ ≧ \\geq \\ge",
    "-": "- − – — ‐ ‑",
    "*": "* · ⋅ × ∗ • \\cdot \\times",
    "/": "/ ÷",
    "and": "&& ∧",
    "or": "∨",
    "not": "! ¬",
    "implies": "-> → ⇒",
    "in": "∈ \\in",
    "not in": "∉ \\notin",
    "..": ".. ... …",
    ",": ", ;",
}
_SIGNS = {sign: sign for sign in "< > + ** // % ( ) { } [ ] |".split()} | {  # noqa: SIM905
    spelling: sign for sign, spellings in _SPELLINGS.items() for spelling in spellings.split()
}
_INSTEAD = {
    "^": "write a power with **",
    "=>": "write ≥ or >= for at least, and → or -> for implies",
    "&": "write and",
    **dict.fromkeys("`'\"‘’“”", "close the quotes"),
}
_RAISED = "⁰¹²³⁴⁵⁶⁷⁸⁹"
WORD = rf"(?:[^\W{_RAISED}]|[\u0300-\u0337\u0900-\u0eff])+"  # \w leaves out combining marks
_TOKEN = re.compile(
    rf"(?P<space>\s+)|(?P<decimal>\d*\.\d+)|(?P<word>{WORD})|(?P<power>[{_RAISED}]+)"
    r"""|(?P<variable>`(?:[^`]|``)*`)|(?P<text>'(?:[^']|'')*'|"[^"]*"|‘[^’]*’|“[^”]*”)"""
    rf"|(?P<sign>=>|{'|'.join(map(re.escape, sorted(_SIGNS, key=len, reverse=True)))}|.)"
)


class Token(NamedTuple):
    kind: str  # a sign, or "word", "const", "var" or "end"
    value: Any


class Names:
    """What the words of a constraint can stand for."""

    def __init__(self, domains: Mapping[Variable, Collection[Value]]) -> None:
        self.domains = domains
        listed = (d for d in domains.values() if not isinstance(d, range))
        self.values = {value for d in listed for value in d if isinstance(value, str)}
        self._spelt = {str(x): x for x in domains}
        # A name such as New South Wales needs no quotes, unless it could be read as arithmetic.
        self._lengths: dict[str, set[int]] = {}
        for name in (*self._spelt, *self.values):
            words = re.findall(WORD, name)
            strange = any(not (word in self or word.isdecimal()) for word in words)
            if strange and name.startswith(words[0]):
                self._lengths.setdefault(words[0], set()).add(len(name))

    def __contains__(self, word: str) -> bool:
        return word in self.domains or word in self.values

    def variable(self, name: str) -> Variable:
        """The variable of this name."""
        if name not in self._spelt:
            raise InputError(f"{shortened(name)} is no variable.{self._hint(name, ())}")
        return self._spelt[name]

    def leaf(self, word: str, value_first: bool = False) -> Tree:
        """A variable if there is one of this name, or else a value."""
        if word in self.values and (value_first or word not in self.domains):
            return ("const", word)
        if word in self.domains:
            return ("var", word)
        if word.lower() in ("true", "false"):
            return ("const", int(word.lower() == "true"))
        if len(alike := self._by_look.get(_look(word), [])) == 1:
            return self.leaf(alike[0])
        hint = self._hint(word, self.values)
        raise InputError(f"{shortened(word)} is neither a variable nor a value.{hint}")

    def longest(self, text: str, start: int, word: str) -> str:
        """The longest declared name that stands at `start`, where `word` stands."""
        for length in sorted(self._lengths.get(word, ()), reverse=True):
            name, after = text[start : start + length], text[start + length : start + length + 1]
            if name in self and not (name[-1].isalnum() and after.isalnum()):
                return name
        return word

    def _hint(self, word: str, values: Iterable[str]) -> str:
        known = [*self._spelt, *sorted(values)]
        declared = f" The variables are {shortened(', '.join(self._spelt))}."
        return did_you_mean(word[:100], known[:20_000]) or declared

    @cached_property
    def _by_look(self) -> dict[str, list[str]]:
        found: dict[str, list[str]] = {}
        for name in self.values.union(x for x in self.domains if isinstance(x, str)):
            found.setdefault(_look(name), []).append(name)
        return found


def _look(name: str) -> str:
    """X1, X_1 and X₁ look alike."""
    return normalize("NFKC", name).replace("_", "")


def tokens(text: str, names: Names) -> Iterator[Token]:
    place = 0
    while found := _TOKEN.match(text, place):
        kind, piece, place = found.lastgroup, found[0], found.end()
        if kind == "word":
            piece = names.longest(text, found.start(), piece)
            place = found.start() + len(piece)
            yield from _word(piece, names, text[place : place + 1])
        elif kind == "decimal":
            whole, _, fraction = piece.partition(".")
            number = whole_number(whole + fraction) / 10 ** len(fraction)
            yield Token("const", int(number) if number.is_integer() else number)
        elif kind == "power":
            yield from (Token("**", piece), Token("const", whole_number(_look(piece))))
        elif kind == "variable":
            yield Token("var", names.variable(piece[1:-1].replace("``", "`")))
        elif kind == "text":
            yield Token("const", piece[1:-1].replace(piece[0] * 2, piece[0]))
        elif piece in _SIGNS:
            yield Token(_SIGNS[piece], piece)
        elif tidy(piece).strip():
            raise InputError(f"{piece} cannot stand here: {_INSTEAD.get(piece, 'leave it out')}")
    yield Token("end", "the end")


def _word(word: str, names: Names, following: str) -> list[Token]:
    """A name, a number, or a number that multiplies what touches it: 10C1 or 2(A + B)."""
    number = re.match(r"\d+", word)
    if not number or (word in names and not word.isdecimal()):
        return [Token("word", word)]
    factor, rest = Token("const", whole_number(number[0])), word[number.end() :]
    if rest:
        return [factor, Token("*", "*"), Token("word", rest)]
    return [factor, Token("*", "*")] if following == "(" else [factor]
