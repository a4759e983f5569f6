"""A pile as a beam on springs: EI·y'''' + N·y'' + K(z)·y = w(z). Hetényi 1946, by cubic elements.

z runs down from the head. y, H and w are positive the same way, and M0 turns the head as a positive H above it would.
N is constant, and positive in compression. Several grounds are solved at once, as the blocks of one banded matrix.
"""

import math
from collections.abc import Iterable, Sequence
from dataclasses import dataclass
from functools import cached_property
from itertools import pairwise
from typing import Literal, NamedTuple

import numpy as np

from bim_fundacoes.model.plane import Array

Head = Literal["free", "fixed", "pinned", "clamped"]
"""`fixed` may sway but not rotate; `pinned` may rotate but not sway; `clamped` does neither."""

_LONGEST_M = 0.25
_SHORTEST_M = 0.049  # a much shorter element spoils the matrix
_CRITICAL_RANGE_KN = (1.0, 1e9)
_CRITICAL_PRECISION = 1.0005
_LEAST_SUPPORT_KN_M = 1.0

# An element of unit length, with the movement and the slope of each end.
_BENDING = np.array([[12, 6, -12, 6], [6, 4, -6, 2], [-12, -6, 12, -6], [6, 2, -6, 4]], float)
_GEOMETRIC = np.array([[36, 3, -36, 3], [3, 4, -3, -1], [-36, -3, 36, -3], [3, -1, -3, 4]]) / 30
_SPRING_TOP = np.array([[240, 30, 54, -14], [30, 5, 12, -3], [54, 12, 72, -14], [-14, -3, -14, 3]]) / 840
_SPRING_BOTTOM = np.array([[72, 14, 54, -12], [14, 3, 14, -3], [54, 14, 240, -30], [-12, -3, -30, 5]]) / 840
_LOAD = np.array([[21, 3, 9, -2], [9, 2, 21, -3]]) / 60


class Ramp(NamedTuple):
    """Something that varies linearly between two depths: a spring modulus, a line load or a resistance."""

    top_m: float
    bottom_m: float
    at_top: float
    at_bottom: float


def mesh_m(length_m: float, edges_m: Iterable[float]) -> Array:
    """Nodes at most 0.25 m apart, with one on each edge of a layer or load. Edges within 5 cm share a node."""
    kept_m = [0.0]
    for edge_m in sorted(set(edges_m)):
        if kept_m[-1] + _SHORTEST_M <= edge_m <= length_m - _SHORTEST_M:
            kept_m.append(edge_m)
    nodes_m = []
    for top_m, bottom_m in pairwise([*kept_m, length_m]):
        count = max(math.ceil((bottom_m - top_m) / _LONGEST_M - 1e-6), 1)
        nodes_m += [top_m + (bottom_m - top_m) * k / count for k in range(count)]
    return np.array([*nodes_m, length_m])


def on_mesh(depths_m: Array, ramps: Sequence[Ramp]) -> Array:
    """The value at the top and bottom of each element: 0 outside the ramps, and the last one's where they overlap."""
    ends_m = np.column_stack([depths_m[:-1], depths_m[1:]])
    if not ramps:
        return np.zeros_like(ends_m)
    table, middle_m = np.array(ramps, float), ends_m.mean(axis=1, keepdims=True)
    inside = (table[:, 0] <= middle_m) & (middle_m < table[:, 1])
    top_m, bottom_m, at_top, at_bottom = table[len(table) - 1 - inside[:, ::-1].argmax(axis=1)].T[..., None]
    share = ((ends_m - top_m) / np.maximum(bottom_m - top_m, 1e-9)).clip(0, 1)
    return np.where(inside.any(axis=1, keepdims=True), at_top + (at_bottom - at_top) * share, 0.0)


class Bed:
    """A mesh and its springs. `k_kpa` is force per length per movement, by ground, element and end."""

    def __init__(self, depths_m: Array, k_kpa: Array) -> None:
        self.depths_m, self.k_kpa = depths_m, k_kpa
        self.lengths_m = np.diff(depths_m)[:, None]
        self.scale = np.where([False, True, False, True], self.lengths_m, 1.0)
        both, h_m = self.scale[:, :, None] * self.scale[:, None, :], self.lengths_m[..., None]
        self.bending = both * _BENDING / h_m**3
        self.geometric = both * _GEOMETRIC / h_m
        self.springs = (
            both * h_m * (k_kpa[..., 0, None, None] * _SPRING_TOP + k_kpa[..., 1, None, None] * _SPRING_BOTTOM)
        )
        self.bands = _banded(self.bending[None]), _banded(self.springs), _banded(self.geometric[None])


def _banded(elements: Array) -> Array:
    """The lower band of the assembled matrix, by ground, column and distance from the diagonal."""
    grounds, count = elements.shape[:2]
    band = np.zeros((grounds, 2 * count + 2, 4))
    for column in range(4):
        band[:, column : column + 2 * count : 2, : 4 - column] += elements[:, :, column:, column]
    return band


@dataclass(frozen=True, eq=False, kw_only=True)
class Loading:
    """A force and a moment on the head, and a line load shaped like `Bed.k_kpa`."""

    h_kn: float = 0.0
    m_knm: float = 0.0
    w_kn_m: Array | None = None


@dataclass(frozen=True, eq=False, kw_only=True)
class Response:
    """By loading, ground and node. M = EI·y''; `shear_kn` is horizontal, M' + N·y'; `section_shear_kn` is M'."""

    y_m: Array
    moment_knm: Array
    shear_kn: Array
    section_shear_kn: Array


@dataclass(frozen=True, eq=False, kw_only=True)
class Beam:
    """`factor` multiplies the springs. `held_tips` says in which grounds the tip is pinned; it is free in the rest.

    With `clamped_to_m` the pile cannot move down to that depth, which leaves the stability of the part below.
    """

    bed: Bed
    ei_knm2: float
    head: Head
    factor: float = 1.0
    held_tips: tuple[bool, ...] = ()
    clamped_to_m: float = -1.0

    @cached_property
    def _free(self) -> Array:
        free = np.ones((len(self.bed.k_kpa), 2 * len(self.bed.depths_m)))
        free[:, :2] = self.head in ("free", "fixed"), self.head in ("free", "pinned")
        free[np.flatnonzero(self.held_tips), -2] = 0
        free[:, np.repeat(self.bed.depths_m <= self.clamped_to_m, 2)] = 0
        return free

    def _bands(self) -> tuple[Array, Array]:
        """The elastic and the geometric matrix of all grounds, as LAPACK stores a lower band."""
        bending, springs, geometric = self.bed.bands
        elastic = (self.ei_knm2 * bending + self.factor * springs).reshape(-1, 4)
        geometric = np.tile(geometric[0], (len(springs), 1))
        held = np.flatnonzero(self._free == 0)
        for band in (elastic, geometric):
            band[held] = 0
            band[held[:, None] - np.arange(4), np.arange(4)] = 0  # above the first row this wraps onto unused corners
        elastic[held, 0] = 1
        return elastic.T, geometric.T

    @property
    def _slides(self) -> bool:
        """Whether nothing stops it moving bodily sideways. No axial load brings that out, and rounding may hide it."""
        support_kn_m = self.factor * (self.bed.k_kpa * self.bed.lengths_m).mean(axis=2).sum(axis=1)
        return bool(((support_kn_m < _LEAST_SUPPORT_KN_M) & self._free[:, ::2].all(axis=1)).any())

    def is_stable(self, n_kn: float) -> bool:
        """Whether it stands under this axial load in every ground."""
        elastic, geometric = self._bands()
        return not self._slides and _cholesky(elastic - n_kn * geometric) is not None

    @cached_property
    def critical_kn(self) -> float:
        """The lowest buckling load in any ground, by bisection from below; 0 when the pile has no support."""
        (elastic, geometric), (low_kn, high_kn) = self._bands(), _CRITICAL_RANGE_KN
        if self._slides or _cholesky(elastic - low_kn * geometric) is None:
            return 0.0
        while high_kn > _CRITICAL_PRECISION * low_kn:
            n_kn = math.sqrt(low_kn * high_kn)
            low_kn, high_kn = (low_kn, n_kn) if _cholesky(elastic - n_kn * geometric) is None else (n_kn, high_kn)
        return low_kn

    def solve(self, loadings: Sequence[Loading], n_kn: float = 0.0) -> Response:
        """Raises ValueError when the pile has no support, or buckles under `n_kn`."""
        from scipy.linalg.lapack import dpbtrs

        bed, (elastic, geometric) = self.bed, self._bands()
        lower = _cholesky(elastic - n_kn * geometric) if n_kn < self.critical_kn and self.critical_kn else None
        if lower is None:
            raise ValueError(f"the pile buckles at {self.critical_kn:.0f} kN, and carries {n_kn:.0f} kN")
        on_elements = np.zeros((len(loadings), *bed.k_kpa.shape[:2], 4))
        forces = np.zeros((len(loadings), *self._free.shape))
        for index, each in enumerate(loadings):
            forces[index, :, :2] = each.h_kn, -each.m_knm
            if each.w_kn_m is not None:
                on_elements[index] = each.w_kn_m @ _LOAD * bed.scale * bed.lengths_m
        forces[..., :-2] += on_elements[..., :2].reshape(*forces.shape[:2], -1)
        forces[..., 2:] += on_elements[..., 2:].reshape(*forces.shape[:2], -1)
        moves = dpbtrs(lower, (forces * self._free).reshape(len(loadings), -1).T, lower=1)[0].T
        moves = moves.reshape(*forces.shape[:2], -1, 2)
        matrices = self.ei_knm2 * bed.bending - n_kn * bed.geometric + self.factor * bed.springs
        of_elements = np.concatenate([moves[:, :, :-1], moves[:, :, 1:]], axis=-1)
        ends = np.einsum("geij,lgej->lgei", matrices, of_elements) - on_elements
        shear_kn = np.concatenate([ends[..., 0], -ends[..., -1:, 2]], axis=-1)
        return Response(
            y_m=moves[..., 0],
            moment_knm=np.concatenate([-ends[..., 1], ends[..., -1:, 3]], axis=-1),
            shear_kn=shear_kn,
            section_shear_kn=shear_kn - n_kn * moves[..., 1],
        )


def _cholesky(band: Array) -> Array | None:
    """None when the matrix is not positive definite, that is, when the pile is not stable."""
    from scipy.linalg.lapack import dpbtrf

    lower, failed_at = dpbtrf(band, lower=1, overwrite_ab=1)
    return None if failed_at else lower
