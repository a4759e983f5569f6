"""Every setting with its value, and whether the project gave it. settings.toml describes each in Portuguese."""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass

from bim_fundacoes.model.settings import Settings
from bim_fundacoes.model.site import Site
from bim_fundacoes.model.table import Table
from bim_fundacoes.write.report.blocks import Block, Cell, Grid, Heading, Paragraph, Toned
from bim_fundacoes.write.report.tables import DENSE_PT, table
from bim_fundacoes.write.report.texts import entries
from bim_fundacoes.write.report.words import NOTHING, exact

_GIVEN, _DEFAULT = Toned("informado", "strong"), "padrão"


@dataclass(frozen=True)
class _Setting:
    key: str
    description: str
    value: object
    origin: Cell

    @property
    def tables(self) -> list[Table]:
        return [each for each in self.value if isinstance(each, Table)] if isinstance(self.value, tuple) else []

    @property
    def shown(self) -> str:
        return "ver adiante" if self.tables else _value(self.value)


def description(kind: type[Table], key: str) -> str:
    """Raises KeyError for a setting that has none."""
    described = entries("settings")
    for each in kind.__mro__:
        if key in described.get(each.__name__, ()):
            return described[each.__name__][key]
    raise KeyError(f"{kind.__name__}.{key}")


def annex(site: Site) -> Iterator[Block]:
    yield Heading("Anexo A – Parâmetros de cálculo", numbered=False, new_page=True)
    yield Paragraph(
        "Todos os parâmetros, com as chaves do arquivo do projeto, mesmo os que não agem nesta obra. "
        "“Informado” é o valor que veio do projeto; “padrão” é o do programa, que o responsável técnico aceita ao "
        "assinar. Um traço indica valor ausente. A unidade é o final da chave."
    )
    rows: list[Sequence[Cell]] = []
    lists: list[Grid] = []
    for name, title, leaves in _sections(site):
        rows.append([f"{title} [{name}]"])
        for each in leaves:
            rows.append([each.description, each.key.removeprefix(f"{name}."), each.shown, each.origin])
            lists += [_listing(each)] if each.tables else []
    yield table("Parâmetros", ("Descrição", "Chave", "Valor", "Origem"), rows, "llll", size_pt=7)
    yield from lists


def _sections(site: Site) -> Iterator[tuple[str, str, list[_Setting]]]:
    """The name, the title and the keys of each table: those of the readers, and then those of the calculation."""
    for name, own in site.read_with:
        leaves = (_leaves(own, key, given=True, prefix=f"{name}.") for key in type(own).model_fields)
        yield name, entries("settings")["Inputs"][name], [each for found in leaves for each in found]
    for name in Settings.model_fields:
        yield name, description(Settings, name), list(_leaves(site.settings, name, given=True))


def _leaves(owner: Table, key: str, *, given: bool, prefix: str = "") -> Iterator[_Setting]:
    """An empty list is never given: the readers fill those in."""
    value = getattr(owner, key)
    given = given and key in owner.model_fields_set and value != ()
    if isinstance(value, Table):
        for inner in type(value).model_fields:
            yield from _leaves(value, inner, given=given, prefix=f"{prefix}{key}.")
    else:
        yield _Setting(prefix + key, description(type(owner), key), value, _GIVEN if given else _DEFAULT)


def _listing(setting: _Setting) -> Grid:
    """A list of tables, one to a line, without the keys that all of them leave out."""
    kind = type(setting.tables[0])
    keys = [key for key in kind.model_fields if any(_is_said(each, key) for each in setting.tables)]
    rows = [[_value(getattr(each, key)) for key in keys] for each in setting.tables]
    header = [f"{description(kind, key)}\n{key}" for key in keys]
    return table(f"{setting.description} [{setting.key}]", header, rows, "l" * len(keys), size_pt=DENSE_PT)


def _is_said(owner: Table, key: str) -> bool:
    return getattr(owner, key) not in (None, "", ())


def _value(value: object) -> str:
    if isinstance(value, Table):
        keys = (key for key in type(value).model_fields if _is_said(value, key))
        return "; ".join(f"{key} = {_nested(getattr(value, key))}" for key in keys)
    if isinstance(value, tuple):
        return "; ".join(map(_nested, value)) or NOTHING
    if isinstance(value, dict):
        return "; ".join(f"{key} = {_value(each)}" for key, each in value.items()) or NOTHING
    if isinstance(value, bool):
        return "sim" if value else "não"
    if isinstance(value, float | int):
        return exact(value)
    return NOTHING if value is None else str(value)


def _nested(value: object) -> str:
    return f"({_value(value)})" if isinstance(value, Table | tuple) else _value(value)
