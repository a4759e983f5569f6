"""`bim-fundacoes design`: from a project to its outputs."""

from pathlib import Path
from typing import Annotated

import typer

import bim_fundacoes
from bim_fundacoes.cli.terminal import ExitStatus, Lang, chosen_language, help_text, progress, refusing_bad_input, show
from bim_fundacoes.model.messages import message
from bim_fundacoes.write.outputs import check_destination, chosen_kinds, outputs_in


def design_command(
    project: Annotated[str, typer.Argument(metavar="PROJECT", help=help_text("project"), show_default=False)],
    out: Annotated[str, typer.Option("--out", "-o", metavar="DIR", help=help_text("out"), show_default=False)],
    only: Annotated[str | None, typer.Option(metavar="KINDS", help=help_text("only"))] = None,
    previous: Annotated[str | None, typer.Option(metavar="DIR", help=help_text("previous"))] = None,
    lang: Annotated[Lang | None, typer.Option(case_sensitive=False, help=help_text("lang"))] = None,
) -> None:
    language = chosen_language(lang)
    folder = Path(out).expanduser()
    with refusing_bad_input(language):
        kinds = chosen_kinds(only)
        with progress(language) as announce:
            announce(message("cli_reading"))
            revised = None if previous is None else Path(previous).expanduser()
            site = bim_fundacoes.read_site(Path(project).expanduser(), revised)
            check_destination(site, folder, kinds)
            design = bim_fundacoes.design(site, announce)
            announce(message("cli_writing"))
            earlier = outputs_in(folder)
            files = bim_fundacoes.write_outputs(design, folder, kinds)

    from bim_fundacoes.cli.summary import Summary

    summary = Summary(design, language)
    show(summary.warnings(removed=[file for file in earlier if not file.exists()]), stderr=True)
    show(summary.closing(files))
    raise typer.Exit(ExitStatus.CHECK_FAILED if design.failures else ExitStatus.OK)
