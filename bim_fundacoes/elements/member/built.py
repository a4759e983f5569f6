"""The cage and the concrete of a pile that is in the ground: a revision checks them, and never chooses others."""

import math
from dataclasses import dataclass, replace

from bim_fundacoes.elements.member.cage import Cage, CageSection, cage_bars, cage_lap_m, hoop_spacing_m
from bim_fundacoes.elements.member.material import CastShaft
from bim_fundacoes.model.check import Check, Checklist
from bim_fundacoes.model.previous import Makeup

_RULE = "project rule"


@dataclass(frozen=True)
class BuiltShaft:
    cage: Cage
    fck_mpa: float

    def checks(self, needed: Cage, shaft: CastShaft) -> list[Check]:
        """Against the lengths of the cage that is `needed` today, and the concrete that the other checks count on."""
        checks, cage = Checklist(""), self.cage
        checks.add("cast_cage_length", (needed.length_m, cage.length_m), "m", _RULE, "L,nec ≤ L,exec")
        if cage.laps:
            checks.add("cast_lap", (needed.lap_m, cage.lap_m), "m", _RULE, "L,nec ≤ L,exec")
        checks.add(
            "cast_concrete", (shaft.narrowest.concrete.fck_mpa, self.fck_mpa), "MPa", _RULE, "fck,nec ≤ fck,exec"
        )
        checks.add("cast_cover", (shaft.cover_m, cage.section.cover_m), "m", _RULE, "c,nec ≤ c,exec")
        return checks.checks


def built_shaft(made: Makeup, shaft: CastShaft) -> BuiltShaft | None:
    """From its rows of bars; None if it had no cage. Its hooks and laps are those that give the rows' cut lengths."""
    bars = [row for row in made.bars if row.role == "longitudinal"]
    hoops = next((row for row in made.bars if row.role == "hoop"), None)
    if not (bars and hoops and made.fck_mpa and made.cover_m and made.cage_length_m):
        return None
    ring = CageSection(
        diameter_m=shaft.narrowest.diameter_m,
        cover_m=made.cover_m,
        count=bars[0].count,
        bar_mm=bars[0].diameter_mm,
        hoop_mm=hoops.diameter_mm,
    )
    plain = Cage(
        section=ring,
        length_m=made.cage_length_m,
        anchorage_m=made.anchorage_m,
        spacing_m=hoops.spacing_m or hoop_spacing_m(ring),
        lap_m=0.0,
        spiral=hoops.count == 1,
    )
    concrete = replace(shaft.in_soil.concrete, fck_mpa=made.fck_mpa)
    laps_m = [cage_lap_m(bar_mm=ring.bar_mm, concrete=concrete, tension=each) for each in (False, True)]
    cages = (replace(plain, lap_m=lap_m, hooked=hooked) for lap_m in laps_m for hooked in (False, True))
    cut_m = math.fsum(row.length_m for row in bars)
    cage = min(cages, key=lambda each: abs(math.fsum(bar.length_m for bar in cage_bars(each)[:-1]) - cut_m))
    return BuiltShaft(cage, made.fck_mpa)
