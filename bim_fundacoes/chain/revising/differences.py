"""How one column or element differs from its earlier self. Under 1 mm, or 0.05 kN, is no difference."""

import math
from collections.abc import Iterator, Sequence
from dataclasses import astuple

import numpy as np
from shapely import Polygon, affinity

from bim_fundacoes.model.geometry import BeamPlan, CapPlan, CollarPlan, FootingPlan, PilePlan
from bim_fundacoes.model.messages import Message, message
from bim_fundacoes.model.plane import Outline
from bim_fundacoes.model.previous import BarRow, Makeup
from bim_fundacoes.model.site import Column, Load

Prism = CapPlan | FootingPlan | CollarPlan
Item = Column | PilePlan | Prism | BeamPlan
PREFIX = "change_"
_SAME_M, _SAME_KN, _SAME_RAD = 9.9e-4, 0.05, 1e-4


def differences(old: Item, new: Item) -> Iterator[Message]:
    """Of two of the same kind; bars and materials apart."""
    yield from _word("name", old.name, new.name)
    if isinstance(old, Column) and isinstance(new, Column):
        yield from _column(old, new)
    elif isinstance(old, PilePlan) and isinstance(new, PilePlan):
        yield from _pile(old, new)
    elif isinstance(old, BeamPlan) and isinstance(new, BeamPlan):
        yield from _beam(old, new)
    elif isinstance(old, Prism) and isinstance(new, Prism):
        yield from _prism(old, new)


def makeup_differences(old: Makeup, new: Makeup) -> Iterator[Message]:
    if old.fck_mpa and new.fck_mpa and abs(old.fck_mpa - new.fck_mpa) > 0.01:
        yield message("change_concrete", before=old.fck_mpa, after=new.fck_mpa)
    if old.cover_m and new.cover_m:
        yield from _length("cover", old.cover_m, new.cover_m)
    if not _same_bars(old.bars, new.bars):
        before, after = (round(math.fsum(bar.mass_kg for bar in each.bars), 1) for each in (old, new))
        yield message("change_bars", before=before, after=after)


def _column(old: Column, new: Column) -> Iterator[Message]:
    yield from _moved(math.dist((old.x_m, old.y_m), (new.x_m, new.y_m)))
    if _reshaped(old.outline_m, new.outline_m):
        yield message("change_section")
    yield from _length("base", old.base_m, new.base_m)
    if abs(old.heaviest_kn - new.heaviest_kn) > _SAME_KN:
        yield message("change_load", before=round(old.heaviest_kn, 1), after=round(new.heaviest_kn, 1))
    elif not (_same_loads(old.loads, new.loads) and _same_loads(old.design_loads, new.design_loads)):
        yield message("change_combinations")


def _pile(old: PilePlan, new: PilePlan) -> Iterator[Message]:
    yield from _moved(math.dist((old.x_m, old.y_m), (new.x_m, new.y_m)))
    yield from _word("type", *(f"{each.type} {each.variant}".strip() for each in (old, new)))
    yield from _length("diameter", old.diameter_m, new.diameter_m)
    yield from _length("length", old.length_m, new.length_m)
    yield from _length("cutoff", old.cutoff_m, new.cutoff_m)
    if abs(old.rake_rad - new.rake_rad) > _SAME_RAD:
        yield message("change_rake", before=_degrees(old.rake_rad), after=_degrees(new.rake_rad))
    elif new.rake_rad and abs(math.remainder(old.azimuth_rad - new.azimuth_rad, math.tau)) > _SAME_RAD:
        yield message("change_azimuth", before=_degrees(old.azimuth_rad), after=_degrees(new.azimuth_rad))


def _prism(old: Prism, new: Prism) -> Iterator[Message]:
    yield from _moved(Polygon(old.outline_m).centroid.distance(Polygon(new.outline_m).centroid))
    if _reshaped(old.outline_m, new.outline_m):
        yield _plan(old, new)
    yield from _length("height", old.height_m, new.height_m)
    yield from _length("top", old.top_m, new.top_m)
    if isinstance(old, FootingPlan) and isinstance(new, FootingPlan):
        yield from _length("edge", old.edge_height_m, new.edge_height_m)
        before_m, after_m = (np.subtract(each.plateau_m, (each.x_m, each.y_m)) for each in (old, new))
        if not _reshaped(old.outline_m, new.outline_m) and _apart(Polygon(before_m), Polygon(after_m)):
            yield message("change_plateau")
    if not isinstance(old, CollarPlan) and not isinstance(new, CollarPlan):
        yield from _word("columns", _names(old.columns), _names(new.columns))


def _plan(old: Prism, new: Prism) -> Message:
    before_m, after_m = (np.ptp(each.frame.inward(each.outline_m), axis=0) for each in (old, new))
    if np.abs(before_m - after_m).max() > _SAME_M:
        sides_m = np.r_[before_m, after_m].round(3).tolist()
        sides = dict(zip(("before_x", "before_y", "after_x", "after_y"), sides_m, strict=True))
        return message("change_size", **sides)
    turn_rad = math.remainder(new.angle_rad - old.angle_rad, math.tau)
    return message("change_turned", by=_degrees(turn_rad)) if abs(turn_rad) > _SAME_RAD else message("change_outline")


def _beam(old: BeamPlan, new: BeamPlan) -> Iterator[Message]:
    ways = ((new.start_m, new.end_m), (new.end_m, new.start_m))
    by_m = min(max(math.dist(old.start_m, start), math.dist(old.end_m, end)) for start, end in ways)
    plan = [message("change_end", by=round(by_m, 3))] if by_m > _SAME_M else []
    plan += [*_length("length", old.length_m, new.length_m), *_length("width", old.width_m, new.width_m)]
    yield from plan
    if not plan and _apart(Polygon(old.outline_m), Polygon(new.outline_m)):
        yield message("change_outline")
    yield from _length("height", old.height_m, new.height_m)
    yield from _length("top", old.top_m, new.top_m)
    yield from _word("columns", _names(old.columns), _names(new.columns))
    yield from _word("supports", _names(old.supports), _names(new.supports))


def _word(what: str, before: str, after: str) -> Iterator[Message]:
    if before != after:
        yield message(PREFIX + what, before=before, after=after)


def _length(what: str, before_m: float, after_m: float) -> Iterator[Message]:
    if abs(before_m - after_m) > _SAME_M:
        yield message(PREFIX + what, before=round(before_m, 3) + 0.0, after=round(after_m, 3) + 0.0)


def _moved(by_m: float) -> Iterator[Message]:
    if by_m > _SAME_M:
        yield message("change_moved", by=round(by_m, 3))


def _names(names: Sequence[str]) -> str:
    return ", ".join(sorted(names)) or "-"


def _degrees(angle_rad: float) -> float:
    return round(math.degrees(angle_rad), 2)


def _apart(old: Polygon, new: Polygon) -> bool:
    return bool(old.hausdorff_distance(new) > _SAME_M)


def _reshaped(old_m: Outline, new_m: Outline) -> bool:
    """Whether they differ by more than a shift."""
    old, new = Polygon(old_m), Polygon(new_m)
    return _apart(affinity.translate(old, new.centroid.x - old.centroid.x, new.centroid.y - old.centroid.y), new)


def _same_loads(old: Sequence[Load], new: Sequence[Load]) -> bool:
    """Whatever the order and the names of the combinations."""
    before, after = (np.array([astuple(load)[1:6] for load in loads]) for loads in (old, new))
    if before.shape == after.shape and np.abs(before - after).max() <= _SAME_KN:
        return True
    alike = np.abs(before[:, None] - after).max(axis=2) <= _SAME_KN
    return bool(alike.any(axis=0).all() and alike.any(axis=1).all())


def _same_bars(old: Sequence[BarRow], new: Sequence[BarRow]) -> bool:
    left = list(new)
    for bar in old:
        if not (twin := next((each for each in left if _same_bar(bar, each)), None)):
            return False
        left.remove(twin)
    return not left


def _same_bar(old: BarRow, new: BarRow) -> bool:
    gaps_m = old.length_m - new.length_m, (old.spacing_m or 0) - (new.spacing_m or 0)
    alike = (old.role, old.diameter_mm, old.count) == (new.role, new.diameter_mm, new.count)
    return alike and max(map(abs, gaps_m)) <= _SAME_M
