"""One borehole of a capacity plot: its soils and blow counts beside the allowable loads, on one axis of depth."""

import math
from itertools import groupby

from matplotlib.artist import Artist
from matplotlib.axes import Axes
from matplotlib.figure import Figure
from matplotlib.patches import Rectangle
from matplotlib.ticker import FuncFormatter, MaxNLocator, MultipleLocator

from bim_fundacoes.elements.bearing.table import BoreholeTable, CapacityTable, Row
from bim_fundacoes.methods.soil.coefficients import AUTHORS
from bim_fundacoes.methods.soil.profile import Profile
from bim_fundacoes.model.pile_settings import Method
from bim_fundacoes.model.site import Site
from bim_fundacoes.write import capacity_words as words
from bim_fundacoes.write.capacity_colours import CURVES, DRAG, MOST_N, ROCK, WATER, soil_colour

_COUNTED = {"linewidth": 1.3, "markersize": 3.5, "zorder": 4}
_COMPARED = {"linewidth": 0.7, "markersize": 2, "linestyle": "--"}
_PILE = "#8c8c8c"
_SHARES = ((0.06, 0.20), (0.26, 0.04), (0.30, 0.19), (0.515, 0.485))  # left and width: soils, pile, counts, loads
_HEAD_IN, _FOOT_IN = 0.8, 0.15
_BEYOND_CATALOGUE = 2.5  # the load axis ends here, so that the part of the curves that matters can be read
_PAPER = {"facecolor": "white", "edgecolor": "none", "pad": 1}


class Panels:
    """Draws every borehole of a table at the same scales, and gathers the legend."""

    def __init__(self, table: CapacityTable, site: Site) -> None:
        self._table, self._covers = table, site.settings.piles.reading_covers
        self._legend: dict[str, Artist] = {}
        self._rock_m: tuple[float, float] | None = None  # the levels between which it was cored
        if rock := site.settings.soil.rock:
            head_m = site.ground_level_m - rock.head_depth_m
            self._rock_m = (head_m, head_m - rock.cored_m)
        rows = [row for log in table.boreholes for row in log.rows]
        tops_m = [log.borehole.mouth_m - table.cutoff_m for log in table.boreholes]
        tip_m = max(tops_m) + (table.bearing.length_m if table.bearing else 0.0)
        self._depths_m = (max(tip_m, *(row.reading.depth_m for row in rows)) + 1, min(0.0, *tops_m) - 0.4)
        largest_kn = max((each.allowable_kn for row in rows for each in row.methods), default=0.0)
        self._most_kn = 1.05 * max(1.1 * table.catalogue_kn, min(largest_kn, _BEYOND_CATALOGUE * table.catalogue_kn))

    @property
    def legend(self) -> list[Artist]:
        return list(self._legend.values())

    def draw(self, figure: Figure, box: tuple[float, float, float, float], log: BoreholeTable) -> None:
        """`box` is the left, bottom, width and height of the panel, as shares of the figure."""
        left, bottom, width, height = box
        head, foot = _HEAD_IN / figure.get_figheight(), _FOOT_IN / figure.get_figheight()
        soils, pile, counts, loads = (
            figure.add_axes((left + start * width, bottom + foot, share * width, height - head - foot))
            for start, share in _SHARES
        )
        title = words.heading(log.borehole).text("pt")
        figure.text(left, bottom + height - 0.3 * head, title, weight="bold", size=10)
        for axes, label in ((soils, "Solo"), (pile, ""), (counts, "N (SPT)"), (loads, "Carga admissível (kN)")):
            axes.set(ylim=self._depths_m, xticks=[], xlabel=label)
            axes.xaxis.set_label_position("top")
            axes.xaxis.tick_top()
            axes.yaxis.set_major_locator(MultipleLocator(1 if self._depths_m[0] < 36 else 2))
            axes.tick_params(axis="y", labelleft=axes is soils, left=axes in (soils, loads))
        soils.set_ylabel("Profundidade abaixo da boca do furo (m)")
        self._soils(soils, log)
        self._counts(counts, log)
        self._loads(loads, log)
        self._pile(pile, loads, log)

    def _listed(self, artist: Artist, label: str) -> None:
        artist.set_label(label)
        self._legend.setdefault(label, artist)

    def _soils(self, axes: Axes, log: BoreholeTable) -> None:
        slices = Profile(log.borehole, self._covers).slices
        if slices[0].top_m >= 0.5:
            axes.text(0.5, slices[0].top_m / 2, "sem ensaio", ha="center", va="center", size=7.5, color="#666666")
        for name, layer in groupby(slices, key=lambda each: words.soil_name(each.reading, "pt")):
            first, *rest = layer
            top_m, bottom_m = first.top_m, (rest or [first])[-1].bottom_m
            colour = soil_colour(first.reading)
            axes.axhspan(top_m, bottom_m, facecolor=colour, edgecolor="#555555", linewidth=0.5)
            if first.reading.no_friction:
                hatch = axes.axhspan(top_m, bottom_m, fill=False, hatch="///", edgecolor="#aaaaaa", linewidth=0)
                self._listed(hatch, "* sem atrito (aterro, orgânico)")
            axes.text(0.5, (top_m + bottom_m) / 2, name, ha="center", va="center", size=7.5)
        if self._rock_m:
            top_m, bottom_m = (log.borehole.mouth_m - level_m for level_m in self._rock_m)
            axes.axhspan(top_m, bottom_m, facecolor=ROCK, edgecolor="#555555", hatch="xx", lw=0.5, zorder=4)
            middle_m = (top_m + min(bottom_m, self._depths_m[0])) / 2
            label = axes.text(0.5, middle_m, "rocha (rotativa)", ha="center", va="center", size=7.5, zorder=5)
            label.set(bbox=_PAPER, clip_on=True)

    def _counts(self, axes: Axes, log: BoreholeTable) -> None:
        """A count over 50 is drawn at 50, with its own figure."""
        readings = log.borehole.readings
        drawn = [min(each.n_spt, MOST_N) for each in readings]
        axes.plot(drawn, [each.depth_m for each in readings], "k.-", linewidth=0.9, markersize=4)
        for n_spt, each in zip(drawn, readings, strict=True):
            axes.text(n_spt + 2.5, each.depth_m, words.decimal(round(each.n_spt, 1), "g", "pt"), va="center", size=7)
        axes.set(xlim=(0, MOST_N + 12), xticks=range(0, MOST_N + 1, 10))
        axes.grid(color="#e6e6e6", linewidth=0.5)
        if (water_m := log.borehole.water_m) is not None and water_m < self._depths_m[0]:
            near = [n_spt for n_spt, each in zip(drawn, readings, strict=True) if abs(each.depth_m - water_m) < 1.5]
            start = 0.0 if max(near, default=0) > MOST_N / 2 else 0.62  # clear of the figures
            axes.axhline(water_m, start, start + 0.38, color=WATER, linewidth=1.2)
            axes.text((start + 0.03) * (MOST_N + 12), water_m, "▼ N.A.", color=WATER, va="bottom", size=7.5)

    def _loads(self, axes: Axes, log: BoreholeTable) -> None:
        rows = [row for row in log.rows if row.length_m > 0]
        depths_m = [row.reading.depth_m for row in rows]
        adopted = [math.nan if row.allowable_kn is None else row.allowable_kn for row in rows]
        (line,) = axes.plot(adopted, depths_m, color="black", linewidth=4.5, alpha=0.35, solid_joinstyle="round")
        self._listed(line, "Adotada, menos o atrito negativo" if any(row.drag_kn for row in rows) else "Adotada")
        for method in dict.fromkeys([*self._table.chosen_methods, *AUTHORS]):
            counts, (colour, marker) = method in self._table.chosen_methods, CURVES[method]
            (line,) = axes.plot([_allowable_kn(row, method) for row in rows], depths_m, color=colour, marker=marker)
            line.set(**(_COUNTED if counts else _COMPARED))
            self._listed(line, AUTHORS[method] + ("" if counts else " (só comparação)"))
        limit = axes.axvline(self._table.catalogue_kn, color="black", linewidth=0.9, linestyle="-.")
        self._listed(limit, f"Carga de trabalho máxima, {self._table.catalogue_kn:.0f} kN")
        if any(row.drag_kn for row in rows):
            (line,) = axes.plot([row.drag_kn for row in rows], depths_m, color=DRAG, linestyle=":", linewidth=1.6)
            self._listed(line, "Atrito negativo")
        self._barred(axes, log)
        axes.set_xlim(0, self._most_kn)
        axes.xaxis.set_major_locator(MaxNLocator(7, steps=[1, 2, 2.5, 5, 10]))
        axes.xaxis.set_major_formatter(FuncFormatter(lambda value, _: words.decimal(value, "g", "pt")))
        axes.grid(color="#dddddd", linewidth=0.5)

    def _barred(self, axes: Axes, log: BoreholeTable) -> None:
        """The depths at which no tip is chosen. Those outside the log are among them, but for the rock."""
        foot_m = log.borehole.mouth_m - self._rock_m[0] if self._rock_m else self._depths_m[0]
        for barred, run in groupby(log.rows, key=lambda row: bool(set(row.flags) - {"weak_below"})):
            if barred and (rows := list(run)):
                top_m = self._depths_m[1] if rows[0] is log.rows[0] else rows[0].reading.depth_m - 0.5
                bottom_m = max(top_m, foot_m) if rows[-1] is log.rows[-1] else rows[-1].reading.depth_m + 0.5
                self._listed(axes.axhspan(top_m, bottom_m, color="#eeeeee", lw=0, zorder=0), "Ponta não admitida")

    def _pile(self, axes: Axes, loads: Axes, log: BoreholeTable) -> None:
        axes.set_axis_off()
        pile, top_m = self._table.bearing, log.borehole.mouth_m - self._table.cutoff_m
        self._level(loads, top_m, "Arrasamento", at_left=False)
        if pile:
            tip_m = top_m + pile.length_m
            axes.add_patch(Rectangle((0.25, top_m), 0.5, pile.length_m, facecolor=_PILE, edgecolor="black", lw=0.6))
            if pile.socket_m:
                socket = Rectangle((0.25, tip_m - pile.socket_m), 0.5, pile.socket_m, color="black")
                self._listed(axes.add_patch(socket), "Trecho embutido em rocha")
            self._level(loads, tip_m, "Ponta", at_left=pile.allowable_kn > 0.3 * self._most_kn)
            (mark,) = loads.plot(pile.allowable_kn, tip_m, "k*", markersize=11, zorder=6)
            self._listed(mark, "Estaca escolhida")

    def _level(self, axes: Axes, depth_m: float, name: str, *, at_left: bool) -> None:
        axes.axhline(depth_m, color="black", linewidth=0.7)
        text = f"{name} a {words.decimal(depth_m, '.2f', 'pt')} m"
        x_kn, side = (0.01 * self._most_kn, "left") if at_left else (0.99 * self._most_kn, "right")
        label = axes.annotate(text, (x_kn, depth_m), (0, -3), textcoords="offset points", ha=side, va="top", size=7.5)
        label.set_bbox(_PAPER)


def _allowable_kn(row: Row, method: Method) -> float:
    """NaN leaves a gap in the curve where the method says nothing."""
    return next((each.allowable_kn for each in row.methods if each.method == method), math.nan)
