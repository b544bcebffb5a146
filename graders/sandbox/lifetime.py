"""The worker ends with the judge, and its descendants with it, even if the judge is killed."""

import ctypes
import os
import struct

from . import kernel

_SIGKILL, _SIG_SETMASK = 9, 2
_PR_SET_PDEATHSIG = 1
_AF_UNIX = _SOCK_STREAM = 1
_F_SETFL, _F_SETOWN, _F_SETSIG = 4, 8, 10
_THREAD_WITH_OWN_DESCRIPTORS = 0x100 | 0x800 | 0x1_0000  # CLONE_VM, CLONE_SIGHAND, CLONE_THREAD
_STACK = ctypes.create_string_buffer(16384)


def die_with_parent() -> bool:
    """Children do not inherit this, which is why they need the fuse."""
    return kernel.prctl(_PR_SET_PDEATHSIG, _SIGKILL)


def group_fuse() -> tuple[int, ...] | None:
    """Two joined sockets. When either is closed, the kernel kills this whole process group."""
    pair = ctypes.create_string_buffer(8)
    if kernel.call("socketpair", _AF_UNIX, _SOCK_STREAM | os.O_CLOEXEC, 0, pair) < 0:
        return None
    ends = struct.unpack("ii", pair)
    settings = (_F_SETOWN, -os.getpid()), (_F_SETSIG, _SIGKILL), (_F_SETFL, os.O_ASYNC)
    armed = all(kernel.call("fcntl", end, *setting) == 0 for end in ends for setting in settings)
    return ends if armed else None


def hold_until_death(fuse: tuple[int, ...]) -> bool:
    """Leave the fuse with a thread that only sleeps, where no child can inherit it."""
    pause = ctypes.cast(kernel.libc.pause, ctypes.c_void_p).value
    top = ctypes.addressof(_STACK) + len(_STACK)
    mask = ctypes.create_string_buffer(128)
    kernel.call("sigprocmask", _SIG_SETMASK, b"\xff" * len(mask), mask)  # so nothing wakes it
    started = kernel.call("clone", pause, top, _THREAD_WITH_OWN_DESCRIPTORS, None) > 0
    kernel.call("sigprocmask", _SIG_SETMASK, mask, None)
    if started:
        for end in fuse:
            os.close(end)
    return started
