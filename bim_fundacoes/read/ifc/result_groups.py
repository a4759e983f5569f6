"""What each group of reactions stands for, and which of them a design uses. They are never added up unknown."""

import re
from collections.abc import Iterator, Mapping, Sequence
from dataclasses import dataclass

from ifcopenshell import entity_instance as Entity

from bim_fundacoes.model.messages import InputError, Message, message
from bim_fundacoes.read.findings import Findings, listed, quoted, refusal, suggestion
from bim_fundacoes.read.loads.keys import Loads
from bim_fundacoes.read.loads.records import Basis
from bim_fundacoes.read.names import case_key, folded

_NO_GROUP = "reactions"
_UNSAID = (None, "NOTDEFINED", "USERDEFINED")
_BY_SOURCE = {"DEAD_LOAD_G": "G", "COMPLETION_G1": "G", "LIVE_LOAD_Q": "Q", "WIND_W": "W"}
_BY_TYPE = {"PERMANENT_G": ("G",), "VARIABLE_Q": ("Q", "W")}
_LIMIT_STATES: dict[Basis, str] = {"design": "uls|elu|ultimate|ultimo", "characteristic": "sls|els|serviceability"}
_DEEPEST = 8  # combinations of combinations


@dataclass(frozen=True)
class Group:
    """A result group, named after its load case. `aliases` are its own name and GlobalId.

    `action` is G, Q or W where the file shows a single case of one; `basis` is None where it shows no factors.
    """

    name: str
    aliases: tuple[str, ...] = ()
    is_combination: bool = False
    action: str | None = None
    basis: Basis | None = None
    is_linear: bool = True

    def is_called(self, name: str) -> bool:
        return case_key(name) in map(case_key, (self.name, *self.aliases))


def group_of(owner: Entity | None) -> Group:
    """`owner` is a result group, a load group that holds reactions itself, or None."""
    if owner is None:
        return Group(_NO_GROUP)
    case = getattr(owner, "ResultForLoadGroup", owner)
    aliases = tuple(filter(None, (_name(owner), str(owner.GlobalId))))
    is_linear = getattr(owner, "IsLinear", True) is not False
    if case is None:
        return Group(aliases[0], aliases, is_linear=is_linear)
    name = _name(case) or aliases[0]
    if is_combination := "COMBINATION" in (case.PredefinedType or ""):
        return Group(name, aliases, is_combination, None, _basis(case), is_linear)
    factored = max(_factors(case), default=case.Coefficient or 1.0) > 1
    return Group(name, aliases, False, _action(case), "design" if factored else None, is_linear)


def chosen(groups: Sequence[Group], keys: Loads, file: str, found: Findings) -> tuple[list[Group], dict[str, str]]:
    """The groups to design for and, when they are single cases, the action of each by its name."""
    _check_names(groups, keys, file)
    named = [group for group in groups if not keys.result_groups or any(map(group.is_called, keys.result_groups))]
    roles = {group: _role(group, keys.actions) for group in named}
    offered = [group for group in named if roles[group] != "ignore"]
    combinations = [group for group in offered if roles[group] == "combination"]
    unknown = [group for group in offered if roles[group] is None]
    cases = {group: role for group in offered if (role := roles[group]) and role != "combination"}
    if not offered:
        raise refusal("model_no_loads_left", file=file)
    if keys.result_groups and cases and (combinations or unknown):
        raise _refusal(offered, file, "reactions_groups_mixed")
    if cases and not unknown and not (combinations and keys.basis == "design"):
        used = list(cases)
        _note_single_cases(cases, file, found)
    elif keys.result_groups or len(offered) == 1:
        used = offered
        if unknown and not keys.result_groups:
            found.warnings.append(message("reactions_one_group", file=file, name=quoted(unknown[0].name)))
    elif combinations and not (unknown and keys.actions):
        used = combinations
    else:
        raise _refusal(unknown, file, "reactions_groups_unknown")
    if other := [group for group in used if group.basis not in (None, keys.basis)]:
        raise _refusal(other, file, f"reactions_not_{keys.basis}")
    if left := [group for group in groups if group not in used]:
        found.warnings.append(message("reactions_groups_left", file=file, used=_names(used), left=_names(left)))
    return used, {group.name: cases[group] for group in used if group in cases}


def _check_names(groups: Sequence[Group], keys: Loads, file: str) -> None:
    known = list(dict.fromkeys(group.name for group in groups))
    if problems := [
        message("reactions_group_absent", key=key, file=file, name=quoted(e), suggestion=suggestion(e, known, case_key))
        for key, names in (("result_groups", keys.result_groups), ("actions", tuple(keys.actions)))
        for e in names
        if not any(group.is_called(e) for group in groups)
    ]:
        raise InputError(problems)


def _role(group: Group, given: Mapping[str, str]) -> str | None:
    """The user's word, or else the file's."""
    own = "combination" if group.is_combination else group.action
    return next((role for name, role in given.items() if group.is_called(name)), own)


def _note_single_cases(cases: Mapping[Group, str], file: str, found: Findings) -> None:
    if not {"Q", "G+Q"} & {*cases.values()}:
        found.warnings.append(message("reactions_no_live", file=file))
    if len(cases) > 1 and (second_order := [group for group in cases if not group.is_linear]):
        found.warnings.append(message("reactions_not_linear", file=file, names=_names(second_order)))


def _refusal(groups: Sequence[Group], file: str, code: str) -> InputError:
    return refusal(code, file=file, names=_names(groups), first=quoted(groups[0].name))


def _names(groups: Sequence[Group]) -> str | Message:
    return listed(list(dict.fromkeys(quoted(group.name) for group in groups)))


def _name(group: Entity) -> str:
    return " ".join((group.Name or "").split())


def _action(case: Entity) -> str | None:
    """Only where the type and the source agree: a variable action of no source may be live load or wind."""
    if case.ActionSource in _UNSAID:
        return "G" if case.ActionType == "PERMANENT_G" else None
    action = _BY_SOURCE.get(case.ActionSource)
    return action if case.ActionType in _UNSAID or action in _BY_TYPE.get(case.ActionType, ()) else None


def _basis(combination: Entity) -> Basis | None:
    """By its factors; without any, by the limit state in its purpose or its name."""
    largest = max(_factors(combination), default=None)
    if (largest or combination.Coefficient or 1.0) > 1:
        return "design"
    words = folded(f"{combination.Purpose or ''} {combination.Name or ''}")
    said = [basis for basis, forms in _LIMIT_STATES.items() if re.search(rf"(?<![a-z])({forms})(?![a-z])", words)]
    return said[0] if len(said) == 1 else "characteristic" if largest else None


def _factors(group: Entity, depth: int = 0) -> Iterator[float]:
    """Every factor that the file puts on a case in the group. A coefficient of 0 is how AxisVM leaves it unset."""
    for link in group.IsGroupedBy if depth < _DEEPEST else ():
        factor = getattr(link, "Factor", None)
        for part in (each for each in link.RelatedObjects if each.is_a("IfcStructuralLoadGroup")):
            inner = max(_factors(part, depth + 1), default=part.Coefficient or None)
            if factor is not None or inner not in (None, 1):
                yield abs((1.0 if factor is None else factor) * (inner or 1.0) * (group.Coefficient or 1.0))
