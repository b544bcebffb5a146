"""Python values as JSON, keeping what JSON forgets: tuples, sets and keys that are not text."""

import json
from collections import deque
from collections.abc import Callable, Iterator, KeysView, Mapping
from itertools import islice
from typing import Any

from instances import CSP, Constraint
from instances.landscapes import Landscape
from instances.plain import as_table, from_plain, to_plain
from instances.routes import RouteProblem

MAX_DEPTH = 12
MAX_ITEMS = 100_000
_ATOMS = frozenset({str, int, bool, float, type(None)})
_encode = json.JSONEncoder(separators=(",", ":"), check_circular=False).encode


class Foreign:
    """Stands for a value of a kind that no graded function returns. It equals nothing."""

    def __init__(self, kind: object) -> None:
        self.kind = str(kind)[:40]

    def __repr__(self) -> str:
        return f"<{self.kind}>"


def dumps(value: Any, given: CSP | None = None, trusted: bool = True) -> str:
    """One line of ASCII. The `given` problem and its constraints are sent by reference."""

    def pack(value: Any, depth: int) -> Any:
        kind = type(value)
        if kind in _ATOMS:
            return value
        if depth > MAX_DEPTH:
            return {"?": "something nested too deeply"}
        if kind is list or kind is tuple:
            items = [v if type(v) in _ATOMS else pack(v, depth + 1) for v in value]
            return items if kind is list else {"t": items}
        if isinstance(value, Mapping):
            return {"d": pack([*value], depth), "v": pack([*value.values()], depth)}
        if isinstance(value, tuple):
            return pack(tuple(value), depth)
        if isinstance(value, (set, frozenset)):
            return {"s": sorted(pack([*value], depth), key=repr)}
        if isinstance(value, (list, deque, range, KeysView, Iterator)):
            return pack([*islice(value, MAX_ITEMS)], depth)
        return pack_object(value, depth)

    def pack_object(value: Any, depth: int) -> Any:
        if value is given:
            return {"given": None}
        if isinstance(value, CSP):
            if not trusted:  # the judge evaluates no formula that a submission wrote
                value = CSP(value.domains, [as_table(value, c) for c in value.constraints])
            return {"csp": to_plain(value)}
        if isinstance(value, Constraint) and given and value in given.constraints:
            return {"given": given.constraints.index(value)}
        if isinstance(value, Landscape):
            return {"land": pack([value.values, value.moves, value.initial, value.goals], depth)}
        if isinstance(value, RouteProblem):
            return {"routes": pack([value.costs, value.initial, value.goals, value.estimates], 0)}
        if type(value).__module__ == "numpy":
            return pack(value.tolist(), depth + 1)
        return {"?": value.kind if isinstance(value, Foreign) else type(value).__name__}

    return _encode(pack(value, 0))


def loads(text: str, given: CSP | None = None, trusted: bool = True) -> Any:
    """The inverse of `dumps`."""

    def csp(plain: Any) -> CSP:
        if not trusted and any(constraint[0] != "Table" for constraint in plain[1]):
            raise ValueError("only tables may come from a worker")
        return from_plain(plain)

    rare: dict[str, Callable[[Any], Any]] = {
        "s": frozenset,
        "?": Foreign,
        "csp": csp,
        "given": lambda i: given if i is None or given is None else given.constraints[i],
        "land": lambda parts: Landscape(*parts),
        "routes": lambda parts: RouteProblem(*parts),
    }

    def unpack(tagged: dict[str, Any]) -> Any:
        if "t" in tagged:
            return tuple(tagged["t"])
        if "d" in tagged:
            return dict(zip(tagged["d"], tagged["v"]))
        [(tag, content)] = tagged.items()
        return rare[tag](content)

    return json.loads(text, object_hook=unpack)
