"""What the symbols of each check mean, and which of its values they stand for."""

import tomllib
import unicodedata
from dataclasses import dataclass
from functools import cache
from importlib import resources

_COMMON = "common.toml"
_SHARED = "shared"
_SPELT = {"Σ": "_sum_", "λ": "_lambda_", "'": "_prime_", ",": "_"}


@dataclass(frozen=True)
class Entry:
    """`key` names the value where the naming rule does not. `unit` is that of a symbol which a line defines."""

    en: str
    pt: str
    key: str = ""
    unit: str = ""


@dataclass(frozen=True)
class Glossary:
    """Every symbol that a check may use. `own` are those of the tables that name its code."""

    entries: dict[str, Entry]
    own: tuple[str, ...]


@cache
def glossaries() -> dict[str, Glossary]:
    """By code. A check's own tables override the `shared` table of their file, and that overrides common.toml."""
    folder = resources.files("bim_fundacoes.model") / "glossary"
    files = {file.name: _tables(file.read_text(encoding="utf-8")) for file in folder.iterdir()}
    common = files.pop(_COMMON)[_SHARED]
    found: dict[str, Glossary] = {}
    for name, tables in sorted(files.items()):
        shared = common | tables.pop(_SHARED, {})
        own: dict[str, dict[str, Entry]] = {}
        for codes, entries in tables.items():
            for code in codes.split():
                own.setdefault(code, {}).update(entries)
        if repeated := own.keys() & found.keys():
            raise ValueError(f"{name} repeats the codes {sorted(repeated)}")
        found |= {code: Glossary(shared | entries, tuple(entries)) for code, entries in own.items()}
    return found


def _tables(text: str) -> dict[str, dict[str, Entry]]:
    tables = tomllib.loads(text)
    return {name: {symbol: Entry(**entry) for symbol, entry in table.items()} for name, table in tables.items()}


@cache
def spelt(symbol: str) -> str:
    """The key of a symbol's value, less its unit: αv2 is alpha_v2, As,calc is as_calc and ΣNd is sum_nd."""
    letters = (_SPELT.get(x) or (x if x.isascii() else f"_{unicodedata.name(x).split()[-1]}_") for x in symbol)
    return "_".join(part for part in "".join(letters).lower().split("_") if part)
