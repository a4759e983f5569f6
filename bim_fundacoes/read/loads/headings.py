"""The headings of a load table, and the unit that each one states."""

import difflib
import re
from collections.abc import Iterator
from functools import lru_cache

from bim_fundacoes.model.messages import Message, message
from bim_fundacoes.read.findings import quoted
from bim_fundacoes.read.names import folded, squeezed
from bim_fundacoes.read.table import TextTable
from bim_fundacoes.read.units import FORCE_KN, MOMENT_KNM, unit_after

_LABELS = {
    "column": "column|pilar|pilares|name|nome",
    "case": "case|caso|combination|combinacao",
    "action": "action|acao",
    "x_m": "xm",
    "y_m": "ym",
}
_COMPONENTS = {
    "n_kn": ("n|fz|carga", FORCE_KN),
    "mx_knm": ("mx", MOMENT_KNM),
    "my_knm": ("my", MOMENT_KNM),
    "hx_kn": ("hx|fx", FORCE_KN),
    "hy_kn": ("hy|fy", FORCE_KN),
}
COMPONENTS = tuple(_COMPONENTS)


def field_of(heading: str) -> str | None:
    """The field that a heading names. A force or a moment is recognised even if its unit is not."""
    for field, forms in _LABELS.items():
        if re.fullmatch(forms, squeezed(heading)):
            return field
    return next((field for field in _COMPONENTS if unit_after(heading, *_COMPONENTS[field]) is not None), None)


@lru_cache
def scale(field: str, heading: str) -> float | None:
    """kN or kN·m in one unit of this heading; None if it states no unit, or one that is not known."""
    return _COMPONENTS[field][1].get(unit_after(heading, *_COMPONENTS[field]) or "")


def heading_problems(table: TextTable) -> Iterator[Message]:
    """Headings with no usable unit, and unknown ones that may hold loads and so must not just be ignored."""
    for field, heading in table.headings.items():
        if field in _COMPONENTS and scale(field, heading) is None:
            yield message("loads_no_unit", file=table.file, heading=quoted(heading), example=field)
    known = {squeezed(field): field for field in (*_COMPONENTS, "case", "action") if field not in table.headings}
    for heading in table.ignored:
        if _is_torsion(heading):
            continue
        if near := difflib.get_close_matches(squeezed(heading), known, n=1, cutoff=0.75):
            yield message("loads_heading_misspelt", file=table.file, heading=quoted(heading), nearest=known[near[0]])
        elif re.search(r"(?<![a-z])(kn|tf|kgf)|^[mvq][xy]?\b(?!\W*[a-z])|^momento?\b", folded(heading)):
            yield message("loads_heading_unknown", file=table.file, heading=quoted(heading))


def has_torsion(table: TextTable) -> bool:
    """Whether the table has a moment about the vertical, which the design leaves out."""
    return any(map(_is_torsion, table.ignored))


def _is_torsion(heading: str) -> bool:
    return bool(re.match(r"m[zt](?![a-z])", folded(heading)))
