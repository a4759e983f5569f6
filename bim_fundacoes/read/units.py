"""The units that a table's heading may state."""

import re
from collections.abc import Mapping

from bim_fundacoes.model.units import KN_PER_TF
from bim_fundacoes.read.names import folded, squeezed

FORCE_KN = {"kn": 1.0, "tf": KN_PER_TF, "t": KN_PER_TF, "kgf": KN_PER_TF / 1000}
MOMENT_KNM = {force + arm: kn * metres for force, kn in FORCE_KN.items() for arm, metres in (("m", 1.0), ("cm", 0.01))}
LENGTH_M = {"m": 1.0, "cm": 1e-2, "mm": 1e-3}
AREA_M2 = {f"{unit}2": metres**2 for unit, metres in LENGTH_M.items()}
INERTIA_M4 = {f"{unit}4": metres**4 for unit, metres in LENGTH_M.items()}
STRESS_MPA = {"mpa": 1.0, "gpa": 1000.0}
_UNITS = {*FORCE_KN, *MOMENT_KNM, *LENGTH_M, *AREA_M2, *INERTIA_M4, *STRESS_MPA}


def is_unit(cell: str) -> bool:
    """Whether a cell holds a unit and nothing else, as `(tf.m)` does."""
    return squeezed(cell) in _UNITS


def with_unit(heading: str, unit: str) -> str:
    """`Carga` over `tf` is `Carga (tf)`, but `size_m` over `m` must not become millimetres."""
    stated = re.split(r"[\s_(\[]+", heading.strip(")] "))
    repeated = any(squeezed("".join(stated[start:])) == squeezed(unit) for start in range(1, len(stated)))
    return heading if repeated else f"{heading} ({unit.strip('()[] ')})"


def unit_after(heading: str, symbols: str, units: Mapping[str, float]) -> str | None:
    """What follows one of the `symbols` (a pattern) in the heading, or None if it has another symbol."""
    if twice := re.fullmatch(r"(.+?) ?[(\[]([^()\[\]]+)[)\]]", heading):
        heading = with_unit(twice[1], twice[2])
    if apart := re.fullmatch(rf"(?:{symbols})(?:[\s_(\[,]+(.*))?", folded(heading)):
        return squeezed(apart[1] or "")
    joined = re.fullmatch(rf"(?:{symbols})({'|'.join(units)})", squeezed(heading))
    return joined[1] if joined else None
