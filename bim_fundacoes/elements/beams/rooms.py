"""The room in plan for a beam's bars. In a head the hoops are outermost, and all else stands inside them."""

from functools import lru_cache

import numpy as np
from shapely import LineString, Polygon, box

from bim_fundacoes.elements.beams.grid import Loop
from bim_fundacoes.elements.beams.loaded import LoadedBeam, LoadedHead
from bim_fundacoes.elements.shapes import bendable
from bim_fundacoes.methods.concrete.detailing import bend_radius_m
from bim_fundacoes.methods.concrete.materials import element_cover_m
from bim_fundacoes.model.plane import Array, Outline, as_outline, chords, inset, largest_part, round_down, strip_chords

_LEAST_LEDGE_M = 0.06
HOOP_END_M = 0.05  # from the inside of the hoops' ends to the last stirrup of a head


def caged_outline_m(beam: LoadedBeam, head: LoadedHead, hoop_mm: float) -> Outline:
    """The part of a head that its cage fills. One that is hardly wider than the span keeps the span's stirrups."""
    return _caged_outline_m(head.outline_m, beam.width_m / 2 + hoop_mm / 1000)


@lru_cache(maxsize=1024)
def _caged_outline_m(outline_m: Outline, half_m: float) -> Outline:
    shape = Polygon(outline_m)
    left_m, low_m, right_m, high_m = shape.bounds
    if not half_m < max(-low_m, high_m) < half_m + _LEAST_LEDGE_M:
        return outline_m
    return as_outline(largest_part(shape & box(left_m - 1, -half_m, right_m + 1, half_m)))


@lru_cache(maxsize=1024)
def hoop_line_m(outline_m: Outline, cover_m: float, hoop_mm: float) -> Array:
    """The corners of the centre line of a head's hoops, counter-clockwise."""
    return bendable(inset(outline_m, cover_m + hoop_mm / 2000), hoop_mm)


def inside_hoops_m(beam: LoadedBeam, head: LoadedHead, hoop_mm: float, clear_m: float = 0.0) -> Array:
    """The outline of what is at least `clear_m` inside the hoops, their bends included."""
    return _inside_m(caged_outline_m(beam, head, hoop_mm), element_cover_m(beam.settings.concrete), hoop_mm, clear_m)


@lru_cache(maxsize=4096)
def _inside_m(outline_m: Outline, cover_m: float, hoop_mm: float, clear_m: float) -> Array:
    line, radius_m = as_outline(hoop_line_m(outline_m, cover_m, hoop_mm)), bend_radius_m(hoop_mm, stirrup=True)
    rounded_m = radius_m - hoop_mm / 2000 - clear_m
    if rounded_m <= 0:
        return inset(line, hoop_mm / 2000 + clear_m)
    return np.array(as_outline(largest_part(Polygon(inset(line, radius_m)).buffer(rounded_m, 2))))


@lru_cache(maxsize=4096)
def body_core_m(body_m: Outline, depth_m: float) -> Array:
    return inset(body_m, depth_m)


def stirrup_rooms_m(beam: LoadedBeam, head: LoadedHead, hoop_mm: float, stations_m: list[float]) -> list[Loop]:
    """The room for a head's stirrups at these values of x; NaN where there is none."""
    inside = inside_hoops_m(beam, head, hoop_mm)
    return [(low, high) for low, high in strip_chords(inside[:, ::-1], stations_m, 0.02).round(4).tolist()]


def head_reach_m(beam: LoadedBeam, head: LoadedHead, hoop_mm: float) -> tuple[float, float]:
    """The x of the first stirrup of a head, at its tip, and of the last one."""
    xs = inside_hoops_m(beam, head, hoop_mm)[:, 0]
    tip_m, root_m = (float(xs.min()), float(xs.max()))[:: head.sign]
    return tip_m + head.sign * HOOP_END_M, root_m - head.sign * HOOP_END_M


def core_half_m(beam: LoadedBeam, hoop_mm: float) -> float:
    """Half the width of the span's stirrups. Their bars must also pass inside the heads' hoops, and inside the lot."""
    half_m = _span_half_m(beam.body_m, beam.faces_m, beam.width_m) - element_cover_m(beam.settings.concrete)
    for head in beam.heads:
        ((low_m, high_m),) = stirrup_rooms_m(beam, head, hoop_mm, [head_reach_m(beam, head, hoop_mm)[1]])
        half_m = min(half_m, -low_m, high_m) if high_m > low_m else 0.0
    return max(round_down(half_m + 1e-4, 0.005), 0.03)


@lru_cache(maxsize=1024)
def _span_half_m(body_m: Outline, faces_m: tuple[float, float], width_m: float) -> float:
    inward_m = min(width_m / 2, (faces_m[1] - faces_m[0]) / 2)
    axis = LineString([(faces_m[0] + inward_m, 0), (faces_m[1] - inward_m, 0)])
    return min(width_m / 2, Polygon(body_m).exterior.distance(axis))


def stops_m(beam: LoadedBeam, offsets_m: Array, bar_mm: float, hoop_mm: float) -> Array:
    """For bars at these offsets, the x that their two ends may reach, outside measure. Mid-span, with no room."""
    cover_m, middle_m, radius_m = element_cover_m(beam.settings.concrete), sum(beam.faces_m) / 2, bar_mm / 2000
    stops = chords(body_core_m(beam.body_m, cover_m + radius_m), offsets_m, middle_m)
    for head in beam.heads:
        end = (1 - head.sign) // 2
        inside = chords(inside_hoops_m(beam, head, hoop_mm, radius_m), offsets_m, beam.faces_m[end])
        stops[:, end] = head.sign * np.maximum(head.sign * stops[:, end], head.sign * inside[:, end])
    found: Array = np.nan_to_num(stops + np.array([-radius_m, radius_m]), nan=middle_m)
    return found
