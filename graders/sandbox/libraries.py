"""What a submission gets when it imports something that it may not, or need not, have."""

from collections.abc import Iterator
from typing import Any, NoReturn

# Our own answers, and libraries that would do the work. Their files are also kept unreadable.
FORBIDDEN = frozenset(
    """reference graders student_template ortools constraint aima aima3 cpmpy pycsp3 z3 pysat
    pycosat minizinc pulp mip networkx simpleai simanneal deap pygad mlrose""".split()  # noqa: SIM905
)
PLOTTING = frozenset({"matplotlib", "pylab", "seaborn"})


class Inert:
    """Accepts any use and does nothing, so a plot costs no points, time or installed library."""

    __all__ = ()

    def __init__(self, name: str) -> None:
        self._name = name

    def __getattr__(self, name: str) -> Any:
        if name.startswith("__"):
            raise AttributeError(name)
        return self

    def __call__(self, *arguments: Any, **named: Any) -> Any:
        return self

    __getitem__ = __setitem__ = __call__

    def __iter__(self) -> Iterator[Any]:
        return iter((self, self))  # figure, axes = plt.subplots()


class Forbidden(Inert):
    """May be imported, as an unused import hurts nobody, but not called."""

    def __call__(self, *arguments: Any, **named: Any) -> NoReturn:
        raise ImportError(f"{self._name} may not be used in a submission: write the algorithm")
