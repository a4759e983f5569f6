"""A cap under its design loads: all that its steel depends on."""

import math
from dataclasses import dataclass, replace
from functools import cached_property, lru_cache

import numpy as np

from bim_fundacoes.elements.beams.loaded import Force
from bim_fundacoes.elements.caps.raked import RakedPiles
from bim_fundacoes.elements.seat import Seat, rectangles
from bim_fundacoes.methods.concrete import beam_section, blevot, cap_rules
from bim_fundacoes.methods.concrete.materials import FYD_MPA, element_cover_m, steel_for_cm2
from bim_fundacoes.methods.loads.rigid_cap import LEAST_GYRATION_M, PileGroup, moved, pile_group
from bim_fundacoes.model.pile_size import PileSize
from bim_fundacoes.model.plane import XY, Array, Outline
from bim_fundacoes.model.settings import Settings

CENTRED_M = 0.02


@dataclass(frozen=True)
class PileHead:
    """How a pile meets its cap. `bearing_m` is the diameter of the circle that its struts bear on.

    A `thin` section, a tube or a profile, is taken as filled or encased to that circle.
    """

    bearing_m: float
    square: bool = False
    thin: bool = False


def pile_head(size: PileSize) -> PileHead:
    """A special solid section bears on a circle of its own area."""
    thin = size.shape in ("tube", "profile")
    bearing_m = size.diameter_m if thin else min(size.diameter_m, round(2 * math.sqrt(size.material_m2 / math.pi), 6))
    return PileHead(bearing_m, size.shape in ("square", "profile"), thin)


@dataclass(frozen=True, eq=False, kw_only=True)
class LoadedCap:
    """A cap in its own frame, under design loads.

    `loads` has a wrench per case and seat, about the seat's centroid. It includes `weight_kn`, the cap's own weight
    in each case, and none of the moments that beams take. `seat_loads` are the same without the moment of soil thrust,
    which bends the cap but does not pass through a column's node. `torsion` is that of a row's cap, about the row.
    A strap that lifts the cap holds it only `hung_m` below its top, where its stirrups end.
    Its top steel starts `top_drop_m` below the cover, under the top bars of its beams.
    `beam_bars_m` has the depths between which each layer of their bars lies.
    """

    name: str
    outline_m: Outline
    piles: tuple[XY, ...]
    pile_m: float
    head: PileHead
    height_m: float
    seats: tuple[Seat, ...]
    loads: Array
    seat_loads: Array
    weight_kn: Array
    cases: tuple[str, ...]
    settings: Settings
    torsion: Force
    hung_m: float | None
    top_drop_m: float = 0.0
    beam_bars_m: tuple[tuple[float, float], ...] = ()
    raked: RakedPiles | None = None

    @cached_property
    def _key(self) -> tuple[object, ...]:
        loads = (self.loads.tobytes(), self.seat_loads.tobytes(), self.weight_kn.tobytes(), self.torsion, self.cases)
        piles = (self.piles, self.pile_m, self.head, self.raked and self.raked.key)
        levels_m = (self.height_m, self.hung_m, self.top_drop_m, self.beam_bars_m)
        return self.name, self.outline_m, piles, levels_m, self.seats, loads, self.settings

    def __hash__(self) -> int:
        return hash(self._key)

    def __eq__(self, other: object) -> bool:
        return isinstance(other, LoadedCap) and self._key == other._key

    @cached_property
    def piles_m(self) -> Array:
        return np.array(self.piles)

    @cached_property
    def blocks_m(self) -> Array:
        """The rectangles (x, y, ax, ay) that stand for the seats."""
        return np.concatenate([rectangles(seat.outline_m)[0] for seat in self.seats])

    @cached_property
    def block_loads(self) -> Array:
        return self.on_blocks(self.loads)

    def on_blocks(self, loads: Array) -> Array:
        """Wrenches on the seats, shared among their rectangles."""
        shares = (rectangles(seat.outline_m)[1] for seat in self.seats)
        return np.concatenate([np.einsum("rij,cj->cri", s, loads[:, k]) for k, s in enumerate(shares)], axis=1)

    @cached_property
    def reactions_kn(self) -> Array:
        """By case and pile; of raked piles, the vertical parts."""
        if self.raked:
            return self.raked.vertical_kn
        total: Array = moved(self.block_loads, self.blocks_m[:, :2]).sum(axis=1)
        return total @ _group(self.piles).influence.T

    @cached_property
    def size_m(self) -> Array:
        """Its extent along x and y."""
        return np.array(np.ptp(self.outline_m, axis=0))

    @property
    def upside_down(self) -> "LoadedCap":
        """With its loads and its reactions reversed."""
        return replace(self, loads=-self.loads, raked=self.raked and replace(self.raked, axial_kn=-self.raked.axial_kn))

    @property
    def pulled(self) -> bool:
        """Some pile is in tension in some case."""
        return bool(self.reactions_kn.min() < -1e-3)

    @property
    def in_line(self) -> bool:
        """Its piles stand in one row, along x."""
        return len(self.piles) > 1 and bool(np.abs(self.piles_m[:, 1]).max() < LEAST_GYRATION_M)

    @cached_property
    def twist(self) -> beam_section.Torsion:
        """A row's section under its torsion."""
        section = {"b_m": float(self.size_m[1]), "h_m": self.height_m, "corner_m": self.corner_m}
        fck_mpa = self.settings.concrete.fck_mpa
        return beam_section.torsion(td_knm=self.torsion.value * self.in_line, fck_mpa=fck_mpa, **section)

    @property
    def corner_m(self) -> float:
        """From its faces to the axis of a corner bar."""
        return element_cover_m(self.settings.concrete) + 0.03

    @property
    def twist_kn(self) -> float:
        """What torsion adds along its top face, and along its bottom one."""
        return self.twist.leg_cm2_m * float(self.size_m[1]) / steel_for_cm2(1.0)

    @cached_property
    def layout(self) -> blevot.Layout | None:
        """Its layout in Blévot's method, if that applies."""
        layout = None if self.raked else blevot.layout_of(self.piles_m)
        x, y, ax, ay = self.blocks_m[0]
        if layout is None or len(self.blocks_m) > 1 or math.hypot(x, y) > CENTRED_M or self.reactions_kn.min() < 0:
            return None
        return layout if layout.suits(ax_m=ax, ay_m=ay, side=self.settings.caps.column_side) else None

    @property
    def large(self) -> bool:
        return len(self.piles) > self.settings.caps.beam_model_above_piles

    @property
    def as_beam(self) -> bool:
        """It is checked as a beam too: it is large, or under several columns or the parts of a core."""
        return self.large or len(self.blocks_m) > 1

    @property
    def steel_mpa(self) -> float:
        """The design stress of its ties, meshes and suspension steel."""
        return min(self.settings.caps.steel_stress_mpa or FYD_MPA, FYD_MPA)

    def steel_cm2(self, force_kn: float) -> float:
        return steel_for_cm2(force_kn, self.steel_mpa)

    @cached_property
    def hanging_piles(self) -> int:
        """The n of its suspension steel."""
        layout = blevot.layout_of(self.piles_m)
        return layout.hanging_piles if layout else len(self.piles)

    def suspension_cm2(self, nd_kn: float) -> float:
        return cap_rules.suspension_cm2(nd_kn=nd_kn, piles=self.hanging_piles, stress_mpa=self.steel_mpa)


@lru_cache(maxsize=1024)
def _group(piles: tuple[XY, ...]) -> PileGroup:
    return pile_group(piles)
