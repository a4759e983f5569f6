"""Writes docs/validation.md from the reference cases, and adds newly supported outputs to tests/supported_cases.json.

It never takes anything out of that list: to drop a case, edit the list by hand.
"""

import json
from collections import Counter
from pathlib import Path
from typing import Any

from cases import Run, Values, agrees, read_cases, run_cases

ROOT = Path(__file__).resolve().parent.parent
PAGE = ROOT / "docs" / "validation.md"
SUPPORTED = ROOT / "tests" / "supported_cases.json"

INTRODUCTION = """\
# Validation

Written by `python scripts/document_validation.py` from the reference cases in `tests/cases/`; a test keeps it current.
`python scripts/run_cases.py tests/cases/capacity.json` prints the outputs of one file.

The cases run through the functions that the design uses. A case has two kinds of figure:

- **Published**: printed in the work that the case names. Only these test the methods against the literature.
- **Expected**: computed by separate, model-written code from the same description of the method. Agreement shows that
  the formulas were coded as described. It does not show that the description is right.

The NBR clauses were checked against transcriptions, not against the standards themselves.
"""

Subjects = dict[str, tuple[list[Values], Run]]


def run_all() -> Subjects:
    """Every file of cases by subject, with its run."""
    files = {file.stem: read_cases(file) for file in sorted((ROOT / "tests" / "cases").glob("*.json"))}
    return {subject: (cases, run_cases(subject, cases)) for subject, cases in files.items()}


def compared(subjects: Subjects) -> dict[str, list[str]]:
    """By case id, the expected outputs that the product gives."""
    return {
        case["id"]: [key for key in case["expected"] if key in run.outputs[case["id"]]]
        for cases, run in subjects.values()
        for case in cases
        if case["id"] in run.outputs
    }


def page(subjects: Subjects) -> str:
    return "\n".join([INTRODUCTION, *_summary(subjects), *_published(subjects), *_gaps(subjects)])


def _table(*rows: tuple[Any, ...]) -> list[str]:
    lines = ["| " + " | ".join(str(cell).replace("|", "\\|") for cell in row) + " |" for row in rows]
    return [lines[0], "|" + "---|" * len(rows[0]), *lines[1:], ""]


def _summary(subjects: Subjects) -> list[str]:
    keys, rows = compared(subjects), []
    for subject, (cases, run) in subjects.items():
        verdicts = [
            agrees(run.outputs[case["id"]][key], case["expected"][key], case["rel_tol"])
            for case in cases
            for key in keys.get(case["id"], ())
        ]
        rows.append((f"`{subject}`", len(cases), len(run.outputs), len(verdicts), sum(verdicts)))
    header = ("File", "Cases", "Cases run", "Outputs compared", "Within the case's tolerance")
    return ["## Expected figures", "", *_table(header, *rows)]


def _figure(value: Any) -> str:
    if isinstance(value, list):
        return ", ".join(map(_figure, value))
    return f"{value:.5g}" if isinstance(value, float) else str(value)


def _difference(ours: Any, published: Any) -> str:
    """Ours over the published figure; of a list, the largest."""
    pairs = zip(ours, published, strict=True) if isinstance(published, list) else [(ours, published)]
    ratios = [a / b - 1 for a, b in pairs if type(b) in (int, float) and b]
    return f"{round(100 * max(ratios, key=abs), 1) + 0.0:+.1f} %" if ratios else ""


def _published(subjects: Subjects) -> list[str]:
    lines = ["## Published figures", ""]
    for subject, (cases, run) in subjects.items():
        rows = []
        for case in cases:
            ours = run.outputs.get(case["id"], {})
            name, note = f"`{case['id']}`: {case['source']}", case["note"]
            for key, published in case["printed"].items():
                if key in ours:
                    figures = (_figure(published), _figure(ours[key]), _difference(ours[key], published))
                    rows.append((name, f"`{key}`", *figures, note))
                    name = note = ""
        if rows:
            header = ("Case and source", "Output", "Published", "Ours", "Difference", "Reason, for the whole case")
            lines += [f"### {subject}", "", *_table(header, *rows)]
    return lines


def _gaps(subjects: Subjects) -> list[str]:
    rows = []
    for subject, (cases, run) in subjects.items():
        gaps = Counter(run.left_out.values())
        missing: dict[str, dict[str, None]] = {}
        partial: Counter[str] = Counter()
        for case in cases:
            if absent := [key for key in case["expected"] if key not in run.outputs.get(case["id"], case["expected"])]:
                missing.setdefault(case["kind"], {}).update(dict.fromkeys(absent))
                partial[case["kind"]] += 1
        for kind, keys in missing.items():
            gaps[f"some outputs of {kind}: " + ", ".join(f"`{key}`" for key in keys)] = partial[kind]
        rows += [(f"`{subject}`", what, count) for what, count in sorted(gaps.items())]
    return ["## Not implemented", "", *_table(("File", "What", "Cases"), *rows)]


def main() -> None:
    subjects = run_all()
    if errors := [f"{case_id}: {error}" for _, run in subjects.values() for case_id, error in run.errors.items()]:
        raise SystemExit("\n".join(errors))
    PAGE.write_text(page(subjects), encoding="utf-8", newline="\n")
    listed = json.loads(SUPPORTED.read_text(encoding="utf-8"))
    for case_id, keys in compared(subjects).items():
        listed[case_id] = sorted({*listed.get(case_id, ()), *keys})
    rows = ",\n".join(f"{json.dumps(case_id)}: {json.dumps(keys)}" for case_id, keys in sorted(listed.items()))
    SUPPORTED.write_text(f"{{\n{rows}\n}}\n", encoding="utf-8", newline="\n")


if __name__ == "__main__":
    main()
