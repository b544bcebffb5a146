"""A filter on system calls. A call that it does not know looks unimplemented to the process."""

import ctypes
import errno
import os
import struct
import sys

from . import kernel, syscalls

_MACHINES = {"x86_64": (1, 0xC000_003E), "aarch64": (2, 0xC000_00B7)}  # column, audit number
_PR_SET_SECCOMP, _MODE_FILTER = 22, 2
_LOAD, _AND, _JUMP_IF_EQUAL, _RETURN = 0x20, 0x54, 0x15, 0x06
_NUMBER, _MACHINE, _ARGUMENTS = 0, 4, 16  # offsets into what the filter is given
_ALLOW, _ERRNO = 0x7FFF_0000, 0x5_0000
_WORD = 0xFFFF_FFFF

_CLONE_THREAD, _CLONE_PARENT, _CLONE_NAMESPACES = 0x1_0000, 0x8000, 0x7E02_0000
_AF_UNIX = _SOCK_STREAM = 1
# TCGETS, TIOCGWINSZ, FIONREAD, FIONBIO, FIONCLEX, FIOCLEX
_IOCTLS = (0x5401, 0x5413, 0x541B, 0x5421, 0x5450, 0x5451)
_FCNTLS = (*range(8), 1030)  # duplicates, flags and locks, but no owners or leases
_PRCTLS = (15, 16, _PR_SET_SECCOMP)  # a thread's name, and further filters

_Condition = tuple[int, int, tuple[int, ...]]  # an argument, a mask, and the values it may give


def restrict(forks: bool, signals: bool) -> bool:
    """`signals` says that something else keeps the process from signalling strangers."""
    if os.uname().machine not in _MACHINES or sys.maxsize < 2**32:
        return False
    code = _program(os.uname().machine, _rules(forks, signals))
    buffer = ctypes.create_string_buffer(code)
    program = struct.pack("HP", len(code) // 8, ctypes.addressof(buffer))
    return kernel.prctl(_PR_SET_SECCOMP, _MODE_FILTER, program)


def _rules(forks: bool, signals: bool) -> dict[str, list[_Condition]]:
    """The calls that are let through when all of their conditions hold."""
    pid = os.getpid()
    # Before its third version Landlock lets a file that is opened for reading be truncated.
    modes = (os.O_RDONLY, os.O_WRONLY, os.O_RDWR, os.O_WRONLY | os.O_TRUNC, os.O_RDWR | os.O_TRUNC)
    rules: dict[str, list[_Condition]] = {
        "open": [(1, 3 | os.O_TRUNC, modes)],
        "openat": [(2, 3 | os.O_TRUNC, modes)],
        # The judge could not empty a folder that is closed to its owner.
        "mkdir": [(1, 0o700, (0o700,))],
        "mkdirat": [(2, 0o700, (0o700,))],
        "umask": [(0, 0o700, (0,))],
        "ioctl": [(1, _WORD, _IOCTLS)],
        "fcntl": [(1, _WORD, _FCNTLS)],
        "prctl": [(0, _WORD, _PRCTLS)],
        "prlimit64": [(0, _WORD, (0,))],
        "sched_setaffinity": [(0, _WORD, (0,))],
        "setpriority": [(0, _WORD, (os.PRIO_PROCESS,)), (1, _WORD, (0,))],
        # A pair of datagram sockets could send to any address.
        "socketpair": [(0, _WORD, (_AF_UNIX,)), (1, 0xF, (_SOCK_STREAM,))],
        "clone": [(0, _CLONE_NAMESPACES | _CLONE_THREAD, (_CLONE_THREAD,))],
        "kill": [(0, _WORD, (pid, -pid & _WORD, 0))],
        "tkill": [(0, _WORD, (pid,))],
        "tgkill": [(0, _WORD, (pid,))],
    }
    if forks:
        rules |= {"fork": [], "vfork": [], "execve": []}
        rules["clone"] = [(0, _CLONE_NAMESPACES | _CLONE_PARENT, (0,))]
    if signals:
        rules |= {"kill": [], "tkill": [], "tgkill": []}
    return rules


def _program(machine: str, rules: dict[str, list[_Condition]]) -> bytes:
    column, audit_number = _MACHINES[machine]
    allow, unknown = _op(_RETURN, _ALLOW), _op(_RETURN, _ERRNO | errno.ENOSYS)
    refuse = _op(_RETURN, _ERRNO | errno.EPERM)
    code = _op(_LOAD, _MACHINE) + _op(_JUMP_IF_EQUAL, audit_number, 1) + unknown
    code += _op(_LOAD, _NUMBER)
    for name, number in _numbers(syscalls.REFUSED, column).items():
        body = refuse
        if name in rules:
            body = b"".join(_require(condition, refuse) for condition in rules[name]) + allow
        code += _op(_JUMP_IF_EQUAL, number, 0, len(body) // 8) + body
    for table, verdict in ((syscalls.ALLOWED, allow), (syscalls.IGNORED, _op(_RETURN, _ERRNO))):
        code += _one_of(tuple(_numbers(table, column).values()), 0, 1) + verdict
    return code + unknown


def _require(condition: _Condition, refuse: bytes) -> bytes:
    """Every argument that is checked is a 32-bit one, so its low half is all that counts."""
    argument, mask, values = condition
    return _op(_LOAD, _ARGUMENTS + 8 * argument) + _op(_AND, mask) + _one_of(values, 1, 0) + refuse


def _one_of(values: tuple[int, ...], skip_if_so: int, skip_if_not: int) -> bytes:
    return b"".join(
        _op(_JUMP_IF_EQUAL, value, left + skip_if_so, 0 if left else skip_if_not)
        for left, value in zip(reversed(range(len(values))), values)
    )


def _numbers(table: str, column: int) -> dict[str, int]:
    rows = [word.split(":") for word in table.split()]
    return {row[0]: int(row[column]) for row in rows if row[column] != "-"}


def _op(code: int, value: int, skip_if_true: int = 0, skip_if_false: int = 0) -> bytes:
    return struct.pack("HBBI", code, skip_if_true, skip_if_false, value)
