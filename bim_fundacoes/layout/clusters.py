"""Sets of columns that may share a cap. Each is in the site's order."""

import math
from collections.abc import Iterable, Mapping

import shapely

from bim_fundacoes.layout.outlines import BEYOND_COLUMN_M
from bim_fundacoes.layout.plot import Plot
from bim_fundacoes.layout.proposal import Columns
from bim_fundacoes.model.override_settings import imposed_on
from bim_fundacoes.model.rake_settings import rake_of
from bim_fundacoes.model.site import Column

MOST_COLUMNS = 24
_STEPS = 3  # neighbours added to a column, one by one
_MOST_CASES = 2000  # of a cluster whose columns name their cases differently


def inseparable(ground: Plot, columns: Iterable[Column], gap_m: float = 2 * BEYOND_COLUMN_M) -> Columns:
    """With every column that stands among them or within a gap of them; by default, too near for a cap of its own.

    And with those that an override joins to them.
    """
    members = set(columns)
    while len(members) <= MOST_COLUMNS:
        hull = shapely.GeometryCollection([ground.sections[column.name] for column in members]).convex_hull
        joined = {other for column in members for other in ground.joined.get(column.name, ())}
        if not (more := joined.union(ground.touching(hull, gap_m)) - members):
            break
        members |= more
    return tuple(sorted(members, key=lambda column: ground.order[column.name]))


def may_share(ground: Plot, columns: Columns) -> bool:
    """Whether they may be joined, none is kept, and their overrides agree.

    An override of the cap's own plan takes in no more columns than it must.
    """
    if not ground.keeping.opened.issuperset(column.name for column in columns):
        return False
    if named := [column for column in columns if column.name in ground.overridden]:
        rule = imposed_on(ground.settings.overrides, [column.name for column in columns])
        if not rule or ((rule.count or rule.piles_m or rule.partner) and columns != inseparable(ground, named[:1])):
            return False
    return may_join(ground, columns)


def may_join(ground: Plot, columns: Columns) -> bool:
    """Whether they are few enough, at about one level, and with a manageable number of load cases."""
    kinds = {frozenset(load.case for load in (*column.loads, *column.design_loads)) for column in columns}
    few_cases = len(kinds) == 1 or math.prod(map(len, kinds)) <= _MOST_CASES
    return len(columns) <= MOST_COLUMNS and few_cases and ground.level(columns)


def one_head(ground: Plot, columns: Columns, gap_m: float) -> bool:
    """Whether one head of a strap may carry them all. Raked piles stand straight under their columns."""
    if rake_of(ground.settings.raked, (column.name for column in columns)):
        return False
    if ground.imposed(columns).partner:
        return may_share(ground, columns)
    sections = [ground.sections[column.name] for column in columns]
    return may_share(ground, columns) and all(a.distance(b) <= gap_m for a in sections for b in sections)


def may_balance(ground: Plot, columns: Columns, others: Columns) -> bool:
    """Whether their overrides let a strap from some columns run to the foundation of others."""
    return ground.imposed(columns).partner in (None, *(column.name for column in others))


def clusters(
    ground: Plot, links: Mapping[Column, list[Column]], seeds: Iterable[Column], *, kept: int, gaps_m: Iterable[float]
) -> list[Columns]:
    """Round each seed: the `kept` most compact sets with one to three linked neighbours, and all within each gap."""
    found: dict[Columns, None] = {}
    for seed in (seed for seed in seeds if links.get(seed)):
        level = [inseparable(ground, [seed])]
        for _ in range(_STEPS):
            grown = dict.fromkeys(
                inseparable(ground, (*each, other))
                for each in level
                for other in dict.fromkeys(other for column in each for other in links.get(column, ()))
                if other not in each
            )
            level = sorted((each for each in grown if may_share(ground, each)), key=_extent_m)[:kept]
            found |= dict.fromkeys(level)
        wholes = (inseparable(ground, [seed], gap_m) for gap_m in gaps_m)
        found |= dict.fromkeys(each for each in wholes if len(each) > 1 and may_share(ground, each))
    return list(found)


def _extent_m(columns: Columns) -> float:
    return round(max(math.hypot(a.x_m - b.x_m, a.y_m - b.y_m) for a in columns for b in columns), 3)
