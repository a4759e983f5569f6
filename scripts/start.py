"""Sets the project up in .venv with nothing but Python, then designs a sample or runs the tests.

    python scripts/start.py design [aurora | campos] [options of bim-fundacoes design]
    python scripts/start.py test [options of pytest]

The first run downloads the dependencies. The design goes to out/aurora or out/campos.
"""

import os
import subprocess
import sys
from pathlib import Path

ROOT = Path(__file__).resolve().parent.parent
ENVIRONMENT = ROOT / ".venv"
PYTHON = ENVIRONMENT / ("Scripts/python.exe" if os.name == "nt" else "bin/python")
LEAST_PYTHON = (3, 11)
SAMPLES = ("aurora", "campos", "itaperuna")
SET_UP_FAILED = 3  # 1 and 2 are a failed design and bad input


def command(arguments):
    """What the environment's Python is asked to run, or None for arguments that make no sense."""
    action, options = arguments[0] if arguments else "", arguments[1:]
    if action == "test":
        return ["-m", "pytest", *(options or ["-q", "-n", "auto", "--maxprocesses", "4"])]
    sample = options.pop(0) if options and not options[0].startswith("-") else SAMPLES[0]
    if action != "design" or sample not in SAMPLES:
        return None
    project, out = Path("sample_models", sample), Path("out", sample)
    return ["-m", "bim_fundacoes", "design", str(project), "-o", str(out), *options]


def set_up():
    """Make the environment and install the project, unless that was done here for this very pyproject.toml."""
    record = ENVIRONMENT / "installed-from.txt"
    wanted = os.fsencode(ROOT) + b"\n" + (ROOT / "pyproject.toml").read_bytes()
    if PYTHON.exists() and record.exists() and record.read_bytes() == wanted:
        return
    print(f"Installing into {ENVIRONMENT}. The first time, this takes a few minutes.", file=sys.stderr, flush=True)
    if not PYTHON.exists() or subprocess.run([PYTHON, "-m", "pip", "--version"], capture_output=True).returncode:
        _step(
            [sys.executable, "-m", "venv", ENVIRONMENT],
            "Python could not make the environment. On Debian or Ubuntu, install the package python3-venv.",
        )
    _step(
        [PYTHON, "-m", "pip", "install", "--quiet", "--disable-pip-version-check", "--editable", ".[test]"],
        f"The installation failed; pip gives the cause above. Mend it, or delete {ENVIRONMENT}, and run this again.",
    )
    record.write_bytes(wanted)


def _step(arguments, remedy):
    if subprocess.call(arguments, cwd=ROOT, stdout=sys.stderr):
        _stop(remedy, SET_UP_FAILED)


def _stop(text, status):
    print(text, file=sys.stderr)
    sys.exit(status)


def main():
    if sys.version_info < LEAST_PYTHON:
        least = ".".join(map(str, LEAST_PYTHON))
        _stop(f"This is Python {sys.version.split()[0]}. Run the script with Python {least} or later.", SET_UP_FAILED)
    if sys.argv[1:] in (["-h"], ["--help"]):
        print(__doc__)
        return
    arguments = command(sys.argv[1:])
    if arguments is None:
        _stop(__doc__, 2)
    try:
        set_up()
        sys.exit(subprocess.call([PYTHON, *arguments], cwd=ROOT))
    except KeyboardInterrupt:
        sys.exit(130)


if __name__ == "__main__":
    main()
