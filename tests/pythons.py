"""Interpreters for what ships to students and platforms."""

import shutil
import subprocess
import sys
from functools import cache
from pathlib import Path


@cache
def oldest_python():
    """A real Python 3.10 where one is found, and otherwise this one, outside its environment."""
    installed = Path.home().glob(".pyenv/versions/3.10*/bin/python")
    for python in filter(None, [*installed, shutil.which("python3.10")]):
        where = [python, "-c", "import sys; print(sys.executable)"]  # not a launcher's own path
        if found := subprocess.run(where, capture_output=True, text=True).stdout.strip():
            return found
    return str(Path(sys.executable).resolve())
