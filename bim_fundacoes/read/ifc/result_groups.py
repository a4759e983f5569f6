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


@dataclass(frozen=True)
class Group:
    """A result group, named after its load case. `aliases` are its own name and GlobalId.

    `action` is G, Q or W where the file shows a single case of one; `basis` is None where it shows no factors.
    `terms` are the load cases of a combination, each with its factor if the file gives one.
    """

    name: str
    aliases: tuple[str, ...] = ()
    is_combination: bool = False
    action: str | None = None
    basis: Basis | None = None
    is_linear: bool = True
    terms: tuple[tuple[str, float | None], ...] = ()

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
    terms = tuple(_terms(case, None))
    largest = max((factor for _, factor in terms if factor is not None), default=None)
    if "COMBINATION" in (case.PredefinedType or ""):
        return Group(name, aliases, True, None, _basis(case, largest), is_linear, terms)
    return Group(name, aliases, False, _action(case), "design" if (largest or 1) > 1 else None, is_linear)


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
    lacking = {name for each in combinations for name, _ in each.terms} - {group.name for group in groups}
    if cases and not unknown and not (combinations and (lacking or keys.basis == "design")):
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
    if keys.basis == "characteristic" and (reduced := _never_whole(used)):
        found.warnings.append(message("reactions_reduced", file=file, names=listed([*map(quoted, reduced)])))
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


def _never_whole(combinations: Sequence[Group]) -> list[str]:
    """The load cases that only ever enter reduced, as in frequent or quasi-permanent combinations."""
    terms = [term for group in combinations for term in group.terms]
    whole = {name for name, factor in terms if factor is None or factor >= 1}
    return list(dict.fromkeys(name for name, _ in terms if name not in whole))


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


def _basis(combination: Entity, largest: float | None) -> Basis | None:
    """By its largest factor, or by the limit state in its purpose or its name."""
    if (largest or 1) > 1:
        return "design"
    words = folded(f"{combination.Purpose or ''} {combination.Name or ''}")
    said = [basis for basis, forms in _LIMIT_STATES.items() if re.search(rf"(?<![a-z])({forms})(?![a-z])", words)]
    return said[0] if len(said) == 1 else "characteristic" if largest else None


def _terms(group: Entity, factor: float | None, above: tuple[Entity, ...] = ()) -> Iterator[tuple[str, float | None]]:
    """The load cases in a group, each with the product of the factors on the way to it; None if there is none.

    A coefficient of 0 or 1 says nothing: exporters write them by default.
    """
    if group.Coefficient not in (None, 0, 1):
        factor = abs(group.Coefficient) * (1.0 if factor is None else factor)
    parts = [
        (part, getattr(link, "Factor", None))
        for link in (group.IsGroupedBy if "COMBINATION" in (group.PredefinedType or "") else ())
        for part in link.RelatedObjects
        if part.is_a("IfcStructuralLoadGroup") and part not in (group, *above)
    ]
    if not parts:
        yield _name(group), factor
    for part, own in parts:
        if own != 0:
            onwards = factor if own is None else abs(own) * (1.0 if factor is None else factor)
            yield from _terms(part, onwards, (*above, group))
