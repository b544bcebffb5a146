"""Landlock: the kernel's list of the files that a process may use, whoever it runs as."""

import os
import struct
from collections.abc import Collection, Iterator

from . import kernel
from .paths import entries, parents

_CREATE_RULESET, _ADD_RULE, _RESTRICT_SELF = 444, 445, 446
_PATH_BENEATH = 1
_EXECUTE, _WRITE_FILE, _READ_FILE, _READ_DIR = 1, 2, 4, 8
_MAKE_DEVICES, _TRUNCATE = 1 << 6 | 1 << 11, 1 << 14
_FILE_RIGHTS = _EXECUTE | _WRITE_FILE | _READ_FILE | _TRUNCATE
_READ = _EXECUTE | _READ_FILE | _READ_DIR
_RIGHTS_KNOWN = {1: 13, 2: 14, 3: 15, 4: 15}  # by ABI; 16 from then on
_TCP_BIND_AND_CONNECT = _ABSTRACT_SOCKETS_AND_SIGNALS = 0b11


def abi() -> int:
    """The version of Landlock that this kernel offers, or 0."""
    return max(0, kernel.call("syscall", _CREATE_RULESET, None, 0, 1))


def restrict(
    version: int, readable: Collection[str], denied: Collection[str], writable: Collection[str]
) -> bool:
    """Forbid all else. Paths are real paths, and of two nested ones the inner decides."""
    handled = (1 << _RIGHTS_KNOWN.get(version, 16)) - 1
    attributes = struct.pack(
        "QQQ",
        handled,
        _TCP_BIND_AND_CONNECT if version >= 4 else 0,
        _ABSTRACT_SOCKETS_AND_SIGNALS if version >= 6 else 0,
    )
    ruleset = kernel.call("syscall", _CREATE_RULESET, attributes, len(attributes), 0)
    if ruleset < 0:
        return False
    mixed = {folder for path in denied for folder in parents(path)}
    rules: dict[str, int] = {}
    for path in readable:
        if path not in rules:
            rules.update(_read_rules(path, os.path.isdir(path), denied, mixed))
    for path in writable:
        rules[path] = handled & (~_MAKE_DEVICES if os.path.isdir(path) else _FILE_RIGHTS)
    for path, rights in rules.items():
        _allow(ruleset, path, rights)
    restricted = kernel.call("syscall", _RESTRICT_SELF, ruleset, 0) == 0
    os.close(ruleset)
    return restricted


def _read_rules(
    path: str, is_folder: bool, denied: Collection[str], mixed: Collection[str]
) -> Iterator[tuple[str, int]]:
    """Landlock can only allow, so a folder with a secret in it is allowed entry by entry."""
    if path not in mixed:
        yield path, _READ if is_folder else _READ & _FILE_RIGHTS
        return
    yield path, _READ_DIR
    for entry in entries(path):
        if entry.path not in denied and not entry.is_symlink():  # a link is judged by its target
            yield from _read_rules(entry.path, entry.is_dir(), denied, mixed)


def _allow(ruleset: int, path: str, rights: int) -> None:
    try:
        descriptor = os.open(path, os.O_PATH | os.O_NOFOLLOW)
    except OSError:  # what cannot be reached now could not be used later
        return
    rule = struct.pack("=Qi", rights, descriptor)
    kernel.call("syscall", _ADD_RULE, ruleset, _PATH_BENEATH, rule, 0)
    os.close(descriptor)
