"""Which files a design becomes, and where they may go."""

import os
from collections.abc import Iterable, Iterator
from pathlib import Path
from typing import TYPE_CHECKING

from bim_fundacoes.model.messages import InputError, Message, message
from bim_fundacoes.model.result_file import RESULT
from bim_fundacoes.write.drawings import drawings_of, write_dxfs
from bim_fundacoes.write.product import PRODUCT
from bim_fundacoes.write.staging import publish, staged

if TYPE_CHECKING:
    from bim_fundacoes.model.design import Design
    from bim_fundacoes.model.site import Site

MODEL, SHEETS, REPORT, VIEWER = "foundation.ifc", "pranchas.pdf", "memorial.pdf", "viewer.html"
FILES = {
    "result": (RESULT,),
    "ifc": (MODEL,),
    "dxf": ("locacao.dxf", "cargas.dxf", "formas.dxf", "armacao.dxf"),
    "pdf": (SHEETS,),
    "report": (REPORT,),
    "tables": ("quantitativos.xlsx", "estacas.csv", "molas.csv"),
    "viewer": (VIEWER,),
}


def write_outputs(
    design: "Design", folder: str | os.PathLike[str], only: str | Iterable[str] | None = None
) -> tuple[Path, ...]:
    """Write the design's files into `folder`, all together or not at all, and return their paths.

    `only` names kinds among "result", "ifc", "dxf", "pdf", "report", "tables" and "viewer"; result.json is always
    written. Files that an earlier run wrote for a different result are removed.
    Raises `InputError`, with the folder as it was, if it cannot be done.
    """
    folder, kinds = Path(folder), chosen_kinds(only)
    check_destination(design.site, folder, kinds)
    try:
        with staged(folder) as stage:
            written = list(_write(design, stage, kinds))
            stale = _stale(design.site, folder, stage)
            publish(written, folder, remove=stale)
    except OSError as error:
        raise InputError([unwritable(folder, error)]) from error
    return tuple(folder / file.name for file in written)


def chosen_kinds(only: str | Iterable[str] | None) -> tuple[str, ...]:
    """The kinds of output that `only` asks for, as names or as one comma-separated text."""
    if only is None:
        return tuple(FILES)
    asked = [kind.strip().lower() for kind in (only.split(",") if isinstance(only, str) else only)]
    problems = [
        message("output_unknown", kind=kind, kinds=", ".join(FILES))
        for kind in dict.fromkeys(asked)
        if kind and kind not in FILES
    ]
    if problems:
        raise InputError(problems)
    return tuple(kind for kind in FILES if kind in asked or kind == "result")


def outputs_in(folder: Path) -> list[Path]:
    """The files in `folder` that have the name of an output."""
    return [folder / name for names in FILES.values() for name in names if (folder / name).is_file()]


def check_destination(site: "Site", folder: Path, kinds: Iterable[str]) -> None:
    """Raise `InputError` for all that can be seen to stop the outputs before any is written."""
    try:
        problems = list(_obstacles(site, folder, kinds))
    except OSError as error:
        problems = [unwritable(folder, error)]
    if problems:
        raise InputError(problems)


def file_in_the_way(folder: Path) -> Message | None:
    """The problem of a folder that is a file, or lies under one."""
    existing = next((path for path in (folder, *folder.parents) if path.exists()), None)
    if existing and not existing.is_dir():
        return message("output_folder_is_file", folder=str(folder), file=str(existing))
    return None


def _obstacles(site: "Site", folder: Path, kinds: Iterable[str]) -> Iterator[Message]:
    if obstacle := file_in_the_way(folder):
        yield obstacle
        return
    for target in (folder / name for kind in kinds for name in FILES[kind]):
        if _is_input(site, target):
            yield message("output_is_input", file=str(target))
        elif target.is_dir():
            yield message("output_is_folder", file=str(target))
        elif target.exists() and not os.access(target, os.W_OK):
            yield message("output_read_only", file=str(target))


def unwritable(folder: Path, error: OSError) -> Message:
    return message("output_folder_unwritable", folder=str(folder), cause=error.strerror or str(error))


def _is_input(site: "Site", file: Path) -> bool:
    inputs = filter(None, (site.model, *(source.path for source in site.sources)))
    return file.exists() and any(path.exists() and file.samefile(path) for path in inputs)


def _write(design: "Design", stage: Path, kinds: tuple[str, ...]) -> Iterator[Path]:
    """Write each kind, result.json first. The writers' libraries are slow to load, so each loads when asked for."""
    from bim_fundacoes.write.result import write_result

    write_result(design, stage / RESULT)
    yield stage / RESULT
    if "ifc" in kinds:
        from bim_fundacoes.write.ifc.foundation import write_ifc

        write_ifc(design, stage / MODEL)
        yield stage / MODEL
    drawings = drawings_of(design) if {"dxf", "pdf", "report"} & set(kinds) else ()
    if "dxf" in kinds:
        yield from write_dxfs(drawings, stage)
    if "pdf" in kinds:
        from bim_fundacoes.write.drawings.pdf import save_pdf

        save_pdf(drawings, design.site.name, stage / SHEETS)
        yield stage / SHEETS
    if "report" in kinds:
        from bim_fundacoes.write.report import write_report

        write_report(design, stage / REPORT, drawings)
        yield stage / REPORT
    if "tables" in kinds:
        from bim_fundacoes.write.tables import write_tables

        yield from write_tables(design, stage)
    if "viewer" in kinds:
        from bim_fundacoes.write.viewer import write_viewer

        write_viewer(design, stage / VIEWER)
        yield stage / VIEWER


def _stale(site: "Site", folder: Path, stage: Path) -> list[Path]:
    """Files of ours that this run does not replace and that show a different result."""
    earlier = folder / RESULT
    if earlier.is_file() and earlier.read_bytes() == (stage / RESULT).read_bytes():
        return []
    left = (file for file in outputs_in(folder) if not (stage / file.name).exists())
    return [file for file in left if not _is_input(site, file) and is_signed(file)]


def is_signed(file: Path) -> bool:
    """A user's own file may have the name of an output; ours also hold the program's name."""
    with file.open("rb") as stream:
        return any(PRODUCT.encode() in line for line in stream)
