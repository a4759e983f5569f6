"""Pile catalogues, shipped and the user's, and the sections written in the project file."""

from collections import Counter
from typing import get_args

import pytest

from bim_fundacoes.model.pile_size import CataloguePile, PileSize, PileType
from bim_fundacoes.read.findings import Findings
from bim_fundacoes.read.piles import words
from bim_fundacoes.read.piles.offer import SHIPPED
from bim_fundacoes.read.piles.table import read_catalogue
from bim_fundacoes.read.project import read_project
from tests.support.project import PROJECT, codes, site_of, write_project

HEADER = "pile_type,variant,shape,size_m,nominal_load_kn,area_m2,perimeter_m\n"
OWN = 'types = ["cfa", "precast", "steel"]\ncatalogues = ["own.csv"]'


def read(folder, keys=OWN, table=None):
    if table is not None:
        (folder / "own.csv").write_bytes(table.encode("utf-8") if isinstance(table, str) else table)
    found = Findings()
    settings = read_project(write_project(folder, model=None, project=f"{PROJECT}[piles]\n{keys}"), found).settings
    return settings and settings.piles.sections, found


def test_the_shipped_catalogues_are_read_whole_and_credited():
    offers = {name: read_catalogue(file, Findings()) for name, file in SHIPPED.items()}
    assert {name: Counter(each.source.split(",")[0] for each in own) for name, own in offers.items()} == {
        "campos_suppliers": {"Carvalho & Bezerra 2012": 9},
        "cfa_geofix": {"Geofix 2017": 14},
        "machado": {"Machado 1985": 42},
        "root_cintra_aoki": {"Cintra & Aoki 2010": 8},
    }
    incomplete = Counter((each.type, each.lacks) for own in offers.values() for each in own if not each.pile)
    assert incomplete == {("steel", ("perimeter_m",)): 6}


def test_a_shipped_catalogue_reaches_the_site_with_the_types_asked_for(tmp_path):
    site = site_of(tmp_path, project=PROJECT + '[piles]\ncatalogues = ["campos_suppliers"]')
    loads_tf = {each.diameter_m: round(each.load_kn / 9.80665) for each in site.settings.piles.sections}
    assert loads_tf == {0.4: 58, 0.5: 95, 0.6: 131}  # Carvalho & Bezerra 2012, table 3.1
    assert "Carvalho & Bezerra 2012" in site.warnings[0].text()


@pytest.mark.parametrize(
    "table",
    [
        HEADER + "cfa,,circle,0.4,588.399,0.12566,1.257\nprecast,TRI,tri,0.23,343.23275,0.0297,0.723",
        (
            "Catálogo 2025\r\n\r\nTipo;Modelo;Forma;Diâmetro (cm);Carga (tf);Área (cm²);Perímetro (cm);Obs\r\n"
            "Hélice contínua;-;;40;60;;;\r\nEstaca pré-moldada;TRI;Trilobada;23;35,0;297;72,3;sob consulta\r\n;;;\r\n"
        ).encode("cp1252"),
        (
            "Load [kgf]\tSize [mm]\tType\tShape\tVariant\tarea_m2\tperimeter_m\n"
            "60 000\t400\tCFA\n35000\t230\tprecast\ttri\tTRI\t0,0297\t0,723\n"
        ).encode("utf-16"),
    ],
)
def test_the_same_catalogue_saved_another_way(tmp_path, table):
    sections, found = read(tmp_path, table=table)
    tri = {"variant": "TRI", "shape": "tri", "area_m2": 0.0297, "perimeter_m": 0.723}
    assert sections == (
        CataloguePile(type="cfa", diameter_m=0.4, load_kn=588.399),
        CataloguePile(type="precast", diameter_m=0.23, load_kn=343.23275, **tri),
    )
    assert not found.warnings


def test_every_type_and_every_number_of_a_section_can_be_written_in_a_catalogue():
    assert all(words.pile_type(each) == each for each in get_args(PileType))
    numbers = PileSize.model_fields.keys() - {"type", "variant", "shape", "diameter_m"}
    assert all(words.field_of(key) == key and words.scale(key, key) == 1 for key in numbers)


def test_a_hollow_section_keeps_its_area_and_a_merged_type_continues(tmp_path):
    sections, _ = read(tmp_path, table=HEADER + "precast,,circle,0.42,1150,0.0855,1.32\n,,square,0.2,400,,")
    assert [(each.type, each.material_m2) for each in sections] == [("precast", 0.0855), ("precast", 0.2**2)]


@pytest.mark.parametrize(
    ("row", "lacks"),
    [
        ("precast,,square,0.3,,,", "nominal_load_kn"),
        ("precast,,square,-,500,,", "size_m"),
        ("precast,,,0.3,500,,", "shape"),
        ("precast,,tri,0.3,500,,", "area_m2, perimeter_m"),
    ],
)
def test_a_row_that_lacks_a_datum_is_left_out_and_named(tmp_path, row, lacks):
    sections, found = read(tmp_path, table=f"{HEADER}precast,,square,0.2,400,,\n{row}")
    assert ([each.diameter_m for each in sections], codes(found.warnings)) == ([0.2], ["catalogue_rows_left_out"])
    assert f"lack {lacks} and were left out: 3." in found.warnings[0].text()


@pytest.mark.parametrize(
    ("table", "code", "said"),
    [
        ("tipo,diametro,carga (tf)\ncfa,40,60", "catalogue_no_unit", "size_m"),
        ("pile_type,size_m\ncfa,0.4", "table_heading_missing", "nominal_load_kn"),
        (HEADER + "escavada,,,0.4,500,,", "catalogue_bad_word", "bored_dry"),
        (HEADER + "precast,,sqare,0.4,500,,", "catalogue_bad_word", "Did you mean square?"),
        (HEADER + ",,,0.4,500,,", "table_cell_blank", "line 2"),
        (HEADER + "cfa,,,40,500,,", "catalogue_bad_value", "size_m is 40, but must be at most 2.5"),
        (HEADER + "cfa,,,0.4,0,,", "catalogue_bad_value", "nominal_load_kn is 0"),
        (HEADER + "cfa,,,0.4,60 tf,,", "number_bad", '"60 tf"'),
        ("pile_type;size_cm;load_kn\ncfa;50;1.275", "number_ambiguous", '"1.275"'),
        (HEADER + "precast,,tri,0.23,340,297,0.72", "section_too_large", "area_m2 is 297"),
        (HEADER + "precast,,square,0.3,50000,,", "section_too_strong", "load_kn is 50000"),  # kgf: 556 MPa
        ("tipo;Diâmetro (cm);Carga (tf)\ncfa;0,4;60", "catalogue_bad_value", '"0,4" under "Diâmetro (cm)"'),
        (HEADER + "cfa,,square,0.4,500,,", "section_at_fault", "line 2"),
        (HEADER + "cfa,,,0.4,500,,\ncfa,,,0.40,600,,", "section_twice", "line 3"),
        (HEADER + "root,,,0.31,900,,", "catalogue_other_types", "It has: root"),
        (HEADER + "steel,W 250,profile,0.25,900,0.009,", "catalogue_type_unusable", "perimeter_m"),
    ],
)
def test_what_is_refused_in_a_catalogue(tmp_path, table, code, said):
    sections, found = read(tmp_path, table=table)
    assert (sections, codes(found.problems)) == (None, [code])
    assert said in found.problems[0].text()


GIVEN = 'type = "precast", diameter_m = 0.3, allowable_kn = 400'
STEEL = 'type = "steel", diameter_m = 0.25, shape = "tube", area_m2 = 0.009, load_kn = 900'
SECTION = '{type = "root", diameter_m = 0.31, load_kn = 900}'


@pytest.mark.parametrize(
    ("keys", "code", "said"),
    [
        ('catalogues = ["geofix"]', "catalogue_unknown", "Did you mean cfa_geofix?"),
        ('catalogues = ["machado"]', "catalogue_other_types", "project.toml, piles.catalogues"),
        (f"given = [{{{GIVEN}, length_m = 9, modulus_mpa = 28}}]", "section_not_mpa", "modulus_mpa is 28"),
        (f"given = [{{{GIVEN}, length_m = 9, moment_knm = 4500}}]", "section_too_strong", "moment_knm is 4500"),
        (f"sections = [{{{STEEL}, fy_mpa = 3450}}]", "section_not_mpa", "piles.sections[1]: fy_mpa is 3450"),
        ("sockets = [{diameter_m = 0.31, socket_diameter_m = 0.41}]", "socket_too_wide", "piles.sockets[1]"),
        ('catalogues = ["lost.csv"]', "file_missing", "lost.csv"),
        (f'given = [{{{GIVEN}, length_m = 9, shape = "tri"}}]', "section_lacks", "needs area_m2, perimeter_m"),
        ('sections = [{type = "steel", diameter_m = 0.3, load_kn = 900}]', "section_lacks", "piles.sections[1]"),
        (f"sections = [{SECTION[:-1]}, socket_diameter_m = 0.41}}]", "section_at_fault", "socket_diameter_m"),
        (f"sections = [{SECTION}, {SECTION}]", "section_twice", "piles.sections[2]"),
        (f'given = [{{{GIVEN}, length_m = 9}}, {{{GIVEN}, length_m = 8, shape = "square"}}]', "section_twice", "[2]"),
    ],
)
def test_what_is_refused_in_the_project_file(tmp_path, keys, code, said):
    _, found = read(tmp_path, keys)
    assert codes(found.problems) == [code]
    assert said in found.problems[0].text()


def test_given_piles_of_one_section_may_differ_in_length(tmp_path):
    assert not read(tmp_path, f"given = [{{{GIVEN}, length_m = 9}}, {{{GIVEN}, length_m = 8}}]")[1].problems


def test_of_two_rows_for_one_size_the_first_listed_counts(tmp_path):
    keys = 'catalogues = ["campos_suppliers", "cfa_geofix"]\nsections = [{type = "cfa", diameter_m = 0.4, load_kn = 9}]'
    sections, found = read(tmp_path, keys)
    loads_kn = {each.diameter_m: each.load_kn for each in sections}
    assert (len(sections), loads_kn[0.4], loads_kn[0.5], loads_kn[0.7]) == (14, 9, 931.6, 2500.7)
    assert codes(found.warnings).count("catalogue_row_hidden") == 4


@pytest.mark.parametrize(
    ("keys", "expected"),
    [
        ("sockets = [{diameter_m = 0.41, socket_diameter_m = 0.3}]", []),
        ("sockets = [{diameter_m = 0.40, socket_diameter_m = 0.3}]", ["socket_unused"]),
        ('aoki_factors = [{type = "root", f1 = 2}]', []),
        ('aoki_factors = [{type = "root", method = "monteiro", f1 = 2}]', ["factors_unused"]),
        ('decourt_factors = [{type = "cfa", beta = 1}]', ["factors_unused"]),
    ],
)
def test_a_setting_that_matches_nothing_is_pointed_out(tmp_path, keys, expected):
    piles = f'[piles]\ntypes = ["root"]\ndiameters_m = [0.41]\n{keys}'
    assert codes(site_of(tmp_path, project=PROJECT + piles).warnings) == expected
