"""A borehole's position, level, water and end, from whatever the files say of them."""

import math
import re
from collections.abc import Sequence
from dataclasses import dataclass

from bim_fundacoes.model.messages import message
from bim_fundacoes.model.plane import XY
from bim_fundacoes.model.site import Reading
from bim_fundacoes.model.soil_settings import BoreholeFacts
from bim_fundacoes.model.table import FARTHEST_M
from bim_fundacoes.read.cells import StoredDate
from bim_fundacoes.read.findings import Findings, listed, quoted
from bim_fundacoes.read.names import folded
from bim_fundacoes.read.numbers import number, small_number
from bim_fundacoes.read.spt.depths import depth_m
from bim_fundacoes.read.spt.draft import Draft, Said
from bim_fundacoes.read.spt.form import DRY

_LARGEST_M = {"x_m": FARTHEST_M, "y_m": FARTHEST_M, "mouth_m": 1e4, "level": 1e4}
_DEEPEST_WATER_M = 1000
_LEAST_MAP_M = 1000  # smaller coordinates are degrees, or local ones


@dataclass(frozen=True)
class Log:
    """The readings of one borehole, and what the files say of it.

    `level_m` is its mouth (cota) above the site's `datum`, and `map_m` its easting and northing: neither is in the
    model's axes, as `facts` are. `end` is why the hole ended, in the driller's words.
    """

    facts: BoreholeFacts
    readings: tuple[Reading, ...]
    level_m: float | None = None
    datum: str = ""
    map_m: XY | None = None
    end: str = ""


def log_of(draft: Draft, readings: tuple[Reading, ...], found: Findings) -> Log:
    """The log, with the facts of its draft."""
    said = {field: [each for each in statements if each.value] for field, statements in draft.facts.items()}
    for field in ("level", "water_depth_m"):
        if draft.facts[field] and not said[field]:
            label = draft.facts[field][0]
            found.warnings.append(
                message("spt_fact_unread", at=label.at, label=quoted(label.heading), borehole=draft.name)
            )
    _check_lone_level(draft, said.get("level", []), found)
    x_m, y_m, mouth_m, level_m = (_only_value(draft, field, said.get(field, []), found) for field in _LARGEST_M)
    water_m = _water_m(draft, said.get("water_depth_m", []), found)
    dry = water_m == math.inf
    facts = BoreholeFacts(
        name=draft.name, x_m=x_m, y_m=y_m, mouth_m=mouth_m, water_depth_m=None if dry else water_m, dry=dry
    )
    datums = [each.value for each in said.get("datum", [])]
    datums += [datum[1] for each in said.get("level", []) if (datum := re.search(r"\((.+)\)", each.value))]
    end = max(
        (each.value for each in said.get("end", [])),
        key=lambda text: ("impenetr" in folded(text), len(text)),
        default="",
    )
    map_m = _map_m(draft, said.get("east", []), said.get("north", []), found)
    return Log(facts, readings, level_m, datums[0] if datums else "", map_m, str(end))


def _check_lone_level(draft: Draft, said: Sequence[Said], found: Findings) -> None:
    """One level part of the way down a log may be the mouth's, or that of its own row."""
    if len(said) == 1 and depth_m(said[0].depth) and draft.rows and said[0].at != draft.rows[0].at:
        found.problems.append(message("spt_level_unclear", at=said[0].at, value=quoted(said[0].value)))


def _metres(cell: str) -> float | None:
    """A lone mark is the decimal one; thousands may be grouped where that is plain, as in `7.394.000,25`."""
    if isinstance(cell, StoredDate):
        return None
    text = re.sub(r"(?i)(?<=\d) ?(?:m|metros)?(?: em [\d/.-]+| ?\([^()]*\))?$", "", cell)
    text = re.sub(r"^([-+−–]) ", r"\1", text)
    return next((each for each in (small_number(text), number(text, ","), number(text, ".")) if each is not None), None)


def _only_value(draft: Draft, field: str, said: Sequence[Said], found: Findings) -> float | None:
    if not said:
        return None
    values = {_metres(each.value) for each in said}
    if field == "level" and len(values) > 1:
        values = set(map(_mouth_above, said))
    value, *others = values
    if value is not None and not others and abs(value) <= _LARGEST_M[field]:
        return value
    code = "spt_bad_position" if field in ("x_m", "y_m") else "spt_bad_mouth"
    cells, heading = listed(list(dict.fromkeys(quoted(each.value) for each in said))), quoted(said[0].heading)
    found.problems.append(message(code, file=draft.file, borehole=draft.name, values=cells, heading=heading))
    return None


def _mouth_above(said: Said) -> float | None:
    """A column of levels may give that of each test."""
    level_m, below_m = _metres(said.value), depth_m(said.depth or "0")
    return None if level_m is None or below_m is None else round(level_m + below_m, 3)


def _water_m(draft: Draft, said: Sequence[Said], found: Findings) -> float | None:
    """The shallowest reading (project rule); infinite in a dry hole."""
    cells = {each.value: each for each in reversed(said)}
    depths_m = set()
    for cell, each in reversed(cells.items()):
        water_m = math.inf if re.fullmatch(rf"(?:furo )?(?:{DRY})\.?", folded(cell)) else _metres(cell)
        if water_m is None or water_m < 0 or _DEEPEST_WATER_M < water_m < math.inf:
            found.problems.append(
                message("spt_bad_water", at=each.at, value=quoted(cell), heading=quoted(each.heading))
            )
        else:
            depths_m.add(water_m)
    if len(depths_m) > 1:
        values = listed([quoted(cell) for cell in reversed(cells)])
        found.warnings.append(message("spt_water_shallowest", file=draft.file, borehole=draft.name, values=values))
    return min(depths_m, default=None)


def _map_m(draft: Draft, easts: Sequence[Said], norths: Sequence[Said], found: Findings) -> XY | None:
    """A position that cannot be used is left out, which leaves the borehole counting under every column."""
    if not easts and not norths:
        return None
    values = [value for said in (easts, norths) for value in {_metres(each.value) for each in said}]
    usable = [value for value in values if value is not None and _LEAST_MAP_M < abs(value) < FARTHEST_M]
    if easts and norths and len(values) == len(usable) == 2:
        return usable[0], usable[1]
    cells = listed(list(dict.fromkeys(quoted(each.value) for each in (*easts, *norths))))
    found.warnings.append(message("spt_position_unread", file=draft.file, borehole=draft.name, values=cells))
    return None
