"""The closing summary of a design: what it takes to build, what failed and what was not checked."""

import math
from collections import Counter
from collections.abc import Callable, Iterable, Iterator, Sequence
from itertools import chain, repeat
from operator import attrgetter
from pathlib import Path

from bim_fundacoes.cli.terminal import Line
from bim_fundacoes.model.check import Check
from bim_fundacoes.model.design import TIED_ONLY, Design, Element, LoadTests, Pile
from bim_fundacoes.model.messages import Language, Message, message
from bim_fundacoes.model.revision import STATES
from bim_fundacoes.write.footing_body import on_footings, plan_size_m
from bim_fundacoes.write.phrases import few_names, grouped, merged, why_failed
from bim_fundacoes.write.pile_body import is_raked
from bim_fundacoes.write.pile_kinds import is_cast, kind_of

_EXAMPLES = 3  # of one code, printed in full
_LABEL_WIDTH = 12
_VERDICT_STYLES = {"ok": "bold green", "preliminary": "bold yellow", "failed": "bold red"}


class Summary:
    """Lines for a terminal. Repeats are grouped; result.json has every one."""

    def __init__(self, design: Design, language: Language) -> None:
        self._design = design
        self._language: Language = language

    def warnings(self, removed: Sequence[Path]) -> list[Line]:
        texts = [*self._notices(self._design.warnings), *(self._say("cli_removed", file=str(file)) for file in removed)]
        return [Line(self._say("cli_warning", text=text), "yellow") for text in texts]

    def closing(self, files: Sequence[Path]) -> Iterator[Line]:
        design = self._design
        yield Line(self._say("cli_title", name=design.site.name, columns=len(design.site.columns)), "bold")
        for label, text in self._quantities():
            yield Line(f"  {self._say(label) if label else '':<{_LABEL_WIDTH}}{text}")
        if design.not_checked:
            yield from (Line(""), Line(self._say("cli_not_checked"), "bold"))
            yield from (Line(f"  - {text}") for text in self._notices(design.not_checked))
        if design.failures:
            yield from (Line(""), Line(self._say("cli_failed"), "bold red"))
            for checks in grouped(design.failures, lambda check: check.code):
                yield from self._failure(checks)
        yield Line("")
        yield Line(self._say("cli_written", folder=str(files[0].parent), files=", ".join(file.name for file in files)))
        unconfirmed = sum(pile.preliminary for pile in design.piles)
        reasons = [message("cli_rock_unconfirmed", count=unconfirmed)] if unconfirmed else []
        reasons += [message(TIED_ONLY)] if design.tied_only else []
        why = " ".join(each.text(self._language) for each in reasons)
        if why and design.failures:
            yield Line(why, "yellow")
        status = "preliminary" if design.preliminary and not design.failures else design.status
        verdict = self._say(f"cli_status_{status}", failed=len(design.failures), checks=len(design.checks), why=why)
        yield Line(verdict, _VERDICT_STYLES[status])

    def _say(self, code: str, /, **values: str | int | float | Message) -> str:
        return message(code, **values).text(self._language)

    def _number(self, value: float, decimals: int = 0) -> str:
        text = f"{value:,.{decimals}f}"
        return text.translate(str.maketrans(",.", ".,")) if self._language == "pt" else text

    def _type(self, key: str) -> str:
        """In English, the project file's own word."""
        return kind_of(key).name if self._language == "pt" else key

    def _piled(self) -> Iterator[tuple[str, str]]:
        design = self._design
        yield "cli_piles", self._piles("cli_pile_total", design.piles)
        size = attrgetter("type", "diameter_m", "variant")
        for piles in grouped(sorted(design.piles, key=size), size):
            kind = f"{self._type(piles[0].type)} {piles[0].variant}".strip()
            code = "cli_pile_square" if piles[0].shape == "square" else "cli_pile_size"
            yield "", self._piles(code, piles, type=kind, diameter_cm=piles[0].diameter_m * 100)
        if rakes_deg := [math.degrees(pile.rake_rad) for pile in design.piles if is_raked(pile)]:
            yield "", self._say("cli_piles_raked", count=len(rakes_deg), angles=self._range(rakes_deg, 1))
        yield "cli_caps", str(len(design.caps))

    def _footed(self) -> Iterator[tuple[str, str]]:
        footings = self._design.footings
        carried = [len(footing.columns) for footing in footings]
        kinds = {"single": carried.count(1), "combined": sum(n > 1 for n in carried), "strapped": carried.count(0)}
        yield "cli_footings", self._say("cli_footing_total", count=len(footings), **kinds)
        if footings:
            area = self._number(sum(math.prod(plan_size_m(footing)) for footing in footings), 1)
            depths = self._range([self._design.site.ground_level_m - footing.bottom_m for footing in footings], 2)
            yield "", self._say("cli_footing_bases", area=area, depths=depths)
        if contacts := [footing.contact for footing in footings if footing.contact]:
            yield "", self._say("cli_footing_stress", kpa=self._range([each.allowable_kpa for each in contacts], 0))

    def _range(self, values: Sequence[float], decimals: int) -> str:
        least, most = (self._number(value, decimals) for value in (min(values), max(values)))
        return least if least == most else self._say("cli_range", least=least, most=most)

    def _quantities(self) -> Iterator[tuple[str, str]]:
        design = self._design
        yield from self._footed() if on_footings(design) else self._piled()
        for kind, count in Counter(collar.kind for collar in design.collars).items():
            yield f"cli_{kind}s", str(count)
        straps = sum(beam.kind == "strap" for beam in design.beams)
        yield "cli_beams", self._say("cli_beam_total", straps=straps, ties=len(design.beams) - straps)
        yield "cli_concrete", self._shares("m³", 1, lambda element: element.quantities.concrete_m3 * is_cast(element))
        yield "cli_steel", self._shares("kg", 0, lambda element: sum(bar.mass_kg for bar in element.bars))
        if not all(map(is_cast, design.piles)):
            yield "", self._say("cli_made_piles_apart")
        source = design.site.settings.prices.source
        yield "cli_cost", self._say("cli_cost_total", total=self._number(design.cost.total), source=source)
        for label, texts in (
            ("cli_types", self._types()),
            ("cli_settlement", self._settlement()),
            ("cli_load_tests", map(self._load_tests, design.load_tests)),
            ("cli_revision", self._revision()),
        ):
            yield from zip(chain([label], repeat("")), texts, strict=False)

    def _revision(self) -> Iterator[str]:
        design, code = self._design, self._design.site.job.revision
        if not (changes := design.changes):
            return
        if not changes.differ:
            yield self._say("cli_revision_same", code=code, since=changes.since)
            return
        total = changes.cost[0]
        gain = "+" * (round(total.after - total.before) > 0) + self._number(round(total.after - total.before))
        yield self._say(
            "cli_revision_cost", code=code, since=changes.since, before=self._number(total.before), difference=gain
        )
        lists = {"columns": changes.columns} | {x: tuple(c for c in changes.elements if c.state == x) for x in STATES}
        for key, own in lists.items():
            if own:
                yield self._say(f"cli_revision_{key}", names=few_names((x.name for x in own), self._language))
        touched = len(lists["added"]) + len(lists["changed"])
        yield self._say("cli_revision_kept", count=len(design.elements) - touched, total=len(design.elements))

    def _types(self) -> Iterator[str]:
        """Nothing when there was only one to choose from."""
        options = self._design.type_options
        for option in sorted(options, key=lambda each: (not each.chosen, each.cost is None, each.cost or 0.0)):
            if option.ruled_out:
                yield self._say("cli_type_ruled_out", type=self._type(option.type), why=option.ruled_out)
            elif len(options) > 1:
                parts = [] if option.cost is None else [f"R$ {self._number(option.cost)}"]
                parts += [self._say("cli_type_failures", count=option.failures)] if option.failures else []
                parts += [self._say("cli_type_chosen")] if option.chosen else []
                yield f"{self._type(option.type)}: {'; '.join(parts) or self._say('cli_type_not_designed')}"

    def _settlement(self) -> Iterator[str]:
        kind = "footing" if on_footings(self._design) else "cap"
        if worst := self._worst(f"{kind}_settlement"):
            yield self._say("cli_settlement_most", mm=worst.demand, cap=worst.element, limit_mm=worst.capacity)
        if (worst := self._worst(f"{kind}_distortion")) and worst.demand > 0:
            ratio, limit = (self._number(1000 / mm_m) for mm_m in (worst.demand, worst.capacity))
            yield self._say("cli_distortion_most", ratio=ratio, cap=worst.element, limit=limit)
        settled = {each.name: each.settlement.settlement_mm for each in self._design.footings if each.settlement}
        if settled and self._design.site.settings.footings.neighbours == "advisory":
            name = max(settled, key=settled.__getitem__)
            yield self._say("cli_settlement_neighbours", mm=settled[name], cap=name)

    def _worst(self, code: str) -> Check | None:
        checks = (check for check in self._design.checks if check.code == code and math.isfinite(check.demand))
        return max(checks, key=lambda check: check.demand, default=None)

    def _load_tests(self, tests: LoadTests) -> str:
        kind = self._type(tests.type)
        if not tests.static:
            return self._say("cli_tests_none", type=kind)
        code = "cli_tests_or_both" if tests.static_kept else "cli_tests_or_dynamic"
        counts = {"static": tests.static, "kept": tests.static_kept, "dynamic": tests.dynamic}
        return self._say(code if tests.dynamic else "cli_tests_static", type=kind, **counts)

    def _piles(self, code: str, piles: Sequence[Pile], **values: str | float) -> str:
        return self._say(code, count=len(piles), metres=self._number(sum(pile.length_m for pile in piles), 1), **values)

    def _shares(self, unit: str, decimals: int, amount: Callable[[Element], float]) -> str:
        design = self._design
        groups: dict[str, Sequence[Element]] = (
            {"footings": design.footings} if on_footings(design) else {"piles": design.piles, "caps": design.caps}
        )
        groups |= {
            f"{same[0].kind}s": same for same in grouped(design.collars, attrgetter("kind")) if any(map(amount, same))
        }
        shares = "; ".join(
            f"{self._say(f'cli_{name}').lower()} {self._number(sum(map(amount, group)), decimals)}"
            for name, group in (groups | {"beams": design.beams}).items()
        )
        return f"{self._number(sum(map(amount, design.elements)), decimals)} {unit} ({shares})"

    def _failure(self, checks: list[Check]) -> Iterator[Line]:
        """One kind of check: the elements that fail it, then why, the worst first."""
        first = checks[0]
        names = few_names((check.element for check in checks), self._language)
        yield Line(f"  - {first.title(self._language)} [{first.code}]{': ' if names else ''}{names}", "red")
        ranked = sorted(checks, key=lambda check: check.capacity - check.demand)
        causes = grouped(ranked, lambda check: check.reason.code if check.reason else "")
        for cause in causes:
            whys, reason = [why_failed(check, self._language) for check in cause], cause[0].reason
            if first.code == "column_founded" and reason and sum(x.reason == reason for x in checks) == len(checks) > 1:
                whys = [reason.text(self._language)]
            yield from (Line(f"      {text}") for text in self._examples(whys))

    def _notices(self, notices: Iterable[Message]) -> Iterator[str]:
        """Notices that differ only in their element become one, which names them all."""
        for same_code in grouped(notices, lambda notice: notice.code):
            alike = grouped(same_code, lambda notice: notice.values)
            yield from self._examples([merged(group, self._language) for group in alike])

    def _examples(self, texts: list[str]) -> list[str]:
        texts = list(dict.fromkeys(texts))
        if len(texts) <= _EXAMPLES + 1:
            return texts
        return [*texts[:_EXAMPLES], self._say("cli_more_alike", count=len(texts) - _EXAMPLES)]
