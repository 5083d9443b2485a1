import json
import os
import shlex
import shutil
from dataclasses import dataclass
from pathlib import Path

import pytest
from hypothesis import HealthCheck, settings

from hornsym import cli

settings.register_profile(
    "quick", max_examples=25, derandomize=True, database=None, deadline=None, suppress_health_check=list(HealthCheck)
)
settings.register_profile("thorough", settings.get_profile("quick"), max_examples=500, derandomize=False)
settings.load_profile(os.environ.get("HYPOTHESIS_PROFILE", "quick"))


@dataclass
class Outcome:
    status: int
    out: str
    err: str

    @property
    def json(self):
        return json.loads(self.out)


@pytest.fixture
def run(capsys, tmp_path, monkeypatch):
    """Runs a command line, such as `run("list eplane")`, in an empty folder."""
    monkeypatch.chdir(tmp_path)

    def run(line):
        capsys.readouterr()
        return Outcome(cli.run(shlex.split(line)), *capsys.readouterr())

    return run


@pytest.fixture
def outside_data():
    """Gives the path of a file that is not ours to ship, or skips the test."""

    def path(name):
        if "HORNSYM_DATA" not in os.environ:
            pytest.skip(f"set HORNSYM_DATA to the folder that holds {name}")
        return Path(os.environ["HORNSYM_DATA"]) / name

    return path


@pytest.fixture
def tool():
    """Gives the path of a compiler or the like. A missing one is a skip, but in CI a failure."""

    def path(name):
        found = shutil.which(name)
        if not found:
            (pytest.fail if os.environ.get("HORNSYM_REQUIRE_TOOLS") else pytest.skip)(f"{name} is not installed")
        return found

    return path
