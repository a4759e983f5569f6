"""Designs generated sites, several seeds of each family, and audits the files written. Exits 1 if any rule fails."""

import argparse
import sys
import tempfile
from pathlib import Path

from make_site import FAMILIES, make_site

import bim_fundacoes

sys.path.insert(0, str(Path(__file__).resolve().parent.parent))
from tests.support.audit import audit
from tests.support.read_back import faults as read_back


def main() -> int:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--seeds", type=int, default=10)
    arguments, failed = parser.parse_args(), 0
    for family in FAMILIES:
        for seed in range(1, 2 if family == "campos" else arguments.seeds + 1):
            with tempfile.TemporaryDirectory() as folder:
                site, out = Path(folder) / "site", Path(folder) / "out"
                make_site(family, site, seed=seed)
                bim_fundacoes.write_outputs(bim_fundacoes.design(bim_fundacoes.read_site(site)), out)
                faults = [f"{rule}: {found[0]}" for rule, found in audit(site, out).items() if found]
                faults += list(read_back(out))[:5]
                review = bim_fundacoes.check(site, model=out / "foundation.ifc")
                faults += [f"check: {each.code} {each.element}" for each in review.failures[:5]]
            print(family, seed, "; ".join(faults) or "passed", flush=True)
            failed += bool(faults)
    return int(failed > 0)


if __name__ == "__main__":
    sys.exit(main())
