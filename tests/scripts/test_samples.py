"""The sample projects and the generated sites."""

import csv
import json
import math
from dataclasses import replace

import ifcopenshell
import pytest
from make_samples import make_samples
from make_site import FAMILIES, SAMPLES, make_site
from shapely import Polygon

from bim_fundacoes import InputError, design, read_site


def loads(sample, table="loads.csv"):
    with (SAMPLES / sample / table).open(encoding="utf-8", newline="") as stream:
        return list(csv.DictReader(stream))


def test_the_samples_are_what_their_script_writes(tmp_path):
    def content(path):
        return [str(entity) for entity in ifcopenshell.open(path)] if path.suffix == ".ifc" else path.read_text("utf-8")

    make_samples(tmp_path)
    files = [path.relative_to(tmp_path) for path in tmp_path.rglob("*.*")]
    assert len(files) == 24
    assert [file for file in files if content(tmp_path / file) != content(SAMPLES / file)] == []


@pytest.mark.parametrize(
    ("sample", "count", "total_kn"),
    [("campos", 77, 19_740 * 9.80665), ("itaperuna", 72, 188_633.8), ("taubate", 87, 34_962)],
)
def test_a_published_sample_carries_its_published_loads(sample, count, total_kn):
    rows = loads(sample)
    assert (len(rows), sum(float(row["n_kn"]) for row in rows)) == (count, pytest.approx(total_kn, abs=1))


def test_taubates_hypothesis_keeps_every_published_reading_and_labels_the_others():
    published, assumed = loads("taubate", "source/spt.csv"), loads("taubate", "hypothesis_spt.csv")
    assert loads("taubate", "spt.csv") == published == [row for row in assumed if "hipótese" not in row["soil"]]


def test_taubates_published_logs_found_nothing_and_its_hypothesis_is_named_so():
    with pytest.raises(InputError) as refusal:
        read_site(SAMPLES / "taubate")
    assert {problem.code for problem in refusal.value.problems} == {"pile_drag_leaves_none", "spt_no_bearing_soil"}
    assert read_site(SAMPLES / "taubate" / "hypothesis.toml").name.startswith("HIPÓTESE")


def test_itaperunas_piles_are_socketed_as_deep_as_the_proved_rock_allows():
    """3 m cored less two diameters, at half of Horvath & Kenney's 0.2 √fck on the side."""
    site = read_site(SAMPLES / "itaperuna")
    result = design(replace(site, columns=tuple(c for c in site.columns if c.name in ("P29", "P34"))))
    assert (result.status, len(result.piles)) == ("ok", 8)
    for pile in result.piles:
        assert 3 - 2 * 0.305 - 0.05 < pile.socket_m <= 3 - 2 * 0.305
        assert pile.allowable_kn == pytest.approx(100 * math.sqrt(20) * math.pi * 0.305 * pile.socket_m, rel=1e-3)


def test_auroras_wind_balances_the_pressure_on_its_facade():
    """0.5 kPa on 14 x 15 m, at half the height."""
    rows = [row for row in loads("aurora") if row["case"] == "WX+"]
    n, h, m = ([float(row[key]) for row in rows] for key in ("n_kn", "hx_kn", "my_knm"))
    overturning_knm = sum(m) + sum(force * x for force, x in zip(n, 4 * [0, 5, 10], strict=True))
    assert (sum(n), sum(h), overturning_knm) == pytest.approx((0, 105, 105 * 7.5), rel=0.01)


@pytest.mark.parametrize("family", FAMILIES)
def test_a_familys_columns_are_inside_its_lot_and_only_open_keeps_clear_of_the_divisa(tmp_path, family):
    make_site(family, tmp_path, seed=3)
    truth = json.loads((tmp_path / "truth.json").read_bytes())
    lot, sections = Polygon(truth["lot_m"]), [Polygon(column["outline_m"]) for column in truth["columns"]]
    assert all(lot.buffer(0.005).contains(section) for section in sections)
    assert (min(lot.exterior.distance(section) for section in sections) > 0.005) == (family == "open")
