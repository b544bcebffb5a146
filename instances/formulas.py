"""Expression trees: what they mean and how they are written. No text is ever run as code.

A tree is ("var", name), ("const", value) or (operator, *operands).
"""

import operator
from collections.abc import Callable, Iterator, Sequence
from functools import lru_cache
from typing import Any, TypeAlias

from .vocabulary import Variable

Tree: TypeAlias = tuple[Any, ...]
Evaluator: TypeAlias = Callable[[Sequence[Any]], Any]

COMPARISONS: dict[str, Callable[[Any, Any], bool]] = {
    "==": operator.eq,
    "!=": operator.ne,
    "<": operator.lt,
    "<=": operator.le,
    ">": operator.gt,
    ">=": operator.ge,
}
OPERATORS: dict[str, Callable[..., Any]] = {
    **COMPARISONS,
    "+": operator.add,
    "-": operator.sub,
    "*": operator.mul,
    "/": operator.truediv,
    "//": operator.floordiv,
    "%": operator.mod,
    "**": operator.pow,
    "neg": operator.neg,
    "not": operator.not_,
    "abs": abs,
    "min": min,
    "max": max,
}
SYMBOLS = {"==": "=", "!=": "≠", "<=": "≤", ">=": "≥"}
_LEVELS = ["or", "and", "not", " ".join(COMPARISONS), "+ -", "* / // %", "neg", "**"]
_BINDING = {name: level for level, names in enumerate(_LEVELS) for name in names.split()}


def variables_in(tree: Tree) -> Iterator[Variable]:
    """Every mention of a variable, left to right."""
    if tree[0] == "var":
        yield tree[1]
    elif tree[0] != "const":
        for operand in tree[1:]:
            yield from variables_in(operand)


def as_sum(tree: Tree) -> tuple[dict[Variable, int], str, int] | None:
    """A comparison of sums with whole coefficients as (weights, op, constant). Otherwise None."""
    weights: dict[Variable, int] = {}
    constant = 0
    terms = [(tree[2], -1), (tree[1], 1)] if tree[0] in COMPARISONS else []
    while terms:
        (kind, *operands), factor = terms.pop()
        whole = [o[0] == "const" and isinstance(o[1], int) for o in operands if kind == "*"]
        if kind == "var":
            weights[operands[0]] = weights.get(operands[0], 0) + factor
        elif kind == "const" and isinstance(operands[0], int):
            constant -= factor * operands[0]
        elif kind == "neg":
            terms.append((operands[0], -factor))
        elif kind in ("+", "-"):
            terms += [(operands[1], factor if kind == "+" else -factor), (operands[0], factor)]
        elif any(whole):
            number, other = operands if whole[0] else operands[::-1]
            terms.append((other, factor * number[1]))
        else:
            return None
    return (weights, tree[0], constant) if weights else None


def test_of(tree: Tree, scope: Sequence[Variable]) -> Callable[..., bool]:
    """The tree as a test on the scope's values. Where it is undefined (1 // 0) it is false."""
    if tree[0] in ("==", "!=") and tree[1:] == tuple(("var", x) for x in scope):
        return COMPARISONS[tree[0]]
    return _test(_numbered(tree, {x: place for place, x in enumerate(scope)}))


def _numbered(tree: Tree, places: dict[Variable, int]) -> Tree:
    if tree[0] == "var":
        return ("var", places[tree[1]])
    if tree[0] == "const":
        return tree
    return (tree[0], *(_numbered(operand, places) for operand in tree[1:]))


@lru_cache(maxsize=4096)  # most constraints of a problem share a few shapes
def _test(tree: Tree) -> Callable[..., bool]:
    evaluate = _evaluator(tree)

    def test(*values: Any) -> bool:
        try:
            return bool(evaluate(values))
        except ArithmeticError:
            return False

    return test


def _evaluator(tree: Tree) -> Evaluator:
    kind, first = tree[:2]
    if kind == "var":
        return operator.itemgetter(first)
    if kind == "const":
        return lambda values: first
    parts = [_evaluator(operand) for operand in tree[1:]]
    if kind in ("and", "or"):
        join = all if kind == "and" else any
        return lambda values: join(part(values) for part in parts)
    apply = OPERATORS[kind]
    if len(parts) == 2:
        left, right = parts
        return lambda values: apply(left(values), right(values))
    return lambda values: apply(*[part(values) for part in parts])


def written(tree: Tree, binding: int = 0) -> str:
    """The tree as it would stand on a slide, bracketed if it binds less than `binding`."""
    kind, *operands = tree
    if kind in ("var", "const"):
        text = str(operands[0])
        return f"({text})" if text.startswith("-") and binding > _BINDING["neg"] else text
    if kind not in _BINDING:
        return f"{kind}({', '.join(map(written, operands))})"
    level = _BINDING[kind]
    if kind in ("neg", "not"):
        text = ("-" if kind == "neg" else "not ") + written(operands[0], level + 1)
    else:
        groups_left = kind not in COMPARISONS and kind != "**"
        first = written(operands[0], level if groups_left else level + 1)
        rest = (written(operand, level + 1) for operand in operands[1:])
        text = f" {SYMBOLS.get(kind, kind)} ".join([first, *rest])
    return f"({text})" if level < binding else text
