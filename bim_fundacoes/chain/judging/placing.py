"""The checks that need no loads, on all that was found: also on what cannot be verified any further."""

from collections import Counter
from collections.abc import Iterator
from dataclasses import fields, replace

import shapely
from shapely import Polygon

from bim_fundacoes.chain.judging.piles import typed
from bim_fundacoes.elements.piling import Piling
from bim_fundacoes.layout.rules import site_checks
from bim_fundacoes.model.cap_settings import Caps
from bim_fundacoes.model.check import Check, Checklist
from bim_fundacoes.model.drawn import Drawn
from bim_fundacoes.model.geometry import CapPlan, Geometry
from bim_fundacoes.model.messages import message
from bim_fundacoes.model.pile_settings import Piles
from bim_fundacoes.model.settings import Settings
from bim_fundacoes.model.site import Site

_PROJECT = "project rule"
# With no project, the least that any project may ask.
_LENIENT = Settings(piles=Piles(spacing_factor=2.5), caps=Caps(pile_edge_m=0.1, embedment_m=0.05))
_OF_OUR_DETAILING = ("pile_embedment", "beam_in_cap", "beam_on_caps", "column_level")
_NOWHERE = CapPlan(
    name="", guid="", columns=(), x_m=0, y_m=0, angle_rad=0, outline_m=((0, 0),) * 3, top_m=0, height_m=0
)


def placing_checks(drawn: Drawn) -> list[Check]:
    """Those of `site_checks`, and those of what a design takes for granted: piles under caps, and caps on piles."""
    site = drawn.site or Site("", drawn.columns, (), 0.0, None, _LENIENT)
    geometry = drawn.geometry
    piles = tuple(typed(pile, site.settings.piles) for pile in geometry.piles)
    whole = replace(geometry, piles=piles, caps=(*geometry.caps, _NOWHERE))
    astray = {pile.name for pile in piles if not pile.cap}
    elsewhere = {name for each in drawn.unmodelled for name in each.columns}
    checks = [
        check
        for check in site_checks(Piling(site), whole)
        if check.element
        and not (check.code == "pile_embedment" and check.element in astray)
        and not (check.code == "column_founded" and check.element in elsewhere)
        and (drawn.site or check.code not in _OF_OUR_DETAILING)
    ]
    checks += [*_pile_checks(geometry, site.settings.caps, bare=not drawn.site), *_support_checks(drawn)]
    return [*checks, *_footing_overlaps(geometry), *(() if drawn.site else _column_gaps(drawn))]


def _pile_checks(geometry: Geometry, rules: Caps, *, bare: bool) -> Iterator[Check]:
    caps = {cap.name: (cap, Polygon(cap.outline_m)) for cap in geometry.caps}
    for pile in geometry.piles:
        checks = Checklist(pile.name)
        checks.add("pile_capped", (1, pile.cap in caps), "", _PROJECT, "1 ≤ n")
        if pile.cap in caps:
            (cap, shape), axis = caps[pile.cap], shapely.Point(pile.x_m, pile.y_m)
            axis_m = shape.exterior.distance(axis) * (1 if shape.covers(axis) else -1)
            sides, formula = (rules.pile_edge_m, axis_m - pile.diameter_m / 2), "e,min ≤ a − D/2"
            checks.add("pile_in_cap", sides, "m", "practice", formula, a_m=axis_m, pile_m=pile.diameter_m)
            if bare:
                sides, values = (rules.embedment_m, pile.cutoff_m - cap.bottom_m), (pile.cutoff_m, cap.bottom_m)
                formula = "e,min ≤ za − zb"
                checks.add(
                    "pile_enters_cap", sides, "m", "NBR 6122:2019, 8.5.5", formula, za_m=values[0], zb_m=values[1]
                )
        yield from (replace(each, subject=pile.cap) for each in checks.checks)


def _support_checks(drawn: Drawn) -> Iterator[Check]:
    for name, piles in drawn.geometry.piles_by_cap().items():
        checks = Checklist(name)
        checks.add("cap_on_piles", (1, len(piles)), "", _PROJECT, "1 ≤ n")
        yield from checks.checks
        kinds = Counter((pile.diameter_m, pile.type, pile.variant) for pile in piles if pile.type)
        sizes = Counter(pile.diameter_m for pile in piles)
        if drawn.site and (count := max(len(kinds), len(sizes))) > 1:
            odd = min(piles, key=lambda pile: (sizes[pile.diameter_m], pile.diameter_m))
            why = message("drawn_unlike", name, piles=", ".join(f"{x.name} ({100 * x.diameter_m:g} cm)" for x in piles))
            yield Check("cap_piles_alike", name, count, 1, "", _PROJECT, "n ≤ 1", reason=why, subject=odd.name)
    for each in drawn.unmodelled:
        if each.spans and len(each.supports) < 2:
            yield Check("beam_supported", each.name, 2, len(each.supports), "", _PROJECT, "2 ≤ n")


def _footing_overlaps(geometry: Geometry) -> Iterator[Check]:
    """By the rule for caps, which asks nothing of the ground or of the columns."""
    names = [each.name for each in fields(CapPlan)]
    caps = tuple(CapPlan(**{name: getattr(each, name) for name in names}) for each in geometry.footings)
    for check in site_checks(Piling(Site("", (), (), 0.0, None)), Geometry((), caps, ())):
        if check.code == "cap_overlap":
            yield replace(check, code="footing_overlap")


def _column_gaps(drawn: Drawn) -> Iterator[Check]:
    """A column may go on into its foundation, but not stop far above it."""
    tops_m = {name: each.top_m for each in drawn.geometry.carriers for name in each.columns}
    tops_m |= {each.column: each.top_m for each in drawn.geometry.collars}
    for column in (each for each in drawn.columns if each.name in tops_m):
        checks, top_m = Checklist(column.name), tops_m[column.name]
        sides = (column.base_m - top_m, _LENIENT.beams.max_level_step_m)
        checks.add("column_reaches", sides, "m", _PROJECT, "zp − zt ≤ Δz,max", zp_m=column.base_m, zt_m=top_m)
        yield from checks.checks
