"""The command line."""

import gc
import sys
from types import TracebackType
from typing import Annotated

import typer

from bim_fundacoes.cli.capacity import capacity_command
from bim_fundacoes.cli.check import check_command
from bim_fundacoes.cli.design import design_command
from bim_fundacoes.cli.diff import diff_command
from bim_fundacoes.cli.init import init_command
from bim_fundacoes.cli.inspect import inspect_command
from bim_fundacoes.cli.terminal import ExitStatus, help_text, locale_language, prepare_streams
from bim_fundacoes.model.messages import message
from bim_fundacoes.write.product import version

PROGRAM = "bim-fundacoes"

app = typer.Typer(add_completion=False, rich_markup_mode=None, context_settings={"help_option_names": ["-h", "--help"]})
app.command("design", help=help_text("design"))(design_command)
app.command("init", help=help_text("init"))(init_command)
app.command("inspect", help=help_text("inspect"))(inspect_command)
app.command("capacity", help=help_text("capacity"))(capacity_command)
app.command("check", help=help_text("check"))(check_command)
app.command("diff", help=help_text("diff"))(diff_command)


def _print_version(asked: bool) -> None:
    if asked:
        typer.echo(f"{PROGRAM} {version()}")
        raise typer.Exit


@app.callback(help=help_text("program"), no_args_is_help=True)
def _options(
    _: Annotated[
        bool, typer.Option("--version", help=help_text("version"), callback=_print_version, is_eager=True)
    ] = False,
) -> None:
    pass


def _report_defect(kind: type[BaseException], error: BaseException, trace: TracebackType | None) -> None:
    """Python ends a crash with status 1, which a script would take for a design that was written."""
    sys.__excepthook__(kind, error, trace)
    typer.echo(message("cli_defect").text(locale_language()), err=True)
    sys.exit(ExitStatus.DEFECT)


def main() -> None:
    """Run the command, and end the process with its exit status."""
    gc.set_threshold(100_000)  # a design makes many lasting objects and few cycles
    prepare_streams()
    sys.excepthook = _report_defect
    typer.main.get_command(app)(prog_name=PROGRAM)
