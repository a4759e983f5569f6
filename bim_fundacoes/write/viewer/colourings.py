"""The ways to colour the scene, each with its legend."""

import math
from collections.abc import Mapping, Sequence

from bim_fundacoes.model.design import Cap, Design, Footing
from bim_fundacoes.model.plane import round_up
from bim_fundacoes.write.drawings.lettering import decimal
from bim_fundacoes.write.utilisation import FAILED, LEGEND, MEANING, NOT_COMPUTED, Utilisation, band
from bim_fundacoes.write.viewer.records import Colouring, Item, Kind, Swatch

_COLUMN, _BOREHOLE = Swatch("pilar", "#4b4b4b"), Swatch("sondagem", "#8c5a2b")
_NEUTRAL: dict[Kind, Swatch] = {"column": _COLUMN, "borehole": _BOREHOLE}
_NO_VALUE = Swatch(NOT_COMPUTED.label, NOT_COMPUTED.colour)
_SETTLEMENT_COLOURS = ("#efe6f3", "#cdb8de", "#a583c4", "#7c4aa3", "#4d1478")
_KIND_COLOURS = ("#56b4e9", "#e69f00", "#009e73", "#f0e442", "#0072b2", "#cc79a7", "#b5dcc9", "#7c4aa3", "#c9b38c")


def colourings(design: Design, items: Sequence[Item], used: Mapping[str, Utilisation]) -> tuple[Colouring, ...]:
    """By settlement only where there is any."""
    supports: tuple[Cap | Footing, ...] = (*design.caps, *design.footings)
    settled = {each.name: each.settlement.settlement_mm for each in supports if each.settlement}
    settled = {name: mm for name, mm in settled.items() if math.isfinite(mm)}
    settled |= {pile.name: settled[pile.cap] for pile in design.piles if pile.cap in settled}
    return _by_utilisation(items, used), *([_by_settlement(items, settled)] if settled else []), _by_kind(items)


def _by_utilisation(items: Sequence[Item], used: Mapping[str, Utilisation]) -> Colouring:
    swatches = {each: Swatch(each.label, each.colour) for each in LEGEND}
    chosen = [
        swatches[FAILED] if item.failed else _NEUTRAL.get(item.kind) or swatches[band(used[item.name])]
        for item in items
    ]
    return _colouring("Aproveitamento", MEANING, [*swatches.values()], chosen)


def _by_settlement(items: Sequence[Item], settled_mm: Mapping[str, float]) -> Colouring:
    """Equal steps from zero, of whole tenths of a millimetre."""
    step_mm = max(round_up(max(settled_mm.values()) / len(_SETTLEMENT_COLOURS), 0.1), 0.1)
    scale = [
        Swatch(f"{f'{decimal(k * step_mm, 1)} a' if k else 'até'} {decimal((k + 1) * step_mm, 1)} mm", colour)
        for k, colour in enumerate(_SETTLEMENT_COLOURS)
    ]
    steps = {name: sum(mm > k * step_mm for k in range(1, len(scale))) for name, mm in settled_mm.items()}
    chosen = [
        _NEUTRAL.get(item.kind) or (scale[steps[item.name]] if item.name in steps else _NO_VALUE) for item in items
    ]
    note = "Recalque estimado de cada bloco ou sapata. A estaca leva a cor do seu bloco."
    return _colouring("Recalque", note, scale, chosen)


def _by_kind(items: Sequence[Item]) -> Colouring:
    titles = sorted({item.title for item in items if item.kind not in _NEUTRAL})
    swatches = {title: Swatch(title, _KIND_COLOURS[k % len(_KIND_COLOURS)]) for k, title in enumerate(titles)}
    chosen = [_NEUTRAL.get(item.kind) or swatches[item.title] for item in items]
    return _colouring("Tipo", "", [*swatches.values()], chosen)


def _colouring(title: str, note: str, scale: Sequence[Swatch], chosen: Sequence[Swatch]) -> Colouring:
    """The legend is the whole scale, and then whatever else is used."""
    legend = tuple(dict.fromkeys([*scale, *chosen]))
    return Colouring(title, note, legend, tuple(map(legend.index, chosen)))
