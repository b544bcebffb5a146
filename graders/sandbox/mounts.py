"""A private view of the file system: scratch space of a fixed size, and secrets covered over."""

import ctypes
import os
from collections.abc import Collection, Mapping

from . import kernel
from .paths import parents

SCRATCH_MB = 64
SCRATCH_FILES = 2000
SHARED_MEMORY = "/dev/shm"  # multiprocessing keeps its locks there
_CLONE_NEWNS = 0x2_0000
_NOSUID_NODEV, _BIND, _RECURSIVE, _PRIVATE = 0x6, 0x1000, 0x4000, 0x4_0000


def enter_namespace() -> bool:
    """Returns whether mounts can now be made that no other process sees."""
    return kernel.unshare(_CLONE_NEWNS) and _mount("none", "/", _RECURSIVE | _PRIVATE)


def rearrange(scratch: str, needed: Mapping[str, str], covered: Collection[str]) -> set[str]:
    """Cover paths, and bring back what is needed below them. Returns the folders it covered."""
    kept = {p: os.open(p, os.O_PATH) for p in {scratch, *needed.values()} if p not in covered}
    folders = {path for path in kept if os.path.isdir(path)}
    os.chdir(scratch)
    lost: dict[str, bool] = {}  # whether what lies below a mount is now out of sight
    for path in sorted({*kept, *covered, SHARED_MEMORY} - {"/"}):  # a folder before its contents
        if path in kept:
            if next((lost[folder] for folder in parents(path) if folder in lost), False):
                _bring_back(path, kept[path], path in folders)
                lost[path] = False
        elif os.path.isdir(path):
            if _memory_folder(path, 0o1777 if path == SHARED_MEMORY else 0o311):
                lost[path] = True
        else:
            _mount(os.devnull, path, _BIND)
    for descriptor in kept.values():
        os.close(descriptor)
    for link, real in needed.items():
        if real in kept and not os.path.lexists(link):
            os.makedirs(os.path.dirname(link), exist_ok=True)
            os.symlink(real, link)
    _move_into_memory(scratch)
    return {path for path in lost if lost[path]}


def _bring_back(path: str, descriptor: int, is_folder: bool) -> None:
    os.makedirs(path if is_folder else os.path.dirname(path), exist_ok=True)
    if not is_folder:
        os.close(os.open(path, os.O_CREAT))
    if not _mount(f"/proc/self/fd/{descriptor}", path, _BIND | _RECURSIVE):
        raise OSError(ctypes.get_errno(), "cannot mount it in the sandbox", path)


def _move_into_memory(scratch: str) -> None:
    """The current folder stays the one on disk, from which the submission's data is copied."""
    tree = [(folder, [os.path.join(folder, n) for n in names]) for folder, _, names in os.walk(".")]
    files = [path for _, paths in tree for path in paths]
    size = sum(map(os.path.getsize, files))
    if _memory_folder(scratch, 0o700, size, len(tree) + len(files)):
        for folder, _ in tree[1:]:
            os.mkdir(os.path.join(scratch, folder))
        for path in files:
            with open(path, "rb") as source, open(os.path.join(scratch, path), "wb") as copy:
                copy.write(source.read())
    os.chdir(scratch)


def _memory_folder(path: str, mode: int, extra_bytes: int = 0, extra_files: int = 0) -> bool:
    size = (SCRATCH_MB << 20) + extra_bytes + 4096 * extra_files
    options = f"mode={mode:o},size={size},nr_inodes={SCRATCH_FILES + extra_files}"
    return _mount("tmpfs", path, _NOSUID_NODEV, options)


def _mount(source: str, target: str, flags: int, options: str = "") -> bool:
    names = os.fsencode(source), os.fsencode(target), b"tmpfs"  # the type counts for new ones only
    return kernel.call("mount", *names, flags, options.encode()) == 0
