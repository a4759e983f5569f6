"""The options for a site on footings: a narrow search everywhere, and a wide one round the columns that it fails."""

import math
from collections.abc import Callable, Sequence
from dataclasses import replace
from functools import partial

from bim_fundacoes.layout.clusters import clusters, inseparable, may_balance, may_share, one_head
from bim_fundacoes.layout.conflicts import conflicts
from bim_fundacoes.layout.footings.direct import direct_offers
from bim_fundacoes.layout.footings.field import Field
from bim_fundacoes.layout.footings.proposal import Offer, Pad
from bim_fundacoes.layout.footings.rules import size_of
from bim_fundacoes.layout.footings.straps import double_offers, strap_offers
from bim_fundacoes.layout.kept_options import kept_strap
from bim_fundacoes.layout.plot import centre_of_load_m
from bim_fundacoes.layout.proposal import Columns
from bim_fundacoes.model.site import Column

_CLUSTERS, _WIDE_CLUSTERS = 2, 5
_CLOSE_M, _NEAR_M, _WIDE_NEAR_M = 0.6, 3.0, 6.0  # gaps between columns that may share a footing
_HEAD_GAP_M = 1.2
_PARTNERS, _WIDE_PARTNERS = 2, 6
_FIRM = 6
_SETTLING_PENALTY = 3.0  # on the cost of an option that is sized with no regard for its settlement


class Pool:
    """Offers in a fixed order. Each is made once, so that one that is struck out stays out."""

    def __init__(self, field: Field) -> None:
        self.field = field
        self.own = {column: inseparable(field, [column]) for column in field.site.columns}
        self._wide: set[Column] = set()
        self._seeds: list[Column] = []
        self._relaxed: set[Column] = set()
        self._onto: dict[tuple[Columns, Pad], None] = {}
        self._directs: dict[object, tuple[list[Offer], bool]] = {}
        self._straps: dict[object, list[Offer]] = {}
        self._dearer: dict[Offer, Offer] = {}
        self._firm = _kept_offers(field)
        self._kept_inner = {column for each in self._firm if not each.strap for column in each.columns}

    def offers(self) -> list[Offer]:
        """For the settlements and the levels that are asked for now."""
        groups = list(dict.fromkeys(self.own[column] for column in self.field.opened))
        groups = list(dict.fromkeys([*groups, *self._shared(groups)]))
        found = self._of(groups, self.field.limit_mm)
        if self._relaxed:
            loose = [each for each in groups if self._relaxed.intersection(each)]
            for each in self._of(groups, lambda columns: math.inf, only=loose):
                found.append(self._dearer.setdefault(each, replace(each, cost=_SETTLING_PENALTY * each.cost)))
        return list(dict.fromkeys([*found, *self._firm]))

    def widen(self, unfounded: Sequence[Column], chosen: Sequence[Offer]) -> bool:
        """In turn: more shapes and partners round these columns; straps onto divisa footings; any settlement."""
        field, offered = self.field, {column for each in self.offers() for column in each.columns}
        hopeful = [column for column in unfounded if column in offered or column.name not in field.unfit]
        near = {each for column in unfounded for each in (column, *field.near((column,), _WIDE_NEAR_M))}
        if fresh := [column for column in hopeful if column not in self._seeds]:
            self._wide |= near
            self._seeds += fresh
            return True
        before = len(self._onto)
        for own in dict.fromkeys(self.own[column] for column in hopeful):
            for pad in (pad for each in chosen if each.strap and not each.strap.onto for pad in each.caps):
                reach = math.dist(centre_of_load_m(own), pad.centre_m) <= field.settings.beams.max_span_m
                reach = reach and may_balance(field, own, pad.columns)
                if reach and field.level((*own, *pad.columns)) and one_head(field, own, _HEAD_GAP_M):
                    self._onto[own, pad] = None
        if len(self._onto) > before:
            return True
        settles = any(field.subsoil.settling_logs(field.subsoil.zone((column,))) for column in unfounded)
        more, self._relaxed = settles and not near <= self._relaxed, self._relaxed | near
        return more

    def insist(self, unfounded: Sequence[Column]) -> bool:
        """The cheapest offers of those of these columns that have overrides become firm. False if none is new."""
        field, before = self.field, len(self._firm)
        for own in dict.fromkeys(self.own[x] for x in unfounded if x.name in field.overridden - field.insisted):
            field.insisted.update(column.name for column in own)
            for each in sorted((x for x in self.offers() if x.columns == own), key=lambda x: x.cost)[:_FIRM]:
                self._firm.append(replace(each, firm=True, strap=each.strap and replace(each.strap, lift_kn=0.0)))
        return len(self._firm) > before

    def _direct(self, columns: Columns, most_mm: float) -> tuple[list[Offer], bool]:
        """The narrow search's offers stay beside those of the wide one."""
        if not may_share(self.field, columns):
            self.field.block(columns, "conflict")
            return [], False
        found: list[Offer] = []
        asked = columns, most_mm, self.field.lowered_m.get(columns)
        for wide in (False, True)[: 1 + bool(self._wide.intersection(columns))]:
            if (key := (asked, wide)) not in self._directs:
                self._directs[key] = direct_offers(self.field, columns, most_mm, wide=wide)
            found += self._directs[key][0]
        return _distinct(found), self._directs[asked, False][1]

    def _shared(self, groups: Sequence[Columns]) -> list[Columns]:
        """Columns that are close, or whose cheapest footings overlap, or one of which the divisa hems in."""
        field = self.field
        directs = {each: self._direct(each, field.limit_mm(each)) for each in groups}
        links = {x: list(field.near((x,), _NEAR_M if directs[self.own[x]][1] else _CLOSE_M)) for x in field.opened}
        best = [min(found, key=lambda each: each.cost) for found, _ in directs.values() if found]
        for i, j in conflicts(best).tolist():
            links[best[i].columns[0]].append(best[j].columns[0])
        for column, others in list(links.items()):
            for other in (each for each in others if each in links):
                links[other] += [column] * (column not in links[other])
        far = {column: list(field.near((column,), _WIDE_NEAR_M)) for column in self._wide}
        return [
            *clusters(field, links, field.opened, kept=_CLUSTERS, gaps_m=(_CLOSE_M,)),
            *clusters(field, far, self._seeds, kept=_WIDE_CLUSTERS, gaps_m=(_HEAD_GAP_M,)),
        ]

    def _of(
        self, groups: Sequence[Columns], limit_mm: Callable[[Columns], float], only: Sequence[Columns] | None = None
    ) -> list[Offer]:
        field, found = self.field, []
        asked = set(groups if only is None else only)
        directs = {each: self._direct(each, (limit_mm if each in asked else field.limit_mm)(each)) for each in groups}
        inner = self._kept_inner | {column for column in field.opened if directs[self.own[column]][0]}
        for columns in (each for each in groups if each in asked):
            offers, hemmed = directs[columns]
            strapped = hemmed and (field.lot or field.avoidance) and one_head(field, columns, _HEAD_GAP_M)
            found += [] if strapped and field.imposed(columns).partner else offers
            found += self._strapped(columns, inner, limit_mm) if strapped else []
        for columns, pad in (each for each in self._onto if each[0] in asked):
            make = partial(strap_offers, field, columns, pad.columns[0], limit_mm(columns), onto=pad, wide=True)
            found += self._once([columns], (pad, limit_mm(columns)), make)
        return found

    def _strapped(self, columns: Columns, inner: set[Column], limit_mm: Callable[[Columns], float]) -> list[Offer]:
        """To the nearest inner columns that can balance them; failing those, to columns on the opposite divisa."""
        field, most_mm, partners = self.field, limit_mm(columns), self.field.partners(columns)
        found: list[Offer] = []
        widened = bool(self._wide.intersection(columns))
        for wide in (False, True)[: 1 + widened]:
            tried = 0
            for partner in (other for other in partners if other in inner):
                make = partial(strap_offers, field, columns, partner, most_mm, wide=wide)
                offers = self._once([columns], (partner, most_mm, wide), make)
                found, tried = found + offers, tried + bool(offers)
                if tried == (_WIDE_PARTNERS if wide else _PARTNERS):
                    break
        if widened or not found:
            for opposite in dict.fromkeys(self.own[other] for other in partners if other not in inner):
                asked = may_balance(field, opposite, columns)
                if asked and one_head(field, opposite, _HEAD_GAP_M) and not set(opposite) & set(columns):
                    a, b = sorted((columns, opposite), key=lambda each: field.order[each[0].name])
                    limits_mm = limit_mm(a), limit_mm(b)
                    found += self._once([a, b], limits_mm, partial(double_offers, field, a, b, limits_mm))
        if not found and inner.isdisjoint(partners):
            field.block(columns, "partner")
        return _distinct(found)

    def _once(self, heads: Sequence[Columns], terms: object, make: Callable[[], list[Offer]]) -> list[Offer]:
        key = (*((each, self.field.lowered_m.get(each)) for each in heads), terms)
        if key not in self._straps:
            self._straps[key] = make()
        return self._straps[key]


def _kept_offers(field: Field) -> list[Offer]:
    """The footings that are held from a previous design. They cost nothing."""
    pads = {}
    for base in (base for each in field.keeping.held for base in each.bases):
        frame, size_m = replace(base.plan.frame, z_m=base.plan.bottom_m), size_of(base.plan)
        pads[base.plan.name] = Pad(
            columns=base.columns,
            frame=frame,
            height_m=base.plan.height_m,
            most_mm=math.inf,
            cost=0.0,
            kept=base,
            size_m=size_m,
            least_m=size_m,
        )
    return [
        Offer(tuple(pads[base.plan.name] for base in each.bases), 0.0, kept_strap(each, pads.get(each.onto)), firm=True)
        for each in field.keeping.held
    ]


def _distinct(offers: Sequence[Offer]) -> list[Offer]:
    """The first of those that are the same."""
    found: dict[object, Offer] = {}
    for each in offers:
        found.setdefault((each.strap and each.strap.end_m, *((pad.frame, pad.size_m) for pad in each.caps)), each)
    return list(found.values())
