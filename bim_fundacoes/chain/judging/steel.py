"""The bars that a model holds, against those that `verify` finds each element to need.

A check that depends on the bars was made on the bars that `verify` chose, so it stands only if the model has those.
Otherwise the element fails where the model surely has too little, and its steel is not checked where it may not.
"""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass

import numpy as np
from scipy.sparse.csgraph import connected_components
from scipy.spatial import KDTree

from bim_fundacoes.model.bar import Bar, Role, bar_area_cm2
from bim_fundacoes.model.check import Check, numbers
from bim_fundacoes.model.design import Element, Pile
from bim_fundacoes.model.drawn import DrawnBars, Steel
from bim_fundacoes.model.messages import message
from bim_fundacoes.model.plane import Array, Frame

_SAME_M = 0.015  # two bars this close all along are the same bar (project rule)
_SAMPLES = np.linspace(0, 1, 12)
_STEP_DEG = 15.0
_STATIONS = (0.21, 0.49, 0.79)  # along a bar's longest leg, off the round fractions where bars end
_PARALLEL = 0.85
_ONE_BAND_M = 0.35  # between the bars of one band or mat
_ASIDE_M = 0.15  # a drawn bar this far from a band still counts in it

_FREE_OF_BARS = frozenset(
    """
    beam_ductility beam_not_deep beam_strut head_strut head_neck head_node head_bearing corbel_strut strap_relief
    cap_rigid cap_edge cap_depth cap_overhang cap_strut_angle cap_column_strut cap_pile_strut cap_column_node
    cap_pile_node cap_torsion cap_beam_ductility cap_perimeter cap_ceb_shear cap_ceb_corner cap_tied cap_one_rock
    cap_settlement cap_distortion collar_bearing collar_height collar_ledge
    pile_load pile_group pile_group_uplift pile_type pile_lateral_capacity pile_deflection pile_sway_stability
    pile_buckling pile_slenderness pile_soil_thrust pile_above_water pile_within_reach pile_within_logs pile_refusal
    pile_tip_soil rock_socket rock_proved rock_entry raked_type raked_settling raked_pushed raked_equilibrium
    footing_rigid footing_bay footing_rim footing_slope footing_plateau footing_equilibrium footing_compression
    footing_diagonal footing_machado footing_stress footing_contact footing_contact_design footing_contact_permanent
    footing_overturning footing_sliding footing_uplift footing_relief footing_settlement footing_distortion
    footing_side footing_depth footing_overlap footing_levels stub_height
    """.split()  # noqa: SIM905 - a list would take a line for each
)
OF_JOINTS = ("beam_joint", "cap_under_beams", "raked_bars_inside")
"""The checks that depend on the bars of several elements."""
OF_PLACING = ("bars_fit", *OF_JOINTS)
"""Their failure says that the bars chosen here clash, and nothing of other bars."""

_AREAS: dict[Role, tuple[str, ...]] = {
    "tie": ("cap_tie", "cap_beam_bending"),
    "mesh": ("cap_mesh", "cap_suspension"),
    "suspension": ("cap_suspension",),
    "top": ("cap_top_steel", "cap_top_tie", "beam_top_steel", "head_tie", "footing_top_x", "footing_top_y"),
    "bottom": ("beam_bottom_steel", "beam_compression_steel", "footing_bottom_x", "footing_bottom_y"),
    "skin": ("cap_skin", "beam_skin"),
    "stirrup": ("cap_stirrups", "cap_splitting", "beam_stirrups", "head_stirrups"),
    "hoop": ("cap_splitting", "head_hoops", "collar_splitting"),
}


def depends_on_bars(check: Check) -> bool:
    """Any check that is not known to be free of them does."""
    return check.code not in _FREE_OF_BARS and not (check.code == "pile_tension" and check.demand <= 0)


def holds_its_bars(element: Element, steel: Steel) -> bool:
    """Whether each bar that it needs is in the model, in its place."""
    needed = np.concatenate([_signatures(_placed(element, bar)) for bar in element.bars])
    drawn = [_signatures(each) for each in steel.bars]
    backwards = [_signatures(DrawnBars(each.diameter_mm, each.lines_m[:, ::-1])) for each in steel.bars]
    every = np.concatenate([*drawn, *backwards])
    apart_m, nearest = KDTree(every).query(needed, p=np.inf, distance_upper_bound=_SAME_M)
    return bool(np.isfinite(apart_m).all() and len(np.unique(nearest % (len(every) // 2))) == len(needed))


def shortage(element: Element, steel: Steel, checks: Sequence[Check]) -> Check | None:
    """The failure of the section that lacks most, if any does. `checks` are the element's own."""
    lacking, known = [], all(each.role for each in steel.bars)
    for role in dict.fromkeys(bar.role for bar in element.bars):
        ratios = [x.ratio for x in checks if x.code in _AREAS.get(role, ()) and x.ratio is not None]
        if not (ratios or known):
            continue
        used = min(max(ratios, default=1.0), 1.0)
        needed = [_placed(element, bar) for bar in element.bars if bar.role == role]
        drawn = [each for each in steel.bars if each.role in (role, "")]
        areas_cm2 = _hangers(checks, drawn) if role == "suspension" else _sections(needed, drawn)
        lacking += [(used, a, b, role) for a, b in areas_cm2 if round(used * a, 2) > round(b, 2)]
    if not lacking:
        return None
    used, chosen_cm2, drawn_cm2, role = max(lacking, key=lambda each: (each[3] in _AREAS, each[0] * each[1] - each[2]))
    return Check(
        code="steel_drawn",
        element=element.name,
        demand=round(used * chosen_cm2, 6),
        capacity=round(drawn_cm2, 6),
        unit="cm²",
        clause="project rule",
        formula="u·As,ver ≤ As,mod",
        values=numbers(u=used, as_ver_cm2=chosen_cm2),
        reason=message("drawn_steel_short", role=message(f"drawn_role_{role}")),
    )


def _hangers(checks: Sequence[Check], drawn: Sequence[DrawnBars]) -> list[tuple[float, float]]:
    """Suspension steel is asked of the whole cap, not of each face: the area that was chosen, and all that is drawn."""
    drawn_cm2 = sum(len(each.lines_m) * bar_area_cm2(each.diameter_mm) for each in drawn)
    return [(check.capacity, drawn_cm2) for check in checks if check.code == "cap_suspension"]


def _placed(element: Element, bar: Bar) -> DrawnBars:
    """In the coordinates of `Steel`."""
    frame, line_m = Frame() if isinstance(element, Pile) else element.frame, bar.centre_line_m(_STEP_DEG)
    return DrawnBars(bar.diameter_mm, frame.outward([place.outward(line_m) for place in bar.places]), bar.role)


def _signatures(bars: DrawnBars) -> Array:
    """For each copy, its diameter and a dozen points evenly along it."""
    lines_m = bars.lines_m
    along_m = np.r_[0, np.linalg.norm(np.diff(lines_m[0], axis=0), axis=1).cumsum()]
    at = np.interp(_SAMPLES * along_m[-1], along_m, np.arange(len(along_m)))
    before = np.minimum(at.astype(int), len(along_m) - 2)
    share = (at - before)[:, None]
    points_m = lines_m[:, before] * (1 - share) + lines_m[:, before + 1] * share
    return np.column_stack([points_m.reshape(len(lines_m), -1), np.full(len(lines_m), bars.diameter_mm / 20)])


@dataclass(frozen=True, eq=False)
class _Legs:
    """The straight pieces of some bars."""

    starts_m: Array
    steps_m: Array
    areas_cm2: Array

    @classmethod
    def of(cls, bars: Sequence[DrawnBars]) -> "_Legs":
        none = [np.empty((0, 3))]
        starts = np.concatenate(none + [each.lines_m[:, :-1].reshape(-1, 3) for each in bars])
        steps = np.concatenate(none + [np.diff(each.lines_m, axis=1).reshape(-1, 3) for each in bars])
        counts = [each.lines_m[:, 1:, 0].size for each in bars]
        return cls(starts, steps, np.repeat([bar_area_cm2(each.diameter_mm) for each in bars], counts))

    def through(self, at_m: Array, axes: Array) -> tuple[Array, Array]:
        """Where those that run along the first axis cross the plane of the other two, and their areas."""
        starts, steps = (self.starts_m - at_m) @ axes.T, self.steps_m @ axes.T
        along = np.abs(steps[:, 0]) > _PARALLEL * np.linalg.norm(steps, axis=1)
        cut = along & ((starts[:, 0] > 0) != (starts[:, 0] + steps[:, 0] > 0))
        return starts[cut, 1:] - steps[cut, 1:] * starts[cut, :1] / steps[cut, :1], self.areas_cm2[cut]


def _sections(needed: Sequence[DrawnBars], drawn: Sequence[DrawnBars]) -> Iterator[tuple[float, float]]:
    """Across each band of needed bars: their area, and that of the drawn bars in and beside the band."""
    there = _Legs.of(drawn)
    for group in (needed, *([each] for each in needed if len(needed) > 1)):
        here = _Legs.of(group)
        for at_m, axes in _planes(group):
            points_m, areas_cm2 = here.through(at_m, axes)
            others_m, others_cm2 = there.through(at_m, axes)
            near = np.linalg.norm(points_m[:, None] - points_m, axis=2) <= _ONE_BAND_M
            count, bands = connected_components(near, directed=False) if len(near) else (0, near)
            for own in (bands == k for k in range(count)):
                low_m, high_m = points_m[own].min(axis=0) - _ASIDE_M, points_m[own].max(axis=0) + _ASIDE_M
                inside = ((others_m >= low_m) & (others_m <= high_m)).all(axis=1)
                yield float(areas_cm2[own].sum()), float(others_cm2[inside].sum())


def _planes(bars: Sequence[DrawnBars]) -> Iterator[tuple[Array, Array]]:
    """Square to the longest leg of each bar, each plane once."""
    for each in bars:
        steps_m, seen = np.diff(each.lines_m, axis=1), set()
        longest = int(np.linalg.norm(steps_m[0], axis=1).round(4).argmax())
        for start_m, step_m in zip(each.lines_m[:, longest], steps_m[:, longest], strict=True):
            along = step_m / np.linalg.norm(step_m)
            for at_m in (start_m + share * step_m for share in _STATIONS):
                if (key := (*along.round(2), round(along @ (at_m - each.lines_m[0, 0]), 1))) not in seen:
                    seen.add(key)
                    side = np.cross(along, (0, 0, 1) if abs(along[2]) < _PARALLEL else (1, 0, 0))
                    side /= np.linalg.norm(side)
                    yield at_m, np.array([along, side, np.cross(along, side)])
