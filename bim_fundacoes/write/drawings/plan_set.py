"""The sheets of a drawing that has a plan: one for each part of it, then the tables and details wherever they fit."""

import itertools
from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field

import numpy as np
import shapely
from shapely import LineString, Polygon

from bim_fundacoes.model.design import Design
from bim_fundacoes.write.drawings.lettering import NAME_MM, TITLE_MM, mark_range
from bim_fundacoes.write.drawings.paper import A0, A1, COLUMN_MM, Paper
from bim_fundacoes.write.drawings.plan_parts import Part
from bim_fundacoes.write.drawings.plan_view import PlanView
from bim_fundacoes.write.drawings.sheet import GAP_MM, Drawing, Page, numbered, page_for, sheet_code
from bim_fundacoes.write.drawings.sketch import Layer, Sketch, Text, xy
from bim_fundacoes.write.drawings.surroundings import parts_within
from bim_fundacoes.write.drawings.tables import paragraphs

TABLE_MM = (A0.room_mm[1] - 2 * GAP_MM) / 3
"""The tallest piece of a long table: three fill an A0 sheet, and two an A1."""
_KEY_MM = (COLUMN_MM - 10, 80.0)


@dataclass(frozen=True)
class PlanSet:
    """`plans` are the parts, after the `general` plan if there is one. `prefix` starts the code of each sheet.

    `summaries` go on the first sheet, `legend` on those with a part, and `notes` on all. `rest` is what the title of a
    sheet with no plan ends with, if some of its details have no code.
    `tables` and `details` each keep their order from sheet to sheet.
    `codes` are those by which the tables refer to some details.
    """

    file: str
    prefix: str
    title: str
    rest: str
    plans: Sequence[PlanView]
    legend: Sketch
    notes: Sketch
    summaries: Sequence[Sketch] = ()
    tables: Sequence[Sketch] = ()
    details: Sequence[Sketch] = ()
    general: PlanView | None = None
    codes: Mapping[Sketch, str] = field(default_factory=dict)


def plan_drawing(design: Design, content: PlanSet) -> Drawing:
    """The first plan lies at the model's coordinates, unless it is turned."""
    views = [*filter(None, [content.general]), *content.plans]
    pages: list[Page] = []
    for view in views:
        key = [_key_plan(design, content, view.part)] if view.part.name else []
        column = [*(() if pages else content.summaries), *key, content.legend, content.notes]
        pages.append(page_for(design, view, column, _at_least_a1(view.part.paper)))
    for parts in (content.tables, content.details):
        start = len(views) - len(content.plans)
        for part in parts:
            start = next((at for at in range(start, len(pages)) if pages[at].add(part)), len(pages))
            if start == len(pages):
                pages.append(page_for(design, part, [content.notes], _at_least_a1(views[-1].part.paper)))
    _add_directory(content, pages, range(len(views) - len(content.plans), len(views)))
    pages = [page.trimmed() for page in pages]
    titled = [
        (page, _title(content, page, view), (view or views[-1]).scale)
        for page, view in itertools.zip_longest(pages, views)
    ]
    first, (x_mm, y_mm) = views[0], pages[0].origins_mm[0]
    origin_m = (first.part.frame.x_m - x_mm / first.mm_per_m, first.part.frame.y_m - y_mm / first.mm_per_m)
    sheets = numbered(design, content.prefix, titled)
    return Drawing(content.file, sheets, (0.0, 0.0) if first.part.frame.angle_rad else origin_m)


def _add_directory(content: PlanSet, pages: Sequence[Page], with_plans: range) -> None:
    """Which sheet each detail is on: on each sheet with a plan that lacks some of them, if it has room."""
    codes = [[content.codes[part] for part in page.parts if part in content.codes] for page in pages]
    lines = [f"{sheet_code(content.prefix, at)}: {mark_range(own)}" for at, own in enumerate(codes, 1) if own]
    for at in with_plans:
        if len(codes[at]) < len(content.codes):
            pages[at].add(paragraphs("ÍNDICE DOS DETALHES", lines, COLUMN_MM))


def _title(content: PlanSet, page: Page, view: PlanView | None) -> str:
    if view is None:
        details = [part for part in page.parts if part in content.details]
        rest = "DETALHES" if all(part in content.codes for part in details) else content.rest
        return f"{content.title} - {rest if details else 'TABELAS'}"
    if view is content.general:
        return f"{content.title} - PLANTA GERAL"
    return f"{content.title} - PARTE {view.part.name}" if view.part.name else content.title


def _at_least_a1(paper: Paper) -> Paper:
    """A page is trimmed once it is full."""
    return A1 if paper.area_mm2 < A1.area_mm2 else paper


def _key_plan(design: Design, content: PlanSet, shown: Part) -> Sketch:
    """The lot, the columns and every part's number, with this sheet's in a heavy line."""
    parts, sketch = [view.part for view in content.plans], Sketch()
    whole = shapely.union_all([part.window for part in parts])
    corners_m = shown.frame.inward(shapely.get_coordinates(whole))
    mm_per_m = min(_KEY_MM / np.ptp(corners_m, axis=0))
    for part in parts:
        core_mm = shown.frame.inward(part.core.exterior.coords[:-1]) * mm_per_m
        sketch.path(core_mm, Layer.ALERT if part is shown else Layer.TABLE, closed=True)
        text = Text(part.name, xy(core_mm.mean(axis=0)), height_mm=TITLE_MM if part is shown else NAME_MM)
        if sketch.is_free(text.corners):
            sketch.text(text)
    numbers = shapely.union_all([Polygon(item.corners) for item, _ in sketch.items() if isinstance(item, Text)])
    for line in parts_within(shapely.LinearRing(design.site.lot_m), whole) if design.site.lot_m else ():
        for piece in shapely.get_parts(LineString(shown.frame.inward(line.coords) * mm_per_m) - numbers):
            if piece.length:
                sketch.path(piece.coords, Layer.HIDDEN)
    centres_mm = shown.frame.inward([(column.x_m, column.y_m) for column in design.site.columns]) * mm_per_m
    specks = [at for at in centres_mm if sketch.is_free(Text(".", xy(at)).corners)]
    if specks:
        sketch.dots(specks, 0.3, Layer.HATCH)
    left, bottom, _, top = sketch.box
    first = 2 if content.general else 1
    sheets = " a ".join(sheet_code(content.prefix, number) for number in (first, first + len(parts) - 1))
    sketch.text(Text(f"PLANTA-CHAVE: ESTA FOLHA É A PARTE {shown.name}", (left, top + GAP_MM), "left", NAME_MM))
    caption = f"Partes 1 a {len(parts)}: folhas {sheets}. Cada uma avança sobre as vizinhas."
    sketch.text(Text(caption, (left, bottom - 4), "left"))
    return sketch
