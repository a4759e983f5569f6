"""The bars of an element: the centre lines and places that the IFC model has, and the call-outs of the drawings."""

from collections.abc import Hashable

from bim_fundacoes.model.bar import Bar, Role
from bim_fundacoes.write.bar_uses import use_of
from bim_fundacoes.write.drawings.lettering import decimal
from bim_fundacoes.write.drawings.pulled_out import call_out
from bim_fundacoes.write.viewer.records import Mark, Ref, Shared, Swatch
from bim_fundacoes.write.viewer.shapes import rounded_points

_ROLES: dict[Swatch, tuple[Role, ...]] = {
    Swatch("Principais e superiores", "#b3261e"): ("tie", "top", "bottom", "longitudinal"),
    Swatch("Estribos e suspensão", "#0072b2"): ("stirrup", "hoop", "suspension"),
    Swatch("Malha e pele", "#e69f00"): ("mesh", "skin"),
    Swatch("Arranques presumidos", "#333333"): ("starter",),
}
_RING_STEP_DEG = 18.0
STEEL = tuple(_ROLES)
_SWATCH_OF = {role: place for place, roles in enumerate(_ROLES.values()) for role in roles}


class Marks:
    """Works out each distinct bar once."""

    def __init__(self, shared: Shared) -> None:
        self._shared = shared
        self._cages: dict[tuple[Bar, ...], Ref] = {}
        self._lines: dict[Hashable, Ref] = {}

    def of(self, bars: tuple[Bar, ...]) -> Ref | None:
        if bars and bars not in self._cages:
            self._cages[bars] = self._shared.ref(tuple(map(self._mark, bars)))
        return self._cages.get(bars)

    def _mark(self, bar: Bar) -> Mark:
        key = bar.points_m, bar.bend_radius_m
        if key not in self._lines:
            self._lines[key] = self._shared.ref(
                rounded_points(bar.centre_line_m(_RING_STEP_DEG) if bar.ring else bar.centre_line_m())
            )
        places = self._shared.ref(rounded_points([(at.x_m, at.y_m, at.z_m, at.angle_rad) for at in bar.places], 5))
        texts = call_out(bar), use_of(bar), decimal(bar.mass_kg, 1)
        return Mark(self._lines[key], bar.diameter_mm, places, _SWATCH_OF[bar.role], *texts)
