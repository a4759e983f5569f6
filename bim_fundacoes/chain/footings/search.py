"""Choose footings, size them, verify them, and choose again without whatever failed."""

import math
from collections import Counter
from collections.abc import Callable, Iterable, Mapping, Sequence
from dataclasses import replace

import numpy as np

from bim_fundacoes.chain.footings.screen import refusal
from bim_fundacoes.chain.footings.sizing import sized
from bim_fundacoes.chain.footings.verify import beds, settlements, verified_footings
from bim_fundacoes.chain.kept_out import with_keep_out
from bim_fundacoes.chain.search import ranking
from bim_fundacoes.chain.unfounded import failed_check
from bim_fundacoes.elements.footings.ground import Subsoil
from bim_fundacoes.elements.footings.ground_checks import Bedded
from bim_fundacoes.elements.starters import COLUMNS_OWN
from bim_fundacoes.layout.choice import Chooser
from bim_fundacoes.layout.footings.assemble import Placing
from bim_fundacoes.layout.footings.field import Field
from bim_fundacoes.layout.footings.load_path import FootingPath, footing_path
from bim_fundacoes.layout.footings.pool import Pool
from bim_fundacoes.layout.footings.proposal import Offer
from bim_fundacoes.layout.kept import Keeping
from bim_fundacoes.layout.plot import centre_of_load_m
from bim_fundacoes.methods.settlement.distortion import limit_mm_m, steepest_slopes
from bim_fundacoes.model.check import Check
from bim_fundacoes.model.design import Design
from bim_fundacoes.model.geometry import Geometry
from bim_fundacoes.model.messages import Message, message
from bim_fundacoes.model.plane import round_down
from bim_fundacoes.model.site import Column, Site

_ROUNDS, _LESSONS = 25, 12
_STRIKES = 6  # of one column's offers for one check, before that check is left failed
_SPARE = 0.95  # of the settlement or distortion allowed, so that a neighbour's small change does not undo it
_LEAST_SHARE = 0.5  # of its own settlement, which takes four times the area: no footing is asked for more
_UNMENDED = (
    "column_founded",
    COLUMNS_OWN,
    "head_bearing",
    "stub_height",
    "footing_settlement",
    "footing_distortion",
)
_BY_STRAPS = ("footing_relief", "footing_uplift", "footing_contact", "footing_overturning", "footing_sliding")


def searched_footings(site: Site, tell: Callable[[Message], None], keeping: Keeping | None = None) -> Design:
    """The best design that is found. No column loses its footing for settling too much, unless the whole site must."""
    tell(message("stage_candidates", count=len(keeping.opened if keeping else site.columns)))
    subsoil = Subsoil(site)
    if not (keeping and keeping.held) and (why := refusal(subsoil)):
        return _explained(verified_footings(subsoil, Geometry((), (), ())), lambda name: why)
    search, results, lessons = _Search(Field(subsoil, keeping)), [], 0
    for turn in range(1, _ROUNDS + _LESSONS + 1):
        placing = Placing(search.field, search.choose())
        tell(message("stage_choice", count=len(search.offers) - len(search.struck), turn=turn))
        geometry = sized(placing)
        if lessons < _LESSONS and search.learn(placing, geometry):
            lessons += 1
            continue
        tell(message("stage_footings", footings=len(geometry.footings), beams=len(geometry.beams)))
        results.append(search.explained(verified_footings(search.field.subsoil, geometry)))
        if len(results) == _ROUNDS or not search.strike(results[-1].failures, placing, geometry):
            break
    return min(results, key=ranking)


class _Search:
    """The offers, those that are out, and the choice among the rest."""

    def __init__(self, field: Field) -> None:
        self.field, self.pool = field, Pool(field)
        self.offers = self.pool.offers()
        self.struck: set[Offer] = set()
        self._causes: dict[str, Check] = {}
        self._strikes: Counter[tuple[str, str]] = Counter()
        self._chooser = Chooser(self.offers, field.first)

    def _refresh(self) -> None:
        if (offers := self.pool.offers()) != self.offers:
            self.offers, self._chooser = offers, Chooser(offers, self.field.first)

    def choose(self) -> tuple[Offer, ...]:
        """While a column is left out, the pool is widened round it."""
        while True:
            chosen = self._chooser.choose(self.struck)
            founded = {name for each in chosen for name in each.names}
            left = [column for column in self.field.opened if column.name not in founded]
            if not left or not (self.pool.widen(left, chosen) or self.pool.insist(left)):
                return chosen
            self._refresh()

    def learn(self, placing: Placing, geometry: Geometry) -> bool:
        """Makes the offers again for what only the whole site shows, before any bar is drawn. False if all is known."""
        service, factored = (footing_path(self.field.subsoil, geometry, design=each) for each in (False, True))
        bases = beds(self.field.subsoil, service, factored)
        if learnt := self._lower(placing, bases) or self._even_out(placing, service, bases):
            self._refresh()
        return learnt

    def _lower(self, placing: Placing, bases: Mapping[str, Bedded]) -> bool:
        """Notes the level of each footing that lies deeper than it was sized for, and fails there."""
        lowered_m = {
            pad.columns: bases[name].level_m
            for name, pad in placing.pads.items()
            if not pad.kept
            and bases[name].level_m < pad.frame.z_m - 1e-3
            and self.field.excess(bases[name], pad.most_mm)[0] > 1
        }
        self.field.lowered_m |= lowered_m
        return bool(lowered_m)

    def _even_out(self, placing: Placing, service: FootingPath, bases: Mapping[str, Bedded]) -> bool:
        """Asks each footing that settles too much, or too far below another, to settle less. False if none can."""
        field, subsoil, asked = self.field, self.field.subsoil, False
        settled, rules = settlements(subsoil, service, bases).by_cap, field.settings.settlement
        names, allowed_mm_m = list(settled), limit_mm_m(rules.max_distortion_inverse)
        places_m = np.array([centre_of_load_m(placing.pads[name].columns) for name in names])
        mm = [x.settlement_mm if field.rules.neighbours == "required" else x.alone_mm for x in settled.values()]
        checked_mm = dict(zip(names, mm, strict=True))
        wanted: list[tuple[str, Column | None, float]] = [
            (name, None, _SPARE * rules.max_total_mm) for name in names if checked_mm[name] > rules.max_total_mm
        ]
        for slope in steepest_slopes(places_m, np.array(mm)):
            if round(slope.mm_m, 6) > round(allowed_mm_m, 6):
                total_mm = mm[slope.high] + _SPARE * allowed_mm_m * slope.distance_m
                wanted.append((names[slope.low], placing.pads[names[slope.high]].columns[0], total_mm))
        for name, other, total_mm in wanted:
            pad, base, own = placing.pads[name], bases[name], settled[name]
            share = 1 - (checked_mm[name] - total_mm) / max(own.alone_mm, 1e-6)
            worst_mm = subsoil.worst_mm(base.zone, base.level_m, base.size_m, base.service.settling[0])
            most_mm, hopeful = round_down(share * worst_mm, 0.1), share >= (_LEAST_SHARE if other is None else 0.0)
            if hopeful and math.isfinite(pad.most_mm) and 0 < most_mm < field.limit_mm(pad.columns):
                asked = True
                for column in pad.columns:
                    field.most_mm[column][other] = most_mm
        return asked

    def strike(self, failures: Iterable[Check], placing: Placing, geometry: Geometry) -> bool:
        """Strikes what failed, and the straps to the same column that lean no less. False if nothing is new."""
        owners = placing.owners | {name: each for each in placing.owners.values() for name in each.names}
        owners |= {stub.name: owners[stub.column] for stub in geometry.collars}
        before = len(self.struck)
        for check in (each for each in failures if each.code not in _UNMENDED):
            failed = owners[check.element]
            if check.code.startswith(_BY_STRAPS):
                lifting = [owners[name] for name, link in placing.links.items() if link.supports[1] == check.element]
                lifting = [each for each in lifting if not each.firm]
                failed = max(lifting, key=lambda each: each.strap.lift_kn if each.strap else 0.0, default=failed)
            if not failed.firm and failed not in self.struck and self._strikes[failed.names[0], check.code] < _STRIKES:
                self._strikes[failed.names[0], check.code] += 1
                self._causes |= dict.fromkeys(failed.names, check)
                self.struck |= {failed, *(_leaning(self.offers, failed) if check.element in placing.links else ())}
        return len(self.struck) > before

    def explained(self, result: Design) -> Design:
        """With a reason on each failed `column_founded`."""
        offered = {name for each in self.offers if each not in self.struck for name in each.names}
        return _explained(
            result, lambda name: with_keep_out(self._why(name, offered=name in offered), name, self.field)
        )

    def _why(self, name: str, *, offered: bool) -> Message:
        if check := self._causes.get(name):
            return failed_check(name, check)
        if offered:
            return message("unfooted_conflict", name)
        blocked, failed = self.field.blocked[name], self.field.refusals.get(name)
        if ground := self.field.unfit.get(name):
            return message("unfooted_ground", name, why=ground)
        reason = next((each for each in ("strap", "partner", "conflict", "divisa") if blocked[each]), "size")
        if reason == "size" and failed and failed.code != "footing_stress":
            return failed_check(name, failed)
        return message(f"unfooted_{reason}", name)


def _explained(result: Design, why: Callable[[str], Message]) -> Design:
    checks = (
        replace(check, reason=why(check.element)) if check.code == "column_founded" and not check.ok else check
        for check in result.checks
    )
    return replace(result, checks=tuple(checks))


def _leaning(offers: Sequence[Offer], failed: Offer) -> Iterable[Offer]:
    for each in (each for each in offers if each.names == failed.names and not each.firm):
        ours, bad = each.strap, failed.strap
        if ours and bad and ours.end_m == bad.end_m and ours.lift_kn >= bad.lift_kn:
            yield each
