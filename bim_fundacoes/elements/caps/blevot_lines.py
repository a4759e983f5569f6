"""The lines of a check's formula that give Blévot's arms and ties. See docs/checks.md."""

from functools import cache

from bim_fundacoes.methods.concrete import blevot
from bim_fundacoes.model.cap_settings import Arrangement, ColumnSide

STEEPEST = f"{blevot.STEEPEST_DEG:g}°"
_THRUST = "H = Rd·r/db"


@cache
def arm_lines(name: blevot.Name, side: ColumnSide) -> tuple[str, ...]:
    """Those of `Layout.arms_m`."""
    a = "a = √(ax·ay)" if side == "equivalent_square" else "a = min(ax, ay)"
    if blevot.Layout(name, 0.0, 0.0).ring:
        return "r = re − 0.3·a" if name == "3" else "r = re − a/4", a
    ax, ay, sides = ("ax", "ay", ()) if side == "real" else ("a", "a", (a,))
    if name == "2":
        return f"r = lx/2 − {ax}/4", *sides
    return "r = √(rx² + ry²)", f"rx = lx/2 − {ax}/4", f"ry = ly/2 − {ay}/4", *sides


def tie_lines(layout: blevot.Layout, arrangement: Arrangement, axis: int | None) -> tuple[str, ...]:
    """Those of `blevot.bands`, for a side along `axis` or, with None, a radial band."""
    if axis is None:
        return "Tb = (1 − α)·H", _THRUST
    if layout.name == "2":
        return "Tb = k2·H", _THRUST
    share, x = "α·" * (arrangement != "sides"), "xy"[axis]
    if layout.ring:
        return f"Tb = {share}H·re/l", _THRUST
    if arrangement == "sides+radial":
        return f"Tb = max(α·Rd·r{x}/db, Rd·r{x}/db − (1 − α)·H·l{x}/√(lx² + ly²))", _THRUST
    return (f"Tb = {share}Rd·r{x}/db",)
