"""Reading our own problem files, in TOML or JSON."""

import json
import re
from collections import Counter
from collections.abc import Collection, Iterator
from typing import Any

from ..constraints import Constraint
from ..csp import CSP
from ..errors import InputError, did_you_mean
from ..text import parse_toml, shortened, straightened, tidy
from ..vocabulary import Value, Variable
from . import limits
from .meaning import ConstraintReader

FORMAT = 1

_KEYS = ("format", "name", "description", "variables", "constraints")
_ALIASES = {"title": "name", "domains": "variables", "constraint": "constraints"}
_JSON_EXTRAS = re.compile(r'("(?:\\.|[^"\\\n])*"?)|//.*|#.*|,(?=\s*[]}])')  # group 1 is kept
_RANGE = re.compile(r"([-+]?\d+) ?(?:\.\.\.?|…|to|[-–]) ?([-+]?\d+)")


def from_toml(text: str, source: str, name: str) -> CSP:
    return _Document(text, source).problem(parse_toml(text, source), name)


def from_json(text: str, source: str, name: str) -> CSP:
    def unique(pairs: list[tuple[str, Any]]) -> dict[str, Any]:
        table: dict[str, Any] = {}
        for key, value in pairs:
            if key in table:
                raise InputError(f"{shortened(key)} is given twice: keep one")
            table[key] = value
        return table

    plain = straightened(text)
    for _ in range(2):  # a comment may stand between a last comma and its bracket
        plain = _JSON_EXTRAS.sub(r"\1", plain)
    try:
        data = json.loads(plain, object_pairs_hook=unique, parse_int=limits.whole_number)
    except json.JSONDecodeError as error:
        line = shortened(text.split("\n")[error.lineno - 1])
        fix = "Names and text need double quotes, and items a comma between them"
        raise InputError(f"{source}, line {error.lineno}: {line}\n  {error.msg}. {fix}.") from None
    except RecursionError:
        raise InputError(f"{source}: lists are nested past the limit of 100 levels") from None
    except InputError as error:
        raise InputError(f"{source}: {error}") from None
    return _Document(text, source).problem(data, name)


class _Document:
    """Keeps track of the entry that is being read, so that an error can point to it."""

    def __init__(self, text: str, source: str) -> None:
        self.text, self.source = text, source
        self.entry = self.pattern = ""

    def problem(self, data: object, name: str) -> CSP:
        try:
            parts = _parts(data)
            domains = self.domains(parts.get("variables"))
            constraints = list(self.constraints(parts.get("constraints", []), domains))
            return CSP(domains, constraints, str(parts.get("name", name)))
        except InputError as error:
            raise InputError(f"{self.place()} {error}") from None

    def place(self) -> str:
        if not self.entry:
            return f"{self.source}:"
        text = re.sub(r"(?m)^[ \t]*#.*", "", self.text)
        found = self.pattern and re.search(self.pattern, text)
        line = f", line {text.count(chr(10), 0, found.end()) + 1}" if found else ""
        return f"{self.source}{line}, {self.entry}\n "

    def domains(self, variables: object) -> dict[Variable, Collection[Value]]:
        if isinstance(variables, dict):
            pairs = list(variables.items())
        elif isinstance(variables, list) and all(
            isinstance(entry, dict) and entry.keys() == {"name", "values"} for entry in variables
        ):
            pairs = [(_value(entry["name"]), entry["values"]) for entry in variables]
        else:
            raise InputError('give each variable its values under [variables], as in A = "1..4"')
        limits.at_most(len(pairs), limits.VARIABLES, "variables")
        domains: dict[Variable, Collection[Value]] = {}
        total = 0
        for x, values in pairs:
            self.entry = f"variable {shortened(x)}:"
            self.pattern = rf"""(?<!\w){re.escape(str(x))}["'”’]?[ \t]*[=:][ \t]*(?![\w\s])"""
            if x in domains:
                raise InputError("it is given twice: keep one")
            domains[x] = _domain(values)
            limits.at_most(len(domains[x]), limits.DOMAIN, "values in a domain")
            total += len(domains[x])
            limits.at_most(total, limits.VALUES, "values in all domains together")
        return domains

    def constraints(
        self, entries: object, domains: dict[Variable, Collection[Value]]
    ) -> Iterator[Constraint]:
        reader = ConstraintReader(domains)
        for number, entry in enumerate(_entries(entries), 1):
            self.entry, self.pattern = f"constraint {number}:", ""
            if isinstance(entry, str):
                self.entry += f" {shortened(entry)}"
                self.pattern = rf"""(?m)(^|["'“‘])[ \t]*{re.escape(entry[:200].strip())}"""
                self.pattern += r"""[ \t]*($|["'”’])""" if len(entry) <= 200 else ""
                yield from _typed(entry, reader)
            else:
                yield from _structured(entry, reader)


def _parts(data: object) -> dict[str, Any]:
    """The top-level entries under their usual names, wherever they were typed."""
    if not isinstance(data, dict):
        raise InputError("a problem is a table with the keys variables and constraints")
    version = data.get("format", FORMAT)
    if version not in (FORMAT, str(FORMAT)):
        raise InputError(
            f"this is format {shortened(version)}; this cspgrade reads format {FORMAT}"
        )
    parts: dict[str, Any] = {}
    for key, value in _joined(data).items():
        if (usual := _usual(key)) not in _KEYS:
            hint = did_you_mean(key, _KEYS) or " A variable belongs under [variables]."
            raise InputError(f"{shortened(key)} is no part of a problem.{hint}")
        if usual in parts:
            raise InputError(f"{usual} is given twice, once as {key}: keep one")
        parts[usual] = value
    variables = parts.get("variables")
    if isinstance(variables, dict) and not ("format" in parts and "constraints" in parts):
        for key, value in list(variables.items()):  # TOML files whatever follows under the heading
            if _usual(key) == "constraints":
                found = _entries(variables.pop(key))
                parts["constraints"] = _entries(parts.get("constraints", [])) + found
            elif hint := _misspelt_constraints(key, value):
                raise InputError(f"the values of {shortened(key)} look like constraints.{hint}")
    return parts


def _joined(data: dict[str, Any]) -> dict[str, Any]:
    """A textbook lists the variables, and then gives each a domain or all the same one."""
    keys = {key.strip().lower(): key for key in data}
    listing, giving = keys.get("variables", ""), keys.get("domains") or keys.get("domain")
    names = data.get(listing)
    if not (giving and isinstance(names, list) and all(isinstance(x, str) for x in names)):
        return data
    if len(set(names)) < len(names):
        raise InputError(f"{shortened(Counter(names).most_common(1)[0][0])} is given twice")
    domains = data[giving]
    if not isinstance(domains, dict):
        domains = dict.fromkeys(names, domains)
    if odd := sorted(x for x in domains.keys() ^ names if _usual(x) != "constraints"):
        raise InputError(f"{shortened(odd[0])} must be under both {listing} and {giving}")
    rest = {key: value for key, value in data.items() if key != giving}
    return rest | {listing: dict.fromkeys(names) | domains}


def _misspelt_constraints(key: str, value: object) -> str:
    return did_you_mean(key, ["constraints"]) if re.search("[=≠<>≤≥(]", str(value)) else ""


def _usual(key: str) -> str:
    key = key.strip().lower()
    return _ALIASES.get(key, key)


def _entries(constraints: object) -> list[Any]:
    """A list; or one constraint a line; or a table of constraints by name."""
    if isinstance(constraints, str):
        return [line for line in constraints.split("\n") if line.strip()[:1] not in ("", "#")]
    if isinstance(constraints, dict) and "scope" not in constraints:
        return [c for v in constraints.values() for c in (v if isinstance(v, list) else [v])]
    return constraints if isinstance(constraints, list) else [constraints]


def _typed(entry: str, reader: ConstraintReader) -> list[Constraint]:
    try:
        return reader.read(entry)
    except InputError:
        if re.search(r"\n(eq?|otin)\b|\times\b", entry):  # \neq, with its \n read as a new line
            raise InputError("write a backslash twice in double quotes, as in \\\\neq") from None
        raise


def _structured(entry: object, reader: ConstraintReader) -> list[Constraint]:
    match entry:
        case {"formula": str(text), **rest} if not rest:
            return reader.read(text, sums=False)
        case {"scope": list(names), **rest} if list(rest) in (["allowed"], ["forbidden"]):
            ((sense, rows),) = rest.items()
            if not isinstance(rows, list):
                raise InputError(f"{sense} is a list of rows, such as [[1, 2], [2, 3]]")
            declared = reader.names.domains
            scope = [
                x if x in declared else reader.names.variable(str(x)) for x in map(_value, names)
            ]
            rows = [list(map(_value, row if isinstance(row, list) else [row])) for row in rows]
            for x, column in zip(scope, zip(*rows)):
                for value in column:
                    if isinstance(value, str) and value not in reader.names.values:
                        hint = did_you_mean(value, declared[x])
                        raise InputError(f"{shortened(value)!r} is no value of {x}.{hint}")
            return [reader.table(scope, rows, sense == "allowed")]
    raise InputError(
        'write a constraint as text, such as "A < B", or as a table with the keys '
        "scope and either allowed or forbidden"
    )


def _domain(values: object) -> Collection[Value]:
    if isinstance(values, list):
        if len(values) == 1 and isinstance(values[0], str) and _RANGE.fullmatch(values[0]):
            raise InputError(f'for a range, leave out the brackets: "{shortened(values[0])}"')
        return [_value(value) for value in values]
    if not isinstance(values, str):
        return [_value(values)]
    text = " ".join(tidy(values).split()).replace("−", "-")
    text = text[1:-1].strip() if text[:1] + text[-1:] in ("{}", "[]") else text
    text, continued = re.subn(r", ?(\.\.\.?|…) ?,", "..", text)
    if whole := _RANGE.fullmatch(text):
        return limits.span(*map(limits.whole_number, whole.groups()))
    found: list[Value] = []
    for item in filter(None, map(str.strip, re.split("[,;]", text))):
        if ends := _RANGE.fullmatch(item):
            numbers = limits.span(*map(limits.whole_number, ends.groups()))
            if continued and len(found) == 1 and found != [numbers[0] - 1]:
                raise InputError("dots count in steps of 1: write the other values out")
            found += numbers
            limits.at_most(len(found), limits.DOMAIN, "values in a domain")
        elif re.fullmatch(r"[-+]?\d+|[^\W\d][\w-]*", item):
            found.append(item if re.match(r"[^-+\d]", item) else limits.whole_number(item))
        else:
            fix = 'write a range such as "1..4", or a list such as [1, 2] or ["red", "light blue"]'
            raise InputError(f"{shortened(item)} is not clear: {fix}")
    return found


def _value(value: object) -> Value:
    """True and false are 1 and 0, and 2.0 is 2."""
    if isinstance(value, str):
        return value
    if isinstance(value, int) or (isinstance(value, float) and value.is_integer()):
        if abs(value) >= 10**limits.DIGITS:
            raise InputError(f"the limit is {limits.DIGITS} digits in a number")
        return int(value)
    shown = "a list or a table" if isinstance(value, list | dict) else value
    shown = "null" if value is None else shown
    raise InputError(f"{shown} cannot be a value: use whole numbers, or text in quotes")
