"""Everything said to a user: a stable code, with its English and Portuguese text in the catalogue."""

import tomllib
from collections.abc import Iterable
from dataclasses import dataclass
from functools import cache
from importlib import resources
from string import Formatter
from typing import Any, Literal

Language = Literal["en", "pt"]


@cache
def catalogue() -> dict[str, dict[Language, str]]:
    """Every text by code and language. The files of `catalogue/` only divide it by subject."""
    texts: dict[str, dict[Language, str]] = {}
    folder = resources.files("bim_fundacoes.model") / "catalogue"
    for file in sorted(folder.iterdir(), key=lambda file: file.name):
        entries = tomllib.loads(file.read_text(encoding="utf-8"))
        if repeated := entries.keys() & texts.keys():
            raise ValueError(f"{file.name} repeats the codes {sorted(repeated)}")
        texts |= entries
    return texts


class _Wording(Formatter):
    """Writes a decimal comma in Portuguese, and a nested message in the same language."""

    def __init__(self, language: Language) -> None:
        self.language: Language = language

    def format_field(self, value: Any, format_spec: str) -> str:
        if isinstance(value, Message):
            return value.text(self.language)
        if isinstance(value, float):
            text = format(value, format_spec or "g")
            return text.replace(".", ",") if self.language == "pt" else text
        return format(value, format_spec)


@dataclass(frozen=True)
class Message:
    """A problem, a warning or something not checked. `element` is empty when it concerns the whole job."""

    code: str
    element: str = ""
    values: tuple[tuple[str, "str | int | float | Message"], ...] = ()

    def text(self, language: Language = "en") -> str:
        return _Wording(language).format(catalogue()[self.code][language], element=self.element, **dict(self.values))


def message(code: str, element: str = "", /, **values: str | int | float | Message) -> Message:
    """The catalogue's message `code`, with the values of its placeholders."""
    return Message(code, element, tuple(values.items()))


class InputError(Exception):
    """Bad input. `problems` holds every fault found, not only the first."""

    def __init__(self, problems: Iterable[Message]) -> None:
        self.problems = tuple(problems)
        super().__init__(self.problems)

    def __str__(self) -> str:
        return "\n".join(problem.text() for problem in self.problems)
