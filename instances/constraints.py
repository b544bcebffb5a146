"""The kinds of constraint. Each has a `scope` and says whether it `holds`."""

from collections.abc import Callable, Iterable, Mapping
from operator import mul
from typing import Any, NoReturn, TypeVar

from . import formulas
from .errors import InputError
from .vocabulary import Value, Variable

Self = TypeVar("Self", bound="Constraint")


class Immutable:
    """Refuses change, so a copy may be the object itself."""

    def __setattr__(self, name: str, value: object = None) -> NoReturn:
        raise AttributeError(f"a {type(self).__name__} cannot be changed: work on a copy of {name}")

    __delattr__ = __setattr__

    def __deepcopy__(self, memo: object = None) -> Any:
        return self

    __copy__ = __deepcopy__


class Constraint(Immutable):
    """A test on the values of the variables in `scope`."""

    scope: tuple[Variable, ...]
    test: Callable[..., bool]  # takes one value for each variable, in scope order

    def __init__(self, scope: Iterable[Variable], test: Callable[..., bool], **more: Any) -> None:
        vars(self).update(more, scope=tuple(scope), test=test)
        if not self.scope:
            raise InputError("a constraint needs at least one variable")
        if len(set(self.scope)) < len(self.scope):
            repeated = next(x for x in self.scope if self.scope.count(x) > 1)
            raise InputError(f"{repeated} stands twice in {self}: name each variable once")

    def holds(self, assignment: Mapping[Variable, Value]) -> bool:
        """Whether the constraint is satisfied by an assignment that covers its scope."""
        return bool(self.test(*[assignment[x] for x in self.scope]))

    def tested_by(self: Self, test: Callable[..., bool]) -> Self:
        """This constraint with an equivalent test in place of its own, such as one that counts."""
        twin = object.__new__(type(self))
        vars(twin).update(vars(self), test=test)
        return twin

    def arguments(self) -> tuple[Any, ...]:
        """What the class must be called with to build this constraint again."""
        return self.scope, self.test

    def __hash__(self) -> int:
        return hash(self.scope)  # not the address, or a set of constraints would change its order

    def __reduce__(self) -> tuple[Any, ...]:
        return type(self), self.arguments()

    def __repr__(self) -> str:
        return f"{type(self).__name__.lower()}({_listed(self.scope)})"


class Predicate(Constraint):
    """Any Python function of the scope's values. `label` is how it is shown."""

    label: str

    def __init__(
        self, scope: Iterable[Variable], test: Callable[..., bool], label: str = ""
    ) -> None:
        super().__init__(scope, test, label=label)

    def arguments(self) -> tuple[Any, ...]:
        return self.scope, self.test, self.label

    def __repr__(self) -> str:
        return self.label or super().__repr__()


class Table(Constraint):
    """The tuples that are allowed or, with `allowed=False`, forbidden."""

    rows: tuple[tuple[Value, ...], ...]
    allowed: bool

    def __init__(
        self, scope: Iterable[Variable], rows: Iterable[Iterable[Value]], allowed: bool = True
    ) -> None:
        listed = dict.fromkeys(map(tuple, rows))
        super().__init__(
            scope, lambda *row: (row in listed) == allowed, rows=tuple(listed), allowed=allowed
        )
        if any(len(row) != len(self.scope) for row in listed):
            raise InputError(f"each row of the table on {_listed(self.scope)} needs one value each")

    def arguments(self) -> tuple[Any, ...]:
        return self.scope, self.rows, self.allowed

    def __repr__(self) -> str:
        form = "{}" if len(self.scope) == 1 else "({})"
        rows = ", ".join(form.format(_listed(row)) for row in self.rows)
        return f"{form.format(_listed(self.scope))} {'in' if self.allowed else 'not in'} {{{rows}}}"


class Linear(Constraint):
    """A weighted sum compared with a constant: `op` is one of == != < <= > >=."""

    coefficients: tuple[int, ...]
    op: str
    constant: int

    def __init__(
        self, scope: Iterable[Variable], coefficients: Iterable[int], op: str, constant: int
    ) -> None:
        weights, compare = tuple(coefficients), _comparison(op)
        super().__init__(
            scope,
            lambda *values: compare(sum(map(mul, weights, values)), constant),
            coefficients=weights,
            op=op,
            constant=constant,
        )
        if len(weights) != len(self.scope):
            raise InputError(f"the sum of {_listed(self.scope)} needs one coefficient each")

    def arguments(self) -> tuple[Any, ...]:
        return self.scope, self.coefficients, self.op, self.constant

    def __repr__(self) -> str:
        terms = [
            ("- " if weight < 0 else "+ ") + (f"{x}" if abs(weight) == 1 else f"{abs(weight)}*{x}")
            for weight, x in zip(self.coefficients, self.scope)
        ]
        total = " ".join(terms).removeprefix("+ ")
        total = "-" + total[2:] if total.startswith("- ") else total
        return f"{total} {formulas.SYMBOLS.get(self.op, self.op)} {self.constant}"


class AllDifferent(Constraint):
    """No two variables of the scope take the same value."""

    def __init__(self, scope: Iterable[Variable]) -> None:
        super().__init__(scope, lambda *values: len(set(values)) == len(values))

    def arguments(self) -> tuple[Any, ...]:
        return (self.scope,)

    def __repr__(self) -> str:
        return f"alldiff({_listed(self.scope)})"


class Formula(Constraint):
    """An expression tree (see `instances.formulas`). Its scope is in order of first mention."""

    tree: formulas.Tree

    def __init__(self, tree: formulas.Tree) -> None:
        scope = tuple(dict.fromkeys(formulas.variables_in(tree)))
        super().__init__(scope, formulas.test_of(tree, scope), tree=tree)

    def arguments(self) -> tuple[Any, ...]:
        return (self.tree,)

    def __repr__(self) -> str:
        return formulas.written(self.tree)


def relation(x: Variable, op: str, y: Variable) -> Formula:
    """A comparison of two variables: `relation("A", "<", "B")`."""
    _comparison(op)
    return Formula((op, ("var", x), ("var", y)))


def _comparison(op: str) -> Callable[[Any, Any], bool]:
    if op not in formulas.COMPARISONS:
        raise InputError(f"{op!r} is no comparison: use one of {' '.join(formulas.COMPARISONS)}")
    return formulas.COMPARISONS[op]


def _listed(items: Iterable[object]) -> str:
    return ", ".join(map(str, items))
