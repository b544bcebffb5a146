"""Calls into Linux that the standard library does not offer."""

import ctypes
import os

libc = ctypes.CDLL(None, use_errno=True)
libc.realpath.restype = ctypes.c_char_p


def call(function: str, *arguments: int | bytes | ctypes.Array[ctypes.c_char] | None) -> int:
    """Call the C library with word-sized arguments. The result is negative on failure."""
    words = [ctypes.c_long(a) if isinstance(a, int) else a for a in arguments]
    return int(getattr(libc, function)(*words))


def prctl(option: int, first: int, second: bytes | None = None) -> bool:
    """Set an attribute of this process."""
    return call("prctl", option, first, second, 0, 0) == 0


def unshare(namespace: int) -> bool:
    """Move into a new namespace."""
    return call("unshare", namespace) == 0


def real_path(path: str) -> str | None:
    """Much faster than `os.path.realpath`, and None for what does not exist."""
    room = ctypes.create_string_buffer(4096)
    return os.fsdecode(room.value) if libc.realpath(os.fsencode(path), room) else None


def write_setting(path: str, value: str) -> bool:
    """Write to a file of /proc."""
    try:
        with open(path, "wb", buffering=0) as file:
            file.write(value.encode())
    except OSError:
        return False
    return True


def version() -> tuple[int, ...]:
    """The kernel's major and minor version."""
    parts = os.uname().release.replace("-", ".").split(".")[:2]
    return tuple(int(part) if part.isdigit() else 0 for part in parts)
