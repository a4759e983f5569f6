"""Properties of ours that the solid no longer agrees with."""

from collections.abc import Iterator, Mapping

from bim_fundacoes.model.geometry import BeamPlan, CollarPlan, Geometry
from bim_fundacoes.model.messages import Message, message

_SAME = 0.002  # properties are written to three decimals


def stale_properties(geometry: Geometry, said: Mapping[str, Mapping[str, object]]) -> Iterator[Message]:
    """`said` has each element's properties, by its name."""
    for name, measured in _measured(geometry):
        for key, value in measured.items():
            written = said[name].get(key)
            if isinstance(written, float) and isinstance(value, float):
                if abs(written - value) > _SAME:
                    yield message("drawn_stale", name, property=key, written=written, measured=round(value, 3))
            elif isinstance(written, str) and set(written.split(", ")) != set(str(value).split(", ")):
                yield message("drawn_stale", name, property=key, written=written, measured=value or "-")


def _measured(geometry: Geometry) -> Iterator[tuple[str, dict[str, float | str]]]:
    for pile in geometry.piles:
        sizes = {"Diameter_m": pile.diameter_m, "Length_m": pile.length_m, "CutOffLevel_m": pile.cutoff_m}
        yield pile.name, {**sizes, "ToeX_m": pile.toe_m[0], "ToeY_m": pile.toe_m[1], "Cap": pile.cap}
    for plan in (*geometry.carriers, *geometry.collars):
        own: dict[str, float | str] = {"TopLevel_m": plan.top_m, "Height_m": plan.height_m}
        if isinstance(plan, BeamPlan):
            own["Supports"] = ", ".join(plan.supports)
        if isinstance(plan, CollarPlan):
            own["Support"] = plan.support
        yield plan.name, own
