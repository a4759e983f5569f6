"""Adapters from reference cases to the functions that the design itself uses.

Each module is named after a case file and has `KINDS`, which maps a case's kind to a function from its inputs to
its outputs. An adapter renames keys and holds no engineering. It leaves out what the design does not compute.
"""

import importlib
import importlib.util
import json
from dataclasses import dataclass, field
from pathlib import Path
from typing import Any

Values = dict[str, Any]


class Unsupported(Exception):
    """Raised by an adapter, with the name of the variant that the product does not implement."""


@dataclass
class Run:
    """By case id: the outputs of the cases that ran, the variants not implemented, and the errors of the rest."""

    outputs: dict[str, Values] = field(default_factory=dict)
    left_out: dict[str, str] = field(default_factory=dict)
    errors: dict[str, str] = field(default_factory=dict)


def read_cases(file: Path) -> list[Values]:
    return json.loads(file.read_text(encoding="utf-8-sig"))


def run_cases(subject: str, cases: list[Values]) -> Run:
    """Runs cases through the adapters of `subject`, reading only their `id`, `kind` and `inputs`."""
    module = f"{__name__}.{subject}"
    known = subject.isidentifier() and importlib.util.find_spec(module)
    kinds = importlib.import_module(module).KINDS if known else {}
    run = Run()
    for case in cases:
        if case["kind"] not in kinds:
            run.left_out[case["id"]] = f"kind {case['kind']}"
            continue
        try:
            outputs = kinds[case["kind"]](case["inputs"])
        except Unsupported as variant:
            run.left_out[case["id"]] = str(variant)
        except (ArithmeticError, LookupError, TypeError, ValueError) as error:
            run.errors[case["id"]] = f"{type(error).__name__}: {error}"
        else:  # through JSON, which makes numpy's values and tuples plain
            run.outputs[case["id"]] = json.loads(json.dumps(outputs, default=lambda value: value.tolist()))
    return run


def agrees(ours: Any, expected: Any, rel_tol: float) -> bool:
    """Numbers within the tolerance, lists and tables item by item, and anything else exactly."""
    if isinstance(expected, list):
        same_size = isinstance(ours, list) and len(ours) == len(expected)
        return same_size and all(agrees(a, b, rel_tol) for a, b in zip(ours, expected, strict=True))
    if isinstance(expected, dict):
        same_keys = isinstance(ours, dict) and ours.keys() == expected.keys()
        return same_keys and all(agrees(ours[key], expected[key], rel_tol) for key in expected)
    if type(expected) in (int, float) and type(ours) in (int, float):
        return abs(ours - expected) <= rel_tol * abs(expected) + 1e-6
    return type(ours) is type(expected) and ours == expected
