"""From a table's own signs and axes to ours, and what its wind cases reveal of them. Thresholds are project rules."""

import math
from collections.abc import Sequence
from dataclasses import replace

import numpy as np

from bim_fundacoes.model.messages import Message, message
from bim_fundacoes.model.plane import Array, as_outline, turned
from bim_fundacoes.model.site import Load
from bim_fundacoes.read.findings import Findings, listed, quoted, suggestion
from bim_fundacoes.read.loads.case_names import direction_deg
from bim_fundacoes.read.loads.keys import Loads
from bim_fundacoes.read.loads.records import COMPONENTS, SYMBOLS, Entry, LoadTable
from bim_fundacoes.read.names import name_key

Convention = tuple[str, ...]
"""The table's values that give N, Mx, My, Hx and Hy."""

_OURS: Convention = SYMBOLS
_CYPECAD = ("N", "-My", "Mx", "Hx", "Hy")  # its Mx goes with Qx
_UNSTATED = ("eberick_forces", "eberick_drawing")
_ACROSS = 0.35  # a column's shear across the winds over that along them, beyond which its axes may be turned


def oriented(table: LoadTable, keys: Loads | None, found: Findings) -> LoadTable:
    """The table in our signs and the model's axes, with a question for what neither it nor the project settles."""
    declared, axes = (keys.components, keys.axes) if keys else ((), None)
    bare = tuple(each.lstrip("-") for each in declared)
    if declared and (*bare[:1], *sorted(bare[1:3]), *sorted(bare[3:])) != _OURS:
        found.problems.append(message("loads_bad_components", value=_shown(declared)))
        return table
    convention = declared or (_CYPECAD if table.layout == "cypecad" else _OURS)
    entries = [_converted(entry, convention) for entry in table.entries] if convention != _OURS else table.entries
    table = replace(table, entries=tuple(entries))
    table = _with_angles(table, keys, found)
    has_angles = any(entry.angle_deg is not None for entry in table.entries)
    if axes is None and has_angles and (table.layout == "cypecad" or (keys and keys.angles_deg)):
        axes = "local"
    questions = []
    if axes == "local":
        if lacking := [entry.name for entry in table.entries if entry.angle_deg is None and _has_direction(entry)]:
            questions.append(message("loads_angles_missing", file=table.file, names=listed(lacking)))
        table = replace(table, entries=tuple(_turned(table, entry, entry.angle_deg or 0.0) for entry in table.entries))
    questions += _signs(table, convention, bool(declared), found)
    questions += _frames(table, axes is not None, found)
    table = replace(table, questions=(*table.questions, *questions))
    return _in_model_axes(table, keys.turn_deg) if keys and keys.turn_deg else table


def forces(loads: Sequence[Load]) -> Array:
    """A row (N, Mx, My, Hx, Hy) for each load."""
    return np.array([[getattr(load, each) for each in COMPONENTS] for load in loads], dtype=float).reshape(-1, 5)


def _pairing(table: LoadTable) -> tuple[Convention, bool]:
    """The convention under which shears and moments pair as at the foot of a column, and whether that is beyond doubt.

    A push towards +x from above comes with +My, and one towards +y with -Mx. The winds alone are used, if any.
    """
    winds = {case for case, action in table.actions.items() if action == "W"}
    loads = [(case, load) for entry in table.entries for case, load in entry.cases.items()]
    if not forces([load for _, load in loads])[:, 1:3].any():
        return _OURS, True
    if table.kind == "envelope":
        return _OURS, False
    _, mx, my, hx, hy = forces([load for case, load in loads if case in winds or not winds]).T
    paired, swapped = np.abs(hx * my).sum() + np.abs(hy * mx).sum(), np.abs(hx * mx).sum() + np.abs(hy * my).sum()
    products = {"My": -hy * my, "Mx": hx * mx} if swapped > 2 * paired else {"Mx": -hy * mx, "My": hx * my}
    clear = {name: abs(each.sum()) > 0.5 * np.abs(each).sum() for name, each in products.items()}
    moments = [f"-{name}" if clear[name] and each.sum() < 0 else name for name, each in products.items()]
    return ("N", *moments, "Hx", "Hy"), all(clear.values()) and max(paired, swapped) > 2 * min(paired, swapped)


def _signs(table: LoadTable, convention: Convention, declared: bool, found: Findings) -> list[Message]:
    """A layout that does not state its convention must show ours, or have it declared. Any other gets a warning."""
    likely, sure = _pairing(table)
    if _against_the_wind(table):
        likely = _composed(likely, ("N", "-Mx", "-My", "-Hx", "-Hy"))
    remedy = _shown(_composed(convention, likely))
    if table.layout in _UNSTATED and not declared:
        if not sure:
            return [message("loads_convention_unknown", file=table.file, components=_shown(_OURS))]
        if likely != _OURS:
            return [message("loads_convention_other", file=table.file, components=remedy)]
    elif likely != _OURS:
        code = "loads_axes_swapped" if "My" in likely[1] else "loads_moment_sign"
        found.warnings.append(
            message("loads_against_wind" if "-" in likely[3] else code, file=table.file, components=remedy)
        )
    return []


def _frames(table: LoadTable, declared: bool, found: Findings) -> list[Message]:
    """Where the axes may be each column's own, the winds must show that none is turned."""
    names = [entry.name for entry in table.entries if _has_direction(entry)]
    if table.layout not in (*_UNSTATED, "cypecad") or not names:
        return []
    sign = -1 if _against_the_wind(table) else 1
    shears = {entry.name: _along_and_across(table, entry) for entry in table.entries}
    largest = max(abs(along) + across for along, across in shears.values())
    askew = [name for name, (along, across) in shears.items() if across > _ACROSS * sign * along + 0.002 * largest]
    if declared:
        crosswise = [name for name in askew if shears[name][1] > 1.5 * sign * shears[name][0]]
        if crosswise:
            found.warnings.append(message("loads_shears_askew", file=table.file, names=listed(crosswise)))
    elif askew:
        return [message("loads_axes_askew", file=table.file, names=listed(askew))]
    elif not largest:
        return [message("loads_axes_unknown", file=table.file)]
    else:
        found.warnings.append(message("loads_axes_by_wind", file=table.file))
    return []


def _along_and_across(table: LoadTable, entry: Entry) -> tuple[float, float]:
    """A column's shear along the winds whose names give their direction, and its size across them."""
    along = across = 0.0
    for case, action in table.actions.items():
        if action == "W" and case in entry.cases and (towards_deg := direction_deg(case)) is not None:
            load = entry.cases[case]
            with_wind, aside = turned([load.hx_kn, load.hy_kn], -math.radians(towards_deg))
            along, across = along + with_wind, across + abs(aside)
    return along, across


def _against_the_wind(table: LoadTable) -> bool:
    """Whether the shears are the ground's reactions."""
    along, across = np.sum([_along_and_across(table, entry) for entry in table.entries], axis=0)
    return bool(along < -across)


def _has_direction(entry: Entry) -> bool:
    return any(getattr(load, each) for load in entry.cases.values() for each in COMPONENTS[1:])


def _with_angles(table: LoadTable, keys: Loads | None, found: Findings) -> LoadTable:
    """`loads.angles_deg` over the table's own. Once it names any column, the others that have none are at 0."""
    if not keys or not keys.angles_deg:
        return table
    names = [entry.name for entry in table.entries]
    known = set(map(name_key, names))
    found.problems += [
        message("loads_angle_unknown", name=quoted(name), file=table.file, suggestion=suggestion(name, names))
        for name in keys.angles_deg
        if name_key(name) not in known
    ]
    angles = {name_key(name): angle for name, angle in keys.angles_deg.items()}
    entries = (
        replace(each, angle_deg=angles.get(name_key(each.name), each.angle_deg or 0.0)) for each in table.entries
    )
    return replace(table, entries=tuple(entries))


def _composed(first: Convention, then: Convention) -> Convention:
    taken = (("-" if each.startswith("-") else "") + first[_OURS.index(each.lstrip("-"))] for each in then)
    return tuple(each.replace("--", "") for each in taken)


def _shown(convention: Convention) -> str:
    return f"[{', '.join(map(quoted, convention))}]"


def _converted(entry: Entry, convention: Convention) -> Entry:
    signs = [-1.0 if each.startswith("-") else 1.0 for each in convention]
    return _holding(
        entry, forces([*entry.cases.values()])[:, [_OURS.index(each.lstrip("-")) for each in convention]] * signs
    )


def _turned(table: LoadTable, entry: Entry, angle_deg: float) -> Entry:
    """An envelope becomes the one that holds it, turned."""
    rows, angle_rad = forces([*entry.cases.values()]), math.radians(angle_deg)
    for pair in (slice(1, 3), slice(3, 5)):
        if table.kind == "envelope":
            reach = np.abs(turned(np.diag(np.abs(rows[:, pair]).max(axis=0)), angle_rad)).sum(axis=0)
            rows[:, pair] = [reach, -reach]
        else:
            rows[:, pair] = turned(rows[:, pair], angle_rad)
    return _holding(entry, rows)


def _holding(entry: Entry, rows: Array) -> Entry:
    values = (rows.round(9) + 0.0).tolist()
    return replace(entry, cases={case: Load(case, *row) for case, row in zip(entry.cases, values, strict=True)})


def _in_model_axes(table: LoadTable, turn_deg: float) -> LoadTable:
    entries, angle_rad = [], math.radians(turn_deg)
    for entry in table.entries:
        entries.append(moved := _turned(table, entry, turn_deg))
        if entry.position_m:
            (moved.position_m,) = as_outline(turned([entry.position_m], angle_rad))
        if entry.section:
            moved.section = replace(entry.section, outline_m=as_outline(turned(entry.section.outline_m, angle_rad)))
    return replace(table, entries=tuple(entries), turn_deg=turn_deg)
