"""`bim-fundacoes diff`: what changed from one design to another."""

import json
from collections.abc import Iterator
from pathlib import Path
from typing import TYPE_CHECKING, Annotated

import typer

from bim_fundacoes.cli.columns import TextColumn, laid_out
from bim_fundacoes.cli.terminal import Lang, Line, chosen_language, help_text, refusing_bad_input, show
from bim_fundacoes.model.messages import InputError, Language, message

if TYPE_CHECKING:
    from bim_fundacoes.model.revision import Changes


def diff_command(
    old: Annotated[str, typer.Argument(metavar="OLD_DIR", help=help_text("old"), show_default=False)],
    new: Annotated[str, typer.Argument(metavar="NEW_DIR", help=help_text("new"), show_default=False)],
    as_json: Annotated[bool, typer.Option("--json", help=help_text("json"))] = False,
    lang: Annotated[Lang | None, typer.Option(case_sensitive=False, help=help_text("lang"))] = None,
) -> None:
    from bim_fundacoes.chain.revising.compare import compare
    from bim_fundacoes.read.findings import Findings
    from bim_fundacoes.read.previous import read_previous
    from bim_fundacoes.write.change_records import changes_record

    language, found, designs = chosen_language(lang), Findings(), []
    with refusing_bad_input(language, writes=False):
        for path in (old, new):
            with found.carrying_on():
                designs.append(read_previous(Path(path).expanduser()))
        if found.problems:
            raise InputError(dict.fromkeys(found.problems))

    changes = compare(*designs)
    if as_json:
        typer.echo(json.dumps(changes_record(changes), indent=2, allow_nan=False))
    else:
        before, after = (f"{design.name} {design.revisions[-1].code}".strip() for design in designs)
        title = message("diff_title", before=before, after=after).text(language)
        show([Line(title, "bold"), *_lines(changes, language)])


def _lines(changes: "Changes", language: Language) -> Iterator[Line]:
    from bim_fundacoes.write.change_words import amount_rows, change_rows

    if not changes.differ:
        yield Line(message("diff_same").text(language))
        return
    for heading, own in (("diff_columns", changes.columns), ("diff_elements", changes.elements)):
        if own:
            yield from (Line(""), Line(message(heading).text(language), "bold"))
            yield from (Line(f"  - {names} ({kind}): {what}") for names, kind, what in change_rows(own, language))
    titles, *values = zip(*amount_rows(changes, language), strict=True)
    headings = (message(f"diff_{each}").text(language) for each in ("before", "after", "difference"))
    yield Line("")
    yield from laid_out([TextColumn("", titles, align="<"), *map(TextColumn, headings, values)])
