"""Pydantic's complaints about the project file, in the user's terms."""

import difflib
import json
import re
from collections.abc import Iterator, Mapping, Sequence
from typing import Any, get_args

from pydantic import BaseModel, ValidationError

from bim_fundacoes.model.messages import Message, message
from bim_fundacoes.read.findings import quoted
from bim_fundacoes.read.names import squeezed
from bim_fundacoes.read.piles import words
from bim_fundacoes.read.project_file import ProjectFile

_EXPECTED = {
    "float_type": "project_wants_number",
    "finite_number": "project_wants_number",
    "string_type": "project_wants_text",
    "string_too_short": "project_wants_text",
    "string_too_long": "project_wants_shorter_text",
    "bool_type": "project_wants_boolean",
    "tuple_type": "project_wants_list",
    "model_type": "project_wants_table",
    "greater_than": "project_wants_above",
    "greater_than_equal": "project_wants_at_least",
    "less_than": "project_wants_below",
    "int_type": "project_wants_whole_number",
    "less_than_equal": "project_wants_at_most",
    "too_short": "project_wants_more_items",
    "too_long": "project_wants_fewer_items",
}
_UNIT = re.compile(r"_(m[234m]?|[km]pa|knm?|deg|percent)$")


def table_of(annotation: Any) -> type[BaseModel] | None:
    """The table that a key holds, alone or in a list."""
    if isinstance(annotation, type) and issubclass(annotation, BaseModel):
        return annotation
    return next(filter(None, map(table_of, get_args(annotation))), None)


def explained(error: ValidationError, file: str) -> Iterator[Message]:
    """One message for each fault."""
    faults = error.errors()
    places = [fault["loc"] for fault in faults]
    for fault in faults:
        place, kind, value = fault["loc"], fault["type"], fault["input"]
        key = "".join(f"[{part + 1}]" if isinstance(part, int) else f".{part}" for part in place).removeprefix(".")
        if kind == "too_short" and any(other[: len(place)] == place != other for other in places):
            continue  # pydantic counts only the valid items
        if (key, value) == ("loads.source", "estimate"):
            yield message("project_no_estimate", file=file)
        elif kind == "extra_forbidden":
            yield _unknown_key(file, key, place)
        elif kind == "missing":
            code = {"loads": "project_no_loads", "loads.basis": "project_no_basis"}.get(key, "project_key_missing")
            yield message(code, file=file, key=key)
        else:
            yield message("project_bad_value", file=file, key=key, value=_shown(value), wanted=wanted(fault))


def wanted(fault: Mapping[str, Any]) -> Message | str:
    """What the value of one of pydantic's faults should have been."""
    kind, context, in_english = fault["type"], fault.get("ctx", {}), str(fault["msg"])
    if kind == "literal_error":
        if meant := _meant(fault["input"], re.findall(r"'(\w+)'", context["expected"])):
            return message("project_wants_spelling", meant=meant)
        return message("project_wants_one_of", choices=context["expected"].replace(" or ", ", ").replace("'", '"'))
    if kind == "less_than_equal" and not any(_UNIT.search(str(part)) for part in fault["loc"][-2:]):
        code = "project_wants_fraction" if context["le"] <= 1 else "project_wants_no_more"
        return message(code, limit=float(context["le"]))
    limits = [context[key] for key in ("gt", "ge", "lt", "le", "min_length", "max_length") if key in context]
    return message(_EXPECTED[kind], limit=float(limits[0]) if limits else "") if kind in _EXPECTED else in_english


def _meant(value: object, choices: Sequence[str]) -> str | None:
    """The choice that a word stands for: the same but for case and hyphens, or a type or a shape in Portuguese."""
    text = str(value)
    same = (choice for choice in choices if squeezed(choice) == squeezed(text))
    return next((word for word in (*same, words.pile_type(text), words.shape(text)) if word in choices), None)


def _shown(value: object) -> str:
    """About as it was typed."""
    return quoted(json.dumps(value, ensure_ascii=False, default=str))[1:-1]


def _unknown_key(file: str, key: str, place: Sequence[str | int]) -> Message:
    """Suggests the same key in the table where it belongs, or else the nearest name."""
    *path, name = (part for part in place if isinstance(part, str))
    known = list(_keys(ProjectFile, ()))
    siblings = [each[-1] for each in known if list(each[:-1]) == path]
    if homes := [".".join(each) for each in known if each[-1] == name]:
        return message("project_key_misplaced", file=file, key=key, homes=", ".join(homes))
    near = [each for each in siblings if each.startswith(f"{name.lower()}_")]
    if near := near or difflib.get_close_matches(name.lower(), siblings, n=1):
        return message("project_key_misspelt", file=file, key=key, nearest=near[0])
    return message("project_key_unknown", file=file, key=key, keys=", ".join(siblings))


def _keys(table: type[BaseModel], path: tuple[str, ...]) -> Iterator[tuple[str, ...]]:
    for name, field in table.model_fields.items():
        yield (*path, name)
        if inner := table_of(field.annotation):
            yield from _keys(inner, (*path, name))
