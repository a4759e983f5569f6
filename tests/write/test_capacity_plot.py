"""The plot draws the table's own numbers, and its file is whole or absent."""

import pytest
from matplotlib.figure import Figure

from bim_fundacoes.elements.bearing.table import capacity_table
from bim_fundacoes.model.messages import InputError
from bim_fundacoes.model.pile_size import PileSize
from bim_fundacoes.model.site import Borehole, Reading, Site
from bim_fundacoes.write.capacity_plot import page, write_plot

READINGS = tuple(Reading(z, 4 + 2 * z, "argila_arenosa" if z < 5 else "areia") for z in range(1, 19))
SITE = Site("spt.csv", (), (Borehole("SP$1$", 0.0, READINGS, water_m=2.5), Borehole("SP2", 0.4, READINGS)), 0.0, None)


@pytest.fixture(scope="module")
def table():
    return capacity_table(SITE.boreholes, SITE.settings, PileSize(type="cfa", diameter_m=0.4), -1.0)


def test_the_curves_and_the_tip_are_those_of_the_table(table):
    figure = page(table, SITE, table.boreholes)
    panels = [axes for axes in figure.axes if axes.get_xlabel() == "Carga admissível (kN)"]
    assert len({(axes.get_xlim(), axes.get_ylim()) for axes in panels}) == 1
    for axes, log in zip(panels, table.boreholes, strict=True):
        lines = {line.get_label(): line.get_xydata().tolist() for line in axes.lines}
        rows = [row for row in log.rows if row.length_m > 0]
        assert lines["Adotada"] == [[row.allowable_kn, row.reading.depth_m] for row in rows]
        teixeira = [each.allowable_kn for row in rows for each in row.methods if each.method == "teixeira"]
        assert [kn for kn, _ in lines["Teixeira (só comparação)"]] == teixeira
        tip = [table.bearing.allowable_kn, log.borehole.mouth_m - table.tip_m]
        assert lines["Estaca escolhida"] == [pytest.approx(tip)]
        assert axes.yaxis_inverted()


def test_no_text_runs_off_an_a4_page(table):
    figure = page(table, SITE, table.boreholes[:1], height_in=11.69)
    drawn = figure.get_tightbbox()
    assert min(drawn.x0, drawn.y0, 8.27 - drawn.x1, 11.69 - drawn.y1) > 0.2


@pytest.mark.parametrize(("name", "mark"), [("a.PNG", b"\x89PNG"), ("a.svg", b"<svg"), ("a.pdf", b"/Count 2")])
def test_each_format_is_the_same_every_time(table, tmp_path, name, mark):
    for folder in "ab":
        write_plot(table, SITE, tmp_path / folder / name)
    first, second = (file.read_bytes() for file in sorted(tmp_path.glob("*/*")))
    assert mark in first
    assert first == second


def test_a_full_disk_leaves_the_earlier_plot(table, tmp_path, monkeypatch):
    def half(_, file, **__):
        file.write_bytes(b"half")
        raise OSError(28, "No space left on device")

    (tmp_path / "a.png").write_bytes(b"earlier")
    monkeypatch.setattr(Figure, "savefig", half)
    with pytest.raises(InputError, match="No space left"):
        write_plot(table, SITE, tmp_path / "a.png")
    assert {file.name: file.read_bytes() for file in tmp_path.iterdir()} == {"a.png": b"earlier"}


def test_a_folder_is_not_replaced_by_a_plot(table, tmp_path):
    (tmp_path / "a.png").mkdir()
    with pytest.raises(InputError, match="not a name for a plot"):
        write_plot(table, SITE, tmp_path / "a.png")
