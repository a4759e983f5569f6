"""From foundations that were drawn or built to their verdict. Nothing is designed."""

from collections import defaultdict
from collections.abc import Iterator
from dataclasses import replace

from bim_fundacoes.chain.footings.verify import verified_footings
from bim_fundacoes.chain.ground_checks import GROUND_CODES
from bim_fundacoes.chain.judging.piles import plumbed
from bim_fundacoes.chain.judging.placing import placing_checks
from bim_fundacoes.chain.judging.steel import OF_JOINTS, OF_PLACING, depends_on_bars, holds_its_bars, shortage
from bim_fundacoes.chain.judging.verifiable import Verifiable
from bim_fundacoes.chain.verify import verified
from bim_fundacoes.elements.footings.ground import Subsoil
from bim_fundacoes.elements.piling import Piling
from bim_fundacoes.layout.rules import crossings
from bim_fundacoes.model.check import Check
from bim_fundacoes.model.design import Design
from bim_fundacoes.model.drawn import Drawn
from bim_fundacoes.model.messages import Message, message
from bim_fundacoes.model.verdict import Verdict

_NEED_A_PROJECT = ("drawn_needs_loads", "drawn_needs_ground", "drawn_needs_lot", "drawn_needs_steel")


def judge(drawn: Drawn) -> Verdict:
    """Every check that the model and the project allow. A senseless arrangement fails, and raises nothing."""
    found, site = drawn.geometry, drawn.site
    drawn = replace(drawn, geometry=replace(found, piles=tuple(map(plumbed, found.piles))))
    checks, warnings = placing_checks(drawn), [*drawn.warnings, *crossings(found)]
    not_checked, designs = [*drawn.not_checked, *_unmodelled(drawn)], []
    if site is None:
        not_checked += map(message, _NEED_A_PROJECT)
        not_checked += [] if drawn.columns else [message("drawn_no_columns")]
    else:
        verifiable, placed = Verifiable(site, drawn), {check.code for check in checks} | {"column_founded"}
        not_checked += verifiable.findings()
        for part in verifiable.parts:
            design = verified_footings(Subsoil(site), part) if part.footings else verified(Piling(site), part)
            meant = [x for x in design.checks if x.code not in placed and _is_meant(x, verifiable)]
            standing, unsure = _with_drawn_steel(meant, design, drawn, verifiable.doubtful | _piles(drawn, verifiable))
            checks += standing
            not_checked += [*unsure, *design.not_checked]
            warnings += [each for each in design.warnings if each.element not in verifiable.doubtful]
            stand_ins = verifiable.doubtful | verifiable.untyped
            designs += [] if any(each.name in stand_ins for each in design.elements) else [design]
        not_checked += [message("drawn_mixed")] * (len(verifiable.parts) > 1)
    return Verdict(
        checks=tuple(checks),
        not_checked=tuple(dict.fromkeys(not_checked)),
        warnings=tuple(dict.fromkeys(warnings)),
        places=drawn.places,
        design=next(iter(designs), None),
        geometry=found,
    )


def _unmodelled(drawn: Drawn) -> Iterator[Message]:
    for each in drawn.unmodelled:
        yield message("drawn_unmodelled", each.name)
        yield from (message("drawn_on_unmodelled", name, other=each.name) for name in each.columns)


def _piles(drawn: Drawn, verifiable: Verifiable) -> set[str]:
    """Those of no known type."""
    return verifiable.untyped & {pile.name for pile in drawn.geometry.piles}


def _is_meant(check: Check, verifiable: Verifiable) -> bool:
    """False for one that was made on a stand-in."""
    if {check.element, check.subject} & verifiable.doubtful:
        return False
    of_type = check.code in (*GROUND_CODES, "strap_relief") or check.code.startswith(("pile_", "rock_", "raked_"))
    return not (of_type and {check.element, check.subject} & verifiable.untyped)


def _with_drawn_steel(
    checks: list[Check], design: Design, drawn: Drawn, skipped: set[str]
) -> tuple[list[Check], list[Message]]:
    """Without the passes that rest on bars which the model does not hold, and with the failures of those it does."""
    own: dict[str, list[Check]] = defaultdict(list)
    for check in checks:
        own[check.element].append(check)
    unproved, short = {}, []
    for element in (each for each in design.elements if each.bars and each.name not in skipped):
        steel = drawn.steel.get(element.name)
        if steel and holds_its_bars(element, steel):
            continue
        unproved[element.name] = message("drawn_steel_other" if steel else "drawn_steel_absent", element.name)
        if steel and steel.whole and (failure := shortage(element, steel, own[element.name])):
            short.append(failure)
    met = _meeting(design, {*unproved, *skipped})
    joints = [x for x in checks if x.code in OF_JOINTS and x.element in met and x.element not in unproved]
    standing = [x for x in checks if _stands(x) or x.element not in unproved]
    standing = [x for x in standing if not (x.code in OF_JOINTS and x.element in met)]
    unsure = list(unproved.values()) if drawn.steel or not unproved else [message("drawn_steel_none")]
    return [*standing, *short], [*unsure, *(message("drawn_steel_joint", each.element) for each in joints)]


def _stands(check: Check) -> bool:
    """Whatever bars its element has. A failure with the best bars does, unless it only says that those bars clash."""
    return not depends_on_bars(check) or not (check.ok or check.code in OF_PLACING)


def _meeting(design: Design, names: set[str]) -> set[str]:
    """The elements whose bars may meet those of the named ones: at a cap or a footing, all that run into it."""
    joints = {each.name: {each.name} for each in design.geometry.carriers}
    for beam in design.beams:
        for name in beam.supports:
            joints[name].add(beam.name)
    for pile in (each for each in design.piles if each.rake_rad):
        joints[pile.cap].add(pile.name)
    return {name for joint in joints.values() if joint & names for name in joint}
