"""Sound ways to rake a pattern of piles: opposite pairs lean outwards, and vertical piles take the moment."""

import math
from collections.abc import Iterator
from dataclasses import replace
from functools import lru_cache

import numpy as np
import shapely
from numpy.typing import NDArray

from bim_fundacoes.layout.proposal import Form, Rake
from bim_fundacoes.methods.loads.raked_group import OF_SHEAR, OF_WRENCH, raked_group
from bim_fundacoes.model.plane import Array

Flags = NDArray[np.bool_]
_SAME_M = 1e-4
_FAR_M = 100.0


@lru_cache(maxsize=4096)
def raked_forms(form: Form, rake_rad: float, axes: tuple[int, ...]) -> tuple[Form, ...]:
    """With pairs that lean along these of its axes, 0 for x. Each keeps the spacing at any depth, and takes in axial
    forces alone the vertical load, the forces along those axes, and the moments that the form took upright.
    """
    piles_m, found = form.piles_m, []
    if not all(_mirrored(piles_m, axis) for axis in (0, 1)):
        return ()
    for chosen in _choices(piles_m, axes):
        leans = np.zeros_like(piles_m)
        for axis, flags in zip(axes, chosen, strict=True):
            leans[flags, axis] = np.sign(piles_m[flags, axis])
        rakes_rad, azimuths_rad = np.where(leans.any(axis=1), rake_rad, 0.0), np.arctan2(leans[:, 1], leans[:, 0])
        group = raked_group(piles_m, rakes_rad, azimuths_rad)
        held = np.vstack([OF_SHEAR.T[list(axes)], form.group.influence @ OF_WRENCH.T])
        if np.abs(group.residual(held)).max() < 1e-6 and _apart(piles_m, leans, form.spacing_m, rake_rad):
            rake = Rake(rakes_rad, azimuths_rad, group.influence @ OF_SHEAR, group.residual(OF_SHEAR.T) @ OF_SHEAR)
            upright = replace(form.group, influence=group.influence @ OF_WRENCH)
            found.append(replace(form, group=upright, layout=None, rake=rake))
    return tuple(found)


def toes_m(form: Form, depth_m: float) -> Array:
    """Where the tips of a form's piles are in its plan, this far below their heads."""
    if not form.rake:
        return form.piles_m
    reaches_m, azimuths = depth_m * np.tan(form.rake.rakes_rad), form.rake.azimuths_rad
    return np.array(form.piles_m + reaches_m[:, None] * np.column_stack([np.cos(azimuths), np.sin(azimuths)]))


def _mirrored(piles_m: Array, axis: int) -> bool:
    image = piles_m * np.where(np.arange(2) == axis, -1, 1)
    return bool(np.abs(piles_m[:, None] - image).sum(axis=2).min(axis=1).max() < _SAME_M)


def _choices(piles_m: Array, axes: tuple[int, ...]) -> Iterator[tuple[Flags, ...]]:
    """For each axis, the piles that lean along it: some of those that `_leaning` lists."""
    seen = set()
    for each in zip(*(_leaning(piles_m, axis) for axis in axes), strict=True):
        key = np.array(each).tobytes()
        if all(flags.any() for flags in each) and np.sum(each, axis=0).max() == 1 and key not in seen:
            seen.add(key)
            yield each


def _leaning(piles_m: Array, axis: int) -> list[Flags]:
    """The ends of the middle rows, of the inner, the outer or all; the inner rows whole; and the two wedges."""
    along, across = np.abs(piles_m[:, axis]), np.abs(piles_m[:, 1 - axis])
    same_row = np.abs(across[:, None] - across) < _SAME_M
    ends = (along > _SAME_M) & (along > (along * same_row).max(axis=1) - _SAME_M)
    middle, outer = across < across[ends].min(initial=math.inf) + _SAME_M, across > across.max() - _SAME_M
    return [ends & middle, ends & ~outer, ends & outer, ends, (along > _SAME_M) & ~outer, along > across + _SAME_M]


def _apart(piles_m: Array, leans: Array, spacing_m: float, rake_rad: float) -> bool:
    """In plan, which is never more than in space; or as parallel piles, one behind the other."""
    lines = np.asarray(shapely.convex_hull(shapely.multipoints(np.stack([piles_m, piles_m + _FAR_M * leans], axis=1))))
    first, second = np.triu_indices(len(lines), 1)
    parallel = (leans[first] == leans[second]).all(axis=1)
    behind_m = parallel * np.hypot(*(piles_m[first] - piles_m[second]).T) * math.cos(rake_rad)
    return bool(np.maximum(shapely.distance(lines[first], lines[second]), behind_m).min() >= spacing_m - _SAME_M)
