"""Streets and keep-outs, from the project file to the outputs."""

import json

import ezdxf
import pytest
from shapely import LineString, Polygon

from bim_fundacoes import design, write_outputs
from bim_fundacoes.model.lot import KeepOut, Street
from tests.support.lots import CORNERS, box, draw, lines, lot_problems, lot_site, outline, surveyed
from tests.support.project import codes

TYPED = f"boundary = {json.dumps(CORNERS)}\n"
SEWER, OLD = [(-8.0, -3.0), (5.0, -3.0), (20.0, -4.0)], box(2.0, 2.0, 4.0, 4.0)
KEEP_OUTS = f"""
[[lot.keep_out]]
name = "Esgoto"
line = {json.dumps(SEWER)}
clearance_m = 1
[[lot.keep_out]]
name = "Bloco antigo"
boundary = {json.dumps(OLD)}
"""


def avoid(keys):
    return f'keep_out = [{{name = "A", {keys}}}]'


def test_layers_of_a_survey_give_the_typed_keep_outs(tmp_path):
    def cm(points):
        return [(100 * e, 100 * n) for e, n in map(surveyed, points)]

    old, sewer = cm(OLD), cm(SEWER)
    steps = lines([sewer[:2], sewer[1:]], "ESGOTO"), lines(zip(old, old[1:] + old[:1], strict=True), "Fundação")
    draw(tmp_path, outline(cm(CORNERS)), *steps, lambda space: space.add_point(old[0], {"layer": "ESGOTO"}), units=5)
    keys = """file = "lot.dxf"
    common_points = [{corner = "D1", model_m = [-5, -5]}, {corner = "D3", model_m = [13, 6]}]
    keep_out = [{name = "Esgoto", layer = "esgoto", clearance_m = 1}, {name = "Bloco antigo", layer = "fundacao"}]"""
    drawn, typed = lot_site(tmp_path, keys), lot_site(tmp_path, TYPED + KEEP_OUTS)
    assert typed.keep_outs == (KeepOut("Esgoto", tuple(SEWER), False, 1), KeepOut("Bloco antigo", tuple(OLD), True))
    for ours, theirs in zip(drawn.keep_outs, typed.keep_outs, strict=True):
        assert (ours.name, ours.clearance_m) == (theirs.name, theirs.clearance_m)
        assert ours.shape.equals(theirs.shape)
    assert codes(drawn.warnings) == ["lot_read", "keep_out_read", "keep_out_unread", "keep_out_read"]


def test_keep_outs_need_no_lot(tmp_path):
    site = lot_site(tmp_path, KEEP_OUTS)
    assert (site.lot_m, len(site.keep_outs)) == (None, 2)


@pytest.mark.parametrize(
    ("keys", "code"),
    [
        (TYPED + avoid("clearance_m = 1"), "keep_out_which"),
        (TYPED + avoid("line = [[0, 3], [9, 3]]"), "keep_out_no_clearance"),
        (TYPED + avoid("line = [[0, 3], [nan, 3]], clearance_m = 1"), "project_bad_value"),
        (TYPED + avoid("boundary = [[0, 2], [2, 4], [2, 2], [0, 4]]"), "lot_crosses_itself"),
        (TYPED + avoid(f"boundary = {json.dumps([surveyed(each) for each in OLD])}"), "keep_out_elsewhere"),
        (TYPED + avoid('layer = "REDE"'), "keep_out_no_drawing"),
        ('file = "lot.dxf"\n' + avoid('layer = "REDE"'), "keep_out_open"),
        ('file = "lot.dxf"\n' + avoid('layer = "REDES"'), "lot_layer_unknown"),
        (TYPED + "streets = [{sides = [5]}]", "lot_side_unknown"),
        (TYPED + "streets = [{sides = [1]}, {sides = [2, 1]}]", "project_value_twice"),
        ("streets = [{sides = [1]}]", "lot_key_alone"),
    ],
)
def test_faults(tmp_path, keys, code):
    draw(tmp_path, outline(), lines([SEWER[:2]], "REDE"))
    assert codes(lot_problems(tmp_path, keys)) == [code]


def test_the_outputs_show_sides_and_keep_outs(tmp_path):
    site = lot_site(tmp_path, TYPED + 'streets = [{sides = [1], name = "Rua das Flores"}]' + KEEP_OUTS)
    assert [side.street for side in site.sides] == [Street("Rua das Flores"), None, None, None]
    write_outputs(design(site), tmp_path / "out", only=["dxf"])
    result = json.loads((tmp_path / "out" / "result.json").read_text(encoding="utf-8"))
    street = {"number": 1, "faces": "street", "street": "Rua das Flores", "length_m": 20}
    assert result["lot_sides"][0] == street | {"points_m": [[-5, -5], [15, -5]]}
    assert [side["faces"] for side in result["lot_sides"][1:]] == ["neighbour"] * 3
    assert result["keep_outs"][1] == {
        "name": "Bloco antigo",
        "kind": "area",
        "clearance_m": 0,
        "points_m": [list(x) for x in OLD],
    }
    checked = {check["element"] for check in result["checks"] if check["code"] == "keep_out"}
    assert checked == {each["name"] for kind in ("piles", "caps", "beams") for each in result[kind]}
    space = ezdxf.readfile(tmp_path / "out" / "locacao.dxf").modelspace()
    words = {text.dxf.text for text in space.query("TEXT")}
    assert {"ALINHAMENTO 20,00 m - Rua das Flores", "DIVISA 10,00 m - VIZINHO", "Esgoto (afastar 1,00 m)"} <= words
    drawn = [LineString(x.get_points("xy")) for x in space.query('LWPOLYLINE[layer=="FUN-INTERFERENCIA"]')]
    assert LineString(SEWER).buffer(1e-3).covers(drawn[0])
    assert drawn[1].hausdorff_distance(Polygon(OLD).exterior) < 1e-3
    hatch = [LineString([x.dxf.start.vec2, x.dxf.end.vec2]) for x in space.query('LINE[layer=="FUN-HACHURA"]')]
    assert sum(map(Polygon(OLD).buffer(1e-3).covers, hatch)) > 3
