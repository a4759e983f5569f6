"""One site of each family goes through the command; the audit, which shares no code with it, tries to disprove it."""

import json
import shutil

import ezdxf
import ifcopenshell
import pytest
from make_site import FAMILIES, make_site

import bim_fundacoes
from tests.support import audit, read_back
from tests.support.command import run


def designed(family, folder, **size):
    site, out = folder / "site", folder / "out"
    make_site(family, site, **size)
    done = run("design", site / "project.toml", "-o", out)
    assert done.returncode == 0, done.stdout + done.stderr
    return site, out


@pytest.mark.parametrize("family", FAMILIES)
def test_the_design_passes_all_nine_rules_and_its_files_agree(tmp_path, family):
    site, out = designed(family, tmp_path)
    assert list(read_back.faults(out)) == []
    assert not bim_fundacoes.check(site, model=out / "foundation.ifc").failures
    report = audit.audit(site, out)
    assert len(report) == 9
    assert {rule: faults[:5] for rule, faults in report.items() if faults} == {}


def _each(key, change):
    def spoil(out):
        result = json.loads((out / "result.json").read_bytes())
        result[key] = [record | change(record) for record in result[key]]
        (out / "result.json").write_text(json.dumps(result), encoding="utf-8")

    return spoil


def _thin_bars(out):
    file = ifcopenshell.open(out / "foundation.ifc")
    for solid in file.by_type("IfcSweptDiskSolid"):
        solid.Radius /= 4
    file.write(str(out / "foundation.ifc"))


SPOILERS = {
    audit.status: _each("checks", lambda check: {"ok": False}),
    audit.columns_are_carried: _each("caps", lambda cap: {"columns": []}),
    audit.spacing: _each("piles", lambda pile: {"diameter_m": 3.0}),
    audit.divisa: _each("piles", lambda pile: {"x_m": pile["x_m"] - 1}),
    audit.caps_fit: _each("piles", lambda pile: {"y_m": pile["y_m"] + 0.5}),
    audit.statics: _each("piles", lambda pile: {"allowable_kn": pile["max_load_kn"] / 2}),
    audit.ifc_matches: _each("piles", lambda pile: {"length_m": pile["length_m"] + 0.1}),
    audit.steel: _thin_bars,
    audit.drawings: lambda out: ezdxf.new().saveas(out / "locacao.dxf"),
}


def test_every_rule_catches_a_spoilt_design(tmp_path):
    site, out = designed("urban", tmp_path, columns=12)
    for rule in audit.RULES:
        spoilt = shutil.copytree(out, tmp_path / rule.__name__)
        SPOILERS[rule](spoilt)
        assert audit.audit(site, spoilt, [rule])[rule.__name__], rule.__name__
    assert [fault[:17] for fault in read_back.faults(tmp_path / "steel")] == ["the steel differs"]
