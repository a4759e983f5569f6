"""The detail of a pile cap (bloco): its plans, two sections and its bars drawn apart."""

import itertools
import math
from collections.abc import Iterator, Sequence
from dataclasses import dataclass, replace

import numpy as np
import shapely

from bim_fundacoes.model.design import Cap, Pile
from bim_fundacoes.model.plane import Array, chords
from bim_fundacoes.write.drawings.axes import Axes
from bim_fundacoes.write.drawings.collar import carrier_detail
from bim_fundacoes.write.drawings.groups import Group, Index
from bim_fundacoes.write.drawings.heading import facing, materials
from bim_fundacoes.write.drawings.in_place import BarPen, Copies, X, Y, Z, copies_of, layers_m
from bim_fundacoes.write.drawings.lettering import cm, decimal, level
from bim_fundacoes.write.drawings.packing import compact, stacked
from bim_fundacoes.write.drawings.plan_marks import column_faces_m, faces_m, mark_plan
from bim_fundacoes.write.drawings.pulled_out import families, pulled_out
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
from bim_fundacoes.write.drawings.sketch import Box, Layer
from bim_fundacoes.write.drawings.starters import Foot, draw_columns, feet_on, outline_feet, rises_m
from bim_fundacoes.write.drawings.view import View
from bim_fundacoes.write.footing_body import blinding_m
from bim_fundacoes.write.pile_body import drift, is_hooked, is_pulled, is_raked, lacks_its_bars
from bim_fundacoes.write.pile_kinds import is_cast, section_name, type_title

_PILE_STUB_MM = 10.0
_SIDE_MM = 5.5  # from a skew side to its dimension
_SKEW_M = 0.02


@dataclass(frozen=True)
class _Parts:
    """A cap and what is cast into it, in its own frame. `heads_m` are the piles' centres at the cut-off level."""

    cap: Cap
    scale: int
    outline_m: Array
    piles: Sequence[Pile]
    heads_m: Array
    feet: Sequence[Foot]
    bars: Sequence[Copies]
    blinding_m: float

    def cut_at_m(self, axis: int) -> float:
        """Where the section across an axis is taken: through the piles nearest the middle."""
        return float(min(self.heads_m[:, axis], key=lambda at: (round(abs(at), 3), at), default=0.0))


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
    scale = scale_for(np.ptp(outline_m, axis=0).max())
    feet = feet_on(group, index)
    parts = _Parts(cap, scale, outline_m, piles, heads_m, feet, copies_of(cap.bars), blinding_m(index.design))
    one_level = len({level(member.top_m) for member in group.members}) == 1
    sections = [_section(parts, X, "A", one_level=one_level), _section(parts, Y, "B", one_level=one_level)]
    shown = [*_plans(parts), *sections]
    half = len(shown) // 2
    columns = itertools.zip_longest(shown[:half], shown[half:])
    views = [stacked(filter(None, column), in_line=True) for column in columns]
    body = compact(views, [pulled_out(family) for family in families(cap.bars)])
    return carrier_detail(group, index, body, _facts(group, index, axes, one_level))


def _facts(group: Group[Cap], index: Index, axes: Axes, one_level: bool) -> Iterator[str]:
    cap, piles = group.first, index.piles_of[group.first.name]
    sizes = "/".join(sorted({section_name(pile) for pile in piles}))
    yield f"Bloco sobre {len(piles)} estaca{'s' * (len(piles) != 1)} {sizes}, h={cm(cap.height_m)}. {materials(cap)}"
    if piles:
        yield f"As estacas entram {cm(piles[0].cutoff_m - cap.bottom_m)} cm no bloco."
        yield from _joint(piles)
    if rakes := sorted({decimal(math.degrees(pile.rake_rad), 1) for pile in piles if is_raked(pile)}):
        yield f"ESTACAS INCLINADAS de {'° e '.join(rakes)}°: as setas da planta apontam para as pontas."
    bars = copies_of(cap.bars)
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


def _plans(parts: _Parts) -> list[View]:
    """A cap with skew sides has its dimensions on a plan with no bars, and skew ties have a plan to themselves."""
    lower = [copies for copies in parts.bars if copies.bar.role in LOWER_ROLES]
    upper = [copies for copies in parts.bars if copies.bar.role not in LOWER_ROLES]
    ties, mesh = ([copies for copies in lower if (copies.bar.role == "tie") == wanted] for wanted in (True, False))
    if not (lower and upper):
        wanted = [_Plan("PLANTA", parts.bars, piles=True, columns=True)]
    elif mesh and any(min(copies.extent_m(X), copies.extent_m(Y)) > _SKEW_M for copies in ties):
        wanted = [_Plan("ARMADURA PRINCIPAL", ties, piles=True), _Plan("MALHA INFERIOR", mesh)]
    else:
        wanted = [_Plan("PLANTA INFERIOR", lower, piles=True)]
    wanted += [_Plan("PLANTA SUPERIOR", upper, columns=True)] if lower and upper else []
    if _skew_sides_m(parts.outline_m):
        formwork = _Plan("FÔRMA", (), piles=True, columns=True)
        wanted = [formwork, *(replace(plan, dimensioned=False) for plan in wanted)]
    layers = layers_m(lower).tolist()
    return [_plan(parts, plan, layers if plan.bars is not upper else ()) for plan in wanted]


def _plan(parts: _Parts, plan: _Plan, layers: Sequence[float]) -> View:
    view = View(parts.scale)
    view.outline(parts.outline_m, Layer.CAP)
    for pile, head_m in zip(parts.piles, parts.heads_m, strict=True) if plan.piles else ():
        view.pile(head_m[:2], pile, Layer.HIDDEN, parts.cap.angle_rad)
        view.rake_arrow(head_m[:2], pile, parts.cap.angle_rad)
        if not plan.bars:
            view.cross(head_m[:2])
    outline_feet(view, parts.feet if plan.columns else ())
    for start_m, end_m in _skew_sides_m(parts.outline_m) if plan.dimensioned else ():
        view.measure(start_m, end_m, -_SIDE_MM)
    if plan.piles and plan.dimensioned:
        (x, y), edge = view.mm([parts.cut_at_m(X), parts.cut_at_m(Y)]), view.box
        view.cut_mark("A", (edge.left - 1, y), (edge.right + 1, y))
        view.cut_mark("B", (x, edge.bottom - 1), (x, edge.top + 1))
    mark_plan(view, plan.bars, main=["tie"], layers=layers, outline_m=parts.outline_m)
    low_m, high_m = parts.outline_m.min(axis=0), parts.outline_m.max(axis=0)
    for axis in (X, Y) if plan.dimensioned else ():
        ends_m = [low_m[axis], high_m[axis]]
        rows_m = [[*ends_m, *parts.heads_m[:, axis]]] if plan.piles else []
        if plan.columns:
            rows_m.append(
                [*ends_m, *(face for foot in parts.feet for face in column_faces_m(foot.outlines_m[-1], axis))]
            )
            rows_m.append(faces_m(parts.outline_m, axis))
        view.chains("left" if axis else "below", low_m[1 - axis], *(row for row in rows_m if len(row) > 2), ends_m)
    return view.titled(plan.title)


def _skew_sides_m(outline_m: Array) -> list[tuple[Array, Array]]:
    """The sides whose lengths no chain gives, counter-clockwise; none of a curve."""
    ring_m = outline_m if shapely.LinearRing(outline_m).is_ccw else outline_m[::-1]
    sides_m = zip(ring_m, np.roll(ring_m, -1, axis=0), strict=True)
    curve = len(faces_m(outline_m, X)) < len(outline_m)
    return [(start_m, end_m) for start_m, end_m in sides_m if abs(end_m - start_m).min() > _SKEW_M and not curve]


def _section(parts: _Parts, axis: int, name: str, *, one_level: bool) -> View:
    """The section whose horizontal is `axis`."""
    view, cap, at_m = View(scale_for(np.ptp(parts.outline_m[:, axis]))), parts.cap, parts.cut_at_m(1 - axis)
    left_m, right_m = parts.outline_m[:, axis].min(), parts.outline_m[:, axis].max()
    view.outline(Box(left_m, -cap.height_m, right_m, 0).corners, Layer.CAP)
    for face_m in chords(parts.outline_m[:, [axis, 1 - axis]], [at_m])[0]:
        if left_m + 0.005 < face_m < right_m - 0.005:
            view.line([(face_m, 0), (face_m, -cap.height_m)], Layer.CONCRETE)
    _piles_and_blinding(view, parts, axis, (left_m, right_m))
    pen = BarPen(view, (axis, Z), main=["tie"])
    seen = pen.section([copies for copies in parts.bars if copies.bar.role != "starter"], at_m)
    label_section(view, section_tags(view, seen, cap.height_m), draw_columns(view, pen, axis, parts.feet, parts.bars))
    cutoffs_m = parts.heads_m[:1, Z]
    drops_m = [[-cap.height_m, -drop_m, 0] for drop_m in cage_drops_m(cap, parts.bars)]
    view.chains("left", left_m, *drops_m, [-cap.height_m, 0, *rises_m(parts.feet, parts.bars)])
    if axis == X and one_level:
        view.level_marks(left_m, [(0, level(cap.top_m)), *((z, f"C.A.={level(cap.top_m + z)}") for z in cutoffs_m)])
    return view.titled(f"CORTE {name}-{name}")


def _piles_and_blinding(view: View, parts: _Parts, axis: int, ends_m: tuple[float, float]) -> None:
    """The piles that the section cuts, with their outer bars, and the blinding between them."""
    underside_m, at_m = -parts.cap.height_m, parts.cut_at_m(1 - axis)
    foot_m = underside_m - parts.blinding_m - _PILE_STUB_MM / view.mm_per_m
    gaps_m = list(ends_m)
    for pile, head_m in zip(parts.piles, parts.heads_m, strict=True):
        if abs(head_m[1 - axis] - at_m) > pile.diameter_m / 4:
            continue
        slope = drift(pile, parts.cap.angle_rad)[axis]
        widening, shift_m = math.hypot(1, slope), slope * (head_m[Z] - foot_m)
        left_m, right_m = head_m[axis] + np.array([-1, 1]) * widening * pile.diameter_m / 2
        feet_m = (left_m + shift_m, foot_m), (right_m + shift_m, foot_m)
        view.line([feet_m[0], (left_m, head_m[Z]), (right_m, head_m[Z]), feet_m[1]], Layer.CAP)
        view.broken_off(*feet_m)
        gaps_m += [x_m + slope * (head_m[Z] - underside_m + parts.blinding_m / 2) for x_m in (left_m, right_m)]
        for bar in [bar for bar in pile.bars if not bar.ring][:1]:
            radius_m = widening * max(np.hypot(place.x_m, place.y_m) for place in bar.places)
            rise_m = pile.anchorage_m * math.cos(pile.rake_rad)
            for x_m in (head_m[axis] - radius_m, head_m[axis] + radius_m):
                view.line([(x_m + shift_m, foot_m), (x_m - slope * rise_m, head_m[Z] + rise_m)], Layer.HIDDEN)
    for left_m, right_m in np.reshape(sorted(gaps_m), (-1, 2)):
        view.outline(Box(left_m, underside_m - parts.blinding_m, right_m, underside_m).corners, Layer.HATCH)
