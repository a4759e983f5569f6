"""`bim-fundacoes inspect`: what is understood of one input."""

from pathlib import Path
from typing import Annotated

import typer

from bim_fundacoes.cli.terminal import Lang, chosen_language, help_text, progress, refusing_bad_input, show
from bim_fundacoes.model.messages import message


def inspect_command(
    file: Annotated[str, typer.Argument(metavar="FILE", help=help_text("file"), show_default=False)],
    as_json: Annotated[bool, typer.Option("--json", help=help_text("json"))] = False,
    force_unit: Annotated[str | None, typer.Option(metavar="UNIT", help=help_text("force_unit"))] = None,
    lang: Annotated[Lang | None, typer.Option(case_sensitive=False, help=help_text("lang"))] = None,
) -> None:
    from bim_fundacoes.cli.inspect_json import inspection_json
    from bim_fundacoes.cli.inspect_text import InspectionText
    from bim_fundacoes.read.inspection import inspect_file

    language = chosen_language(lang)
    with refusing_bad_input(language, writes=False), progress(language) as announce:
        announce(message("cli_reading"))
        seen = inspect_file(Path(file).expanduser(), force_unit)

    text = InspectionText(seen, language)
    if as_json:
        typer.echo(inspection_json(seen))
    else:
        show(text.lines())
    show(text.warnings(), stderr=True)
