"""A section through the site, in stretches that fit a sheet, over a strip of each support's levels."""

import itertools
import math
from collections.abc import Iterator, Sequence

import numpy as np
import shapely
from shapely import LineString, Polygon
from shapely.geometry.base import BaseGeometry

from bim_fundacoes.model.design import Beam, Cap, Collar, Footing
from bim_fundacoes.model.plane import Frame, largest_part
from bim_fundacoes.write.drawings.axes import Axes
from bim_fundacoes.write.drawings.forms.chains import chain, stations_m
from bim_fundacoes.write.drawings.forms.cuts import Cut
from bim_fundacoes.write.drawings.forms.marks import break_line
from bim_fundacoes.write.drawings.forms.moulds import LAYERS
from bim_fundacoes.write.drawings.forms.names import caption
from bim_fundacoes.write.drawings.forms.profile import Profile, profile_of
from bim_fundacoes.write.drawings.groups import Index
from bim_fundacoes.write.drawings.labels import Labeller, spread
from bim_fundacoes.write.drawings.lettering import cm, decimal, level, shortened, width_mm
from bim_fundacoes.write.drawings.sketch import Layer, Text
from bim_fundacoes.write.drawings.surroundings import parts_within
from bim_fundacoes.write.drawings.tables import ROW_MM
from bim_fundacoes.write.drawings.view import View

_SCALE = 50
_LONGEST_M = 26.0  # with its margins, what an A1 sheet holds
_MARGIN_M = 0.8
_NAME_MM = 30.0
_FAR_M = 1e4
_TICKS_MM = 12.0


def section_views(cut: Cut, index: Index, axes: Axes) -> list[View]:
    profile = profile_of(index, cut.frame)
    windows = _windows_m(profile)
    views = []
    for number, window_m in enumerate(windows, 1):
        part = f" - TRECHO {number}/{len(windows)}" * (len(windows) > 1)
        view = _Stretch(index, axes, cut, profile, window_m)
        views.append(view.titled(f"CORTE {cut.name}-{cut.name}, EM {cut.where}{part}"))
    return views


def _windows_m(profile: Profile) -> list[tuple[float, float]]:
    """Stretches of about equal length that part between supports where they can. Bare ground is left out."""
    if not profile.concrete:
        return []
    left_m, _, right_m, _ = shapely.total_bounds([shape for _, shape in (*profile.concrete, *profile.hidden)])
    left_m, right_m = left_m - _MARGIN_M, right_m + _MARGIN_M
    whole = [shape for each, shape in (*profile.concrete, *profile.columns) if not isinstance(each, Beam)]
    spans_m = np.reshape([shape.bounds[::2] for shape in whole], (-1, 2)) + np.array([-0.3, 0.3])
    edges_m = [left_m]
    while (rest_m := right_m - edges_m[-1]) > _LONGEST_M:
        wanted_m = edges_m[-1] + rest_m / math.ceil(rest_m / _LONGEST_M)
        tried_m = edges_m[-1] + np.linspace(0.3, 1, 183) * _LONGEST_M
        inside = ((spans_m[:, :1] < tried_m) & (tried_m < spans_m[:, 1:])).any(axis=0)
        edges_m.append(float(tried_m[(abs(tried_m - wanted_m) + _FAR_M * inside).argmin()]))
    windows = itertools.pairwise([*edges_m, right_m])
    return [each for each in windows if any(_window(each).intersects(shape) for _, shape in profile.concrete)]


def _window(window_m: tuple[float, float]) -> Polygon:
    return shapely.box(window_m[0], -_FAR_M, window_m[1], _FAR_M)


class _Stretch(View):
    """Its horizontal is the coordinate along the cut, and its vertical the level."""

    def __init__(self, index: Index, axes: Axes, cut: Cut, profile: Profile, window_m: tuple[float, float]) -> None:
        super().__init__(_SCALE)
        self._index, self._window, self._ends_mm = index, _window(window_m), self.mm(window_m)
        self._obstacles: list[tuple[BaseGeometry, float]] = []
        concrete = [(each, shape) for each, shape in profile.concrete if (shape & self._window).area]
        for element, shape in concrete:
            self._draw(shape.boundary, LAYERS[type(element)])
            self._obstacles.append((self._on_paper(shape), 1.0))
            for edge in shapely.get_parts(shape & self._window.exterior):
                if edge.length:
                    break_line(self, self.mm(edge.coords)[[0, -1]])
                    self._obstacles.append((self._on_paper(edge).buffer(1.3, quad_segs=1), 6.0))
        for bed in shapely.get_parts(profile.blinding & self._window):
            if bed.area:
                self.shade(self.mm(bed.exterior.coords[:-1]), solid=True)
                self._obstacles.append((self._on_paper(bed), 6.0))
        self._piles(profile)
        self._ground(profile)
        self._columns(profile, cut)
        supports = [(each, shape) for each, shape in concrete if isinstance(each, Cap | Footing)]
        for support, shape in supports:
            self._height(support, shape)
        labeller = Labeller(self, self._obstacles)
        for element, shape in concrete:
            if isinstance(element, Beam | Collar):
                seen = largest_part(self._on_paper(shape & self._window))
                text = Text(
                    caption(element, axes) + " *" * (element.name in index.failed), (seen.centroid.x, seen.centroid.y)
                )
                labeller.name(text, seen, close=[text] if seen.contains(Polygon(text.corners)) else ())
        self._strip(supports, "xy"[cut.axis])

    def _on_paper(self, shape: BaseGeometry) -> BaseGeometry:
        return shapely.transform(shape, self.mm)

    def _draw(self, lines_m: BaseGeometry, layer: Layer) -> None:
        for whole in shapely.get_parts(lines_m):
            for line in parts_within(whole, self._window):
                self.line(line.coords, layer)
                self._obstacles.append((self._on_paper(line), 6.0))

    def _piles(self, profile: Profile) -> None:
        drawn = set()
        for piles, layer in ((profile.piles, Layer.PILE_AGAIN), (profile.hidden, Layer.HIDDEN)):
            for _, shape in piles:
                key = tuple(np.round(shape.bounds, 2))
                if key not in drawn and shape.centroid.within(self._window):
                    drawn.add(key)
                    self._broken(shape, shape.bounds[1], layer)

    def _broken(self, shape: Polygon, level_m: float, layer: Layer) -> None:
        """An outline that goes on past its edge at a level."""
        left_m, _, right_m, _ = shape.bounds
        edge = shapely.box(left_m - 1, level_m - 1e-6, right_m + 1, level_m + 1e-6)
        self._draw(shapely.line_merge(shape.exterior - edge), layer)
        left_m, _, right_m, _ = (shape & edge).bounds
        self.broken_off((left_m, level_m), (right_m, level_m))
        self._obstacles.append((self._on_paper(shape).buffer(1.3, quad_segs=1), 4.0))

    def _ground(self, profile: Profile) -> None:
        ground_m = self._index.design.site.ground_level_m
        line = LineString([(end_mm / self.mm_per_m, ground_m) for end_mm in self._ends_mm])
        bare = line - profile.solid.buffer(1e-3, join_style="mitre")
        self._draw(bare, Layer.GROUND)
        for stretch in (self._on_paper(each) for each in shapely.get_parts(bare) if each.length):
            left, y, right, _ = stretch.bounds
            for x in np.arange(left + 2, right - 4, _TICKS_MM):
                ticks = [(x + 1.5, y), (x, y - 1.5), (x + 1.5, y), (x + 3, y), (x + 1.5, y - 1.5)]
                self.path(ticks, Layer.HATCH)
                self._obstacles.append((LineString(ticks), 4.0))
        self.level_marks(self._ends_mm[0] / self.mm_per_m, [(ground_m, f"Terreno {level(ground_m)}")])

    def _columns(self, profile: Profile, cut: Cut) -> None:
        columns = [(column, shape) for column, shape in profile.columns if shape.centroid.within(self._window)]
        heads = {}
        for column, shape in columns:
            self._broken(shape, shape.bounds[3], Layer.COLUMN)
            self.shade(self.mm(shape.exterior.coords[:-1]))
            at_m = cut.frame.inward((column.x_m, column.y_m))[0]
            name = shortened(column.name, _NAME_MM) + " SEM FUNDAÇÃO" * (column.name not in self._index.carrier)
            heads[column.name] = (at_m * self.mm_per_m, shape.bounds[3], f"{name} {'xy'[cut.axis]}={decimal(at_m, 3)}")
        ordered, top = sorted(heads.values()), self.box.top + 5
        pitch = max((width_mm(content) for *_, content in ordered), default=0) + 3
        for (x, head_m, content), place in zip(ordered, spread([x for x, *_ in ordered], pitch), strict=True):
            axis = [(x, head_m * self.mm_per_m + 1.5), (x, top - 2), (place, top + 1)]
            self.path(axis, Layer.DIMENSION)
            self._obstacles.append((LineString(axis), 4.0))
            self.text(Text(content, (place, top + 3.3)))

    def _height(self, support: Cap | Footing, shape: BaseGeometry) -> None:
        """Beside it, or within it where beams leave no room, if the plane passes through its full height."""
        left, bottom, right, top = self._on_paper(shape).bounds
        if abs(top - bottom - support.height_m * self.mm_per_m) > 0.01:
            return
        tree = shapely.STRtree([shape for shape, cost in self._obstacles if cost > 1])
        for x, offset_mm in ((left, 3), (right, -6), (left, 8), (right, -11), (left, -6), (right, 3)):
            line = Frame(x, bottom, angle_rad=math.pi / 2)
            [each] = chain(line, stations_m([0, support.height_m]), offset_mm, self.scale)
            box = Polygon(each.text.corners)
            if self.is_free(each.text.corners) and not len(tree.query(box, predicate="intersects")):
                self.dimension(each)
                self._obstacles.append((LineString(each.strokes()), 6.0))
                return

    def _strip(self, supports: Sequence[tuple[Cap | Footing, BaseGeometry]], axis: str) -> None:
        """Under each support: its name, its levels, and where the plane enters and leaves it."""
        ordered = sorted(supports, key=lambda pair: pair[1].bounds[0])
        if not ordered:
            return
        columns = [
            dict(self._levels(support)) | {f"Faces: {axis} (m)": " a ".join(decimal(at, 3) for at in shape.bounds[::2])}
            for support, shape in ordered
        ]
        pitch = max(width_mm(cell) for column in columns for cell in column.values()) + 3
        places = spread([self._on_paper(shape & self._window).centroid.x for _, shape in ordered], pitch)
        titles_end = min(self._ends_mm[0], places[0] - pitch / 2)
        left = titles_end - max(map(width_mm, columns[0])) - 3
        right, top = max(self._ends_mm[1], places[-1] + pitch / 2), self.box.bottom - 4
        for row, title in enumerate(columns[0]):
            y = top - (row + 0.5) * ROW_MM
            self.path([(left, y + ROW_MM / 2), (right, y + ROW_MM / 2)], Layer.HATCH)
            self.text(Text(title, (left + 1, y), "left"))
            for place, column in zip(places, columns, strict=True):
                self.text(Text(column[title], (place, y)))
        self.path([(left, y - ROW_MM / 2), (right, y - ROW_MM / 2)], Layer.HATCH)

    def _levels(self, support: Cap | Footing) -> Iterator[tuple[str, str]]:
        yield "Bloco" if isinstance(support, Cap) else "Sapata", shortened(self._index.starred(support.name), _NAME_MM)
        yield "Topo (m)", level(support.top_m)
        yield "Fundo (m)", level(support.bottom_m)
        if isinstance(support, Cap):
            cutoffs_m = sorted(pile.cutoff_m for pile in self._index.piles_of[support.name])
            yield "C.A. (m)", " / ".join(dict.fromkeys(map(level, cutoffs_m))) or "-"
            yield "Embut. (cm)", " / ".join(dict.fromkeys(cm(each - support.bottom_m) for each in cutoffs_m)) or "-"
