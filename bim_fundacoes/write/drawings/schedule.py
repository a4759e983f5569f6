"""The bar schedule (tabela de aço) of a sheet, and the summaries of its steel and concrete."""

import math
from collections import defaultdict
from collections.abc import Sequence
from dataclasses import dataclass

from bim_fundacoes.model.design import Element, Reinforced
from bim_fundacoes.write.drawings.lettering import bar_size, decimal, wrapped
from bim_fundacoes.write.drawings.packing import packed
from bim_fundacoes.write.drawings.paper import COLUMN_MM
from bim_fundacoes.write.drawings.pulled_out import cut_length_cm
from bim_fundacoes.write.drawings.sketch import Sketch
from bim_fundacoes.write.drawings.tables import Row, table
from bim_fundacoes.write.pile_kinds import is_cast, material_name

STEEL = "CA-50"
_HALF_MM = COLUMN_MM / 2 - 1.5


@dataclass(frozen=True)
class Detail:
    """The finished drawing of some equal elements. The sketch holds those of the `inner` details, their collars."""

    title: str
    members: Sequence[Element]
    sketch: Sketch
    inner: Sequence["Detail"] = ()

    @property
    def parts(self) -> list["Detail"]:
        return [self, *self.inner]


def schedule_rows(detail: Detail) -> list[Row]:
    """A call-out counts one element; here it is multiplied by the number of equal elements."""
    rows: list[Row] = list(wrapped(detail.title, _HALF_MM - 5)) if detail.members[0].bars else []
    for bar in detail.members[0].bars:
        count, length_cm = bar.count * len(detail.members), cut_length_cm(bar)
        rows.append((bar.mark, bar_size(bar.diameter_mm), str(count), str(length_cm), str(count * length_cm)))
    return rows


def schedule(details: Sequence[Detail]) -> Sketch:
    """In two halves side by side. An element that runs into the second is named again there."""
    named = [(detail, row) for detail in details for row in schedule_rows(detail)]
    half = -(-len(named) // 2)
    half += 0 < half < len(named) and isinstance(named[half - 1][1], str)  # a name stays with its first bar
    left, right = [row for _, row in named[:half]], [row for _, row in named[half:]]
    if right and not isinstance(right[0], str):
        right.insert(0, f"cont. {named[half][0].title}")
    header = ("POS", "BIT\n(mm)", "QUANT", "C.UNIT\n(cm)", "C.TOTAL\n(cm)")
    halves = [left, right] if right else [left]
    tables = [table(f"TABELA DE AÇO {STEEL}", header, rows, least_width_mm=_HALF_MM) for rows in halves]
    return packed(tables, math.inf, gap_mm=COLUMN_MM - 2 * _HALF_MM)


def steel_by_diameter(elements: Sequence[Reinforced]) -> list[tuple[float, float, float]]:
    """From the thinnest: each diameter in mm, its cut lengths as drawn in m, and its net mass in kg."""
    length_cm: dict[float, int] = defaultdict(int)
    mass_kg: dict[float, float] = defaultdict(float)
    for bar in (bar for element in elements for bar in element.bars):
        length_cm[bar.diameter_mm] += bar.count * cut_length_cm(bar)
        mass_kg[bar.diameter_mm] += bar.mass_kg
    return [(size, length_cm[size] / 100, mass_kg[size]) for size in sorted(mass_kg)]


def summary_rows(elements: Sequence[Reinforced]) -> list[Row]:
    """Steel by diameter, what is cast on site by class, and formwork."""
    concrete_m3: dict[str, float] = defaultdict(float)
    for element in filter(is_cast, elements):
        concrete_m3[material_name(element)] += element.quantities.concrete_m3
    steel = steel_by_diameter(elements)
    rows: list[Row] = [(STEEL, bar_size(size), decimal(length_m, 1), decimal(kg, 1)) for size, length_m, kg in steel]
    rows.append((f"Total {STEEL}", "", "", decimal(sum(kg for *_, kg in steel), 1)))
    rows += [f"{material}: {decimal(volume, 2)} m³" for material, volume in sorted(concrete_m3.items())]
    if formwork_m2 := sum(element.quantities.formwork_m2 for element in elements):
        rows.append(f"Fôrmas: {decimal(formwork_m2, 1)} m²")
    return rows


def summary(title: str, elements: Sequence[Reinforced]) -> Sketch:
    header = ("AÇO", "BIT (mm)", "COMPR (m)", "PESO (kg)")
    return table(title, header, summary_rows(elements), least_width_mm=COLUMN_MM)
