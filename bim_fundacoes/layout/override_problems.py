"""Overrides that contradict one another or the project, or that nothing could be built from."""

import math
from collections.abc import Iterator
from itertools import combinations

import numpy as np

from bim_fundacoes.elements.piling import Piling
from bim_fundacoes.layout.clusters import MOST_COLUMNS, inseparable, may_join
from bim_fundacoes.layout.imposed import imposed_patterns, imposed_sizes, offers_for
from bim_fundacoes.layout.patterns import patterns
from bim_fundacoes.layout.plot import Plot, centre_of_load_m
from bim_fundacoes.layout.proposal import Columns
from bim_fundacoes.layout.straps import MOST_ASIDE_M, overhang_to_m
from bim_fundacoes.methods.soil import clearance
from bim_fundacoes.model.messages import Message, message
from bim_fundacoes.model.override_settings import IMPOSED_KEYS, Override, imposed_values
from bim_fundacoes.model.pile_size import SAME_M, GivenPile
from bim_fundacoes.model.plane import axis_frame
from bim_fundacoes.model.rake_settings import rake_of
from bim_fundacoes.model.site import Site

_FARTHEST_M = 15.0  # of a pile from its columns
_APART_M = 0.1  # piles that are nearer are one pile written twice


def override_problems(site: Site, file: str = "project.toml") -> list[Message]:
    """Whatever the layout. An override that is only unsafe is not among them."""
    if not (tables := site.settings.overrides):
        return []
    known = {column.name for column in site.columns}
    problems = [
        message("override_at", file=file, where=f"overrides[{k}]", why=why)
        for k, table in enumerate(tables, 1)
        for why in _of_table(table, known)
    ]
    if any(name not in known for table in tables for name in (*table.columns, table.partner) if name):
        return problems
    plot, piling = Plot(site), Piling(site)
    for columns in dict.fromkeys(inseparable(plot, [x]) for x in site.columns if x.name in plot.overridden):
        where = message("override_of", names=", ".join(column.name for column in columns))
        problems += [message("override_at", file=file, where=where, why=x) for x in _of_group(plot, piling, columns)]
    return problems


def _of_table(table: Override, known: set[str]) -> Iterator[Message]:
    yield from (message("override_unknown", name=x) for x in (*table.columns, table.partner) if x and x not in known)
    if not table.join and all(getattr(table, key) is None for key in IMPOSED_KEYS):
        yield message("override_empty")
    if table.join and len(table.columns) == 1:
        yield message("override_join_one")
    if table.piles_m and len(table.columns) > 1 and not table.join:
        yield message("override_places_shared")


def _of_group(plot: Plot, piling: Piling, columns: Columns) -> Iterator[Message]:
    """Of the columns that must share a foundation."""
    settings, names = plot.settings, [column.name for column in columns]
    if twice := {key: each for key, each in imposed_values(settings.overrides, names).items() if len(each) > 1}:
        yield from (message("override_twice", key=key) for key in twice)
        return
    rule, step_m = plot.imposed(columns), settings.beams.max_level_step_m
    if any(name in plot.joined for name in names) and not may_join(plot, columns):
        yield message("override_join_impossible", most=MOST_COLUMNS, step_m=step_m)
    if rule.partner:
        partner, span_m = plot.site.columns[plot.order[rule.partner]], settings.beams.max_span_m
        distance_m = math.dist(centre_of_load_m(columns), (partner.x_m, partner.y_m))
        if partner in columns:
            yield message("override_partner_own", name=partner.name)
        elif distance_m > span_m:
            yield message("override_partner_far", name=partner.name, distance_m=distance_m, span_m=span_m)
        elif not plot.level((*columns, partner)):
            yield message("override_partner_level", name=partner.name, step_m=step_m)
        elif rule.piles_m and "piles" in settings.foundation.kinds:
            axis, (x_m, y_m) = (
                axis_frame(centre_of_load_m(columns), (partner.x_m, partner.y_m)),
                np.mean(rule.piles_m, 0),
            )
            if not overhang_to_m(axis, distance_m, (x_m, y_m)):
                yield message("override_partner_misses", name=partner.name, aside_m=MOST_ASIDE_M)
    if "piles" in settings.foundation.kinds:
        yield from _of_sizes(piling, rule)
        yield from _of_places(rule, columns) if rule.piles_m else _of_patterns(plot, rule)
        if rake_of(settings.raked, names):
            keys = [key for key in ("angle_deg", "piles_m", "partner") if getattr(rule, key) is not None]
            keys += ['type = "cfa"'] * (rule.type == "cfa") + ["count = 1"] * (rule.count == 1)
            yield from (message("override_raked", key=key) for key in keys)


def _of_sizes(piling: Piling, rule: Override) -> Iterator[Message]:
    if not (rule.type or rule.diameter_m or rule.length_m):
        return
    if not (sizes := imposed_sizes(piling, rule)):
        whys = (why for why in offers_for(piling.site.settings, rule).values() if isinstance(why, Message))
        yield message("override_no_pile", why=next(whys, message("pile_no_ground")))
        return
    given = (x for x in sizes if isinstance(x, GivenPile) and abs(x.length_m - (rule.length_m or x.length_m)) < SAME_M)
    if not piling.logs and not any(given):
        yield message("override_not_given")
    for size in [x for x in sizes if piling.site.lot_m and clearance.divisa_m(x, piling.rules) is None][:1]:
        yield message("pile_divisa_unknown", type=size.type, diameter_m=size.diameter_m)


def _of_places(rule: Override, columns: Columns) -> Iterator[Message]:
    places = rule.piles_m or ()
    keys = [key for key in ("layouts", "angle_deg") if getattr(rule, key) is not None]
    yield from (
        message("override_with_places", key=x) for x in keys + ["count"] * (rule.count not in (None, len(places)))
    )
    for x_m, y_m in [a for a, b in combinations(places, 2) if math.dist(a, b) < _APART_M][:1]:
        yield message("override_place_twice", x_m=float(x_m), y_m=float(y_m))
    away_m = {at: min(math.dist(at, (column.x_m, column.y_m)) for column in columns) for at in places}
    for x_m, y_m in [at for at in places if away_m[at] > _FARTHEST_M][:1]:
        places_m = {"x_m": x_m, "y_m": y_m, "column_x_m": columns[0].x_m, "column_y_m": columns[0].y_m}
        yield message("override_place_far", name=columns[0].name, away_m=away_m[x_m, y_m], **places_m)


def _of_patterns(plot: Plot, rule: Override) -> Iterator[Message]:
    if rule.count and not imposed_patterns(plot.settings.caps, rule):
        counts = {each.count for each in patterns() if not rule.layouts or each.name in rule.layouts}
        nearest = sorted(sorted(counts, key=lambda each: (abs(each - (rule.count or 0)), each))[:2])
        yield message("override_no_pattern", count=rule.count, nearest=", ".join(map(str, nearest)))
