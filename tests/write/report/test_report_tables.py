"""A table never breaks a figure, however tight it is."""

import pytest

from bim_fundacoes.write.report.blocks import WIDTH_MM
from bim_fundacoes.write.report.tables import merged, table


@pytest.mark.parametrize("count", [3, 12, 16])
def test_a_long_name_is_broken_and_the_figures_beside_it_are_not(count):
    name, figures = "W" * 120, ["12345,6"] * count
    grid = table("", ["Pilar", *["N"] * count], [[name, *figures]])
    (row,) = grid.rows
    assert row[1:] == figures
    assert "\n" in row[0]
    assert row[0].replace("\n", "") == name
    assert sum(grid.widths_mm) == pytest.approx(WIDTH_MM, abs=0.1)


def test_only_equal_rows_share_a_line():
    rows = [("B1", ["1", "2"]), ("B2", ["1", "3"]), ("B3", ["1", "2"])]
    assert merged(rows) == [["B1, B3", "1", "2"], ["B2", "1", "3"]]
