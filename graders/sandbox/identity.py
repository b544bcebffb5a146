"""Who the worker is to the kernel: a user of its own where possible, and without capabilities."""

import ctypes
import os
import struct

from . import kernel

NOBODY = 65534
_SPARE_UIDS = 0x7000_0000  # above the ranges that are given to people and containers
_CLONE_NEWUSER = 0x1000_0000
_PR_SET_NO_NEW_PRIVS = 38
_CAPABILITY_VERSION = 0x2008_0522
# CHOWN, DAC_OVERRIDE, KILL, SETGID, SETUID: to switch, and for the judge to clean up after it.
_TO_SWITCH = 1 << 0 | 1 << 1 | 1 << 5 | 1 << 6 | 1 << 7


def enter_user_namespace() -> bool:
    """Stay the same user, but with a separate count of processes and the right to mount."""
    uid, gid = os.geteuid(), os.getegid()
    return (
        kernel.unshare(_CLONE_NEWUSER)
        and kernel.write_setting("/proc/self/uid_map", f"{uid} {uid} 1")
        and kernel.write_setting("/proc/self/setgroups", "deny")
        and kernel.write_setting("/proc/self/gid_map", f"{gid} {gid} 1")
    )


def leave_root(scratch: str) -> int | None:
    """Become a user who owns `scratch` and nothing else. Returns the uid, if it worked."""
    sets = ctypes.create_string_buffer(24)
    kernel.call("capget", _header(), sets)
    if struct.unpack_from("I", sets)[0] & _TO_SWITCH != _TO_SWITCH:
        return None
    # Random, as containers share uids but not pids. Some containers have only 65536 uids.
    for uid in (_SPARE_UIDS + int.from_bytes(os.urandom(4), "big") % 2**27, NOBODY):
        try:
            os.setgroups([])
            os.setresgid(uid, uid, uid)
            _hand_over(scratch, uid)
            os.setresuid(uid, uid, uid)
        except OSError:
            continue
        return uid
    if os.stat(scratch).st_uid != 0:
        _hand_over(scratch, 0)
    return None


def drop_capabilities() -> bool:
    """Give up every capability, and any way to gain one by running a program."""
    dropped = kernel.call("capset", _header(), bytes(24)) == 0
    return kernel.prctl(_PR_SET_NO_NEW_PRIVS, 1) and dropped


def _header() -> ctypes.Array[ctypes.c_char]:
    return ctypes.create_string_buffer(struct.pack("Ii", _CAPABILITY_VERSION, 0))


def _hand_over(scratch: str, uid: int) -> None:
    for folder, _, files in os.walk(scratch):
        for path in (folder, *(os.path.join(folder, name) for name in files)):
            os.lchown(path, uid, -1)
