import os

import pytest
from hypothesis import HealthCheck, settings

from graders.cli import main

settings.register_profile(
    "quick",
    derandomize=True,
    max_examples=40,
    deadline=None,
    database=None,
    suppress_health_check=list(HealthCheck),
)
settings.load_profile("quick")


@pytest.fixture(autouse=True, scope="session")
def key_cache(tmp_path_factory):
    """One cache of answer keys for the whole run, shared by its workers, never the user's own."""
    base = tmp_path_factory.getbasetemp()
    base = base.parent if "PYTEST_XDIST_WORKER" in os.environ else base
    os.environ.setdefault("CSPGRADE_CACHE", str(base / "keys"))


@pytest.fixture
def cspgrade(capsys):
    """Run the command in this process: returns (exit status, standard output, standard error)."""

    def run(*words):
        try:
            status = main([str(word) for word in words])
        except SystemExit as stop:
            status = stop.code
        return (status, *capsys.readouterr())

    return run
