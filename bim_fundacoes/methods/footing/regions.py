"""Convex polygons cut by straight lines, and their moments of area, many at a time.

Corners run counter-clockwise and may repeat. A row (p0, p1, p2) is the plane p0 + p1·x + p2·y.
"""

import numpy as np

from bim_fundacoes.model.plane import XY, Array


def base_corners_m(size_m: XY) -> Array:
    """A rectangle about the origin."""
    corners_m: Array = np.array([(-0.5, -0.5), (0.5, -0.5), (0.5, 0.5), (-0.5, 0.5)]) * np.array(size_m)
    return corners_m


def half_planes(normals: Array, cuts_m: Array) -> Array:
    """Planes that give the distance beyond each cut, which is `cuts_m` from the origin along its unit normal."""
    return np.column_stack([-cuts_m, np.broadcast_to(normals, (len(cuts_m), 2))])


def positive_part(corners: Array, planes: Array) -> Array:
    """The part of each polygon where its plane is positive, with twice as many corners."""
    here = planes[..., :1] + (corners * planes[..., None, 1:]).sum(axis=-1)
    there, after = np.roll(here, -1, axis=-1), np.roll(corners, -1, axis=-2)
    starts_in, ends_in = (here > 0)[..., None], (there > 0)[..., None]
    share = np.divide(here, here - there, out=np.zeros_like(here), where=(here > 0) != (there > 0))
    cuts = corners + share[..., None] * (after - corners)
    leaves = (cuts * (starts_in & ~ends_in)).sum(axis=-2, keepdims=True)
    cuts = np.where(starts_in | ends_in, cuts, leaves)
    ends = np.stack([np.where(starts_in, corners, cuts), np.where(ends_in, after, cuts)], axis=-2)
    return ends.reshape(*here.shape[:-1], -1, 2)


def moments_of_area(corners: Array) -> Array:
    """∫(1, x, y)·(1, x, y)ᵀ dA of each polygon. Times a plane of stress, it gives the wrench on the polygon."""
    after = np.roll(corners, -1, axis=-2)
    twice = corners[..., 0] * after[..., 1] - corners[..., 1] * after[..., 0]
    points = np.concatenate([corners, after, corners + after], axis=-2)
    moments = np.empty((*twice.shape[:-1], 3, 3))
    moments[..., 0, 0] = twice.sum(axis=-1) / 2
    moments[..., 0, 1:] = moments[..., 1:, 0] = (twice[..., None] * (corners + after)).sum(axis=-2) / 6
    moments[..., 1:, 1:] = np.swapaxes(points * np.tile(twice, 3)[..., None], -1, -2) @ points / 24
    return moments
