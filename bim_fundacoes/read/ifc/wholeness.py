"""Whether the parser kept all of a model. It drops what it cannot read, and says so only in its log."""

import re

import ifcopenshell

from bim_fundacoes.model.messages import Message, message
from bim_fundacoes.read.findings import Findings, refusal

_STATEMENT = re.compile(r"^[ \t]*(#(\d+)\s*=\s*(\w+))", re.MULTILINE)


def check_whole(model: ifcopenshell.file, text: str, log: str, file: str, found: Findings) -> None:
    """A loss that may drop or move a column is refused; any other is a warning."""
    if twice := re.search(r"Overwriting instance with name #(\d+)", log):
        raise refusal("ifc_damaged", file=file, reason=message("ifc_number_twice", number=twice[1]))
    reasons = (_lost_entity(model, text, log, file), _lost_reference(model, log, file)) if log else ()
    if reason := next(filter(None, reasons), None):
        found.warnings.append(message("ifc_incomplete", file=file, reason=reason))


def _lost_entity(model: ifcopenshell.file, text: str, log: str, file: str) -> Message | None:
    """One of a class that the schema lacks is lost alone. An unclosed bracket or quote swallows those after it."""
    kept = {entity.id() for entity in model}
    unknown = {name.upper() for name in re.findall(r"Entity with name '(\w+)' not found in schema", log)}
    first = before = None
    for statement in _STATEMENT.finditer(text):
        if int(statement[2]) not in kept:
            if statement[3].upper() not in unknown:
                reason = message("ifc_bad_line", line=_line(before or statement))
                raise refusal("ifc_damaged", file=file, reason=reason)
            if "COLUMN" in statement[3].upper():
                raise refusal("ifc_damaged", file=file, reason=_unknown_class(statement))
            first = first or _unknown_class(statement)
        before = statement
    return first


def _unknown_class(statement: re.Match[str]) -> Message:
    return message("ifc_unknown_class", line=_line(statement), name=statement[3])


def _line(statement: re.Match[str]) -> int:
    return statement.string.count("\n", 0, statement.start(1)) + 1


def _lost_reference(model: ifcopenshell.file, log: str, file: str) -> Message | None:
    """The parser drops a reference to a missing entity, which can move a column."""
    lost = {
        int(user): message("ifc_lost_reference", user=user, missing=missing)
        for missing, user in re.findall(r"reference #(\d+) used by instance #(\d+)", log)
    }
    for root in (*model.by_type("IfcColumn"), *model.by_type("IfcUnitAssignment")) if lost else ():
        for entity in model.traverse(root):
            if entity.id() in lost and not entity.is_a("IfcOwnerHistory"):
                raise refusal("ifc_damaged", file=file, reason=lost[entity.id()])
    return next(iter(lost.values()), None)
