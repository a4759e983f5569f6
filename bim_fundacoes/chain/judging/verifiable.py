"""The part of a drawn foundation that `verify` can judge, and why each of the other elements is left out."""

import math
from collections.abc import Collection, Iterator, Sequence
from dataclasses import replace

from bim_fundacoes.chain.consistency import centred, geometry_problems
from bim_fundacoes.chain.judging.piles import as_given, regular, trued, typed, upright
from bim_fundacoes.model.drawn import Drawn
from bim_fundacoes.model.geometry import CapPlan, Geometry, PilePlan
from bim_fundacoes.model.messages import Message, message
from bim_fundacoes.model.site import Site

_OF_NEIGHBOURS = ("drawn_without_beam", "drawn_as_if")
_REASONS = {"geometry_cap_load": "drawn_why_idle", "geometry_unknown": "drawn_why_support"}


class Verifiable:
    """`parts` are the foundation on piles and that on footings, each consistent; either may be missing.

    A `doubtful` element stays in its part only so that its neighbours get their loads: its own checks mean nothing.
    Of an `untyped` pile, and of its cap, those that depend on the ground or the pile's section mean nothing.
    """

    def __init__(self, site: Site, drawn: Drawn) -> None:
        self._site, self._found = site, drawn.geometry
        self.not_checked: list[Message] = []
        self.doubtful: set[str] = set()
        self.untyped: set[str] = set()
        for each in drawn.unmodelled:
            self._doubt([each.name], None)
            if each.columns:
                self._doubt(each.supports, message("drawn_why_load", other=each.name))
            else:
                self._without(each.name, each.supports)
        found, groups = drawn.geometry, drawn.geometry.piles_by_cap()
        groups |= {cap.name: self._stand_in(cap) for cap in found.caps if found.piles and not groups[cap.name]}
        piles = tuple(pile for cap in found.caps for pile in self._evened(cap.name, regular(groups[cap.name], cap)))
        on_footings = {each.name for each in found.footings}
        beams = tuple(each for each in found.beams if each.supports[0] in on_footings)
        collars, stubs = (tuple(each for each in found.collars if each.kind == kind) for kind in ("collar", "stub"))
        parts = (
            Geometry(piles, found.caps, tuple(x for x in found.beams if x not in beams), (), collars),
            Geometry((), (), beams, found.footings, stubs),
        )
        self.parts = [part for each in parts if (part := self._consistent(each))]

    def _stand_in(self, cap: CapPlan) -> tuple[PilePlan]:
        """For a cap that has lost its piles: one in its middle, so that the fault is not laid on its neighbours too."""
        like = upright(min(self._found.piles, key=lambda each: math.dist((each.x_m, each.y_m), (cap.x_m, cap.y_m))))
        self._doubt([cap.name], message("drawn_why_no_pile"))
        for beam in (each for each in self._found.beams if cap.name in each.supports):
            self._doubt([beam.name], message("drawn_why_support"))
            self.not_checked += [message("drawn_as_if", name, other=cap.name) for name in beam.supports]
        name, cutoff_m = f"{cap.name}\n", cap.bottom_m + self._site.settings.caps.embedment_m
        self.doubtful.add(name)
        pile = replace(like, name=name, cap=cap.name, x_m=cap.x_m, y_m=cap.y_m, cutoff_m=cutoff_m)
        return (typed(pile, self._site.settings.piles),)

    def _evened(self, cap: str, drawn: Sequence[PilePlan]) -> list[PilePlan]:
        """The shortest comes first, and so stands for the group in the ground."""
        rules = self._site.settings.piles
        piles = trued([as_given(typed(each, rules), rules) for each in drawn])
        if len({(each.type, each.diameter_m, each.variant) for each in piles}) > 1:
            self._doubt([cap], message("drawn_why_unlike"))
            size = min(piles, key=lambda each: each.diameter_m)
            piles = [replace(x, type=size.type, diameter_m=size.diameter_m, variant=size.variant) for x in piles]
        elif any(a.diameter_m != b.diameter_m for a, b in zip(piles, drawn, strict=True)):
            self._doubt([cap], message("drawn_why_size"))
        if unknown := [each.name for each in drawn if not each.type]:
            self.untyped |= {cap, *(each.name for each in drawn)}
            self.not_checked += [message("drawn_no_type", name) for name in unknown]
        return sorted(piles, key=lambda each: each.depth_m)

    def _consistent(self, geometry: Geometry) -> Geometry | None:
        """Leaves out whatever `verify` would refuse, and then whatever depended on that, until nothing is refused."""
        while geometry.caps or geometry.footings:
            if not (problems := geometry_problems(self._site, geometry, any_lengths=True)):
                return centred(geometry)
            if raked := {each.element: each for each in problems if each.code == "geometry_raked"}:
                for name, why in raked.items():
                    self._doubt([name], why)
                piles = tuple(upright(each) if each.cap in raked else each for each in geometry.piles)
                geometry = replace(geometry, piles=piles)
            else:
                geometry = self._less(geometry, {each.element: each for each in reversed(problems)})
        left = [*(each.name for each in geometry.beams), *(each.name for each in geometry.collars)]
        self._doubt(left, message("drawn_why_support"))
        return None

    def _less(self, geometry: Geometry, problems: dict[str, Message]) -> Geometry:
        piled = {pile.cap for pile in geometry.piles}
        for each in (*geometry.carriers, *geometry.collars):
            if problem := problems.get(each.name):
                code = "drawn_why_no_pile" if each in geometry.caps and each.name not in piled else None
                code = code or _REASONS.get(problem.code)
                self._doubt([each.name], message(code) if code else problem)
        for beam in (each for each in geometry.beams if each.name in problems):
            self._without(beam.name, beam.supports)
        less = Geometry(
            tuple(each for each in geometry.piles if each.cap not in problems),
            tuple(each for each in geometry.caps if each.name not in problems),
            tuple(each for each in geometry.beams if each.name not in problems),
            tuple(each for each in geometry.footings if each.name not in problems),
            tuple(each for each in geometry.collars if each.name not in problems),
        )
        if less == geometry:
            raise AssertionError(f"no element has the problems {sorted(problems)}")
        return less

    def _doubt(self, names: Collection[str], why: Message | None) -> None:
        for name in (each for each in names if each not in self.doubtful):
            self.doubtful |= {name, *(pile.name for pile in self._found.piles if pile.cap == name)}
            self.not_checked += [message("drawn_not_verified", name, why=why)] if why else []

    def _without(self, beam: str, supports: Collection[str]) -> None:
        self.not_checked += [message("drawn_without_beam", name, beam=beam) for name in supports]

    def findings(self) -> Iterator[Message]:
        """What was not checked. An element that was left out is not also said to lack a beam."""
        return (x for x in self.not_checked if not (x.code in _OF_NEIGHBOURS and x.element in self.doubtful))
