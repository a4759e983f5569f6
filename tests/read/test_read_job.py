"""The `[job]` table, and the list of the files that a site was read from."""

import hashlib
import json

import pytest

from bim_fundacoes import design, verify, write_outputs
from tests.support.lots import draw, lot_site, outline
from tests.support.project import LOADS, PROJECT, SPT, codes, problems_of, site_of

GIVEN = '[[piles.given]]\ntype = "cfa"\ndiameter_m = 0.4\nlength_m = 10\nallowable_kn = 600\n'


def job_of(folder, keys):
    return site_of(folder, project=f"{PROJECT}[job]\n{keys}\n").job


def named(site):
    return [(each.role, each.name) for each in site.sources]


@pytest.mark.parametrize(
    ("typed", "printed"),
    [("2026-03-05", "05/03/2026"), ("2026-03-05T14:30:00", "05/03/2026"), ('"março de 2026"', "março de 2026")],
)
def test_a_date_is_printed_day_first_and_a_text_as_typed(tmp_path, typed, printed):
    assert job_of(tmp_path, f"date = {typed}").date == printed


@pytest.mark.parametrize(
    "keys", ["crea = 5061234567", "art = 2026.001", "date = 2026", "date = 05/03/2026", "art = 01"]
)
def test_a_bare_number_is_told_to_go_in_quotes(tmp_path, keys):
    (problem,) = problems_of(tmp_path, project=f"{PROJECT}[job]\n{keys}\n")
    assert keys.split()[0] in problem.text("en") and "quotes" in problem.text("en") and "aspas" in problem.text("pt")


def test_a_text_too_long_is_refused_in_both_languages(tmp_path):
    (problem,) = problems_of(tmp_path, project=f'{PROJECT}[job]\nclient = "{"a" * 201}"\n')
    assert "200 caracteres" in problem.text("pt")


def test_a_misspelt_key_is_refused(tmp_path):
    assert codes(problems_of(tmp_path, project=f'{PROJECT}[job]\ncliente = "A"\n')) == ["project_key_misspelt"]


def test_every_file_is_listed_as_the_project_names_it(tmp_path):
    (tmp_path / "furos").mkdir()
    (tmp_path / "furos" / "2.csv").write_text(SPT.replace("SP1", "SP2"), encoding="utf-8")
    (tmp_path / "own.csv").write_text("pile_type,size_m,nominal_load_kn\ncfa,0.45,700\n", encoding="utf-8")
    project = PROJECT.replace('"spt.csv"', r"['spt.csv', 'furos\2.csv']").replace("model.ifc", "./model.ifc")
    site = site_of(tmp_path, project=f'{project}[piles]\ncatalogues = ["own.csv", "campos_suppliers"]\n')
    assert named(site) == [
        ("project", "project.toml"),
        ("model", "./model.ifc"),
        ("loads", "loads.csv"),
        ("spt", "spt.csv"),
        ("spt", r"furos\2.csv"),
        ("catalogue", "own.csv"),
        ("catalogue", "campos_suppliers"),
    ]
    assert site.sources[2].sha256 == hashlib.sha256(LOADS.encode()).hexdigest()
    assert len({each.sha256 for each in site.sources}) == 7


def test_the_lots_drawing_is_listed(tmp_path):
    draw(tmp_path, outline())
    assert named(lot_site(tmp_path))[-1] == ("lot", "lot.dxf")


def test_a_catalogue_that_is_not_read_is_not_listed(tmp_path):
    site = site_of(tmp_path, project=f'{PROJECT}[piles]\ncatalogues = ["absent.csv"]\n{GIVEN}')
    assert [role for role, _ in named(site)] == ["project", "model", "loads", "spt"]


def test_the_design_carries_both_and_result_json_only_the_job(tmp_path):
    project = f'{PROJECT}[job]\nclient = "Condomínio"\ndate = 2026-03-05\n{GIVEN}'
    site = site_of(tmp_path, project=project)
    first = design(site)
    again = site_of(tmp_path, model=None, project=f"# saved again\n{project}", loads=LOADS.replace("\n", "\r\n"))
    second = verify(again, first.geometry)
    assert (first.site.sources, second.site.sources) == (site.sources, again.sources)
    assert [a == b for a, b in zip(site.sources, again.sources, strict=True)] == [False, True, False, True]
    one, other = (write_outputs(each, tmp_path / to, "result")[0] for each, to in ((first, "a"), (design(again), "b")))
    job = json.loads(one.read_bytes())["job"]
    assert (job["client"], job["date"], job["revision"], job["north_deg"]) == ("Condomínio", "05/03/2026", "R00", None)
    assert one.read_bytes() == other.read_bytes()
