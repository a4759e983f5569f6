"""`check --json`, with the records of result.json."""

from bim_fundacoes.model.as_built import AsBuilt, BuiltCap, BuiltPile, Reactions
from bim_fundacoes.model.check import Check
from bim_fundacoes.model.geometry import BeamPlan, CapPlan, FootingPlan, PilePlan
from bim_fundacoes.model.review import Review
from bim_fundacoes.write.figures import (
    Record,
    amounts,
    check_record,
    json_text,
    lengths,
    metres,
    notice_record,
    points,
    rounded,
)
from bim_fundacoes.write.product import PRODUCT, version

_FORMAT = 1


def review_json(review: Review) -> str:
    """In ASCII, so that no console's encoding changes it."""
    found = review.found
    document: Record = {
        "format": _FORMAT,
        "generator": f"{PRODUCT} {version()}",
        "name": review.name,
        "status": review.status,
        "warnings": [notice_record(each) | {"guid": review.guid(each.element)} for each in review.warnings],
        "not_checked": [notice_record(each) | {"guid": review.guid(each.element)} for each in review.not_checked],
        "piles": [_pile(pile) for pile in found.piles],
        "caps": [_carrier(cap) for cap in found.caps],
        "footings": [_carrier(footing) for footing in found.footings],
        "beams": [_carrier(beam) | {"kind": beam.kind, "supports": beam.supports} for beam in found.beams],
        "checks": [_check(check, review) for check in review.checks],
    }
    return json_text(document | (_as_built(review.as_built) if review.as_built else {}), only_ascii=True)


def _check(check: Check, review: Review) -> Record:
    acceptance = review.acceptance(check)
    accepted = acceptance and {"reason": acceptance.reason, "by": acceptance.by}
    return check_record(check) | {"guid": review.guid(check.element), "accepted": accepted}


def _pile(pile: PilePlan) -> Record:
    names = {"name": pile.name, "guid": pile.guid, "cap": pile.cap or None, "type": pile.type or None}
    return {**names, **lengths(pile, "diameter_m", "x_m", "y_m", "cutoff_m", "length_m")}


def _carrier(each: CapPlan | FootingPlan | BeamPlan) -> Record:
    names = {"name": each.name, "guid": each.guid, "columns": each.columns}
    return {**names, "outline_m": points(each.outline_m), **lengths(each, "top_m", "height_m")}


def _as_built(built: AsBuilt) -> Record:
    return {"built_piles": [_built_pile(pile) for pile in built.piles], "built_caps": list(map(_built_cap, built.caps))}


def _built_cap(cap: BuiltCap) -> Record:
    return {
        "name": cap.name or None,
        "guid": cap.guid or None,
        "arrangement": cap.arrangement,
        "verdict": cap.verdict,
        "failures": [{"code": check.code, "element": check.element} for check in cap.failures],
    }


def _built_pile(pile: BuiltPile) -> Record:
    """What the survey lacks is null."""
    surveyed, (dx_m, dy_m) = pile.surveyed, map(metres, pile.shift_m)
    measured = ("x_m", "y_m", "cutoff_m", "length_m", "diameter_m", "out_of_plumb")
    offsets = {"dx_m": dx_m, "dy_m": dy_m, "offset_m": pile.offset_m, "within_tolerance": pile.within_tolerance}
    return {
        "name": pile.designed.name,
        "guid": pile.designed.guid,
        "cap": pile.designed.cap or None,
        "surveyed": surveyed is not None,
        **(rounded(surveyed, measured, 6) | offsets if surveyed else dict.fromkeys((*measured, *offsets))),
        "tolerance_m": pile.tolerance_m,
        **_loads(pile.loads),
        **{f"design_{key}": value for key, value in _loads(pile.designed_loads).items()},
    }


def _loads(loads: Reactions | None) -> Record:
    keys = ("max_load_kn", "min_load_kn", "allowable_kn")
    return amounts(loads, *keys) if loads else dict.fromkeys(keys)
