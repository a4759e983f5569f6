"""Runs a file of reference cases through the functions that the design uses, and prints {id: outputs} as JSON.

The file's stem names the subject, as in tests/cases/. A case that the product does not implement is left out and
named on standard error. So is a case that cannot be computed, and the exit status is then 1.
"""

import argparse
import json
import sys
from pathlib import Path

from cases import read_cases, run_cases


def main(arguments: list[str] | None = None) -> int:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("file", type=Path, help="a JSON list of cases, each with id, kind and inputs")
    file = parser.parse_args(arguments).file
    try:
        cases = read_cases(file)
    except (OSError, ValueError) as error:
        parser.error(f"cannot read {file}: {error}")
    keys = {"id", "kind", "inputs"}
    if not isinstance(cases, list) or not all(isinstance(case, dict) and case.keys() >= keys for case in cases):
        parser.error(f"{file} must be a list of cases, each with id, kind and inputs")
    run = run_cases(file.stem, cases)
    for case_id, variant in run.left_out.items():
        print(f"{case_id}: not implemented: {variant}", file=sys.stderr)
    for case_id, problem in run.errors.items():
        print(f"{case_id}: cannot be computed: {problem}", file=sys.stderr)
    print(json.dumps(run.outputs, indent=1))
    return 1 if run.errors else 0


if __name__ == "__main__":
    sys.exit(main())
