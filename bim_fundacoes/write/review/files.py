"""The files of `check`. Wherever each goes, they appear all together or not at all."""

import os
from collections.abc import Callable, Iterator, Sequence
from contextlib import ExitStack
from pathlib import Path

from bim_fundacoes.model.as_built import AsBuilt
from bim_fundacoes.model.messages import InputError, Language, Message, message
from bim_fundacoes.model.review import Review
from bim_fundacoes.write.outputs import file_in_the_way, is_signed, unwritable
from bim_fundacoes.write.review.bcf import bcf_zip
from bim_fundacoes.write.review.junit import junit_xml
from bim_fundacoes.write.staging import published, staged

Writing = tuple[Path, Callable[[Path], object]]


def write_review(
    review: Review, language: Language, *, junit: Path | None = None, bcf: Path | None = None, dxf: Path | None = None
) -> list[Path]:
    """Write those that are named, and return them. Raises InputError, with nothing written or replaced."""
    files: list[Writing] = []
    if junit:
        files.append((junit, lambda path: path.write_bytes(junit_xml(review, language))))
    if bcf:
        files.append((bcf, lambda path: path.write_bytes(bcf_zip(review, language))))
    if dxf and (built := review.as_built):
        files.append((dxf, lambda path: _save_offsets(built, review, path)))
    _write_together(files, review.inputs)
    return [target for target, _ in files]


def write_offsets_beside(review: Review, survey: Path) -> Path:
    """The drawing that nobody named. It replaces only a file of ours; else it raises InputError."""
    target = survey.with_name(f"{survey.stem}-desvios.dxf")
    if target.is_file() and not (os.access(target, os.R_OK) and is_signed(target)):
        raise InputError([message("review_not_ours", file=str(target))])
    return write_review(review, "pt", dxf=target)[0]


def _save_offsets(built: AsBuilt, review: Review, path: Path) -> None:
    from bim_fundacoes.write.drawings.as_built.drawing import as_built_drawing
    from bim_fundacoes.write.drawings.dxf import save_dxf

    save_dxf(as_built_drawing(built, review), path)


def _write_together(files: Sequence[Writing], inputs: Sequence[Path]) -> None:
    folder = Path()
    try:
        if problems := list(_obstacles([target for target, _ in files], inputs)):
            raise InputError(problems)
        with ExitStack() as stack:
            for target, write in files:
                folder = target.parent
                ready = stack.enter_context(staged(folder)) / target.name
                write(ready)
                stack.enter_context(published([ready], folder))
    except OSError as error:
        raise InputError([unwritable(folder, error)]) from error


def _obstacles(targets: Sequence[Path], inputs: Sequence[Path]) -> Iterator[Message]:
    for number, target in enumerate(targets):
        if obstacle := file_in_the_way(target.parent):
            yield obstacle
        elif target.is_dir():
            yield message("review_file_is_folder", file=str(target))
        elif target.exists() and any(each.exists() and target.samefile(each) for each in inputs):
            yield message("review_file_is_input", file=str(target))
        elif target.exists() and not os.access(target, os.W_OK):
            yield message("output_read_only", file=str(target))
        elif target.resolve() in (each.resolve() for each in targets[:number]):
            yield message("review_file_twice", file=str(target))
