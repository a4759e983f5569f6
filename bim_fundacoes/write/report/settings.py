"""Every setting with its value, and whether the project gave it. settings.toml describes each in Portuguese."""

from collections.abc import Iterator

from bim_fundacoes.model.settings import Settings
from bim_fundacoes.model.table import Table
from bim_fundacoes.write.report.blocks import Block, Cell, Heading, Paragraph, Toned
from bim_fundacoes.write.report.tables import table
from bim_fundacoes.write.report.texts import entries
from bim_fundacoes.write.report.words import NOTHING, exact

_GIVEN, _DEFAULT = Toned("informado", "strong"), "padrão"
_HEADER = ("Descrição", "Chave", "Valor", "Origem")


def description(kind: type[Table], key: str) -> str:
    """Raises KeyError for a setting that has none."""
    described = entries("settings")
    for each in kind.__mro__:
        if key in described.get(each.__name__, ()):
            return described[each.__name__][key]
    raise KeyError(f"{kind.__name__}.{key}")


def annex(settings: Settings) -> Iterator[Block]:
    yield Heading("Anexo A – Parâmetros de cálculo", numbered=False, new_page=True)
    yield Paragraph(
        "Todos os parâmetros de cálculo, com as chaves do arquivo do projeto, mesmo os que não agem nesta obra. "
        "“Informado” é o valor que veio do projeto; “padrão” é o do programa, que o responsável técnico aceita ao "
        "assinar. Um traço indica valor ausente. A unidade é o final da chave."
    )
    for key in Settings.model_fields:
        value, title = getattr(settings, key), description(Settings, key)
        rows = list(_rows(value, "", given=True) if isinstance(value, Table) else _entry(settings, key, "", given=True))
        yield table(f"{title} [{key}]", _HEADER, rows, "llll", size_pt=7)


def _rows(owner: Table, prefix: str, *, given: bool) -> Iterator[tuple[Cell, ...]]:
    for key in type(owner).model_fields:
        yield from _entry(owner, key, prefix, given=given)


def _entry(owner: Table, key: str, prefix: str, *, given: bool) -> Iterator[tuple[Cell, ...]]:
    """A list of tables has a line for each, and a line that describes their keys. The readers fill in empty lists."""
    value, said = getattr(owner, key), description(type(owner), key)
    given = given and key in owner.model_fields_set and value != ()
    origin = _GIVEN if given else _DEFAULT
    if isinstance(value, Table):
        yield from _rows(value, f"{prefix}{key}.", given=given)
    elif isinstance(value, tuple) and value and isinstance(value[0], Table):
        used = [name for name in type(value[0]).model_fields if any(_is_said(each, name) for each in value)]
        keys = "; ".join(f"{name}: {_lowered(description(type(value[0]), name))}" for name in used)
        for number, each in enumerate(value, 1):
            yield f"{said} ({keys})" if number == 1 else "Idem", f"{prefix}{key}[{number}]", _value(each), origin
    else:
        yield said, prefix + key, _value(value), origin


def _lowered(text: str) -> str:
    return text[0].lower() + text[1:] if text[1:2].islower() else text


def _is_said(owner: Table, key: str) -> bool:
    return getattr(owner, key) not in (None, "", ())


def _value(value: object) -> str:
    if isinstance(value, Table):
        keys = (key for key in type(value).model_fields if _is_said(value, key))
        return "; ".join(f"{key}\u00a0=\u00a0{_nested(getattr(value, key))}" for key in keys)
    if isinstance(value, tuple):
        return "; ".join(map(_nested, value)) or NOTHING
    if isinstance(value, bool):
        return "sim" if value else "não"
    if isinstance(value, float | int):
        return exact(value)
    return NOTHING if value is None else str(value)


def _nested(value: object) -> str:
    return f"({_value(value)})" if isinstance(value, Table | tuple) else _value(value)
