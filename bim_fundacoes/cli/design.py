"""`bim-fundacoes design`: from a project to its outputs."""

from enum import StrEnum
from pathlib import Path
from typing import Annotated

import typer

import bim_fundacoes
from bim_fundacoes.cli.terminal import ExitStatus, Line, help_text, locale_language, progress, show
from bim_fundacoes.model.messages import InputError, Language, message
from bim_fundacoes.write.outputs import check_destination, chosen_kinds, outputs_in


class Lang(StrEnum):
    en = "en"
    pt = "pt"


def design_command(
    project: Annotated[str, typer.Argument(metavar="PROJECT", help=help_text("project"), show_default=False)],
    out: Annotated[str, typer.Option("--out", "-o", metavar="DIR", help=help_text("out"), show_default=False)],
    only: Annotated[str | None, typer.Option(metavar="KINDS", help=help_text("only"))] = None,
    lang: Annotated[Lang | None, typer.Option(case_sensitive=False, help=help_text("lang"))] = None,
) -> None:
    language: Language = locale_language() if lang is None else "pt" if lang is Lang.pt else "en"
    folder = Path(out).expanduser()
    try:
        kinds = chosen_kinds(only)
        with progress(language) as announce:
            announce(message("cli_reading"))
            site = bim_fundacoes.read_site(Path(project).expanduser())
            check_destination(site, folder, kinds)
            design = bim_fundacoes.design(site, announce)
            announce(message("cli_writing"))
            earlier = outputs_in(folder)
            files = bim_fundacoes.write_outputs(design, folder, kinds)
    except InputError as error:
        lines = [Line(message("cli_error", text=p, code=p.code).text(language), "red") for p in error.problems]
        show([*lines, Line(message("cli_nothing_written").text(language))], stderr=True)
        raise typer.Exit(ExitStatus.BAD_INPUT) from None

    from bim_fundacoes.cli.summary import Summary

    summary = Summary(design, language)
    show(summary.warnings(removed=[file for file in earlier if not file.exists()]), stderr=True)
    show(summary.closing(files))
    raise typer.Exit(ExitStatus.CHECK_FAILED if design.failures else ExitStatus.OK)
