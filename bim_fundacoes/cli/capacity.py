"""`bim-fundacoes capacity`: one pile's allowable load against depth."""

from pathlib import Path
from typing import Annotated

import typer

from bim_fundacoes.cli.terminal import ExitStatus, Lang, Line, chosen_language, help_text, refusing_bad_input, show
from bim_fundacoes.model.messages import message


def capacity_command(
    spt: Annotated[str, typer.Argument(metavar="SPT", help=help_text("spt"), show_default=False)],
    pile_type: Annotated[str, typer.Option("--type", metavar="TYPE", help=help_text("type"), show_default=False)],
    diameter: Annotated[str, typer.Option(metavar="M", help=help_text("diameter"), show_default=False)],
    shape: Annotated[str | None, typer.Option(metavar="NAME", help=help_text("shape"))] = None,
    catalogue: Annotated[str | None, typer.Option(metavar="NAME", help=help_text("catalogue"))] = None,
    variant: Annotated[str | None, typer.Option(metavar="NAME", help=help_text("variant"))] = None,
    load: Annotated[str | None, typer.Option(metavar="KN", help=help_text("load"))] = None,
    cutoff: Annotated[str | None, typer.Option(metavar="M", help=help_text("cutoff"))] = None,
    water: Annotated[str | None, typer.Option(metavar="M", help=help_text("water"))] = None,
    methods: Annotated[str | None, typer.Option(metavar="NAMES", help=help_text("methods"))] = None,
    region: Annotated[str | None, typer.Option(metavar="NAME", help=help_text("region"))] = None,
    as_json: Annotated[bool, typer.Option("--json", help=help_text("json"))] = False,
    plot: Annotated[str | None, typer.Option(metavar="FILE", help=help_text("plot"))] = None,
    lang: Annotated[Lang | None, typer.Option(case_sensitive=False, help=help_text("lang"))] = None,
) -> None:
    from bim_fundacoes.cli.capacity_text import CapacityText
    from bim_fundacoes.elements.bearing.table import capacity_table
    from bim_fundacoes.read.study import Request, read_study
    from bim_fundacoes.write.capacity_json import capacity_json
    from bim_fundacoes.write.capacity_words import failed

    language = chosen_language(lang)
    source = Path(spt).expanduser()
    section = {"shape": shape, "catalogue": catalogue, "variant": variant, "load": load}
    ground = {"cutoff": cutoff, "water": water, "methods": methods, "region": region}
    with refusing_bad_input(language):
        study = read_study(Request(source=source, type=pile_type, diameter=diameter, **section, **ground))
        site = study.site
        table = capacity_table(
            site.boreholes, site.settings, study.size, study.cutoff_m, ground_level_m=site.ground_level_m
        )
        if plot is not None:
            from bim_fundacoes.write.capacity_plot import write_plot

            write_plot(table, site, Path(plot).expanduser())

    text = CapacityText(table, site, language)
    if as_json:
        typer.echo(capacity_json(table, site))
    else:
        show(text.lines())
    show(text.warnings(), stderr=True)
    if plot is not None:
        show([Line(message("capacity_plot_written", file=plot).text(language))], stderr=True)
    raise typer.Exit(ExitStatus.CHECK_FAILED if failed(table) else ExitStatus.OK)
