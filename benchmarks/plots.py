"""Small figures for the docs."""

from collections.abc import Iterator
from contextlib import contextmanager
from pathlib import Path
from typing import TYPE_CHECKING

from .harness import Unavailable

if TYPE_CHECKING:
    from matplotlib.axes import Axes


@contextmanager
def two_panels(path: Path) -> Iterator[list["Axes"]]:
    """Axes side by side, saved with their legends when the block ends."""
    try:
        from matplotlib.figure import Figure
    except ImportError:
        raise Unavailable("plots need matplotlib: run pip install -e '.[benchmarks]'") from None
    figure = Figure(figsize=(10, 3.8), layout="constrained")
    panels = [figure.add_subplot(1, 2, place) for place in (1, 2)]
    yield panels
    for panel in panels:
        panel.grid(alpha=0.3)
        panel.legend(fontsize="small")
    try:
        path.parent.mkdir(parents=True, exist_ok=True)
        figure.savefig(path, dpi=80, metadata={"Software": None})
    except OSError as error:
        raise Unavailable(f"{path} cannot be written: {error.strerror}") from None
