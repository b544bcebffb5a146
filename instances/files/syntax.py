"""The grammar of typed constraints. Operators bind as they do in Python.

Beside the trees of `instances.formulas` it makes ("chain", *comparisons), ("alldiff", *operands),
("tuple", *items), and ("in" or "not in", subject, *members), where all but the first are tuples.
"""

import re

from ..errors import InputError, did_you_mean
from ..formulas import COMPARISONS, Tree
from ..text import shortened
from . import limits
from .tokens import Names, tokens

_IMPLIES, _OR, _AND, _NOT, _COMPARE, _SUM, _PRODUCT, _NEGATE, _POWER = range(9)
_LEVELS = {
    "implies": _IMPLIES,
    "or": _OR,
    "and": _AND,
    **dict.fromkeys([*COMPARISONS, "in", "not in", "not", "is"], _COMPARE),
    **dict.fromkeys("+-", _SUM),
    **dict.fromkeys(["*", "/", "//", "%"], _PRODUCT),
    "**": _POWER,
}
_CLOSERS = {"(": ")", "[": "]", "{": "}"}
_FUNCTIONS = ("abs", "min", "max", "sum", "alldiff")
_LONGEST_RUN = 20


def statements(text: str, names: Names) -> list[Tree]:
    """The trees of the constraints in the text, which commas set apart."""
    return _Parser(text, names).items("end")


class _Parser:
    def __init__(self, text: str, names: Names) -> None:
        limits.at_most(len(text), 4 * limits.TERMS, "characters in a constraint")
        self.names = names
        self.waiting = list(tokens(text, names))[::-1]
        self.depth = self.open_bars = self.ranged = 0
        self.in_set = False

    def next(self) -> str:
        """What comes next, if it is read as a sign. Only here is a word such as OR a keyword."""
        kind, value = self.waiting[-1]
        if kind == "|" and self.waiting[-2].kind == "|" and not self.open_bars:
            return "or"
        if kind == "word" and value.lower() in (*_LEVELS, "mod", "even", "odd"):
            return "%" if value.lower() == "mod" else str(value.lower())
        return kind

    def take(self, sign: str) -> bool:
        if self.next() != sign:
            return False
        if self.waiting.pop().kind == "|" and sign == "or":
            self.waiting.pop()
        return True

    def expect(self, sign: str, wanted: str = "") -> None:
        if not self.take(sign):
            found = shortened(self.waiting[-1].value)
            raise InputError(f"expected {wanted or sign}, but found {found}")

    def items(self, closer: str) -> list[Tree]:
        """A list up to `closer`, in which 1..4 and X1, …, X4 are written out."""
        found: list[Tree] = []
        while not self.take(closer):
            if found and self.take(".."):
                self.take(",")
                found += self.continued(found, self.expression(_SUM))
            else:
                found.append(self.expression())
            if self.next() not in (closer, ".."):
                self.expect(",", "an operator" if closer == "end" else f"{closer} or a comma")
        return found

    def continued(self, before: list[Tree], last: Tree) -> list[Tree]:
        """What the dots after `before` stand for, with `last`."""
        first = before[-1]
        rest: list[Tree] = []
        if first[0] == last[0] == "const" and type(first[1]) is type(last[1]) is int:
            if before[-2:-1] not in ([], [("const", first[1] - 1)]) and len(before) == 2:
                raise InputError("dots count in steps of 1: write the other values out")
            rest = [("const", number) for number in limits.span(first[1], last[1])[1:]]
        elif first[0] == last[0] == "var":
            declared = list(self.names.domains)
            between = declared[declared.index(first[1]) + 1 : declared.index(last[1]) + 1]
            shared = _parts(first[1]) & _parts(last[1])
            rest = [("var", x) for x in between if shared <= _parts(x)]
        if not rest and first != last:
            raise InputError("dots go between two whole numbers, or variables in declared order")
        self.ranged += len(rest)
        limits.at_most(self.ranged, limits.TERMS, "terms in a constraint")
        return rest

    def expression(self, loosest: int = _IMPLIES) -> Tree:
        self.depth += 1
        if self.depth > limits.NESTING:
            raise InputError(f"this is nested past the limit of {limits.NESTING} levels")
        tree = self.operand()
        while (level := _LEVELS.get(sign := self.next(), -1)) >= loosest:
            if level == _COMPARE:
                tree = self.comparison(tree)
            elif level == _SUM:
                terms = [("+", tree)]
                while self.next() in ("+", "-"):
                    terms.append((self.waiting.pop().kind, self.expression(_PRODUCT)))
                tree = _added(terms)
            elif level in (_OR, _AND):
                parts = [tree]
                while self.take(sign):
                    parts.append(self.expression(level + 1))
                tree = (sign, *parts)
            else:
                self.take(sign)
                right = self.expression(_NEGATE if level == _PRODUCT else level)
                tree = ("or", ("not", tree), right) if level == _IMPLIES else (sign, tree, right)
        self.depth -= 1
        return tree

    def comparison(self, left: Tree) -> Tree:
        links: list[Tree] = []
        while (sign := self.next()) in COMPARISONS:
            self.take(sign)
            links.append((sign, left, left := self.expression(_SUM)))
        if self.take("is"):
            sign = "!=" if self.take("not") else "=="
            if not (odd := self.take("odd")):
                self.expect("even", "even or odd (write = for equal)")
            links.append((sign, ("%", left, ("const", 2)), ("const", int(odd))))
        elif sign in ("in", "not in", "not"):
            self.take(sign)
            if sign == "not":
                self.expect("in")
            links.append(("in" if sign == "in" else "not in", *map(_row, [left, *self.members()])))
        return links[0] if len(links) == 1 else ("chain", *links)

    def members(self) -> list[Tree]:
        outside, self.in_set = self.in_set, True
        if self.next() in _CLOSERS:
            found = self.items(_CLOSERS[self.waiting.pop().kind])
        else:
            found = [self.expression(_SUM)]
            self.expect("..", "a set such as {1, 2, 3} after in")
            found += self.continued(found, self.expression(_SUM))
        self.in_set = outside
        return found

    def operand(self) -> Tree:
        kind, value = self.waiting.pop()
        if kind == "not" or (kind == "word" and value.lower() == "not" and value not in self.names):
            return ("not", self.expression(_NOT))
        if kind == "word" and value.lower() == "if" and value not in self.names:
            condition = self.expression()
            self.take(",")
            if str(self.waiting.pop().value).lower() != "then":
                raise InputError("write if CONDITION then CONSTRAINT")
            return ("or", ("not", condition), self.expression())
        if kind == "word":
            return self.call(value) if self.take("(") else self.names.leaf(value, self.in_set)
        if kind in ("const", "var"):
            return (kind, value)
        if kind in ("+", "-"):
            tree = self.expression(_NEGATE)
            if kind == "-" and tree[0] == "const" and not isinstance(tree[1], str):
                return ("const", -tree[1])
            return ("neg", tree) if kind == "-" else tree
        if kind == "|":
            self.open_bars += 1
            tree = self.expression(_SUM)
            self.expect("|")
            self.open_bars -= 1
            return ("abs", tree)
        if kind in _CLOSERS:
            found = self.items(_CLOSERS[kind])
            return found[0] if len(found) == 1 else ("tuple", *found)
        raise InputError(f"expected a variable or a value, but found {value}")

    def call(self, word: str) -> Tree:
        name = word.lower().replace("_", "").replace("alldifferent", "alldiff")
        if name not in _FUNCTIONS:
            hint = did_you_mean(word, _FUNCTIONS) or f" There are {', '.join(_FUNCTIONS)}."
            raise InputError(f"{shortened(word)} is no function.{hint}")
        operands = self.items(")")
        if len(operands) == 1:
            operands = list(_row(operands[0])[1:])
        if not operands or (name == "abs" and len(operands) > 1):
            raise InputError(f"{name} takes {'one' if name == 'abs' else 'at least one'} operand")
        if name == "sum" or (name in ("min", "max") and len(operands) == 1):
            return _added([("+", operand) for operand in operands])
        return (name, *operands)


def _row(tree: Tree) -> Tree:
    return tree if tree[0] == "tuple" else ("tuple", tree)


def _parts(name: object) -> set[tuple[int, str]]:
    """The letters and numbers of a name: A6, …, I6 keeps the 6, and D4, …, D6 the D."""
    return set(enumerate(re.findall(r"\d+|\D+", str(name))))


def _added(terms: list[tuple[str, Tree]]) -> Tree:
    """The signed terms from left to right. A long sum is grouped, to keep its tree shallow."""
    if len(terms) > _LONGEST_RUN:
        half = len(terms) // 2
        return ("+", _added(terms[:half]), _added(terms[half:]))
    tree = terms[0][1] if terms[0][0] == "+" else ("neg", terms[0][1])
    for sign, term in terms[1:]:
        tree = (sign, tree, term)
    return tree
