"""The command, run as a user runs it."""

import os
import subprocess
import sys
from pathlib import Path

from typer.testing import CliRunner

from bim_fundacoes.cli import app

ROOT = Path(__file__).resolve().parents[2]


def run(*arguments, encoding="utf-8", **environment):
    """The finished process. It speaks English unless `environment` sets LC_ALL."""
    return subprocess.run(
        [sys.executable, "-m", "bim_fundacoes", *map(str, arguments)],
        cwd=ROOT,
        env=os.environ | {"LC_ALL": "C", "PYTHONIOENCODING": encoding, "TTY_COMPATIBLE": "0"} | environment,
        capture_output=True,
        encoding=encoding,
        check=False,
    )


def invoke(*arguments, lang="en"):
    """As `run`, but in this process, which is much quicker. A defect is raised."""
    return CliRunner().invoke(app, [*map(str, arguments), "--lang", lang], catch_exceptions=False)
