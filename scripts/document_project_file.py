"""Writes docs/project-file.md from the classes that read the project file, so that the two cannot differ."""

import inspect
import json
from collections.abc import Iterator
from pathlib import Path
from typing import Any

from pydantic import BaseModel
from pydantic.fields import FieldInfo

from bim_fundacoes.read.project_errors import table_of
from bim_fundacoes.read.project_file import ProjectFile

PAGE = Path(__file__).resolve().parent.parent / "docs" / "project-file.md"

EXAMPLE = """\
format = 1
name = "Residencial Aurora"
model = "model.ifc"

[loads]
file = "loads.csv"
basis = "characteristic"

[soil]
spt = "spt.csv"
ground_level_m = 0

[lot]
boundary = [[-5, -5], [15, -5], [15, 30], [-5, 30]]

[piles]
diameters_m = [0.4, 0.5]
min_divisa_m = 0.8
"""

INTRODUCTION = f"""\
# The project file

`project.toml` names the inputs and holds every setting. [Inputs](inputs.md) describes the files that it names.

```toml
{EXAMPLE}```

- Paths start from the project file's folder. Write them with `/`, or in single quotes if they have `\\`.
- A key's unit is in its name. Numbers take a decimal point.
- An unknown key, or a value of the wrong type or out of range, is an error.
- Loads are not estimated: they come from a table or from the model.

This page is written by `python scripts/document_project_file.py`; a test keeps it current.
"""

_WORDS = {"string": "text", "number": "number", "integer": "whole number", "boolean": "`true`, `false`"}
_LIMITS = {"exclusiveMinimum": ">", "minimum": "≥", "exclusiveMaximum": "<", "maximum": "≤"}
_NO_REAL_LIMIT = 1e4


def page() -> str:
    return "\n".join([INTRODUCTION, *_section(ProjectFile, "", "Top level")])


def _section(table: type[BaseModel], path: str, title: str) -> Iterator[str]:
    yield f"## {title}\n"
    if path:
        yield f"{inspect.getdoc(table)}\n"
    yield "| Key | Values | Default | Meaning |\n|---|---|---|---|"
    schemas = table.model_json_schema()["properties"]
    inner = {name: held for name, field in table.model_fields.items() if (held := table_of(field.annotation))}
    for name, field in table.model_fields.items():
        if name not in inner or path:  # a top-level table needs no row: its own heading follows
            below = "tables, below" if "items" in schemas[name] else "table, below"
            values = below if name in inner else _values(schemas[name])
            meaning = " ".join((field.description or "").split()).replace("|", "\\|")
            yield f"| `{name}` | {values} | {_default(field)} | {meaning} |"
    yield ""
    for name, held in inner.items():
        heading = f"[[{path}{name}]]" if "items" in schemas[name] else f"[{path}{name}]"
        yield from _section(held, f"{path}{name}.", f"`{heading}`")


def _values(schema: dict[str, Any]) -> str:
    if "anyOf" in schema:  # the other is "absent"
        return _values(schema["anyOf"][0])
    if "items" in schema:
        return f"list of: {_values(schema['items'])}"
    if schema.get("type") == "object":
        return f"table of names, each: {_values(schema['additionalProperties'])}"
    if choices := schema.get("enum") or ("const" in schema and [schema["const"]]):
        return ", ".join(f"`{json.dumps(choice)}`" for choice in choices)
    limits = [
        f"{sign} {schema[key]:g}"
        for key, sign in _LIMITS.items()
        if key in schema and abs(schema[key]) < _NO_REAL_LIMIT
    ]
    return ", ".join(limits) or _WORDS[schema["type"]]


def _default(field: FieldInfo) -> str:
    if field.is_required():
        return "required"
    if field.default in (None, (), {}):
        return "absent"
    if isinstance(field.default, BaseModel):
        return "below"
    if table_of(field.annotation):
        return "; ".join(f"`{json.dumps(list(each.model_dump().values()))}`" for each in field.default)
    return f"`{json.dumps(field.default, ensure_ascii=False)}`"


if __name__ == "__main__":
    PAGE.write_text(page(), encoding="utf-8", newline="\n")
