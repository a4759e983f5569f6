"""`bim-fundacoes check`: verifies what is drawn or built."""

from pathlib import Path
from typing import Annotated

import typer

import bim_fundacoes
from bim_fundacoes.cli.terminal import ExitStatus, Lang, chosen_language, help_text, progress, refusing_bad_input, show
from bim_fundacoes.model.messages import InputError, Message, message

Codes = list[str] | None


def check_command(
    source: Annotated[str, typer.Argument(metavar="PROJECT_OR_IFC", help=help_text("checked"), show_default=False)],
    model: Annotated[str | None, typer.Option(metavar="IFC", help=help_text("checked_model"))] = None,
    as_built: Annotated[str | None, typer.Option(metavar="CSV", help=help_text("as_built"))] = None,
    rules: Annotated[Codes, typer.Option(metavar="CODES", help=help_text("rules"))] = None,
    skip: Annotated[Codes, typer.Option(metavar="CODES", help=help_text("skip"))] = None,
    accepted: Annotated[str | None, typer.Option(metavar="TOML", help=help_text("accepted"))] = None,
    as_json: Annotated[bool, typer.Option("--json", help=help_text("json"))] = False,
    junit: Annotated[str | None, typer.Option(metavar="FILE", help=help_text("junit"))] = None,
    bcf: Annotated[str | None, typer.Option(metavar="FILE", help=help_text("bcf"))] = None,
    dxf: Annotated[str | None, typer.Option(metavar="FILE", help=help_text("offsets_dxf"))] = None,
    lang: Annotated[Lang | None, typer.Option(case_sensitive=False, help=help_text("lang"))] = None,
) -> None:
    from bim_fundacoes.cli.check_text import CheckText
    from bim_fundacoes.write.review.files import write_offsets_beside, write_review
    from bim_fundacoes.write.review.json import review_json

    language, survey = chosen_language(lang), _path(as_built)
    unwritten: list[Message] = []
    with refusing_bad_input(language), progress(language) as announce:
        if dxf is not None and survey is None:
            raise InputError([message("review_dxf_needs_survey")])
        announce(message("review_checking"))
        review = bim_fundacoes.check(
            Path(source).expanduser(),
            model=_path(model),
            as_built=survey,
            rules=rules,
            skip=skip,
            accepted=_path(accepted),
        )
        announce(message("cli_writing"))
        files = write_review(review, language, junit=_path(junit), bcf=_path(bcf), dxf=_path(dxf))
        if survey and dxf is None:
            try:
                files.append(write_offsets_beside(review, survey))
            except InputError as error:
                unwritten = [message("review_dxf_unwritten", why=each) for each in error.problems]

    text = CheckText(review, language)
    show(text.warnings(unwritten), stderr=True)
    if as_json:
        typer.echo(review_json(review), nl=False)
        show(text.written(files), stderr=True)
    else:
        show(text.lines(files))
    raise typer.Exit(ExitStatus.CHECK_FAILED if review.failures else ExitStatus.OK)


def _path(written: str | None) -> Path | None:
    return None if written is None else Path(written).expanduser()
