"""Talking to a terminal: its language, its encoding, progress and the exit status."""

import codecs
import io
import locale
import os
import sys
import textwrap
import unicodedata
from collections.abc import Callable, Iterable, Iterator
from contextlib import contextmanager
from enum import IntEnum, StrEnum
from typing import NamedTuple

import typer
from rich.console import Console
from rich.progress import Progress, SpinnerColumn, TextColumn, TimeElapsedColumn
from rich.text import Text

from bim_fundacoes.model.messages import InputError, Language, Message, message

_PLAIN_SYMBOLS = {"≤": "<=", "≥": ">=", "×": "x", "·": ".", "−": "-", "–": "-", "°": "deg", "ø": "D", "ξ": "xi"}


class ExitStatus(IntEnum):
    OK = 0
    CHECK_FAILED = 1
    BAD_INPUT = 2
    DEFECT = 3


class Line(NamedTuple):
    """Text to print as it is; `style` is rich's. The row of a table does not `wrap`."""

    text: str
    style: str = ""
    wrap: bool = True


class Lang(StrEnum):
    en = "en"
    pt = "pt"


def locale_language() -> Language:
    """Portuguese where the user's locale is, and English elsewhere."""
    names = [os.environ.get(variable) for variable in ("LC_ALL", "LC_MESSAGES", "LANG")]
    name = next(filter(None, names), None) or locale.setlocale(locale.LC_CTYPE)  # Windows: "Portuguese_Brazil.1252"
    return "pt" if name.lower().startswith(("pt", "portug")) else "en"


def chosen_language(lang: Lang | None) -> Language:
    """That of `--lang`, or else the locale's."""
    return locale_language() if lang is None else "pt" if lang is Lang.pt else "en"


def help_text(subject: str) -> str:
    return message(f"help_{subject}").text(locale_language())


def prepare_streams() -> None:
    """Print the nearest plain text where the console's encoding lacks a character."""
    codecs.register_error("nearest_plain", _nearest_plain)
    for stream in (sys.stdout, sys.stderr):
        if isinstance(stream, io.TextIOWrapper):
            stream.reconfigure(errors="nearest_plain")


def _nearest_plain(error: UnicodeError) -> tuple[str, int]:
    if not isinstance(error, UnicodeEncodeError):
        raise error
    letter = error.object[error.start]
    unaccented = unicodedata.normalize("NFKD", letter).encode("ascii", "ignore").decode("ascii")
    return _PLAIN_SYMBOLS.get(letter) or unaccented or "?", error.start + 1


def show(lines: Iterable[Line], *, stderr: bool = False) -> None:
    """Print lines, wrapped only on a terminal. A user's text is never read as markup or as a terminal's command."""
    console = Console(stderr=stderr, soft_wrap=True)
    for line in lines:
        text = _printable(line.text)
        text = _wrapped(text, console.width) if console.is_terminal and line.wrap else text
        console.print(Text(text, style=line.style))


@contextmanager
def refusing_bad_input(language: Language, *, writes: bool = True) -> Iterator[None]:
    """Ends the command with every problem of an InputError, and the status of bad input."""
    try:
        yield
    except InputError as error:
        lines = [Line(message("cli_error", text=p, code=p.code).text(language), "red") for p in error.problems]
        show([*lines, Line(message("cli_nothing_written").text(language))] if writes else lines, stderr=True)
        raise typer.Exit(ExitStatus.BAD_INPUT) from None


def _wrapped(text: str, width: int) -> str:
    """Broken between words, with the later lines indented past any bullet."""
    indent = " " * max(2, len(text) - len(text.lstrip(" -")))
    return textwrap.fill(text, width - 1, subsequent_indent=indent, break_long_words=False, break_on_hyphens=False)


def _printable(text: str) -> str:
    return "".join(" " if unicodedata.category(letter) == "Cc" else letter for letter in text)


@contextmanager
def progress(language: Language) -> Iterator[Callable[[Message], None]]:
    """A function that names the stage under way, on standard error and only when that is a terminal."""
    console = Console(stderr=True)
    columns = SpinnerColumn("line"), TimeElapsedColumn(), TextColumn("{task.description}", markup=False)
    with Progress(*columns, console=console, transient=True, disable=not console.is_terminal) as display:
        task = display.add_task("", total=None)
        yield lambda stage: display.update(task, description=_printable(stage.text(language)), refresh=True)
