"""Reading a submission (a folder, a zip, a .py file or a notebook) into memory. Nothing is run."""

import io
import json
import os
import re
from collections.abc import Iterable, Iterator
from itertools import takewhile
from typing import NamedTuple

from instances.errors import InputError

MAX_FILES = 500
MAX_ENTRIES = 100_000  # looked at, in a zip or a folder; a virtual environment has thousands
MAX_FILE_BYTES = 20_000_000  # a notebook carries its pictures
MAX_TOTAL_BYTES = 50_000_000
MAX_CODE_BYTES = 2_000_000
MAX_DATA_FILE_BYTES = 200_000
MAX_NESTING = 3

# Not the student's work: tools' folders, and the handout's own packages.
_SKIPPED = {
    "__MACOSX",
    "__pycache__",
    "site-packages",
    "node_modules",
    "venv",
    "instances",
    "graders",
}
_CODE = (".py", ".ipynb", ".py.txt")
_DATA = (".txt", ".csv", ".json", ".toml")
_MAGIC = re.compile(r"^([ \t]*)(?:%\w|!(?!=)\S|\w+ *= *[%!]\w).*$", re.MULTILINE)


class Submission(NamedTuple):
    """`sources` maps a path to its (label, text) chunks: the file, or a notebook's cells."""

    sources: dict[str, list[tuple[str, str]]]
    data: dict[str, bytes]  # small files that the code may want to open
    notes: list[str]  # what could not be read


def read_submission(path: str | os.PathLike[str]) -> Submission:
    """Raises InputError if there is nothing at the path, or it is past the limits."""
    path = os.fspath(path)
    if os.path.isdir(path):
        return submission_from(_in_folder(path), path)
    if not os.path.isfile(path):
        raise InputError(f"{path}: there is no such file or folder")
    if not path.lower().endswith((*_CODE, ".zip")):
        raise InputError(f"{path}: a submission is a folder, a zip, a .py file or a notebook")
    return submission_from([(os.path.basename(path), _content(path))], path)


def submission_from(files: Iterable[tuple[str, bytes]], name: str) -> Submission:
    """The submission made of these (path, content) pairs. Zips among them are opened."""
    submission, total = Submission({}, {}, []), [0]
    for count, (path, content) in enumerate(_unpacked(files, name, submission.notes, total, 0)):
        if count >= MAX_FILES:
            raise InputError(f"{name}: more than {MAX_FILES} files of code and data")
        if path.lower().endswith(_CODE):
            try:
                path = re.sub(r"\.py(\.txt)?$", ".py", path, flags=re.IGNORECASE)
                submission.sources[path] = _chunks(path, content)
            except (ValueError, TypeError, KeyError, AttributeError, RecursionError):
                submission.notes.append(f"{path} is not a notebook that can be read")
        else:
            submission.data[path] = content
    if sum(len(text) for c in submission.sources.values() for _, text in c) > MAX_CODE_BYTES:
        raise InputError(f"{name}: more than {MAX_CODE_BYTES // 10**6} MB of Python code")
    return _without_enclosing_folder(submission)


def is_wanted(path: str, size: int) -> bool:
    """Whether a file of a submission is worth reading."""
    parts = path.split("/")
    if any(part in _SKIPPED or part.startswith(".") for part in parts):
        return False
    name = path.lower()
    return name.endswith((*_CODE, ".zip")) or (name.endswith(_DATA) and size <= MAX_DATA_FILE_BYTES)


def _content(path: str) -> bytes:
    with open(path, "rb") as file:
        return file.read(MAX_TOTAL_BYTES + 1)


def _in_folder(root: str) -> Iterator[tuple[str, bytes]]:
    entries = 0
    for folder, subfolders, names in os.walk(root):
        if "pyvenv.cfg" in names and folder != root:
            subfolders.clear()
            continue
        subfolders[:] = sorted(d for d in subfolders if is_wanted(f"{d}/a.py", 0))
        if (entries := entries + len(names) + 1) > MAX_ENTRIES:
            raise InputError(f"{root}: more than {MAX_ENTRIES:,} files")
        for name in sorted(names):
            path = os.path.join(folder, name)
            relative = os.path.relpath(path, root).replace(os.sep, "/")
            # A link could lead to the reference, or to somebody else's work.
            regular = os.path.isfile(path) and not os.path.islink(path)
            if regular and is_wanted(relative, os.path.getsize(path)):
                yield relative, _content(path)


def _unpacked(
    files: Iterable[tuple[str, bytes]], name: str, notes: list[str], total: list[int], depth: int
) -> Iterator[tuple[str, bytes]]:
    for path, content in files:
        path = _inside(path)
        total[0] += len(content)
        is_zip = path.lower().endswith(".zip")
        if total[0] > MAX_TOTAL_BYTES or (len(content) > MAX_FILE_BYTES and not is_zip):
            limits = f"{MAX_FILE_BYTES // 10**6} MB a file, {MAX_TOTAL_BYTES // 10**6} MB in all"
            raise InputError(f"{name}: {path} takes it past the size limit ({limits})")
        if is_zip and depth == MAX_NESTING:
            raise InputError(f"{name}: zips are nested more than {MAX_NESTING} deep at {path}")
        if is_zip:
            yield from _unpacked(_in_zip(path, content, notes), name, notes, total, depth + 1)
        elif is_wanted(path, len(content)):
            yield path, content


def _inside(path: str) -> str:
    """The path with nothing in it that could lead out of a folder."""
    parts = re.split(r"[/\\]", path.replace(":", "_").replace("\0", "_"))
    return "/".join(part for part in parts if part not in ("", ".", ".."))


def _in_zip(path: str, content: bytes, notes: list[str]) -> Iterator[tuple[str, bytes]]:
    import zipfile

    try:
        with zipfile.ZipFile(io.BytesIO(content)) as archive:
            if len(archive.infolist()) > MAX_ENTRIES:
                raise InputError(f"{path}: more than {MAX_ENTRIES:,} files")
            for entry in sorted(archive.infolist(), key=lambda entry: entry.filename):
                if not entry.is_dir() and is_wanted(_inside(entry.filename), entry.file_size):
                    # The other methods unpack a whole block before its size can be checked.
                    if entry.compress_type not in (zipfile.ZIP_STORED, zipfile.ZIP_DEFLATED):
                        raise NotImplementedError("it uses an unusual compression method")
                    with archive.open(entry) as file:
                        yield f"{path[:-4]}/{entry.filename}", file.read(MAX_TOTAL_BYTES + 1)
    except InputError:
        raise
    except Exception as error:  # zipfile raises a dozen kinds for a damaged or locked archive
        notes.append(f"{path} is not a zip that can be read: {error}")


def _chunks(path: str, content: bytes) -> list[tuple[str, str]]:
    text = _decoded(content)
    if path.endswith(".py"):
        return [(path, text)]
    cells = enumerate(json.loads(text)["cells"], 1)
    code = [(n, "".join(cell["source"])) for n, cell in cells if cell["cell_type"] == "code"]
    return [(f"{path}, cell {n}", _without_magics(source)) for n, source in code]


def _without_magics(cell: str) -> str:
    return _MAGIC.sub(r"\1pass", re.sub(r"\A\s*%%.*", "", cell))


def _decoded(content: bytes) -> str:
    """Python text, however it was saved. A stray byte in a comment must not cost a grade."""
    if content.startswith((b"\xff\xfe\0\0", b"\0\0\xfe\xff")):
        encoding = "utf-32"
    elif content.startswith((b"\xff\xfe", b"\xfe\xff")):
        encoding = "utf-16"
    elif b"\0" in content[:2]:
        encoding = "utf-16-be" if content[0] == 0 else "utf-16-le"
    else:
        encoding = "utf-8-sig"
    try:
        text = content.decode(encoding)
    except UnicodeDecodeError:
        text = content.decode("cp1252", "replace")
    return text.replace("\r\n", "\n").replace("\r", "\n").rstrip("\x1a\0")


def _without_enclosing_folder(submission: Submission) -> Submission:
    folders = [path.split("/")[:-1] for path in submission.sources]
    shared = takewhile(lambda names: len(set(names)) == 1, zip(*folders))
    prefix = "".join(f"{names[0]}/" for names in shared)
    return Submission(
        {
            path.removeprefix(prefix): [
                (label.removeprefix(prefix), text) for label, text in chunks
            ]
            for path, chunks in submission.sources.items()
        },
        {path.removeprefix(prefix): content for path, content in submission.data.items()},
        submission.notes,
    )
