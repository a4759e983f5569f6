"""A design as the items of the page, with what each one is joined to."""

from collections import defaultdict
from collections.abc import Iterable, Iterator
from dataclasses import replace

import numpy as np

from bim_fundacoes.model.design import Beam, Cap, Collar, Design, Element, Footing, Pile
from bim_fundacoes.model.site import Borehole, Column
from bim_fundacoes.write.drawings.axes import site_axes
from bim_fundacoes.write.drawings.groups import in_order
from bim_fundacoes.write.utilisation import checks_by_column, checks_by_element, utilisations
from bim_fundacoes.write.viewer.colourings import colourings
from bim_fundacoes.write.viewer.facts import Facts, title
from bim_fundacoes.write.viewer.marks import STEEL, Marks
from bim_fundacoes.write.viewer.outcomes import Outcomes
from bim_fundacoes.write.viewer.records import Item, Kind, Ref, Scene, Shared
from bim_fundacoes.write.viewer.shapes import Shapes, rounded_points
from bim_fundacoes.write.viewer.summary import summary_of
from bim_fundacoes.write.worked.quantities import figure

_KINDS: dict[type, Kind] = {Pile: "pile", Cap: "cap", Footing: "footing", Collar: "collar", Beam: "beam"}


def scene_of(design: Design) -> Scene:
    return _Builder(design).scene()


class _Builder:
    def __init__(self, design: Design) -> None:
        self._design, self._axes, self._shared = design, site_axes(design), Shared()
        self._shapes, self._facts = Shapes(self._axes.frame, self._shared), Facts(design, self._axes, self._shared)
        self._marks, self._outcomes = Marks(self._shared), Outcomes(self._shared)
        self._used = utilisations(design)
        self._element_checks, self._column_checks = checks_by_element(design), checks_by_column(design)
        self._notices: dict[str, list[Ref]] = defaultdict(list)
        for prefix, notices in (("", design.warnings), ("Não verificado: ", design.not_checked)):
            for notice in (notice for notice in notices if notice.element):
                self._notices[notice.element].append(self._shared.ref(prefix + notice.text("pt")))

    def scene(self) -> Scene:
        design, site, frame = self._design, self._design.site, self._axes.frame
        elements = in_order(design.elements)
        items = [*map(self._element, elements), *map(self._column, site.columns), *map(self._borehole, site.boreholes)]
        related = _related(elements, site.columns)
        items = [replace(item, related=tuple(sorted(related[k]))) for k, item in enumerate(items)]
        window_m = frame.inward(self._axes.window.exterior.coords)
        return Scene(
            name=site.name,
            summary=summary_of(design, self._axes, self._shared, self._strays()),
            items=tuple(items),
            boundaries=tuple(self._shapes.boundaries(site)),
            colourings=colourings(design, items, self._used),
            steel=STEEL,
            window=rounded_points(np.array([window_m.min(axis=0), window_m.max(axis=0)])),
            ground_m=site.ground_level_m,
            north_rad=None if site.north_rad is None else site.north_rad - frame.angle_rad,
            shared=self._shared.values,
        )

    def _element(self, element: Element) -> Item:
        used = self._used[element.name]
        return Item(
            name=element.name,
            kind=_KINDS[type(element)],
            title=title(element),
            shape=self._shapes.element(element),
            tables=tuple(self._facts.of_element(element)),
            checks=tuple(map(self._outcomes.of, self._element_checks[element.name])),
            failed=used.failed,
            ratio=None if used.ratio is None else round(used.ratio, 4),
            governing=self._outcomes.of(used.check) if used.check else None,
            marks=self._marks.of(element.bars),
            notices=tuple(self._notices[element.name]),
        )

    def _column(self, column: Column) -> Item:
        checks = self._column_checks[column.name]
        return Item(
            name=column.name,
            kind="column",
            title="Pilar",
            shape=self._shapes.column(column),
            tables=tuple(self._facts.of_column(column)),
            checks=tuple(map(self._outcomes.of, checks)),
            failed=not all(check.ok for check in checks),
            notices=tuple(self._notices[column.name]),
        )

    def _borehole(self, borehole: Borehole) -> Item:
        mouth_m, water_m = borehole.mouth_m, borehole.water_m
        return Item(
            name=borehole.name,
            kind="borehole",
            title="Sondagem",
            shape=self._shapes.borehole(borehole),
            tables=tuple(self._facts.of_borehole(borehole)),
            notices=tuple(self._notices[borehole.name]),
            readings=tuple((round(mouth_m - x.depth_m, 3), x.n_spt, figure(x.n_spt, 3)) for x in borehole.readings),
            water_m=round(mouth_m - water_m, 3) if water_m is not None and np.isfinite(water_m) else None,
        )

    def _strays(self) -> Iterator[tuple[str, Ref]]:
        lists = (*self._element_checks.values(), *self._column_checks.values())
        owned = {id(check) for checks in lists for check in checks}
        return ((check.element, self._outcomes.of(check)) for check in self._design.failures if id(check) not in owned)


def _related(elements: list[Element], columns: tuple[Column, ...]) -> dict[int, set[int]]:
    """By place, among the elements and then the columns. A column may have the name of an element."""
    element_at = {element.name: k for k, element in enumerate(elements)}
    column_at = {column.name: k for k, column in enumerate(columns, len(elements))}
    related: dict[int, set[int]] = defaultdict(set)
    for k, element in enumerate(elements):
        supports, carried = _joints(element)
        for other in (*map(element_at.get, supports), *map(column_at.get, carried)):
            if other is not None:
                related[k].add(other)
                related[other].add(k)
    return related


def _joints(element: Element) -> tuple[Iterable[str], Iterable[str]]:
    """The elements that it names, and the columns."""
    if isinstance(element, Pile):
        return (element.cap,), ()
    if isinstance(element, Collar):
        return (element.support,), (element.column,)
    return element.supports if isinstance(element, Beam) else (), element.columns
