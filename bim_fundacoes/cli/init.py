"""`bim-fundacoes init`: a project to fill in, from a model."""

from pathlib import Path
from typing import Annotated

import typer

from bim_fundacoes.cli.terminal import Lang, Line, chosen_language, help_text, progress, refusing_bad_input, show
from bim_fundacoes.model.messages import message


def init_command(
    model: Annotated[str, typer.Argument(metavar="MODEL", help=help_text("model"), show_default=False)],
    out: Annotated[str, typer.Option("--out", "-o", metavar="DIR", help=help_text("init_out"), show_default=False)],
    lang: Annotated[Lang | None, typer.Option(case_sensitive=False, help=help_text("init_lang"))] = None,
) -> None:
    from bim_fundacoes.cli.inspect_text import InspectionText
    from bim_fundacoes.cli.templates import FILES, Templates
    from bim_fundacoes.read.inspection import inspect_model
    from bim_fundacoes.write.new_files import check_free, write_new

    language = chosen_language(lang)
    source, folder = Path(model).expanduser(), Path(out).expanduser()
    with refusing_bad_input(language), progress(language) as announce:
        check_free(folder, FILES)
        announce(message("cli_reading"))
        seen = inspect_model(source)
        templates = Templates(seen, source, folder, language)
        write_new(folder, templates.contents())

    text = InspectionText(seen, language)
    show(text.warnings(), stderr=True)
    show([Line(templates.heading().text(language), "bold"), *text.left_out(templates.left_out), *text.to_settle()])
    show([Line(""), *(Line(each.text(language)) for each in templates.next_steps())])
