"""The detail of a pile cap (bloco): its plans, two sections and its bars drawn apart."""

import math
from collections.abc import Iterator, Sequence
from dataclasses import dataclass, replace

import numpy as np
import shapely

from bim_fundacoes.model.bar import Bar
from bim_fundacoes.model.design import Cap, Pile
from bim_fundacoes.model.plane import Array, chords
from bim_fundacoes.write.drawings.arrangement import Extra, Grid
from bim_fundacoes.write.drawings.axes import Axes
from bim_fundacoes.write.drawings.band_views import HOW_TO_READ, band_views
from bim_fundacoes.write.drawings.collar import carrier_detail, drawn_apart
from bim_fundacoes.write.drawings.detail_view import DetailView
from bim_fundacoes.write.drawings.groups import Group, Index
from bim_fundacoes.write.drawings.heading import facing, materials
from bim_fundacoes.write.drawings.in_place import BarPen, Copies, X, Y, Z, copies_of, layers_m
from bim_fundacoes.write.drawings.labels import name_in_line
from bim_fundacoes.write.drawings.lettering import cm, decimal, level
from bim_fundacoes.write.drawings.paper import A1
from bim_fundacoes.write.drawings.pile_heads import Underside, draw_heads
from bim_fundacoes.write.drawings.plan_marks import bar_stations_m, column_faces_m, faces_m, mark_plan
from bim_fundacoes.write.drawings.schedule import Detail
from bim_fundacoes.write.drawings.section_marks import (
    LOWER_ROLES,
    cage_drops_m,
    hoop_levels,
    label_section,
    layer_levels,
    scale_for,
    section_tags,
)
from bim_fundacoes.write.drawings.sketch import Box, Layer, Sketch, xy
from bim_fundacoes.write.drawings.splices import splice_views
from bim_fundacoes.write.drawings.starters import Foot, draw_columns, feet_on, outline_feet, rises_m
from bim_fundacoes.write.drawings.tie_bands import Band, tie_bands
from bim_fundacoes.write.drawings.view import View
from bim_fundacoes.write.footing_body import blinding_m
from bim_fundacoes.write.pile_body import is_hooked, is_pulled, is_raked, lacks_its_bars
from bim_fundacoes.write.pile_kinds import is_cast, section_name, type_title

_SMALLEST_SCALE = 50
_SIDE_MM = 5.5  # from a skew side to its dimension
_SKEW_M, _CENTRED_M = 0.02, 0.002
_NARROW_M = 2.0  # the section across a long cap is drawn larger than its plan, if it is no wider


@dataclass(frozen=True)
class _Parts:
    """A cap and what is cast into it, in its own frame. It has `bands` only if some of its ties are skew."""

    under: Underside
    scale: int
    feet: Sequence[Foot]
    bars: Sequence[Copies]
    bands: Sequence[Band]

    def cut_at_m(self, axis: int) -> float:
        """Where the section across an axis is taken: through the piles nearest the middle."""
        return float(min(self.under.heads_m[:, axis], key=lambda at: (round(abs(at), 3), at), default=0.0))


@dataclass(frozen=True)
class _Plan:
    """What one plan shows."""

    title: str
    bars: Sequence[Copies]
    piles: bool = False
    columns: bool = False
    dimensioned: bool = True


def cap_detail(group: Group[Cap], index: Index, axes: Axes) -> Detail:
    cap, piles = group.first, index.piles_of[group.first.name]
    outline_m = cap.frame.inward(cap.outline_m)
    heads_m = cap.frame.inward(np.reshape([(pile.x_m, pile.y_m, pile.cutoff_m) for pile in piles], (-1, 3)))
    under = Underside(cap, cap.angle_rad, outline_m, piles, heads_m, blinding_m(index.design))
    bars = copies_of(cap.bars)
    ties = [copies for copies in bars if copies.bar.role == "tie"]
    skew = piles and any(min(copies.extent_m(X), copies.extent_m(Y)) > _SKEW_M for copies in ties)
    scale = scale_for(np.ptp(outline_m, axis=0).max())
    parts = _Parts(under, scale, feet_on(group, index), bars, tie_bands(ties, under) if skew else ())
    one_level = len({level(member.top_m) for member in group.members}) == 1
    facts = [*_facts(group, index, axes, bars, one_level), *[HOW_TO_READ] * bool(parts.bands)]
    detail = carrier_detail(group, index, facts, *_views(parts, one_level))
    if scale == _SMALLEST_SCALE or A1.holds(detail.sketch.box.width, detail.sketch.box.height):
        return detail
    return carrier_detail(group, index, facts, *_views(replace(parts, scale=_SMALLEST_SCALE), one_level))


def _views(parts: _Parts, one_level: bool) -> tuple[list[Grid], list[Extra]]:
    """The plans in rows of any length, over the sections."""
    layers = layers_m(copies for copies in parts.bars if copies.bar.role in LOWER_ROLES).tolist()
    wanted = _plans(parts)
    plans = [_plan(parts, plan, layers) for plan in wanted]
    sections = [_section(parts, X, "A", one_level=one_level), _section(parts, Y, "B", one_level=one_level)]
    shown: dict[str, Sketch] = {c.bar.mark: view for plan, view in zip(wanted, plans, strict=True) for c in plan.bars}

    def near(bar: Bar) -> Sketch:
        return sections[bar.role == "stirrup"] if bar.role in ("stirrup", "starter") else shown[bar.mark]

    grids: list[Grid] = [
        [*(plans[at : at + count] for at in range(0, len(plans) - count + 1, count)), sections]
        for count in range(1 + (len(plans) > 2), len(plans) + 1)
    ]
    extras = [
        *(Extra(plan, plans[0]) for plan in plans),
        *(Extra(view, near(parts.bands[0].bars[0].bar)) for view in band_views(parts.bands, parts.scale, layers)),
        *(Extra(view, plans[0]) for view in splice_views(parts.bars, parts.under.outline_m)),
        *drawn_apart(parts.under.cap.bars, parts.bars, near),
    ]
    return grids, extras


def _facts(group: Group[Cap], index: Index, axes: Axes, bars: Sequence[Copies], one_level: bool) -> Iterator[str]:
    cap, piles = group.first, index.piles_of[group.first.name]
    sizes = "/".join(sorted({section_name(pile) for pile in piles}))
    yield f"Bloco sobre {len(piles)} estaca{'s' * (len(piles) != 1)} {sizes}, h={cm(cap.height_m)}. {materials(cap)}"
    if piles:
        enter = "As estacas entram" if len(piles) > 1 else "A estaca entra"
        yield " ".join([f"{enter} {cm(piles[0].cutoff_m - cap.bottom_m)} cm no bloco.", *_joint(piles)])
    if rakes := sorted({decimal(math.degrees(pile.rake_rad), 1) for pile in piles if is_raked(pile)}):
        yield f"ESTACAS INCLINADAS de {'° e '.join(rakes)}°: as setas da planta apontam para as pontas."
    yield from layer_levels(bars, cap.height_m)
    for drop_m in cage_drops_m(cap, bars):
        yield f"A armadura superior fica {cm(drop_m)} cm abaixo do topo."
    yield from hoop_levels(bars)
    yield facing(group, axes)
    if index.beams_on(group):
        yield "Montar a armadura das vigas que entram no bloco antes de concretar."
    if not one_level:
        yield "Níveis de cada bloco: ver a tabela de blocos, na locação."


def _joint(piles: Sequence[Pile]) -> Iterator[str]:
    """How the piles are tied into the cap."""
    if ends := sorted({(pile.anchorage_m, is_hooked(pile)) for pile in piles if pile.bars}):
        lengths = " ou ".join(f"{cm(length_m)} cm" + " com gancho" * hooked for length_m, hooked in ends)
        yield f"Barras das estacas acima da C.A.: {lengths}."
    if made := [pile for pile in piles if not is_cast(pile)]:
        pulled = ", PARA A TRAÇÃO DA TABELA DE ESTACAS" * any(map(is_pulled, made))
        yield f"{type_title(made[0].type)}: ligação ao bloco conforme o fabricante{pulled}."
    if any(pile.shape in ("tube", "profile") for pile in made):
        yield "O bloco conta com a cabeça da estaca maciça: preenchê-la ou envolvê-la com concreto."
    if any(map(lacks_its_bars, piles)):
        yield "A armadura das estacas e sua ancoragem no bloco NÃO estão desenhadas: ver as notas."


def _plans(parts: _Parts) -> list[_Plan]:
    """A cap with skew sides has its dimensions on a plan with no bars. Ties that lie over a mesh have their own."""
    lower = [copies for copies in parts.bars if copies.bar.role in LOWER_ROLES]
    upper = [copies for copies in parts.bars if copies.bar.role not in LOWER_ROLES]
    ties, mesh = ([copies for copies in lower if (copies.bar.role == "tie") == wanted] for wanted in (True, False))
    if not (lower and upper):
        wanted = [_Plan("PLANTA", parts.bars, piles=True, columns=True)]
    elif mesh and ties and (parts.bands or any(copies.bar.role == "suspension" for copies in mesh)):
        wanted = [_Plan("ARMADURA PRINCIPAL", ties, piles=True), _Plan("MALHA INFERIOR", mesh)]
    else:
        wanted = [_Plan("PLANTA INFERIOR", lower, piles=True)]
    wanted += [_Plan("PLANTA SUPERIOR", upper, columns=True)] if lower and upper else []
    if _skew_sides_m(parts.under.outline_m):
        formwork = _Plan("FÔRMA", (), piles=True, columns=True)
        wanted = [formwork, *(replace(plan, dimensioned=False) for plan in wanted)]
    return wanted


def _plan(parts: _Parts, plan: _Plan, layers: Sequence[float]) -> View:
    view, under = DetailView(parts.scale), parts.under
    view.outline(under.outline_m, Layer.CAP)
    for pile, head_m in zip(under.piles, under.heads_m, strict=True) if plan.piles else ():
        view.pile(head_m[:2], pile, Layer.HIDDEN, under.angle_rad)
        view.rake_arrow(head_m[:2], pile, under.angle_rad)
        if not plan.bars:
            view.cross(head_m[:2])
    names = outline_feet(view, parts.feet if plan.columns else ())
    for start_m, end_m in _skew_sides_m(under.outline_m) if plan.dimensioned else ():
        view.measure(start_m, end_m, -_SIDE_MM)
    if plan.piles and plan.dimensioned:
        (x, y), edge = view.mm([parts.cut_at_m(X), parts.cut_at_m(Y)]), view.box
        view.cut_mark("A", (edge.left - 1, y), (edge.right + 1, y))
        view.cut_mark("B", (x, edge.bottom - 1), (x, edge.top + 1))
    roles = {copies.bar.role for copies in plan.bars}
    banded, layered = bool(parts.bands) and "tie" in roles, layers if roles.intersection(LOWER_ROLES) else ()
    unnamed = ["starter", *["tie"] * banded]
    mark_plan(
        view, plan.bars, main=["tie"], layers=layered, outline_m=under.outline_m, more={"above": names}, unnamed=unnamed
    )
    leaders: list[shapely.LineString] = []
    for band in parts.bands if banded else ():
        body = shapely.Polygon(view.mm(under.outline_m))
        leaders.append(name_in_line(view, view.mm(band.middle_m), band.name, body, leaders))
    _dimension(view, parts, replace(plan, bars=[copies for copies in plan.bars if copies.bar.role not in unnamed]))
    return view.titled(plan.title)


def _dimension(view: View, parts: _Parts, plan: _Plan) -> None:
    """Outwards: the bars, the piles, the columns, the corners and the whole."""
    outline_m = parts.under.outline_m
    low_m, high_m = outline_m.min(axis=0), outline_m.max(axis=0)
    for axis in (X, Y):
        ends_m = [low_m[axis], high_m[axis]]
        rows_m = [bar_stations_m(plan.bars, axis, ends_m)]
        centred = (abs(parts.under.heads_m[:, axis] - sum(ends_m) / 2) < _CENTRED_M).all()
        if plan.dimensioned and plan.piles and not centred:
            rows_m.append(parts.under.heads_m[:, axis].tolist())
        if plan.dimensioned and plan.columns:
            rows_m.append([face for foot in parts.feet for face in column_faces_m(foot.outlines_m[-1], axis)])
            rows_m.append(
                [face for face in faces_m(outline_m, axis) if abs(face - np.array(ends_m)).min() > _CENTRED_M]
            )
        whole_m = [ends_m] * (plan.dimensioned and plan.piles)
        view.chains("left" if axis else "below", low_m[1 - axis], *([*ends_m, *row] for row in rows_m if row), *whole_m)


def _skew_sides_m(outline_m: Array) -> list[tuple[Array, Array]]:
    """The sides whose lengths no chain gives, counter-clockwise; none of a curve."""
    ring_m = outline_m if shapely.LinearRing(outline_m).is_ccw else outline_m[::-1]
    sides_m = zip(ring_m, np.roll(ring_m, -1, axis=0), strict=True)
    curve = len(faces_m(outline_m, X)) < len(outline_m)
    return [(start_m, end_m) for start_m, end_m in sides_m if abs(end_m - start_m).min() > _SKEW_M and not curve]


def _section(parts: _Parts, axis: int, name: str, *, one_level: bool) -> View:
    """The section whose horizontal is `axis`."""
    under, cap, at_m = parts.under, parts.under.cap, parts.cut_at_m(1 - axis)
    left_m, right_m = under.outline_m[:, axis].min(), under.outline_m[:, axis].max()
    view = DetailView(parts.scale if axis == X or right_m - left_m > _NARROW_M else scale_for(right_m - left_m))
    view.outline(Box(left_m, -cap.height_m, right_m, 0).corners, Layer.CAP)
    for face_m in chords(under.outline_m[:, [axis, 1 - axis]], [at_m])[0]:
        if left_m + 0.005 < face_m < right_m - 0.005:
            view.line([(face_m, 0), (face_m, -cap.height_m)], Layer.CONCRETE)
    draw_heads(view, under, axis, at_m, (left_m, right_m))
    pen = BarPen(view, (axis, Z), main=["tie"])
    seen = pen.section([copies for copies in parts.bars if copies.bar.role != "starter"], at_m)
    tags = section_tags(view, seen, cap.height_m)
    if axis == Y:
        tags["right"].append((xy(view.mm((right_m, -cap.height_m - under.blinding_m / 2))), "lastro"))
    label_section(view, tags, draw_columns(view, pen, axis, parts.feet, parts.bars))
    cutoffs_m = under.heads_m[:1, Z]
    drops_m = [[-cap.height_m, -drop_m, 0] for drop_m in cage_drops_m(cap, parts.bars)]
    view.chains("left", left_m, *drops_m, [-cap.height_m, 0, *rises_m(parts.feet, parts.bars)])
    if axis == X and one_level:
        view.level_marks(left_m, [(0, level(cap.top_m)), *((z, f"C.A.={level(cap.top_m + z)}") for z in cutoffs_m)])
    return view.titled(f"CORTE {name}-{name}")
