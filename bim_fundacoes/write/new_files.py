"""Files for a user to fill in: they never replace any, and they appear all together or not at all."""

import os
from collections.abc import Iterable, Mapping
from pathlib import Path

from bim_fundacoes.model.messages import InputError, message
from bim_fundacoes.write.outputs import file_in_the_way, unwritable
from bim_fundacoes.write.staging import publish, staged


def check_free(folder: Path, names: Iterable[str]) -> None:
    """Raise `InputError` if any of the names is taken in the folder, or it cannot be a folder."""
    try:
        obstacle = file_in_the_way(folder)
    except OSError as error:
        obstacle = unwritable(folder, error)
    if obstacle:
        raise InputError([obstacle])
    if taken := [name for name in names if os.path.lexists(folder / name)]:
        raise InputError([message("init_files_exist", folder=str(folder), names=", ".join(taken))])


def write_new(folder: Path, contents: Mapping[str, bytes]) -> None:
    """Write each content under its name, or raise `InputError` with the folder as it was."""
    try:
        with staged(folder) as stage:
            for name, content in contents.items():
                (stage / name).write_bytes(content)
            check_free(folder, contents)
            publish([stage / name for name in contents], folder)
    except OSError as error:
        raise InputError([unwritable(folder, error)]) from error
