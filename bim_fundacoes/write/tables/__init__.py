"""The tables of a finished design, in Brazilian Portuguese: for the estimator, the surveyor and the structure."""

from pathlib import Path

from bim_fundacoes.model.design import Design
from bim_fundacoes.write.tables.pile_points import write_pile_points
from bim_fundacoes.write.tables.springs import write_springs
from bim_fundacoes.write.tables.workbook import write_workbook


def write_tables(design: Design, folder: Path) -> tuple[Path, ...]:
    """Write `quantitativos.xlsx`, `estacas.csv` and `molas.csv` into an existing folder, and return their paths."""
    writers = {"quantitativos.xlsx": write_workbook, "estacas.csv": write_pile_points, "molas.csv": write_springs}
    for name, write in writers.items():
        write(design, folder / name)
    return tuple(folder / name for name in writers)
