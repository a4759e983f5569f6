"""How the columns' loads reach the piles of a whole site, through its straps, ties and caps."""

from collections import defaultdict
from collections.abc import Callable
from dataclasses import dataclass

import numpy as np
import shapely
from shapely import Polygon

from bim_fundacoes.elements.beams.loaded import Force
from bim_fundacoes.elements.lateral.flexure import head_fixity
from bim_fundacoes.elements.piling import Piling
from bim_fundacoes.elements.seat import Seat, area_moments
from bim_fundacoes.layout import joints
from bim_fundacoes.layout.beam_loads import BeamLoads, reliefs
from bim_fundacoes.layout.cap_loads import CapLoads, Swing, point_swing
from bim_fundacoes.layout.cases import cap_weights_kn, concurrent
from bim_fundacoes.layout.collars import seats_on
from bim_fundacoes.layout.holding import needs_ties, restraint
from bim_fundacoes.layout.raked_loads import upright, with_rakes
from bim_fundacoes.methods.concrete.materials import CONCRETE_KN_M3
from bim_fundacoes.methods.loads.factors import GAMMA_F
from bim_fundacoes.model.geometry import BeamPlan, CapPlan, Geometry, PilePlan
from bim_fundacoes.model.plane import Array, rounded_outline, turned
from bim_fundacoes.model.site import Column, Site

_PASSES = 3  # a beam's end shear adds to the load whose eccentricity it ties; each pass gains a factor of e/L
_NOTHING_KN = 1e-4
End = tuple[BeamLoads, int]


@dataclass(frozen=True)
class LoadPath:
    """By element name. `restraints` has the caps that need ties, with how well their beams hold them."""

    caps: dict[str, CapLoads]
    beams: dict[str, BeamLoads]
    restraints: dict[str, float]

    def join(self, size: Callable[[BeamLoads], BeamPlan] | None = None) -> None:
        """Gives a level to the bars of each beam, and to the top steel of each cap. See `joints.join`."""
        for name, joint in joints.join(self.beams.values(), size).items():
            self.caps[name].top_drop_m, self.caps[name].beam_bars_m = joint


def load_path(piling: Piling, geometry: Geometry, *, design: bool) -> LoadPath:
    """Under the design combinations, or the service ones."""
    site, factor = piling.site, GAMMA_F if design else 1.0
    columns, plans = {column.name: column for column in site.columns}, {cap.name: cap for cap in geometry.caps}
    built = geometry.piles_by_cap()
    piles = {name: upright(own) for name, own in built.items()}
    beams, ends = {}, defaultdict(list)
    for plan in geometry.beams:
        a, b = plan.supports
        beams[plan.name] = beam = BeamLoads(
            plan=plan,
            caps=(plans[a], plans[b]),
            piles=(piles[a], piles[b]),
            cases={
                plan.supports.index(head.cap): concurrent([columns[name] for name in head.columns], design=design)
                for head in plan.heads
            },
            far_load_kn=far_load_kn(plan, [columns[name] for name in plans[b].columns], design=design),
            factor=factor,
            settings=site.settings,
        )
        ends[a].append((beam, 0))
        ends[b].append((beam, 1))
    caps = {}
    for name, cap in plans.items():
        head = next(((beam, end) for beam, end in ends[name] if end in beam.cases), None)
        if head:
            cases = head[0].cases[head[1]]
            seats, base, shears = _under_head(cap, piles[name], *head)
        else:
            cases = concurrent([columns[each] for each in cap.columns], design=design)
            seats = seats_on(cap, cases.columns, (x for x in geometry.collars if x.support == name))
            base, shears = cases.at_columns(cap.frame, piles[name][0].cutoff_m), cases.shears(cap.frame)
        loads = CapLoads(
            plan=cap,
            piles=piles[name],
            size=piling.size_of(piles[name][0]),
            zone=piling.zone(cases.columns),
            directions=_directions(cap, ends[name]),
            cases=cases,
            seats=seats,
            base=base,
            shears=shears,
            sways_kn=[_sway_kn(cap, beam, 1 - end) for beam, end in ends[name] if 1 - end in beam.cases],
            lifted_by=[beam.plan for beam, end in ends[name] if beam.lift_kn(end) > _NOTHING_KN],
        )
        caps[name] = loads = with_rakes(loads, built[name])
        loads.swings = [_weight(site, loads), *_collar_weights(loads), *_from_beams(loads, ends[name])]
        _fix_heads(loads, piling, factor)
    _tie(caps, ends)
    for beam in beams.values():
        beam.cap_pull = max((_pull(caps[name], beam) for name in beam.plan.supports), key=lambda force: force.value)
    restraints = {
        name: float(restraint(cap.group.free, cap.directions).min())
        for name, cap in caps.items()
        if len(cap.group.free) and needs_ties(cap.size, site.settings.beams)
    }
    return LoadPath(caps, beams, restraints)


def far_load_kn(plan: BeamPlan, columns: list[Column], *, design: bool) -> float | None:
    """The least load of those columns that stand on a strap's far end; None if none does."""
    standing = [each for each in columns if plan.heads and shapely.intersects_xy(Polygon(each.outline_m), *plan.end_m)]
    return float(concurrent(standing, design=design).forces[..., 0].sum(axis=1).min()) if standing else None


def _under_head(
    cap: CapPlan, piles: tuple[PilePlan, ...], beam: BeamLoads, end: int
) -> tuple[tuple[Seat, ...], Array, Array]:
    """The seat, its wrenches and the shears.

    The strap bears over the centroid of the piles, on a patch one diameter long, and brings its torsion.
    """
    turn_rad = beam.plan.frame.angle_rad - cap.angle_rad
    width_m = next(head.width_m for head in beam.plan.heads if head.cap == cap.name)
    corners = np.array([(-1, -1), (1, -1), (1, 1), (-1, 1)]) * [piles[0].diameter_m / 2, width_m / 2]
    patch, centre = turned(corners, turn_rad), beam.support_in_cap(end)
    outline = cap.frame.inward(cap.outline_m)
    room = np.minimum(centre - outline.min(axis=0), outline.max(axis=0) - centre)
    seat = Seat(rounded_outline(centre + patch * np.minimum(1, room / np.abs(patch).max(axis=0))), cast_in=True)
    across = turned(np.array([0.0, 1.0]), turn_rad)
    base = np.column_stack([beam.strap(end).divisa_kn, beam.tip(end)[:, 2:] * across])[:, None]
    forces_kn = beam.cases[end].shears(cap.frame)[:, :2] + beam.levered_kn(end)[:, None] * across
    return (seat,), base, np.pad(forces_kn, ((0, 0), (0, 1)))


def _sway_kn(cap: CapPlan, beam: BeamLoads, head: int) -> Array:
    """What a horizontal force on a strap's head levers onto the cap at its other end."""
    largest_kn = np.abs(beam.levered_kn(head)).max()
    return turned(np.array([0.0, largest_kn]), beam.plan.frame.angle_rad - cap.angle_rad)


def _weight(site: Site, cap: CapLoads) -> Swing:
    plan = cap.plan
    area_m2, centroid, _ = area_moments(rounded_outline(plan.frame.inward(plan.outline_m)))
    sunk_m = min((seat.step_m for seat in cap.seats if seat.section_m), default=0.0)
    light_kn, heavy_kn = cap_weights_kn(
        site, cap.cases.columns, area_m2=area_m2, height_m=plan.height_m, top_m=plan.top_m, sunk_m=sunk_m
    )
    return Swing(np.array([1.0, *centroid]), light_kn, heavy_kn * cap.cases.weight_factors)


def _collar_weights(cap: CapLoads) -> list[Swing]:
    """They never count as favourable."""
    collars = [(area_moments(seat.outline_m), seat.step_m) for seat in cap.seats if seat.section_m]
    return [
        Swing(np.array([1.0, *at_m]), 0.0, CONCRETE_KN_M3 * area_m2 * height_m * cap.cases.weight_factors, at_m)
        for (area_m2, at_m, _), height_m in collars
    ]


def _from_beams(cap: CapLoads, ends: list[End]) -> list[Swing]:
    """The beams' weights, which never count as favourable, and the relief from the head at a strap's other end."""
    swings = []
    for beam, end in ends:
        share_kn = beam.weight_shares_kn()[end]
        swings.append(point_swing(beam.support_in_cap(end), min(share_kn, 0.0), max(share_kn, 0.0)))
    for each in reliefs(float(cap.total[:, 0].min()), ends):
        swings.append(point_swing(each.beam.support_in_cap(each.end), -each.largest_kn, -each.credit_kn))
    return swings


def _fix_heads(cap: CapLoads, piling: Piling, factor: float) -> None:
    """Adds the moments of fixed pile heads, which the group takes as push and pull. The heads may also be free."""
    pile = cap.piles[0]
    for k, (axis, hold) in enumerate(zip(cap.holding.axes, cap.holding.holds, strict=True)):
        along_kn, sway_kn = cap.shears[:, :2] @ axis, cap.sway_kn[k]
        sheared = np.abs(along_kn).max() + sway_kn > _NOTHING_KN
        if hold.spacing_m and (sheared or cap.zone.surcharge_kpa):
            fixity = head_fixity(
                cap.size,
                piling,
                cap.zone,
                cutoff_m=pile.cutoff_m,
                length_m=pile.length_m,
                hold=hold,
                held_at_m=cap.plan.top_m - pile.cutoff_m,
                n_kn=float(cap.vertical_kn()[1].max()) / len(cap.piles),
                drag_kn=factor * piling.bearing(pile, cap.zone).drag_kn,
            )
            cap.thrust_knm[k] = factor * len(cap.piles) * fixity.thrust_knm * axis
            low_kn, high_kn = along_kn.clip(max=0) - sway_kn, along_kn.clip(min=0) + sway_kn
            cap.swings += [Swing(np.array([0.0, *(fixity.lever_m * axis)]), low_kn, high_kn)] * int(sheared)


def _pull(cap: CapLoads, beam: BeamLoads) -> Force:
    """The axial force that a cap may hand to a beam: its horizontal force along it, though its piles take that too."""
    along = turned(np.array([1.0, 0.0]), beam.plan.frame.angle_rad - cap.plan.angle_rad)
    share = beam.settings.beams.tie_axial_share * (not beam.cases)
    forces_kn = np.maximum(np.abs(cap.shears[:, :2] @ along), share * np.abs(cap.total[:, 0])).round(3)
    return Force(float(forces_kn.max()), cap.cases.names[forces_kn.argmax()] if forces_kn.any() else "")


def _directions(cap: CapPlan, ends: list[End]) -> Array:
    angles = np.array([beam.plan.frame.angle_rad - cap.angle_rad for beam, _ in ends])
    return np.column_stack([np.cos(angles), np.sin(angles)]).round(7)


def _tie(caps: dict[str, CapLoads], ends: dict[str, list[End]]) -> None:
    """Gives the beams the moments that the piles cannot take, and the caps the end shears that follow."""
    steady = {name: list(cap.swings) for name, cap in caps.items()}
    taken: dict[str, list[Swing]] = defaultdict(list)
    for _ in range(_PASSES):
        for name, cap in caps.items():
            if len(cap.holding.tied):
                least, largest = cap.beam_moments_knm()
                taken[name] = []
                for (beam, end), along, low, high in zip(ends[name], cap.directions, least.T, largest.T, strict=True):
                    sizes = np.maximum(-low, high).round(3)
                    beam.end_moments[end] = Force(float(sizes.max()), cap.cases.names[sizes.argmax()])
                    taken[name].append(Swing(np.array([0.0, *-along]), low, high))
        for name, cap in caps.items():
            shears = [(beam, end, sum(m.value for m in beam.end_moments) / beam.span_m) for beam, end in ends[name]]
            cap.swings = steady[name] + [point_swing(b.support_in_cap(end), -kn, kn) for b, end, kn in shears if kn]
    for name, swings in taken.items():
        caps[name].swings += swings
