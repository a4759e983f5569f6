"""molas.csv: each support's settlement and springs, for the structural model. It opens in a Brazilian Excel."""

import csv
import math
from collections import defaultdict
from pathlib import Path

from bim_fundacoes.model.design import Cap, Design, Footing, Settlement
from bim_fundacoes.write.drawings.lettering import decimal, listed, natural_order
from bim_fundacoes.write.footing_body import on_footings, plan_size_m
from bim_fundacoes.write.tables.text import as_text, closing_cells

_BOUNDS = (0.5, 2.0)  # of kz, between which the structure should be tried (project rule)
_CARRIED = ("Pilares", "Pilares em viga de equilíbrio")
_CAP = ("Bloco", *_CARRIED, "Estacas", "X (m)", "Y (m)", "Z do topo (m)")
_FOOTING = ("Sapata", *_CARRIED, "Lado x (m)", "Lado y (m)", "X (m)", "Y (m)", "Z da base (m)")
_HEADER = (
    "Direção do eixo x {whose} (graus)",
    "Combinação",
    "Carga (kN)",
    "Recalque (mm)",
    "Recalque isolado (mm)",
    "kz (kN/m)",
    *(f"{bound:g} kz (kN/m)".replace(".", ",") for bound in _BOUNDS),
    "krx em torno do eixo x {whose} (kN.m/rad)",
    "kry em torno do eixo y {whose} (kN.m/rad)",
    "Método",
    "Situação",
    "Programa",
)
_METHODS = {
    "aoki_lopes": "Aoki-Lopes",
    "cintra_aoki": "Cintra-Aoki",
    "randolph_wroth": "Randolph-Wroth",
    "poulos_davis": "Poulos-Davis",
    "equivalent_raft": "radier equivalente",
    "steinbrenner": "Steinbrenner",
}


def method_name(method: str) -> str:
    """Of a method of settlement."""
    return _METHODS.get(method, method)


def write_springs(design: Design, path: Path) -> None:
    """One row for each cap or footing. What was not computed is an empty cell."""
    strapped: dict[str, list[str]] = defaultdict(list)
    for head in (head for beam in design.beams for head in beam.heads):
        strapped[head.cap] += head.columns
    piles = design.geometry.piles_by_cap()
    closing = closing_cells(design)
    first, whose = (_FOOTING, "da sapata") if on_footings(design) else (_CAP, "do bloco")
    rows: list[tuple[Cap | Footing, list[str], float]] = [
        *((cap, [str(len(piles[cap.name]))], cap.top_m) for cap in design.caps),
        *((each, [decimal(side_m, 2) for side_m in plan_size_m(each)], each.bottom_m) for each in design.footings),
    ]
    with path.open("w", encoding="utf-8-sig", errors="backslashreplace", newline="") as stream:
        writer = csv.writer(stream, delimiter=";")
        writer.writerow([*first, *(title.format(whose=whose) for title in _HEADER)])
        for element, size, level_m in sorted(rows, key=lambda row: natural_order(row[0].name)):
            names = map(as_text, (element.name, listed(element.columns), listed(strapped[element.name])))
            place = (decimal(value_m, 3) for value_m in (element.x_m, element.y_m, level_m))
            angle = decimal(round(math.degrees(element.angle_rad), 2) % 360, 2)
            writer.writerow([*names, *size, *place, angle, *_settlement(element.settlement), *closing])


def _settlement(found: Settlement | None) -> list[str]:
    if found is None:
        return [*[""] * 9, "não calculado"]
    kz = found.kz_kn_m
    springs = (kz, *(kz and bound * kz for bound in _BOUNDS), found.krx_knm_rad, found.kry_knm_rad)
    return [
        as_text(found.combination),
        _number(found.load_kn, 1),
        _number(found.settlement_mm, 2),
        _number(found.alone_mm, 2),
        *(_number(spring, 0) for spring in springs),
        method_name(found.method),
    ]


def _number(value: float | None, places: int) -> str:
    return decimal(value, places) if value is not None and math.isfinite(value) else ""
