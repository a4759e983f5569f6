"""The steps from the columns' loads to a finished design's reactions and beam forces, on the load path that gave them.

Wrenches are (N, Sx, Sy) in the support's own axes, about the centroid of its piles or the centre of its base.
"""

from collections import defaultdict
from collections.abc import Iterator
from dataclasses import dataclass
from functools import cached_property
from typing import Literal

import numpy as np

from bim_fundacoes.elements.footings.ground import Subsoil
from bim_fundacoes.elements.piling import Piling
from bim_fundacoes.layout.cap_loads import CapLoads, Swing
from bim_fundacoes.layout.cases import Cases
from bim_fundacoes.layout.footings.load_path import FootingPath, footing_path
from bim_fundacoes.layout.load_path import LoadPath, load_path
from bim_fundacoes.layout.raked_loads import RakedCapLoads
from bim_fundacoes.methods.loads.rigid_cap import moved
from bim_fundacoes.model.design import Design
from bim_fundacoes.model.plane import XY, Array

Kind = Literal["column", "carried", "lever", "weight", "beam_weight", "relief", "end_shear", "moment", "straps"]


@dataclass(frozen=True, eq=False)
class Action:
    """A `column` stands at `at_m`. Those `carried` by a strap come with what its `lever` adds."""

    kind: Kind
    wrench: Array
    columns: tuple[str, ...] = ()
    at_m: XY | None = None


@dataclass(frozen=True, eq=False)
class Balance:
    """What acts together on a support in one case."""

    case: str
    actions: tuple[Action, ...]

    @property
    def total(self) -> Array:
        return np.array(np.sum([each.wrench for each in self.actions], axis=0))


@dataclass(frozen=True, eq=False)
class CapBalance(Balance):
    """At its worst for `pile`. `inertia_m2` is Σx², Σy² and Σxy; the piles take moment in so many `directions`."""

    pile: str
    reactions_kn: dict[str, float]
    inertia_m2: tuple[float, float, float]
    directions: int


@dataclass(frozen=True)
class Overhang:
    """A strap's head in the case of its largest moment; `least_knm` is that of any case, without its own weight."""

    case: str
    n_kn: float
    tipping_knm: float
    length_m: float
    q_kn_m: float
    moment_knm: float
    relief_kn: float
    least_knm: float


@dataclass(frozen=True)
class BeamStatics:
    """Design values, by end. `cap_knm` are the moments that the caps put into it, either way."""

    span_m: float
    q_kn_m: float
    cap_knm: tuple[float, ...]
    overhangs: dict[int, Overhang]


class Statements:
    def __init__(self, design: Design) -> None:
        self._design = design

    def _path(self, *, design: bool) -> LoadPath | FootingPath:
        site, geometry = self._design.site, self._design.geometry
        if geometry.footings:
            return footing_path(Subsoil(site), geometry, design=design)
        return load_path(Piling(site), geometry, design=design)

    @cached_property
    def _service(self) -> LoadPath | FootingPath:
        return self._path(design=False)

    @cached_property
    def _factored(self) -> LoadPath | FootingPath:
        return self._path(design=True)

    def cap(self, name: str, pile: str, case: str) -> tuple[CapBalance, CapBalance] | None:
        """In service, for this pile and case; and for the largest design reaction. None with raked piles."""
        service, factored = self._service, self._factored
        if not (isinstance(service, LoadPath) and isinstance(factored, LoadPath)):
            return None
        cap, heavy = service.caps[name], factored.caps[name]
        if isinstance(cap, RakedCapLoads) or case not in cap.cases.names:
            return None
        largest_kn = heavy.envelope(heavy.group.influence)[1].round(4)
        row, worst = divmod(int(largest_kn.argmax()), len(heavy.piles))
        index = [each.name for each in cap.piles].index(pile)
        return _cap_balance(cap, cap.cases.names.index(case), index), _cap_balance(heavy, row, worst)

    def footing(self, name: str, case: str, wrench: Array) -> Balance | None:
        """Of the bounds of its loads in a service case, the one that comes to `wrench` on its base."""
        if not isinstance(self._service, FootingPath):
            return None
        borne = self._service.footings[name]
        loads, pressing = borne.loads, borne.loads.pressing(borne.size_m)
        misses = np.where(np.array(pressing.cases) == case, np.abs(pressing.wrenches - wrench).sum(axis=1), np.inf)
        if not misses[found := int(misses.argmin())] < 1:
            return None
        _, weights_kn, rows = loads.extremes()
        row, weight = int(rows[found]), np.array([weights_kn[found], 0.0, 0.0])
        actions = [*_columns(loads.cases, row, loads.base, loads.centres_m, carried=not borne.plan.columns)]
        actions.append(Action("weight", weight))
        actions += [Action("straps", pressing.wrenches[found] - loads.total[row] - weight)] * bool(borne.ends)
        return Balance(case, tuple(actions))

    def beam(self, name: str) -> BeamStatics:
        beam, overhangs = self._factored.beams[name], {}
        for end, head in zip(beam.cases, beam.plan.heads, strict=True):
            q_kn_m, bare = beam.weight_kn_m(head.width_m), beam.strap(end)
            moments_knm = beam.strap(end, q_kn_m).moment_knm
            row = int(moments_knm.round(3).argmax())
            n_kn, along_knm, _ = beam.tip(end)[row].tolist()
            overhangs[end] = Overhang(
                case=beam.cases[end].names[row],
                n_kn=n_kn,
                tipping_knm=along_knm if end else -along_knm,
                length_m=beam.overhang_m(end),
                q_kn_m=q_kn_m,
                moment_knm=float(moments_knm[row]),
                relief_kn=float(bare.relief_kn[row]),
                least_knm=float(bare.moment_knm.min()),
            )
        moments = tuple(each.value for each in beam.end_moments)
        return BeamStatics(beam.span_m, beam.weight_kn_m(beam.plan.width_m), moments, overhangs)


def _columns(cases: Cases, row: int, base: Array, centres_m: Array, *, carried: bool) -> Iterator[Action]:
    wrenches = moved(base[row], centres_m)
    if carried:
        load = np.array([cases.forces[row, :, 0].sum(), *wrenches[0, 1:]])
        yield Action("carried", load, tuple(column.name for column in cases.columns))
        yield Action("lever", wrenches[0] - load)
    else:
        for column, wrench, (x, y) in zip(cases.columns, wrenches, centres_m.tolist(), strict=True):
            yield Action("column", wrench, (column.name,), (x, y))


def _cap_balance(cap: CapLoads, row: int, pile: int) -> CapBalance:
    """Each action that is known only between bounds takes the one that loads the pile most.

    A moment that does nothing to the pile is left out.
    """
    effect, summed = cap.group.influence[pile], defaultdict[Kind, Array](lambda: np.zeros(3))
    for swing in (each for each in cap.swings if each.unit[0] or abs(each.unit @ effect) > 1e-9):
        bound = swing.high if swing.unit @ effect > 0 else swing.low
        value = np.broadcast_to(bound, len(cap.cases.names))[row]
        summed["weight" if swing is cap.swings[0] else _kind(swing)] += value * swing.unit
    if (pushed := cap.thrust_knm @ effect[1:]).any():
        summed["moment"][1:] += pushed / np.linalg.norm(pushed) @ cap.thrust_knm
    actions = (
        *_columns(cap.cases, row, cap.base, cap.centres_m, carried=not cap.plan.columns),
        *(Action(kind, wrench) for kind, wrench in summed.items() if wrench.round(1).any()),
    )
    reactions_kn = cap.group.influence @ Balance("", actions).total
    x, y = np.array(cap.local_piles).T
    return CapBalance(
        cap.cases.names[row],
        actions,
        pile=cap.piles[pile].name,
        reactions_kn=dict(zip((each.name for each in cap.piles), reactions_kn.tolist(), strict=True)),
        inertia_m2=(float(x @ x), float(y @ y), float(x @ y)),
        directions=2 - len(cap.group.free),
    )


def _kind(swing: Swing) -> Kind:
    """A weight only presses, a beam's end shear acts either way alike, and any other force is a strap's lift."""
    if not swing.unit[0]:
        return "moment"
    if not np.any(swing.low):
        return "beam_weight"
    return "end_shear" if np.array_equal(swing.low, np.negative(swing.high)) else "relief"
