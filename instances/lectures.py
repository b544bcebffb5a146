"""The lectures' worked examples."""

from .csp import CSP
from .generators import COLOURS, colouring

_REGIONS = ("WA", "NT", "Q", "NSW", "V", "SA", "T")


def australia() -> CSP:
    """The borders stand in the order that gives the queues of the CMU slides."""
    return _map("australia", "WA-SA WA-NT NT-SA NT-Q Q-SA V-NSW Q-NSW NSW-SA V-SA")


def australia_berkeley() -> CSP:
    """The same map, with the borders in the order that gives the Berkeley note's queues."""
    return _map("australia-berkeley", "SA-V SA-NSW SA-NT V-NSW WA-SA WA-NT NT-Q Q-SA Q-NSW")


def _map(name: str, borders: str) -> CSP:
    edges = [(x, y) for x, y in (border.split("-") for border in borders.split())]
    return colouring(_REGIONS, edges, COLOURS[:3], name)
