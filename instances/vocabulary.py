"""The words that every algorithm is written in."""

from collections.abc import Callable, Iterable
from typing import TYPE_CHECKING, Any, TypeAlias

if TYPE_CHECKING:
    from .csp import CSP

Variable: TypeAlias = int | str
Value: TypeAlias = int | str
Arc: TypeAlias = tuple[Variable, Variable]
Domains: TypeAlias = dict[Variable, list[Value]]
Assignment: TypeAlias = dict[Variable, Value]
TreeOrder: TypeAlias = list[tuple[Variable, Any]]  # (variable, parent); the root's parent is None

Select: TypeAlias = Callable[["CSP", Domains, Assignment], Variable]
Order: TypeAlias = Callable[["CSP", Domains, Variable, Assignment], Iterable[Value]]
Inference: TypeAlias = Callable[["CSP", Domains, Variable, Assignment], bool]
