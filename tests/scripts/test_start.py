"""scripts/start.py, with its commands recorded and not run."""

from pathlib import Path
from types import SimpleNamespace

import pytest
import start


@pytest.fixture
def started(tmp_path, monkeypatch):
    """Runs the script in an empty checkout; gives its status and the modules it ran. `statuses` are theirs."""
    (tmp_path / "pyproject.toml").write_bytes(b"first")
    for name, value in {"ROOT": tmp_path, "ENVIRONMENT": tmp_path, "PYTHON": tmp_path / "python"}.items():
        monkeypatch.setattr(start, name, value)

    def run(*arguments, **statuses):
        def call(command, **options):
            modules.append(command[2])
            start.PYTHON.touch()
            return statuses.get(command[2], 0)

        modules = []
        has_pip = SimpleNamespace(returncode=0)
        monkeypatch.setattr(start, "subprocess", SimpleNamespace(call=call, run=lambda *_, **__: has_pip))
        monkeypatch.setattr("sys.argv", ["start.py", *arguments])
        with pytest.raises(SystemExit) as ended:
            start.main()
        return ended.value.code, modules

    return run


def test_it_installs_once_and_again_when_the_dependencies_change(started, tmp_path):
    assert started("design") == (0, ["venv", "pip", "bim_fundacoes"])
    assert started("test", pytest=1) == (1, ["pytest"])
    (tmp_path / "pyproject.toml").write_bytes(b"second")
    assert started("test") == (0, ["pip", "pytest"])


def test_a_failed_installation_is_tried_again(started):
    assert started("design", pip=1) == (3, ["venv", "pip"])
    assert started("design") == (0, ["pip", "bim_fundacoes"])


@pytest.mark.parametrize("arguments", [[], ["desing"], ["design", "nowhere"]])
def test_a_mistake_installs_nothing(started, arguments):
    assert started(*arguments) == (2, [])


def test_the_sample_and_the_options_reach_the_command():
    assert start.command(["design", "campos", "--lang", "pt"])[3:] == [
        str(Path("sample_models/campos")),
        "-o",
        str(Path("out/campos")),
        "--lang",
        "pt",
    ]
    assert start.command(["design", "--only", "ifc"])[3] == str(Path("sample_models/aurora"))
