"""The report's standing prose, which is kept in TOML files beside this one."""

import tomllib
from functools import cache
from pathlib import Path

from bim_fundacoes.write.report.blocks import Paragraph


@cache
def entries(name: str) -> dict[str, dict[str, str]]:
    """The tables of one file."""
    return tomllib.loads(Path(__file__).with_name(f"{name}.toml").read_text(encoding="utf-8"))


def text(key: str) -> Paragraph:
    """The entry `table.name` of texts.toml. What stands before a bar is its lead."""
    table, name = key.split(".")
    lead, _, body = " ".join(entries("texts")[table][name].split()).rpartition(" | ")
    return Paragraph(body, lead)
