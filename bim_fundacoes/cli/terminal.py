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
from enum import IntEnum
from typing import NamedTuple

from rich.console import Console
from rich.progress import Progress, SpinnerColumn, TextColumn, TimeElapsedColumn
from rich.text import Text

from bim_fundacoes.model.messages import Language, Message, message

_PLAIN_SYMBOLS = {"≤": "<=", "≥": ">=", "×": "x", "·": ".", "−": "-", "–": "-", "°": "deg"}


class ExitStatus(IntEnum):
    OK = 0
    CHECK_FAILED = 1
    BAD_INPUT = 2
    DEFECT = 3


class Line(NamedTuple):
    """Text to print as it is; `style` is rich's."""

    text: str
    style: str = ""


def locale_language() -> Language:
    """Portuguese where the user's locale is, and English elsewhere."""
    names = [os.environ.get(variable) for variable in ("LC_ALL", "LC_MESSAGES", "LANG")]
    name = next(filter(None, names), None) or locale.setlocale(locale.LC_CTYPE)  # Windows: "Portuguese_Brazil.1252"
    return "pt" if name.lower().startswith(("pt", "portug")) else "en"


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
        console.print(Text(_wrapped(text, console.width) if console.is_terminal else text, style=line.style))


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
