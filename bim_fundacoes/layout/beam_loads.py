"""One beam on its two caps: where it is supported, what its heads carry, and its design forces."""

from collections.abc import Iterable
from dataclasses import dataclass, field, replace
from functools import cached_property, lru_cache

import numpy as np
import shapely
from shapely import Polygon

from bim_fundacoes.elements.beams.loaded import Force, LoadedBeam, LoadedHead
from bim_fundacoes.elements.seat import Seat, bearing_outline
from bim_fundacoes.elements.starters import starters_pull_kn
from bim_fundacoes.layout.cases import Cases, concurrent
from bim_fundacoes.methods.concrete.materials import CONCRETE_KN_M3, element_cover_m
from bim_fundacoes.methods.loads.beam_statics import StrapForces, relief_credits_kn, span_forces, strap_forces
from bim_fundacoes.methods.loads.factors import GAMMA_F
from bim_fundacoes.model.geometry import BeamPlan, CapPlan, FootingPlan, PilePlan
from bim_fundacoes.model.plane import Array, Frame, as_outline, chords, hull_corners, largest_part, rounded_outline
from bim_fundacoes.model.settings import Settings
from bim_fundacoes.model.site import Column

_HANGER_BEYOND_PILE_M = 0.15
_NONE = Force(0.0)


@lru_cache(maxsize=8192)
def _pull(column: Column, step_m: float) -> tuple[float, str]:
    """The force in its starters, in the worst of the design combinations that lift it or bend it open.

    That is at its base, or `step_m` lower, at the foot of its stub or collar, where horizontal forces add a moment.
    """
    loads = [
        replace(x, mx_knm=x.mx_knm - x.hy_kn * arm_m, my_knm=x.my_knm + x.hx_kn * arm_m)
        for arm_m in {0.0, max(step_m, 0.0)}
        for x in column.design_loads
    ]
    worst = max((round(starters_pull_kn(column, load), 2), load.case) for load in loads)
    return worst if worst[0] > 0 else (0.0, "")


@lru_cache(maxsize=8192)
def column_seat(column: Column, frame: Frame) -> Seat:
    """A column on the element whose frame this is."""
    section = rounded_outline(frame.inward(column.outline_m))
    outline, step_m = bearing_outline(section), round(column.base_m - frame.z_m, 4)
    heaviest = max(column.design_loads, key=lambda load: load.n_kn)
    push = (round(heaviest.n_kn, 6), heaviest.case)
    return Seat(outline, column.name if outline is section else "", step_m, _pull(column, step_m), push=push)


@dataclass(eq=False, kw_only=True)
class BeamLoads:
    """Ends 0 and 1 are those of `plan.supports`; `cases` has an entry for each end that has a head.

    `end_moments` are the largest moments that the caps put into it. `factor` multiplies its weight.
    `far_load_kn` is the least load of the columns that stand on a strap's far end; None if none does.
    `cap_pull` is the axial force that the caps put into it. `taken_m` and `stop_m` come from its joints.
    """

    plan: BeamPlan
    caps: tuple[CapPlan | FootingPlan, CapPlan | FootingPlan]
    piles: tuple[tuple[PilePlan, ...], tuple[PilePlan, ...]]
    cases: dict[int, Cases]
    far_load_kn: float | None
    factor: float
    settings: Settings
    end_moments: list[Force] = field(default_factory=lambda: [Force(0.0), Force(0.0)])
    cap_pull: Force = _NONE
    taken_m: tuple[tuple[float, float], ...] = ()
    stop_m: float | None = None

    @cached_property
    def supports_m(self) -> tuple[float, float]:
        """The x of its supports: at a head the centroid of the piles, else the beam's own end."""
        centroids = self.plan.frame.inward([(cap.x_m, cap.y_m) for cap in self.caps])[:, 0].round(5).tolist()
        return centroids[0] if 0 in self.cases else 0.0, centroids[1] if 1 in self.cases else self.length_m

    @cached_property
    def length_m(self) -> float:
        return round(self.plan.length_m, 5)

    @property
    def span_m(self) -> float:
        return self.supports_m[1] - self.supports_m[0]

    def overhang_m(self, end: int) -> float:
        return self.length_m - self.supports_m[1] if end else self.supports_m[0]

    def support_in_cap(self, end: int) -> Array:
        """A support's place in the frame of its cap."""
        return self.caps[end].frame.inward(self.plan.frame.outward([self.supports_m[end], 0.0])).round(5)

    def tip(self, end: int) -> Array:
        """The wrench of a head's columns about the beam's tip, in the beam's axes, case by case."""
        x, y = self.plan.end_m if end else self.plan.start_m
        return self.cases[end].about(Frame(x, y, 0.0, self.plan.frame.angle_rad), self.level_m(end))

    def level_m(self, end: int) -> float:
        """Where a support hands its load on: the heads of its piles."""
        return self.piles[end][0].cutoff_m

    def hanger_reach_m(self, end: int) -> float | None:
        """How far each side of a support stirrups lift its reaction; None over a single pile."""
        piles = self.piles[end]
        return max(piles[0].diameter_m / 2 + _HANGER_BEYOND_PILE_M, self.plan.height_m / 2) if piles[1:] else None

    def strap(self, end: int, q_kn_m: float = 0.0) -> StrapForces:
        n_kn, along_knm, _ = self.tip(end).T
        tipping_knm = along_knm if end else -along_knm
        return strap_forces(
            n_kn=n_kn, m_knm=tipping_knm, overhang_m=self.overhang_m(end), span_m=self.span_m, q_kn_m=q_kn_m
        )

    def face_knm(self, end: int) -> Array:
        """The hogging at the inner face of a head's columns, case by case. It sags if their own moment opens it."""
        outlines_m = [column_seat(column, self.plan.frame).outline_m for column in self.cases[end].columns]
        face_m = np.nan_to_num(
            chords(hull_corners(np.concatenate(outlines_m)), [0.0])[0, 1 - end] - end * self.length_m
        )
        n_kn, along_knm, _ = self.tip(end).T
        return np.array((along_knm - n_kn * face_m) * (2 * end - 1))

    def lift_kn(self, end: int) -> float:
        """The most that it pulls a cap up by, beyond the load that stands on it there. Its weight is left out."""
        relief_kn = float(self.strap(1 - end).relief_kn.max()) if 1 - end in self.cases else 0.0
        if end in self.cases:
            return max(relief_kn - float(self.strap(end).divisa_kn.min()), 0.0)
        return max(relief_kn - max(self.far_load_kn or 0.0, 0.0), 0.0)

    @property
    def loose_end(self) -> bool:
        """Whether it is a strap that no column holds down at its far end."""
        return len(self.cases) == 1 and (self.far_load_kn is None or self.lift_kn(1) > 0)

    def levered_kn(self, end: int) -> Array:
        """The lever in plan: what a head's horizontal forces add to its cap across the beam, and take off the other."""
        x, y = self.plan.frame.outward([self.supports_m[end], 0.0]).tolist()
        mz_knm = self.cases[end].shears(Frame(x, y, 0.0, self.plan.frame.angle_rad))[:, 2]
        return (mz_knm if end else -mz_knm) / self.span_m

    def weight_kn_m(self, width_m: float) -> float:
        return self.factor * (CONCRETE_KN_M3 * width_m * self.plan.height_m + self.settings.beams.wall_kn_m)

    @cached_property
    def shapes(self) -> tuple[Polygon, Polygon, Polygon]:
        """Its outline and those of its two caps, in its frame."""
        beam, a, b = (Polygon(rounded_outline(self.plan.frame.inward(e.outline_m))) for e in (self.plan, *self.caps))
        return beam, a, b

    def weight_shares_kn(self) -> tuple[float, float]:
        """What its concrete outside the caps, and the wall on it, put on each support."""
        beam, a, b = self.shapes
        bare = beam - a - b
        concrete_kn = CONCRETE_KN_M3 * bare.area * self.plan.height_m
        wall_kn = self.settings.beams.wall_kn_m * self.length_m
        moment = concrete_kn * (bare.centroid.x if bare.area else 0.0) + wall_kn * self.length_m / 2
        far_kn = (moment - (concrete_kn + wall_kn) * self.supports_m[0]) / self.span_m
        return self.factor * (concrete_kn + wall_kn - far_kn), self.factor * far_kn

    def _span_forces(self) -> tuple[Force, Force, Force]:
        """Bounds on hogging, sagging and shear: the heads' moments at their worst for each, the caps' either way."""
        most, least = [Force(0.0), Force(0.0)], [0.0, 0.0]
        for end, head in zip(self.cases, self.plan.heads, strict=True):
            most[end] = self._largest(end, self.strap(end, self.weight_kn_m(head.width_m)).moment_knm)
            least[end] = float(self.strap(end).moment_knm.min())
        caps = self.end_moments
        hogging = max((Force(m.value + c.value, m.case or c.case) for m, c in zip(most, caps, strict=True)), key=_value)
        sagging = max((Force(max(c.value - m, 0.0), c.case) for m, c in zip(least, caps, strict=True)), key=_value)
        sagging_knm, shear_kn = span_forces(
            end_moment_knm=sagging.value,
            moment_change_knm=max(most[0].value - least[1], most[1].value - least[0]) + 2 * max(map(_value, caps)),
            q_kn_m=self.weight_kn_m(self.plan.width_m),
            span_m=self.span_m,
        )
        sagging = Force(round(sagging_knm, 3), sagging.case)
        top = Force(round(max(hogging.value, 0.0), 3), hogging.case) if self.cases else sagging
        for end in self.cases:  # an overhang's moment may be largest at its column
            face_knm = self.face_knm(end)
            top = max(top, self._largest(end, face_knm), key=_value)
            sagging = max(sagging, self._largest(end, -face_knm), key=_value)
        return top, sagging, Force(round(shear_kn, 3), hogging.case)

    def _frequent(self) -> tuple[Force, Force] | None:
        """Hogging and sagging, if its columns have frequent loads. The caps' moments stay those of service."""
        if not self.cases or not all(column.frequent_loads for each in self.cases.values() for column in each.columns):
            return None
        cases = {
            end: concurrent([replace(column, loads=column.frequent_loads) for column in each.columns], design=False)
            for end, each in self.cases.items()
        }
        moments = [Force(each.value / GAMMA_F, each.unfactored_case) for each in self.end_moments]
        return replace(self, cases=cases, factor=1.0, end_moments=moments)._span_forces()[:2]

    def _axial(self) -> Force:
        """An overhang also carries its columns' horizontal force to the cap."""
        heads = (self._largest(end, np.abs(each.shears(self.plan.frame)[:, 0])) for end, each in self.cases.items())
        return max([self.cap_pull, *heads], key=_value)

    def loaded(self) -> LoadedBeam:
        beam, a, b = self.shapes
        ends = [chords(as_outline(cap), [0.0], x)[0] for cap, x in zip((a, b), self.supports_m, strict=True)]
        faces_m = (float(np.nan_to_num(ends[0][1], nan=0.0)), float(np.nan_to_num(ends[1][0], nan=self.length_m)))
        hogging, sagging, shear = self._span_forces()
        return LoadedBeam(
            name=self.plan.name,
            body_m=rounded_outline(as_outline(largest_part(shapely.union_all([beam, a, b])))),
            length_m=self.length_m,
            span_m=self.span_m,
            faces_m=faces_m,
            width_m=self.plan.width_m,
            height_m=self.plan.height_m,
            hogging=hogging,
            sagging=sagging,
            shear=shear,
            heads=tuple(
                self._head(end, head.width_m, faces_m[end])
                for end, head in zip(self.cases, self.plan.heads, strict=True)
            ),
            loose_end=self.loose_end,
            settings=self.settings,
            axial=self._axial(),
            frequent=self._frequent(),
            taken_m=self.taken_m,
            stop_m=self.stop_m,
        )

    def _largest(self, end: int, values: Array) -> Force:
        values = values.round(3)
        return Force(float(values.max()), self.cases[end].names[values.argmax()])

    def _head(self, end: int, width_m: float, face_m: float) -> LoadedHead:
        forces, far_m = self.strap(end, self.weight_kn_m(width_m)), 1e3
        beyond = (
            shapely.box(face_m + 1e-3, -far_m, far_m, far_m)
            if end
            else shapely.box(-far_m, -far_m, face_m - 1e-3, far_m)
        )
        reach_m = self.hanger_reach_m(end) or 0.0
        at_m, inside_m = self.supports_m[end], element_cover_m(self.settings.concrete) + 0.03
        low_m, high_m = (face_m + inside_m, self.length_m) if end else (0.0, face_m - inside_m)
        hanger_m = round(max(at_m - reach_m, low_m), 4), round(min(at_m + reach_m, high_m), 4)
        return LoadedHead(
            sign=-1 if end else 1,
            outline_m=rounded_outline(as_outline(largest_part(self.shapes[0] & beyond))),
            overhang_m=self.overhang_m(end),
            seats=tuple(column_seat(column, self.plan.frame) for column in self.cases[end].columns),
            seat_kn=tuple(self.cases[end].forces[..., 0].max(axis=0).tolist()),
            shear=self._largest(end, np.abs(forces.overhang_shear_kn)),
            torsion=self._largest(end, np.abs(self.tip(end)[:, 2])),
            pull=self._largest(end, (-self.tip(end)[:, 0]).clip(0)),
            reaction=max(self._largest(end, forces.divisa_kn), Force(round(self.lift_kn(end), 3)), key=_value),
            hanger_m=hanger_m if reach_m else None,
            tip_knm=round(max(float((self.tip(end)[:, 1] * (2 * end - 1)).max()), 0.0), 3),
            opened=bool(self.face_knm(end).round(3).min() < 0),
        )


@dataclass(frozen=True)
class Relief:
    """What a strap's head lifts its `end` by at most, and how much of that the support's compression may count on."""

    beam: BeamLoads
    end: int
    largest_kn: float
    credit_kn: float


def reliefs(n_kn: float, ends: Iterable[tuple[BeamLoads, int]]) -> list[Relief]:
    """Of the beams that end on a support whose least load is `n_kn`."""
    lifting = [(beam, end, beam.strap(1 - end).relief_kn) for beam, end in ends if 1 - end in beam.cases]
    bounds_kn = [(float(kn.min()), float(kn.max())) for _, _, kn in lifting]
    credits_kn = relief_credits_kn(n_kn=n_kn, reliefs_kn=bounds_kn)
    return [Relief(beam, end, float(kn.max()), x) for (beam, end, kn), x in zip(lifting, credits_kn, strict=True)]


def _value(force: Force) -> float:
    return force.value
