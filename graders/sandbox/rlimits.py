"""Resource limits. Soft and hard are set alike, so that neither can be raised again."""

import os
import resource

MAX_TASKS = 32  # processes and threads together
MAX_FILE_MB = 16
_MAX_OPEN_FILES = 256
_SHARED_TASK_ROOM = 1024


def limit_resources(memory_mb: int, cpu_seconds: int) -> bool:
    """Set what this system allows. Returns whether every limit holds."""
    limits = {
        resource.RLIMIT_CORE: 0,
        resource.RLIMIT_CPU: cpu_seconds,
        resource.RLIMIT_FSIZE: MAX_FILE_MB << 20,
        resource.RLIMIT_NOFILE: _MAX_OPEN_FILES,
        resource.RLIMIT_AS: memory_mb << 20,
    }
    refused = [kind for kind, value in limits.items() if not _lower(kind, value)]
    if refused:
        return False
    try:  # some systems accept the limit and ignore it; these pages are never touched
        bytes(memory_mb << 20)
    except MemoryError:
        return True
    return False


def limit_tasks(counted_apart: bool) -> bool:
    """Limit processes and threads. Returns whether it is safe to allow child processes."""
    if counted_apart:
        return _task_limit_is_enforced() & _lower(resource.RLIMIT_NPROC, MAX_TASKS)
    try:  # the user's other programs count too, so leave room for all that runs now
        with open("/proc/loadavg", "rb") as file:
            running = int(file.read().split()[3].partition(b"/")[2])
    except (OSError, ValueError, IndexError):
        return False
    if running:
        _lower(resource.RLIMIT_NPROC, running + _SHARED_TASK_ROOM)
    return False


def _task_limit_is_enforced() -> bool:
    before = resource.getrlimit(resource.RLIMIT_NPROC)
    try:
        resource.setrlimit(resource.RLIMIT_NPROC, (1, before[1]))
        if (child := os.fork()) == 0:
            os._exit(0)
        os.waitpid(child, 0)
    except (OSError, ValueError) as error:
        return isinstance(error, BlockingIOError)
    finally:
        _set(resource.RLIMIT_NPROC, before)
    return False


def _lower(kind: int, value: int) -> bool:
    hard = resource.getrlimit(kind)[1]
    value = value if hard == resource.RLIM_INFINITY else min(value, hard)
    return _set(kind, (value, value))


def _set(kind: int, limits: tuple[int, int]) -> bool:
    try:
        resource.setrlimit(kind, limits)
    except (OSError, ValueError):
        return False
    return True
