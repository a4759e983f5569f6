"""The general bar test: faults of any element's bars, found from their centre lines alone.

It shares no code with the fitting that the design does, and states the rules of NBR 6118 again.
"""

import math
from dataclasses import dataclass

import numpy as np
import shapely
from scipy.spatial import KDTree
from shapely import Polygon

from bim_fundacoes.model.design import Cap, Collar, Footing, Pile

TOLERANCE_M = 0.0015
_PIECE_M = 0.15
_ALONGSIDE_M = 0.05  # parallel bars that share less than this only pass each other's ends
_COLUMN_COVER_M = 0.03


def bar_points(bar):
    """Its centre line, copy by copy, in the element's frame."""
    line = bar.centre_line_m(10.0 if bar.bend_radius_m < 0.15 else 3.0)
    return np.array([place.outward(line) for place in bar.places])


def bar_faults(design):
    """Every fault of every element, and of the main layers where elements meet."""
    aggregate_mm = design.site.settings.concrete.aggregate_mm
    named = {each.name: each for each in (*design.caps, *design.footings, *design.beams)}
    piles, seen = design.geometry.piles_by_cap(), set()
    for element in design.elements:
        if isinstance(element, Pile):
            if element.bars in seen:
                continue
            seen.add(element.bars)
        hosts = [element.support] if isinstance(element, Collar) else getattr(element, "supports", ())
        yield from element_faults(element, [named[name] for name in hosts], piles.get(element.name, ()), aggregate_mm)
    for support in (*design.caps, *design.footings):
        yield from _joint_faults(support, [beam for beam in design.beams if support.name in beam.supports])


def element_faults(element, hosts=(), piles=(), aggregate_mm=19.0):
    """`hosts` are the elements that a beam or a collar is cast into; `piles` are a cap's, as plans."""
    for bar in element.bars:
        where = f"{element.name} {bar.mark} ({bar.role})"
        pin = 3 if _is_transverse(bar) and bar.diameter_mm <= 10 else 5 if bar.diameter_mm < 20 else 8
        if not bar.straights_m.min() >= -1e-3:
            yield f"{where}: its bends do not fit"
            return
        if len(bar.points_m) > 2 and bar.bend_radius_m < (pin + 1) * bar.diameter_mm / 2000 - 1e-6:
            yield f"{where}: bent round too small a pin"
        if bar.length_m > 12.0 + 1e-6 and not bar.spiral:
            yield f"{where}: {bar.length_m:.2f} m long"
        yield from (f"{where}: {fault}" for fault in _cover_faults(bar, element, hosts))
    if element.bars:
        yield from _meetings(element, aggregate_mm)
    if isinstance(element, Cap) and piles:
        yield from _tie_faults(element, piles)


def _is_transverse(bar):
    """A stirrup, a hoop or a link."""
    return bar.role in ("stirrup", "hoop") or any(point[1] for point in bar.points_m)


def _cover_faults(bar, element, hosts):
    """Starters have the column's cover and rise out of the top; a collar's bars may go down into its support."""
    lines, starter = bar_points(bar), bar.role == "starter"
    cover_m = min(element.cover_m, _COLUMN_COVER_M) if starter else element.cover_m
    radius_m = bar.diameter_mm / 2000 - TOLERANCE_M
    needed_m = cover_m + radius_m
    if isinstance(element, Pile):
        shaft = lines[..., 2] < 0
        if np.hypot(lines[..., 0], lines[..., 1])[shaft].max(initial=0) > element.diameter_m / 2 - needed_m:
            yield "lacks cover in the shaft"
        return
    floor_m = (hosts[0] if hosts and isinstance(element, Collar) else element).bottom_m - element.top_m
    if lines[..., 2].min() < floor_m + element.cover_m + radius_m:
        yield "lacks cover below"
    if not starter and lines[..., 2].max() > -needed_m:
        yield "lacks cover on top"
    for line in lines[lines[..., 2].min(axis=1) < 0]:
        if isinstance(element, Footing) and not (starter and np.ptp(line[:, 2]) < 1e-6):
            inside = line[line[:, 2] < (-element.height_m / 2 if starter else 0)]
            if len(inside) and _under_slopes_m(element, inside) < needed_m:
                yield "lacks cover under the slope"
                break
    top_m = min(lines[..., 2].max() + needed_m, 0.0) + element.top_m
    plans = [element.outline_m, *(plan for host in hosts if (plan := _plan_at(host, top_m)))]
    body = shapely.union_all([Polygon(element.frame.inward(plan)).buffer(1e-5) for plan in plans])
    below = lines[lines[..., 2].min(axis=1) < 0]
    paths = shapely.linestrings(below[..., :2] + 1e-9 * below[..., 2:]) if len(below) else []
    if not shapely.covers(body.buffer(-needed_m), paths).all():
        yield "lacks cover in plan"


def _plan_at(host, level_m):
    """The part of a host that is solid up to that level."""
    if isinstance(host, Footing) and level_m > host.bottom_m + host.edge_height_m + TOLERANCE_M:
        return host.plateau_m if level_m <= host.top_m + TOLERANCE_M else None
    return host.outline_m if level_m <= host.top_m + TOLERANCE_M else None


def _under_slopes_m(footing, points):
    """The least distance of points below the four sloping faces."""
    drop_m = footing.height_m - footing.edge_height_m
    base, plateau = (footing.frame.inward(each) for each in (footing.outline_m, footing.plateau_m))
    least_m = math.inf
    for outwards in ((1, 0), (0, 1), (-1, 0), (0, -1)) if drop_m > 1e-6 else ():
        brink_m = (plateau @ outwards).max()
        run_m = (base @ outwards).max() - brink_m
        above = (points[:, :2] @ outwards - brink_m) * drop_m + points[:, 2] * run_m
        least_m = min(least_m, -above.max() / math.hypot(run_m, drop_m))
    return least_m


@dataclass
class _Pieces:
    """Short straight pieces of centre line. `copy` numbers the physical bars, and `bars` has the mark of each."""

    a: np.ndarray
    b: np.ndarray
    copy: np.ndarray
    straight: np.ndarray
    bars: list
    lines: list

    @classmethod
    def of(cls, lines, bars):
        a, b = np.vstack([line[:-1] for line in lines]), np.vstack([line[1:] for line in lines])
        copy = np.repeat(np.arange(len(lines)), [len(line) - 1 for line in lines])
        lengths = np.linalg.norm(b - a, axis=1)
        counts = np.ceil(lengths / _PIECE_M).astype(int)
        of = np.repeat(np.arange(len(a)), counts)
        k = (np.arange(len(of)) - np.repeat(counts.cumsum() - counts, counts))[:, None]
        step = ((b - a) / counts[:, None])[of]
        return cls(a[of] + k * step, a[of] + (k + 1) * step, copy[of], lengths[of] > _ALONGSIDE_M, bars, lines)

    def each(self, fact):
        return np.array([fact(bar) for bar in self.bars])[self.copy]

    def near(self, clear_m):
        """Pairs of pieces of different bars that come closer than `clear_m`, and how close, surface to surface."""
        radii, middles = self.each(lambda bar: bar.diameter_mm / 2000), (self.a + self.b) / 2
        halves = np.linalg.norm(self.b - self.a, axis=1) / 2 + radii
        i, j = KDTree(middles).query_pairs(2 * halves.max() + clear_m, output_type="ndarray").T
        keep = self.copy[i] != self.copy[j]
        i, j = i[keep], j[keep]
        boxes = np.abs(self.b - self.a) / 2 + radii[:, None] + clear_m / 2
        keep = (np.abs(middles[i] - middles[j]) < boxes[i] + boxes[j]).all(axis=1)
        i, j = i[keep], j[keep]
        gaps = _distances(self.a[i], self.b[i], self.a[j], self.b[j]) - radii[i] - radii[j]
        return i[gaps < clear_m], j[gaps < clear_m], gaps[gaps < clear_m]


def _dot(u, v):
    return np.einsum("ij,ij->i", u, v)


def _distances(a, b, c, d):
    """Between segments ab and cd: at an end of one, or along their common normal."""

    def to_segment(point, start, end):
        along = end - start
        share = (_dot(point - start, along) / _dot(along, along)).clip(0, 1)
        return np.linalg.norm(start + share[:, None] * along - point, axis=1)

    ends = np.min([to_segment(a, c, d), to_segment(b, c, d), to_segment(c, a, b), to_segment(d, a, b)], axis=0)
    normal = np.cross(b - a, d - c)
    size = _dot(normal, normal) + 1e-30
    s, t = (_dot(np.cross(c - a, other), normal) / size for other in (d - c, b - a))
    within = (size > 1e-16) & (s > 0) & (s < 1) & (t > 0) & (t < 1)
    return np.where(within, np.abs(_dot(c - a, normal)) / np.sqrt(size), ends)


def _meetings(element, aggregate_mm):
    """Bars that pass through each other, and parallel ones with too small a gap.

    The gap is asked of bars of one role, and of the level runs of all main bars. It is not asked of a lap, of a
    starter's foot, of a hook beside a bar of another role, or of a stirrup or hoop but from others of its mark.
    """
    placed = [(line, bar) for bar in element.bars for line in bar_points(bar)[: 1 if bar.spiral else None]]
    pieces = _Pieces.of(*map(list, zip(*placed, strict=True)))
    sizes = pieces.each(lambda bar: bar.diameter_mm)
    i, j, gaps = pieces.near(max(20, sizes.max(), 1.2 * aggregate_mm) / 1000)
    steps = pieces.b - pieces.a
    lengths = np.linalg.norm(steps, axis=1)
    way = steps / lengths[:, None]
    level, transverse = np.abs(way[:, 2]) < 0.05, pieces.each(_is_transverse)
    roles, marks = pieces.each(lambda bar: bar.role), pieces.each(lambda bar: bar.mark)
    counts = pieces.straight & ~((roles == "starter") & level & ~transverse)
    asked = counts[i] & counts[j] & (np.abs(_dot(way[i], way[j])) > math.cos(math.radians(5)))
    main = ~transverse[i] & ~transverse[j] & ((roles[i] == roles[j]) | level[i])
    asked &= main | ((marks[i] == marks[j]) & (gaps > 2 * TOLERANCE_M))
    between = (pieces.a[j] + pieces.b[j] - pieces.a[i] - pieces.b[i]) / 2
    along = _dot(between, way[i])
    asked &= np.abs(along) < (lengths[i] + lengths[j]) / 2 - _ALONGSIDE_M / 2
    across = between - along[:, None] * way[i]
    stacked = np.abs(across[:, 2]) > np.hypot(across[:, 0], across[:, 1])
    nested = ~level[i] & (roles[i] != "starter") & (roles[i] != "longitudinal")
    wanted_mm = np.maximum(np.maximum(sizes[i], sizes[j]).clip(20), np.where(stacked | nested, 0.5, 1.2) * aggregate_mm)
    through = gaps < -TOLERANCE_M
    told = set()
    for k in np.flatnonzero(through | (asked & (gaps < wanted_mm / 1000 - TOLERANCE_M))):
        one, other = (pieces.copy[each[k]] for each in (i, j))
        first, second = sorted((pieces.bars[one], pieces.bars[other]), key=lambda bar: bar.mark)
        key = (first.mark, second.mark, bool(through[k]))
        same = first.role == second.role
        if key in told or (not through[k] and same and _lapped(pieces.lines[one], pieces.lines[other], way[i[k]])):
            continue
        told.add(key)
        fault = "pass through each other" if through[k] else f"are {1000 * gaps[k]:.0f} mm apart"
        names = f"{first.mark} ({first.role}) and {second.mark} ({second.role})"
        yield f"{element.name} {names} {fault} at {pieces.a[i[k]].round(3).tolist()}"


def _lapped(one, other, way):
    """Each goes on beyond the other's end, and one of them far beyond."""
    (a, b), (c, d) = ((run.min(), run.max()) for run in (one @ way, other @ way))
    return (c - a) * (d - b) > 0 and min(abs(c - a), abs(d - b)) > 0.01 and max(abs(c - a), abs(d - b)) > 0.3


def _tie_faults(cap, piles):
    """No bar enters a pile's head. A tie lies in a band over piles; each end is lapped, or hooked beyond the last."""
    heads = cap.frame.inward([(pile.x_m, pile.y_m) for pile in piles])
    pile_m, cutoff_m = piles[0].diameter_m, piles[0].cutoff_m - cap.top_m
    discs = shapely.multipoints(heads).buffer(pile_m / 2)
    ties = [line for bar in cap.bars if bar.role == "tie" for line in bar_points(bar)]
    for bar in cap.bars:
        where, lines = f"{cap.name} {bar.mark} ({bar.role})", bar_points(bar)
        low = lines[lines[..., 2].min(axis=1) < cutoff_m + bar.diameter_mm / 2000 - TOLERANCE_M]
        if len(low) and (bar.role == "tie" or shapely.intersects(discs, shapely.linestrings(low[..., :2])).any()):
            yield f"{where}: below the pile heads"
        faults = set()
        for line, place in zip(lines, bar.places, strict=True) if bar.role == "tie" else ():
            own, (xs, ys) = place.inward(line), place.inward(heads).T
            under = xs[(np.abs(ys - own[:, 1].mean()) <= 0.6 * pile_m + 0.005) & (xs > own[:, 0].min())]
            under = under[under < own[:, 0].max()]
            if not len(under):
                faults.add("passes over no pile")
                continue
            for end, tip in ((own[0], line[0]), (own[-1], line[-1])):
                if end[2] - own[:, 2].min() >= 8 * bar.diameter_mm / 1000:
                    if np.abs(under - end[0]).min() + pile_m / 2 < max(0.1, bar.diameter_mm / 100, pile_m):
                        faults.add("does not anchor past its pile")
                elif sum(_passes(other, tip, 0.08) for other in ties) < 2 or np.ptp(own[:, 0]) < 3.0:
                    faults.add("ends with neither hook nor lap")
        yield from (f"{where}: {fault}" for fault in sorted(faults))


def _passes(line, point, within_m):
    points = np.tile(point, (len(line) - 1, 1))
    return _distances(line[:-1], line[1:], points, points + 1e-6).min() < within_m


def _joint_faults(support, beams):
    """The level runs of the main bars of a cap or footing and of its beams do not pass through each other."""
    lines, bars, owners = [], [], []
    reach = Polygon(support.frame.inward(support.outline_m))
    for element in (support, *beams) if beams else ():
        for bar in (bar for bar in element.bars if bar.role in ("top", "bottom", "tie", "mesh")):
            for line in support.frame.inward(element.frame.outward(bar_points(bar))):
                steps = np.diff(line, axis=0)
                k = np.hypot(steps[:, 0], steps[:, 1]).argmax()
                run = shapely.get_coordinates(shapely.linestrings(line[k : k + 2, :2]) & reach)
                if len(run) > 1 and math.dist(run[0], run[-1]) > 0.01:
                    lines.append(np.column_stack([run[[0, -1]], [line[k, 2]] * 2]))
                    bars.append(bar)
                    owners.append(element.name)
    if lines:
        pieces = _Pieces.of(lines, bars)
        i, j, _ = pieces.near(-TOLERANCE_M)
        pairs = set(zip(pieces.copy[i].tolist(), pieces.copy[j].tolist(), strict=True))
        names = [f"{owner} ({bar.role})" for owner, bar in zip(owners, bars, strict=True)]
        for one, other in sorted({tuple(sorted((names[a], names[b]))) for a, b in pairs if owners[a] != owners[b]}):
            yield f"in {support.name}, the bars of {one} and {other} pass through each other"
