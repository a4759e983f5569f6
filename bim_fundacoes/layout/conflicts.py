"""Which candidates cannot be built together."""

import math
from collections.abc import Sequence

import numpy as np
import shapely
from numpy.typing import NDArray
from shapely import STRtree

from bim_fundacoes.layout.option import Option
from bim_fundacoes.layout.proposal import Footprint, Strap
from bim_fundacoes.model.plane import axis_frame

_TOUCH_M = 0.0003
LEAST_ANGLE_RAD = math.radians(25)  # between two beams on one cap
_JOINT_M = 1.0  # any two straps may overlap this near their ends
Pairs = NDArray[np.intp]


def conflicts(candidates: Sequence[Option]) -> Pairs:
    """Rows (i, j), both ways round: piles too close, bases that overlap, a strap through another base or strap."""
    if not candidates:
        return np.zeros((0, 2), np.intp)
    caps = [(k, cap) for k, each in enumerate(candidates) for cap in each.caps]
    owners = np.array([k for k, _ in caps])
    shapes = shapely.buffer([cap.shape for _, cap in caps], -_TOUCH_M, join_style="mitre")
    tree = STRtree(shapes)
    found = [owners[tree.query(shapes, "intersects").T]]
    if piled := [cap for _, cap in caps if isinstance(cap, Footprint)]:
        found.append(owners[_piles_too_close(piled)])
    straps = [(k, each.strap) for k, each in enumerate(candidates) if each.strap]
    if straps:
        bodies = np.array([strap.shape for _, strap in straps])
        under = [{column.name for column in cap.columns} for _, cap in caps]
        through = [
            (straps[i][0], caps[j][0])
            for i, j in tree.query(bodies, "intersects").T.tolist()
            if not (partner := straps[i][1].partner) or partner.name not in under[j]
        ]
        trunks = shapely.difference(bodies, shapely.buffer(shapely.points([s.end_m for _, s in straps]), _JOINT_M))
        crossed = [
            (straps[i][0], straps[j][0])
            for i, j in STRtree(trunks).query(trunks, "intersects").T.tolist()
            if not _may_meet(straps[i][1], straps[j][1])
        ]
        found.append(np.array([*through, *crossed], np.intp).reshape(-1, 2))
    pairs = np.vstack(found)
    pairs = pairs[pairs[:, 0] != pairs[:, 1]]
    codes = np.unique(np.concatenate([pairs @ [len(candidates), 1], pairs @ [1, len(candidates)]]))
    return np.column_stack(np.divmod(codes, len(candidates)))


def _piles_too_close(caps: Sequence[Footprint]) -> Pairs:
    groups = np.repeat(np.arange(len(caps)), [len(cap.piles_m) for cap in caps])
    piles = np.asarray(shapely.multipoints(np.vstack([cap.piles_m for cap in caps]), indices=groups))
    for k, cap in enumerate(caps):
        piles[k] = piles[k] if cap.lines is None else cap.lines
    needed_m = np.array([cap.form.spacing_m for cap in caps]) - _TOUCH_M
    return np.asarray(STRtree(piles).query(piles, "dwithin", needed_m).T)


def _may_meet(a: Strap, b: Strap) -> bool:
    """Straps that fan out from one column may merge near it. One onto another's cap may cross, and is reported."""
    turn_rad = axis_frame(a.start_m, a.end_m).angle_rad - axis_frame(b.start_m, b.end_m).angle_rad
    return bool(a.onto or b.onto) or (a.end_m == b.end_m and abs(math.remainder(turn_rad, math.tau)) >= LEAST_ANGLE_RAD)
