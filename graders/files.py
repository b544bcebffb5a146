"""Writing a file so that no reader, and no crash, ever meets half of it."""

import os
import threading


def write_atomically(path: str | os.PathLike[str], content: str | bytes) -> None:
    """Text is written as UTF-8, with its line ends as they are."""
    partial = f"{os.fspath(path)}.{os.getpid()}-{threading.get_ident()}.partial"
    with open(partial, "wb") as file:
        file.write(content.encode("utf-8", "replace") if isinstance(content, str) else content)
    os.replace(partial, path)
