"""The moments and shears in a footing, from its seats and the design pressure. They do not depend on its height.

Under one plain seat they are those of CEB-70's cantilevers. Under a core or several seats they are also found by
statics on cuts right across the footing, skew ones included, so that the twist between staggered columns is covered.
"""

import math
from dataclasses import dataclass
from functools import cached_property

import numpy as np
import shapely

from bim_fundacoes.elements.footings.links import link_lanes_m
from bim_fundacoes.elements.footings.loaded import LoadedFooting
from bim_fundacoes.elements.footings.solid import runs_m
from bim_fundacoes.elements.seat import area_moments, convex_parts, rectangles
from bim_fundacoes.methods.footing import bending
from bim_fundacoes.methods.footing.pressure import contact_pressure
from bim_fundacoes.methods.footing.regions import base_corners_m, half_planes, moments_of_area, positive_part
from bim_fundacoes.methods.loads.rigid_cap import moved
from bim_fundacoes.model.plane import XY, Array, hull_corners, strip_chords, turned

FLUSH_M = 0.05
"""A face this near a side of the footing is at its edge."""
_AXES = np.eye(2)
_CUTS = 49
_SKEW_DEG = (15, 30, 45, 60, 75, 105, 120, 135, 150, 165)
_BARE_M = 0.15  # along the sides, where a skew cut meets no anchored bar (project rule)


@dataclass(frozen=True)
class Peak:
    """The largest of a force over the cases, never below zero, and the case that gives it."""

    value: float = 0.0
    case: str = ""


@dataclass(frozen=True)
class Trapezium:
    """The load on a base in full contact, with its moment towards the overhang that it bends most."""

    nd_kn: float
    me_knm: float
    overhang_m: float


class Forces:
    """Whatever is given by axis is for the bars along that axis, over the footing's whole width."""

    def __init__(self, footing: LoadedFooting) -> None:
        self.footing, self.size_m, seats = footing, footing.size_m, footing.seats
        self.centres_m = np.array([area_moments(seat.outline_m)[1] for seat in seats])
        self.wrenches = moved(footing.loads, self.centres_m)
        self.total = self.wrenches.sum(axis=1) + np.outer(footing.weight_kn, [1, 0, 0])
        self.pressure = contact_pressure(self.size_m, self.total)
        self.weight_kpa = footing.weight_kn / math.prod(self.size_m)
        blocks = [rectangles(seat.outline_m)[0] for seat in seats]
        self.owners = np.repeat(np.arange(len(seats)), [len(each) for each in blocks])
        centres, sides = np.hsplit(np.concatenate(blocks), 2)
        self.faces_m = np.stack([centres - sides / 2, centres + sides / 2], axis=-1)
        """By block, axis and side, the faces of the rectangles that stand for the seats."""

    @property
    def plain(self) -> bool:
        """It has one convex seat."""
        return len(self.faces_m) == 1

    @property
    def lifts(self) -> bool:
        """In some case a part of the base leaves the ground, or a seat pulls."""
        return bool(self.pressure.compressed_ratio.min() < 1 - 1e-6) or self.pulled

    @property
    def pulled(self) -> bool:
        return bool(self.footing.loads[..., 0].min() < -1e-3)

    def peak(self, by_case: Array) -> Peak:
        """Of an array whose first index is the case."""
        largest = by_case.reshape(len(by_case), -1).max(axis=1, initial=0.0)
        k = int(largest.round(6).argmax())
        return Peak(float(largest[k]), self.footing.cases[k]) if largest[k] > 1e-6 else Peak()

    @cached_property
    def overhangs_m(self) -> Array:
        """By axis and side, beyond the outermost faces."""
        return runs_m(
            self.size_m, tuple(map(tuple, np.concatenate([self.faces_m[..., 0], self.faces_m[..., 1]])))
        ).clip(0)

    @cached_property
    def reach_m(self) -> float:
        """How far a point among the seats is from the nearest, along x or y: half the clear span of two columns."""
        if self.plain:
            return 0.0
        xs, ys = (np.linspace(self.faces_m[:, k].min(), self.faces_m[:, k].max(), 121) for k in (0, 1))
        dx, dy = (np.maximum(self.faces_m[:, k, :1] - at, at - self.faces_m[:, k, 1:]) for k, at in enumerate((xs, ys)))
        return max(float(np.maximum(dx[:, :, None], dy[:, None, :]).min(axis=0).max()), 0.0)

    @cached_property
    def link_lanes_m(self) -> list[list[XY]]:
        return link_lanes_m(self.footing)

    def cantilevers(self, axis: int, seats: list[int] | None = None) -> Array:
        """The half-planes beyond the outermost sections S1, of all the seats or of some."""
        faces_m = self.faces_m[slice(None) if seats is None else np.isin(self.owners, seats), axis]
        each = np.array([bending.cantilevers(tuple(faces), axis) for faces in faces_m])
        return np.asarray(each[each[..., 0].argmin(axis=0), [0, 1]])

    @cached_property
    def arms_m(self) -> Array:
        """By axis and side, the cantilever xs from S1; none where a seat is at the edge."""
        arms_m = np.array([self.size_m[axis] / 2 + self.cantilevers(axis)[:, 0] for axis in (0, 1)])
        return np.where(self.overhangs_m > FLUSH_M, arms_m, 0.0)

    def ground(self, beyond: Array) -> tuple[Array, Array]:
        """By case and half-plane, the force and the moment of the net pressure alone."""
        return bending.ground_forces(self.pressure, weight_kpa=self.weight_kpa, beyond=beyond)

    def across(self, beyond: Array) -> tuple[Array, Array]:
        """By case and half-plane, the shear and the sagging moment on its edge, with the seats' loads."""
        force_kn, moment_knm = self.ground(beyond)
        for parts, stress in self._stresses:
            wrenches = np.einsum("kij,cj->cki", sum(moments_of_area(positive_part(p, beyond)) for p in parts), stress)
            force_kn, moment_knm = force_kn - wrenches[..., 0], moment_knm - (wrenches * beyond).sum(axis=-1)
        return force_kn * self.pressure.stable[:, None], moment_knm * self.pressure.stable[:, None]

    @cached_property
    def _stresses(self) -> list[tuple[list[Array], Array]]:
        """Each seat's convex parts, and by case the plane of the stress on them."""
        found = []
        for k, seat in enumerate(self.footing.seats):
            parts = [hull_corners(np.array(part)) for part in convex_parts(seat.outline_m)]
            found.append((parts, self.wrenches[:, k] @ np.linalg.inv(sum(map(moments_of_area, parts)))))
        return found

    def cantilever_knm(self, axis: int) -> Array:
        """By case and side, the moment at S1."""
        return np.asarray(self.ground(self.cantilevers(axis))[1] * (self.arms_m[axis] > 0))

    @cached_property
    def _cantilevers_knm(self) -> list[Array]:
        return [self.cantilever_knm(axis) for axis in (0, 1)]

    @cached_property
    def trapezia(self) -> list[Trapezium | None]:
        """By axis, what gives a plain seat its largest sagging moment, if that is at S1 under a plane pressure."""
        found: list[Trapezium | None] = [None, None]
        for axis, (sagging, at_s1) in enumerate(zip(self.moments_knm[0], self._cantilevers_knm, strict=True)):
            case = int(sagging.round(6).argmax())
            side = int(at_s1[case].argmax())
            if self.plain and self.pressure.compressed_ratio[case] == 1 and 1e-6 < sagging[case] <= at_s1[case, side]:
                nd_kn, *moments_knm = self.wrenches[case, 0].tolist()
                found[axis] = Trapezium(nd_kn, moments_knm[axis] * (2 * side - 1), float(self.overhangs_m[axis, side]))
        return found

    @cached_property
    def moments_knm(self) -> tuple[Array, Array]:
        """By axis and case: the largest sagging moment, and the largest hogging one."""
        along = [np.hstack([self._cantilevers_knm[axis], self._other_knm(axis)]) for axis in (0, 1)]
        sagging, hogging = (np.array([(sign * each).max(axis=1).clip(0) for each in along]) for sign in (1, -1))
        if self.plain:
            return sagging, hogging
        widths_m = np.array(self._meshed_m[::-1])[:, None]
        normals, per_metre = self._skew_knm_m()
        for sign, moments in ((1, sagging), (-1, hogging)):
            held = (moments / widths_m).T @ (normals**2).T  # Johansen's criterion
            moments += (sign * per_metre - held).max(axis=1).clip(0) * widths_m
        return sagging, hogging

    @property
    def _meshed_m(self) -> XY:
        """The sides of the part in which the bars count on a skew cut."""
        lx_m, ly_m = (max(side_m - 2 * _BARE_M, side_m / 2) for side_m in self.size_m)
        return lx_m, ly_m

    def _other_knm(self, axis: int) -> Array:
        """By case and cut: along the cantilevers of a plain seat, whose tips may hang; else all along the footing."""
        if self.plain:
            beyond = np.repeat(self.cantilevers(axis), 8, axis=0)
            beyond[:, 0] -= np.outer(self.arms_m[axis], np.arange(1, 9) / 9).ravel()
            return np.asarray(self.ground(beyond)[1] * np.repeat(self.arms_m[axis] > 0, 8))
        faces_m, half_m = self.faces_m[:, axis], self.size_m[axis] / 2
        cuts_m = np.append(np.linspace(-half_m, half_m, 2 * _CUTS), np.linspace(faces_m[:, 0], faces_m[:, 1], 9))
        return self.across(half_planes(_AXES[axis], cuts_m))[1]

    def _skew_knm_m(self) -> tuple[Array, Array]:
        """The normals of the skew cuts that pass among the seats, and by case their moments per metre of steel."""
        points = np.concatenate([seat.outline_m for seat in self.footing.seats])
        planes, lengths_m = [], []
        for angle in np.radians(_SKEW_DEG):
            normal = np.array([math.cos(angle), math.sin(angle)])
            cuts_m = np.linspace((points @ normal).min(), (points @ normal).max(), _CUTS)[1:-1]
            base = turned(base_corners_m(self._meshed_m), math.pi / 2 - angle)
            planes.append(half_planes(normal, cuts_m))
            lengths_m.append(np.nan_to_num(np.ptp(strip_chords(base, cuts_m, 0.0), axis=1)).clip(2 * _BARE_M))
        beyond = np.concatenate(planes)
        return beyond[:, 1:], self.across(beyond)[1] / np.concatenate(lengths_m)

    def bands(self, axis: int, spread_m: float) -> list[tuple[XY, Peak]]:
        """Where the seats stand apart across the bars: the strip under each, and its share of the sagging moment.

        A strip reaches `spread_m` past the seat's faces, and strips that meet are one.
        """
        if len(self.footing.seats) == 1:
            return []
        half_m = self.size_m[1 - axis] / 2
        faces_m = [self.faces_m[self.owners == k, 1 - axis] for k in range(len(self.footing.seats))]
        strips = shapely.union_all(
            [shapely.box(each.min() - spread_m, 0, each.max() + spread_m, 1) for each in faces_m]
        )
        ranges_m = sorted(map(tuple, shapely.bounds(shapely.get_parts(strips))[:, ::2].tolist()))
        loads_kn = self.footing.loads[..., 0].clip(1e-9)
        found = []
        for start_m, end_m in ranges_m if len(ranges_m) > 1 else ():
            seats = [k for k, each in enumerate(faces_m) if start_m < each.mean() < end_m]
            share = loads_kn[:, seats].sum(axis=1) / loads_kn.sum(axis=1)
            band_knm = np.maximum(share * self.moments_knm[0][axis], self._band_knm(axis, seats, share))
            found.append(((max(start_m, -half_m), min(end_m, half_m)), self.peak(band_knm)))
        return found

    def _band_knm(self, axis: int, seats: list[int], share: Array) -> Array:
        """By case, at S1 of some seats: from their share of the ground's push, and the rest of their own moment.

        That rest leaves their band by torsion, as a shear that is linear across the footing (project rule).
        """
        base, beyond = base_corners_m(self.size_m), self.cantilevers(axis, seats)
        rest = self.wrenches[:, seats].sum(axis=1) - share[:, None] * self.wrenches.sum(axis=1)
        planes = rest @ np.linalg.inv(moments_of_area(base)) * self.pressure.stable[:, None]
        rest_knm = np.einsum("ki,kij,cj->ck", beyond, moments_of_area(positive_part(base, beyond)), planes)
        return np.asarray((share[:, None] * self.ground(beyond)[1] + rest_knm).max(axis=1))
