"""What the search knows of a site on footings, and the least footing of a given shape that its ground accepts."""

import math
from collections import defaultdict
from collections.abc import Callable
from dataclasses import dataclass

import shapely
from shapely import Polygon

from bim_fundacoes.elements.footings.footing import estimated
from bim_fundacoes.elements.footings.ground import Subsoil
from bim_fundacoes.elements.footings.ground_checks import Bedded, bearing
from bim_fundacoes.layout.cases import Cases, concurrent
from bim_fundacoes.layout.footings.loads import FootingLoads, backfill_level_m, footing_weights_kn
from bim_fundacoes.layout.footings.proposal import Pad, rectangle
from bim_fundacoes.layout.footings.rules import least_depth_m
from bim_fundacoes.layout.kept import Keeping
from bim_fundacoes.layout.plot import Plot
from bim_fundacoes.layout.proposal import Columns
from bim_fundacoes.methods.cost import EXCAVATION_FACTOR
from bim_fundacoes.methods.footing.size import LEAST_SIDE_M, required_area_m2
from bim_fundacoes.methods.footing.stress import LARGEST_N, LEAST_N, general_kpa
from bim_fundacoes.model.check import Check
from bim_fundacoes.model.lot import neighbours_line
from bim_fundacoes.model.messages import Message
from bim_fundacoes.model.plane import XY, Frame
from bim_fundacoes.model.site import Column

_ON_THE_LINE_M = 0.0003
_STEPS = 40
_LARGEST_STEP = 1.4  # of the area
_DAMPING = 0.85  # so that the area nears what is needed from below


@dataclass(frozen=True, eq=False, kw_only=True)
class Trial:
    """A base in plan, with the box round what stands on it. It is at least `least_height_m` high.

    `loads` takes the cases, the frame at the level of the base, and the weights.
    """

    frame: Frame
    size_m: XY
    least_m: XY
    seat_m: XY
    level_top: bool
    least_height_m: float = 0.0
    loads: Callable[[Cases, Frame, XY], FootingLoads]


class Field(Plot):
    """`most_mm` has, by column and then by a neighbour, its own settlement that distortion between them allows;
    and, under None, that which the total limit leaves once the other footings have had their share.

    `lowered_m` has the level that straps or neighbours took a footing down to, where the ground differs there.
    `unfit` has the first reason why the ground under a column gave no allowable stress.
    """

    def __init__(self, subsoil: Subsoil, keeping: Keeping | None = None) -> None:
        super().__init__(subsoil.site, keeping)
        self.subsoil, self.rules = subsoil, subsoil.rules
        self.most_mm: dict[Column, dict[Column | None, float]] = defaultdict(dict)
        self.lowered_m: dict[Columns, float] = {}
        self.unfit: dict[str, Message | None] = {}
        self.room = None if self.lot is None else self.lot.buffer(_ON_THE_LINE_M, join_style="mitre")
        shapely.prepare(self.room)
        self._neighbours = neighbours_line(self.site.sides)
        self._cases: dict[Columns, tuple[Cases, Cases]] = {}

    def cases(self, columns: Columns) -> tuple[Cases, Cases]:
        """The service ones and the design ones."""
        if columns not in self._cases:
            self._cases[columns] = concurrent(columns, design=False), concurrent(columns, design=True)
        return self._cases[columns]

    def limit_mm(self, columns: Columns) -> float:
        """Columns on one footing count as one point."""
        asked = (mm for column in columns for other, mm in self.most_mm[column].items() if other not in columns)
        return min(asked, default=self.settings.settlement.max_total_mm)

    def floor_m(self, columns: Columns, outline: Polygon) -> float:
        """The highest level at which this base may lie."""
        depth_m = least_depth_m(self.rules, outline, self._neighbours)[0]
        return min(self.subsoil.surface_m(self.subsoil.zone(columns)) - depth_m, self.lowered_m.get(columns, math.inf))

    def inside(self, outline: Polygon) -> bool:
        return self.room is None or bool(self.room.covers(outline))

    def clear(self, columns: Columns, outline: Polygon) -> bool:
        """Whether no other column stands over it."""
        return set(self.touching(outline, 0.0)) <= set(columns)

    def excess(self, footing: Bedded, most_mm: float) -> tuple[float, Check | None]:
        """By about how much its area falls short, 1 or less if it passes; and the check that it fails most, if any."""
        failed = [check for check in bearing(footing, self.subsoil).checks if not check.ok]
        worst = max(failed, key=_shortfall, default=None)
        settles_mm = self.subsoil.worst_mm(footing.zone, footing.level_m, footing.size_m, footing.service.settling[0])
        return max(_shortfall(worst) if worst else 0.0, (round(settles_mm, 4) / most_mm) ** 2), worst

    def least_pad(self, columns: Columns, shaped: Callable[[float], Trial | str], most_mm: float) -> Pad | None:
        """Grows the area until the ground accepts it. `shaped` gives the base of an area, or the reason for none."""
        best_kpa = self.rules.allowable_kpa or general_kpa(LARGEST_N)
        load_kn = float(self.cases(columns)[0].forces[..., 0].sum(axis=1).max())
        area_m2 = required_area_m2(
            nk_kn=load_kn, allowable_kpa=best_kpa * (1 + self.rules.wind_increase), weight_factor=1
        )
        area_m2, worst = max(area_m2, LEAST_SIDE_M**2), None
        for _ in range(_STEPS):
            if isinstance(trial := shaped(area_m2), str):
                self.block(columns, trial, worst if trial == "size" else None)
                return None
            if max(trial.size_m) > self.rules.max_side_m + 1e-6:
                break
            pad, footing = self._pad(columns, trial, most_mm)
            if pad.height_m > self.rules.max_height_m + 1e-6:
                break
            excess, worst = self.excess(footing, most_mm)
            if excess <= 1:
                return self._placed(pad)
            if worst and worst.code == "footing_stress" and not worst.capacity and _hopeless(worst):
                self.unfit = dict.fromkeys([column.name for column in columns], worst.reason) | self.unfit
                return None
            area_m2 = max(area_m2, math.prod(trial.size_m)) * min(max(excess**_DAMPING, 1.002), _LARGEST_STEP)
        self.block(columns, "size", worst)
        return None

    def _placed(self, pad: Pad) -> Pad | None:
        if not self.inside(rectangle(pad.frame, pad.size_m)):
            self.block(pad.columns, "divisa")
        elif not self.clear(pad.columns, pad.shape):
            self.block(pad.columns, "conflict")
        elif self.avoids(pad.columns, rectangle(pad.frame, pad.size_m)):
            return pad
        return None

    def _pad(self, columns: Columns, trial: Trial, most_mm: float) -> tuple[Pad, Bedded]:
        size_m, area_m2, cases = trial.size_m, math.prod(trial.size_m), self.cases(columns)
        guess = estimated(
            size_m=size_m,
            column_m=trial.seat_m,
            nd_kn=max(float(cases[1].forces[..., 0].sum(axis=1).max()), 0.0),
            settings=self.settings,
            level=trial.level_top,
            least_m=trial.least_height_m,
        )
        floor_m = self.floor_m(columns, rectangle(trial.frame, size_m))
        level_m = round(min(floor_m, min(column.base_m for column in columns) - guess.height_m), 6)
        top_m = level_m + guess.height_m
        weights_kn = footing_weights_kn(
            self.subsoil,
            columns,
            area_m2=area_m2,
            concrete_m3=guess.concrete_m3,
            levels_m=(level_m, top_m),
            stubs_m3=sum(self.sections[column.name].area * (column.base_m - top_m) for column in columns),
        )
        frame = Frame(trial.frame.x_m, trial.frame.y_m, level_m, trial.frame.angle_rad)
        service, design = (trial.loads(each, frame, weights_kn) for each in cases)
        dug_m3 = EXCAVATION_FACTOR * area_m2 * max(backfill_level_m(self.site, columns) - top_m, 0.0)
        pad = Pad(
            columns=columns,
            frame=frame,
            size_m=size_m,
            least_m=trial.least_m,
            height_m=guess.height_m,
            most_mm=most_mm,
            cost=round(guess.cost + dug_m3 * self.settings.prices.excavation_per_m3, 1),
        )
        return pad, bedded("", size_m, level_m, self.subsoil, service, design)


def bedded(
    name: str, size_m: XY, level_m: float, subsoil: Subsoil, service: FootingLoads, design: FootingLoads
) -> Bedded:
    """A base with what these loads put on the ground."""
    return Bedded(
        name=name,
        size_m=size_m,
        level_m=level_m,
        zone=subsoil.zone(service.cases.columns),
        service=service.pressing(size_m),
        design=design.pressing(size_m),
        uplift=service.uplift(),
    )


def _shortfall(check: Check) -> float:
    """Ground that gives no stress comes before any other failure."""
    if check.capacity > 0:
        return round(check.demand / check.capacity, 6) + 1e-6
    return 1e12 if check.code == "footing_stress" else 1e9


def _hopeless(stress: Check) -> bool:
    """A wider footing reads deeper, and may find a fit mean N; but not one wider than the softest such ground needs."""
    soft = stress.reason is not None and stress.reason.code in ("footing_ground_soft", "footing_not_logged")
    return not soft or stress.demand <= general_kpa(LEAST_N)
