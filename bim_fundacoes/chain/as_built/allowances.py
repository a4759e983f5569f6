"""The checks of a pile as it was built, and what NBR 6122, 8.5, allows it over the rules of design."""

from dataclasses import replace

from bim_fundacoes.methods.loads.tolerances import LOW_CUTOFF_M, OFFSET_SHARE, OUT_OF_PLUMB, OVERLOAD_SHARE
from bim_fundacoes.model.as_built import BuiltPile
from bim_fundacoes.model.check import Check, Checklist
from bim_fundacoes.model.design import Pile
from bim_fundacoes.model.messages import message

CLAUSE = "NBR 6122:2019, 8.5"
_PROJECT = "project rule"


def survey_checks(pile: BuiltPile, *, recalculated: bool) -> list[Check]:
    """Of what was measured. An offset is no failure where the cap is recalculated for it."""
    designed, surveyed, checks = pile.designed, pile.surveyed, Checklist(pile.designed.name)
    if surveyed is None:
        return []
    if pile.within_tolerance or not recalculated:
        formula = f"e ≤ e,max; e,max = {OFFSET_SHARE}·D"
        checks.add("built_offset", (pile.offset_m, pile.tolerance_m), "m", CLAUSE, formula, pile_m=designed.diameter_m)
    if surveyed.out_of_plumb is not None:
        checks.add("built_plumb", (1000 * surveyed.out_of_plumb, 1000 * OUT_OF_PLUMB), "mm/m", CLAUSE, "i ≤ i,max")
    if surveyed.cutoff_m is not None:
        sides = (max(designed.cutoff_m - surveyed.cutoff_m, 0.0), LOW_CUTOFF_M)
        checks.add("built_cutoff", sides, "m", _PROJECT, "Δz ≤ Δz,max")
    if surveyed.diameter_m is not None:
        checks.add("built_diameter", (designed.diameter_m, surveyed.diameter_m), "m", _PROJECT, "D,proj ≤ D,exec")
    if not recalculated and surveyed.length_m is not None:
        checks.add("built_length", (designed.length_m, surveyed.length_m), "m", _PROJECT, "L,proj ≤ L,exec")
    return [each if each.ok else replace(each, reason=message(f"{each.code}_remedy")) for each in checks.checks]


def with_allowance(check: Check, pile: Pile, *, overload: bool) -> Check:
    """A rule of design that a built pile fails, as it applies once the pile is in the ground.

    Distances may lose what the tolerance on position already lets them. The rig's room at the divisa no longer
    matters, but the pile must be in the lot. `overload`: the pile is in a group that may exceed its allowable load.
    """
    checks, code, diameter_m = Checklist(check.element), f"{check.code}_built", pile.diameter_m
    slack_m = OFFSET_SHARE * diameter_m
    if check.code == "pile_load" and overload:
        sides = (check.demand, check.capacity + OVERLOAD_SHARE * pile.allowable_kn)
        formula, values = f"Nk ≤ P + {OVERLOAD_SHARE}·Padm", {"p_kn": check.capacity, "padm_kn": pile.allowable_kn}
        checks.add(code, sides, "kN", CLAUSE, formula, check.combination, **values)
    elif check.code == "pile_spacing":
        sides, formula = (check.demand - 2 * slack_m, check.capacity), f"s,min − {2 * OFFSET_SHARE}·D ≤ s"
        checks.add(code, sides, "m", _PROJECT, formula, s_min_m=check.demand, pile_m=diameter_m)
    elif check.code == "cap_edge":
        sides, formula = (check.demand - slack_m, check.capacity), f"e,min − {OFFSET_SHARE}·D ≤ e"
        checks.add(code, sides, "m", _PROJECT, formula, e_min_m=check.demand, pile_m=diameter_m)
        if not checks.checks[0].ok:
            return replace(checks.checks[0], reason=message("cap_edge_built_remedy"))
    elif check.code == "pile_divisa":
        checks.add(code, (diameter_m / 2, check.capacity), "m", _PROJECT, "D/2 ≤ a", pile_m=diameter_m)
    return next(iter(checks.checks), check)
