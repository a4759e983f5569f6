"""Files that appear in a folder all together or not at all."""

import shutil
import uuid
from collections.abc import Iterable, Iterator, Sequence
from contextlib import ExitStack, contextmanager, suppress
from pathlib import Path

from bim_fundacoes.model.messages import InputError, message


@contextmanager
def staged(folder: Path) -> Iterator[Path]:
    """An empty folder inside `folder`, deleted on leaving. Folders made to hold it go too if they stay empty."""
    with ExitStack() as cleanup:
        for missing in [path for path in (*reversed(folder.parents), folder) if not path.exists()]:
            missing.mkdir(exist_ok=True)
            cleanup.callback(_remove_if_empty, missing)
        stage = _new_folder(folder, "new")
        cleanup.callback(shutil.rmtree, stage, ignore_errors=True)
        yield stage


def publish(files: Sequence[Path], folder: Path, remove: Iterable[Path] = ()) -> None:
    """Move `files` into `folder` and delete `remove`; on any failure, put everything back.

    The first file's namesake leaves first and the file arrives last, so whoever finds it finds the others too.
    """
    with published(files, folder, remove):
        pass


@contextmanager
def published(files: Sequence[Path], folder: Path, remove: Iterable[Path] = ()) -> Iterator[None]:
    """As `publish`, but also undone if the block fails, as publishing into another folder may."""
    outgoing = [path for path in (*(folder / file.name for file in files), *remove) if path.exists()]
    shelf = _new_folder(folder, "old")
    with ExitStack() as undo:
        undo.callback(_remove_if_empty, shelf)
        for path in outgoing:
            try:
                _move(path, shelf / path.name, undo)
            except OSError as error:
                cause = error.strerror or str(error)
                raise InputError([message("output_locked", file=str(path), cause=cause)]) from error
        for file in reversed(files):
            _move(file, folder / file.name, undo)
        yield
        undo.pop_all()
    shutil.rmtree(shelf, ignore_errors=True)


def _move(source: Path, target: Path, undo: ExitStack) -> None:
    source.replace(target)
    undo.callback(target.replace, source)


def _new_folder(parent: Path, purpose: str) -> Path:
    """Not by `tempfile`: on Windows, files made in its folders stay closed to other users when they are moved out."""
    folder = parent / f".{purpose}-{uuid.uuid4().hex[:8]}"
    folder.mkdir()
    return folder


def _remove_if_empty(folder: Path) -> None:
    with suppress(OSError):
        folder.rmdir()
