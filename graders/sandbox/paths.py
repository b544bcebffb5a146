"""Which parts of the file system a worker needs, and whether another user could reach them."""

import os
import stat
import sys
from collections.abc import Collection, Iterable, Iterator

from .kernel import real_path

_STANDARD = os.path.dirname(os.__file__)
_LIBRARIES = ("/lib", "/lib64", "/usr/lib", "/usr/lib64", "/usr/local/lib", "/usr/local/lib64")
_SYSTEM = """
    /bin /usr/bin /dev/zero /dev/random /dev/urandom /etc/ld.so.cache /etc/localtime
    /usr/share/zoneinfo /usr/share/fonts /etc/fonts /usr/share/matplotlib /etc/matplotlibrc
    /proc/cpuinfo /proc/meminfo /proc/self/status /proc/self/stat /proc/self/statm
    /sys/devices/system/cpu/online
"""


def system() -> list[str]:
    """What Python, its extension modules and the programs that it may start have to read."""
    venv = os.path.join(os.path.dirname(os.path.dirname(sys.executable)), "pyvenv.cfg")
    python = [sys.executable, venv, os.path.join(sys.base_prefix, "bin")]
    return [*_libraries(), *_SYSTEM.split(), *python]


def resolve(paths: Iterable[str]) -> dict[str, str]:
    """The real path of each of these that exists."""
    return {os.path.abspath(path): real for path in paths if (real := real_path(path))}


def other_pythons(readable: Collection[str]) -> set[str]:
    """Packages that only happen to lie among the libraries, and may hold the answers."""
    found = {os.path.join(_STANDARD, "site-packages")}
    for folder in set(resolve(_libraries()).values()):
        found.update(e.path for e in entries(folder) if e.name.startswith(("python", "pypy")))
    return {path for path in resolve(found).values() if path not in readable}


def parents(path: str) -> Iterator[str]:
    """The folders above an absolute path, nearest first."""
    while path != "/":
        path = path.rpartition("/")[0] or "/"
        yield path


def entries(folder: str) -> list[os.DirEntry[str]]:
    """What a folder holds: nothing, if it cannot be listed."""
    try:
        return list(os.scandir(folder))
    except OSError:
        return []


def closed_folders(paths: Iterable[str]) -> set[str]:
    """The folders on the way to these that not everybody may enter."""
    above = {folder for path in paths for folder in parents(path)}
    return {folder for folder in above if not os.stat(folder).st_mode & stat.S_IXOTH}


def open_to_all(scratch: str, readable: Iterable[str], hidden: Collection[str]) -> bool:
    """Whether any user could import from `readable`, judging by each module and package's top."""
    roots = {given: real for given, real in resolve(readable).items() if real not in hidden}
    if closed_folders([scratch, *roots, *roots.values()]):
        return False
    inside = [
        entry.path
        for given, root in roots.items()
        if given != _STANDARD  # installed in one go, so all of it is like its folder
        for entry in entries(root)
        if entry.name.endswith((".py", ".so")) or entry.name.isidentifier()
        if entry.name != "__pycache__" and entry.path not in hidden and not entry.is_symlink()
    ]
    return all(os.stat(path).st_mode & stat.S_IROTH for path in [*roots, *inside])


def _libraries() -> list[str]:
    extra = [p for p in os.environ.get("LD_LIBRARY_PATH", "").split(":") if os.path.isabs(p)]
    return [*_LIBRARIES, os.path.join(sys.base_prefix, "lib"), *extra]
