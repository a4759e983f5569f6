"""The tables of the survey: offsets and reactions, the verdicts, and what failed."""

import math
from collections.abc import Iterator

from bim_fundacoes.model.as_built import AsBuilt, BuiltCap, BuiltPile
from bim_fundacoes.model.check import Check
from bim_fundacoes.model.plane import turned
from bim_fundacoes.model.review import Review
from bim_fundacoes.write.drawings.as_built.plan import RULINGS
from bim_fundacoes.write.drawings.axes import Axes
from bim_fundacoes.write.drawings.lettering import cm, decimal, level, listed, natural_order, wrapped
from bim_fundacoes.write.drawings.paper import COLUMN_MM
from bim_fundacoes.write.drawings.plan_set import TABLE_MM
from bim_fundacoes.write.drawings.sketch import Sketch
from bim_fundacoes.write.drawings.tables import Row, filled_columns, long_table, table
from bim_fundacoes.write.figures import compared
from bim_fundacoes.write.review.words import acceptance_text

_ARRANGEMENTS = {"single": "isolada", "line": "em linha", "group": "grupo"}
_FAILURE_HEADER = ("Verificação", "Elemento", "Bloco", "Solicitação", "Limite")
_REASON_MM = 100.0  # no table of failures is narrower


def verdict_summary(built: AsBuilt) -> Sketch:
    rows = [[words, str(sum(cap.verdict == ruling for cap in built.caps))] for ruling, words in RULINGS.items()]
    return table("RESUMO DOS PARECERES", ["Parecer", "Blocos"], rows, least_width_mm=COLUMN_MM)


def survey_tables(built: AsBuilt, review: Review, axes: Axes) -> list[Sketch]:
    caps = sorted(built.caps, key=lambda cap: natural_order(cap.name))
    piles = [pile for cap in caps for pile in sorted(cap.piles, key=lambda pile: natural_order(pile.designed.name))]
    pulled = any(x.min_load_kn < 0 for pile in piles for x in (pile.designed_loads, pile.loads) if x)
    rows = [_pile_row(pile, axes, pulled=pulled) for pile in piles]
    failures = list(_failure_rows(caps, review))
    return [
        *long_table("DESVIOS E REAÇÕES", *filled_columns(rows), height_mm=TABLE_MM),
        *long_table("PARECER POR BLOCO", *filled_columns(list(map(_cap_row, caps))), height_mm=TABLE_MM),
        *long_table("VERIFICAÇÕES NÃO ATENDIDAS", _FAILURE_HEADER, failures, height_mm=TABLE_MM),
    ]


def _pile_row(pile: BuiltPile, axes: Axes, *, pulled: bool) -> dict[str, str]:
    at, before, after = pile.surveyed, pile.designed_loads, pile.loads
    dx_m, dy_m = turned(pile.shift_m, -axes.frame.angle_rad).tolist()
    return {
        "Estaca": pile.designed.name,
        "Bloco": pile.designed.cap,
        "ø\n(cm)": cm(pile.designed.diameter_m),
        "dx\n(cm)": decimal(100 * dx_m, 1) if at else "",
        "dy\n(cm)": decimal(100 * dy_m, 1) if at else "",
        "e\n(cm)": decimal(100 * pile.offset_m, 1) if at else "N.L.",
        "Tolerância\n(cm)": decimal(100 * pile.tolerance_m, 1),
        "Posição": ("dentro" if pile.within_tolerance else "FORA") if at else "",
        "Desaprumo\n(%)": decimal(100 * at.out_of_plumb, 2) if at and at.out_of_plumb is not None else "",
        "C.A. exec.\n(m)": level(at.cutoff_m) if at and at.cutoff_m is not None else "",
        "L exec.\n(m)": decimal(at.length_m, 2) if at and at.length_m else "",
        "ø exec.\n(cm)": cm(at.diameter_m) if at and at.diameter_m else "",
        "Nmáx proj.\n(kN)": _kn(before.max_load_kn) if before else "",
        "Nmáx exec.\n(kN)": _kn(after.max_load_kn) if after else "",
        "Nmín proj.\n(kN)": _kn(before.min_load_kn) if before and pulled else "",
        "Nmín exec.\n(kN)": _kn(after.min_load_kn) if after and pulled else "",
        "Padm\n(kN)": _kn(after.allowable_kn) if after else "",
    }


def _kn(load_kn: float) -> str:
    return decimal(load_kn) if math.isfinite(load_kn) else ""


def _cap_row(cap: BuiltCap) -> dict[str, str]:
    offsets_m = [pile.offset_m for pile in cap.piles if pile.surveyed]
    return {
        "Bloco": cap.name or "sem bloco",
        "Estacas\nlevantadas": f"{len(offsets_m)} de {len(cap.piles)}",
        "Arranjo": _ARRANGEMENTS[cap.arrangement],
        "Maior e\n(cm)": decimal(100 * max(offsets_m), 1) if offsets_m else "",
        "Parecer": RULINGS[cap.verdict],
    }


def _failure_rows(caps: list[BuiltCap], review: Review) -> Iterator[Row]:
    """Cap by cap, and then those that concern none. Under an accepted one, its reason."""
    owners: dict[Check, list[str]] = {}
    for cap in caps:
        for check in cap.failures:
            owners.setdefault(check, []).append(cap.name)
    owners |= {check: [] for check in review.checks if not check.ok and check not in owners}
    for check, names in owners.items():
        sides = (_side(side, check.unit) for side in compared(check.demand, check.capacity, digits=4))
        yield [check.title("pt"), check.element, listed(names) or "-", *sides]
        if acceptance := review.acceptance(check):
            yield from (f"    {line}" for line in wrapped(acceptance_text(acceptance, "pt"), _REASON_MM))


def _side(value: float, unit: str) -> str:
    return f"{value:g} {unit}".replace(".", ",").strip() if math.isfinite(value) else "-"
