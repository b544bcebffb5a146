"""A batch's output folder, which also remembers what has been graded."""

import json
import os
import sys
from collections.abc import Collection, Iterator
from contextlib import contextmanager, suppress
from pathlib import Path

from graders.files import write_atomically
from graders.judging.results import Report
from instances.errors import InputError

FORMAT = 1
PAGES = "feedback"
CLASS_FILES = ("grades.csv", "summary.html", "canvas.csv", "moodle.csv", "feedback.zip")
_RECORDS = ".results"


class Store:
    """Only names that a batch writes are ever replaced or removed."""

    def __init__(self, folder: Path) -> None:
        self.folder = folder

    def recall(self, name: str, fingerprint: str) -> tuple[Report, list[str]] | None:
        """The report and the machine's notes, if they were made from these very inputs."""
        with suppress(OSError, ValueError, KeyError, TypeError):
            record = json.loads(self._record(name).read_bytes())
            if (record["format"], record["fingerprint"]) == (FORMAT, fingerprint):
                return Report.from_json(record["report"]), list(record["machine"])
        return None

    def remember(self, name: str, fingerprint: str, report: Report, machine: list[str]) -> None:
        """The class's files go first: a run that is killed must not leave old grades to import."""
        self.remove(CLASS_FILES)
        record = {"fingerprint": fingerprint, "report": report.to_json(), "machine": machine}
        write_atomically(self._record(name), json.dumps({"format": FORMAT, **record}))

    def forget(self, name: str) -> None:
        """So that the next run grades it."""
        self._record(name).unlink(missing_ok=True)

    def write(self, path: str, text: str) -> None:
        """A file that already holds this text is left alone."""
        content = text.encode("utf-8", "replace")
        with suppress(OSError):
            if (self.folder / path).read_bytes() == content:
                return
        write_atomically(self.folder / path, content)

    def remove(self, paths: Collection[str]) -> None:
        """Those that are there."""
        for path in paths:
            (self.folder / path).unlink(missing_ok=True)

    def keep_only(self, names: Collection[str]) -> None:
        """Remove the records and pages of everybody else, and what a killed run half wrote."""
        for folder, kind in ((_RECORDS, ".json"), (PAGES, ".html")):
            for path in list((self.folder / folder).iterdir()):
                if path.suffix == ".partial" or (path.suffix == kind and path.stem not in names):
                    path.unlink()
        self.remove([p.name for name in CLASS_FILES for p in self.folder.glob(f"{name}.*partial")])

    def _record(self, name: str) -> Path:
        return self.folder / _RECORDS / f"{name}.json"


@contextmanager
def opened_store(path: str) -> Iterator[Store]:
    """The folder, made if need be, for this run alone."""
    folder = Path(path)
    if folder.exists() and not folder.is_dir():
        raise InputError(f"{path}: --out must be a folder, and this is a file")
    taken = [name for name in (*CLASS_FILES, PAGES) if os.path.lexists(folder / name)]
    if taken and not (folder / _RECORDS).is_dir():
        raise InputError(
            f"{folder / taken[0]} was not written by `batch`, and would be replaced. "
            "Move it, or choose another --out."
        )
    for name in (_RECORDS, PAGES):
        (folder / name).mkdir(parents=True, exist_ok=True)
    with open(folder / _RECORDS / "lock", "w") as lock:
        if sys.platform != "win32":
            import fcntl

            try:
                fcntl.flock(lock, fcntl.LOCK_EX | fcntl.LOCK_NB)
            except BlockingIOError:
                raise InputError(f"{path}: another batch is writing to this folder") from None
            except OSError:
                pass  # some network drives have no locks
        yield Store(folder)
