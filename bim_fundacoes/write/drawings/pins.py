"""The pins that bars are bent round: the usual ones in a note, and any other under its bar's call-out."""

from collections.abc import Iterable, Iterator

from bim_fundacoes.methods.concrete.detailing import bend_radius_m
from bim_fundacoes.model.bar import Bar
from bim_fundacoes.write.bar_uses import use_of
from bim_fundacoes.write.drawings.lettering import bar_size, cm


def pin_notes(bars: Iterable[Bar]) -> Iterator[str]:
    kinds = sorted({(_is_stirrup(bar), bar.diameter_mm) for bar in bars if _is_bent(bar)})
    parts = []
    for stirrup, name in ((False, "Barras"), (True, "Estribos")):
        if pins := [f"ø{bar_size(size)}: {_usual_pin(size, stirrup)}" for kind, size in kinds if kind == stirrup]:
            parts.append(f"{name} - {'; '.join(pins)}.")
    if parts:
        yield " ".join(["Diâmetro dos pinos de dobramento, em cm, salvo o indicado sob a chamada.", *parts])


def own_pin(bar: Bar) -> list[str]:
    """A line for a bar whose pin is not the note's, such as a stirrup that is bent to fit a thick corner bar."""
    pin = _pin(bar.diameter_mm, bar.bend_radius_m)
    return [f"pino de {pin}"] if _is_bent(bar) and pin != _usual_pin(bar.diameter_mm, _is_stirrup(bar)) else []


def _is_bent(bar: Bar) -> bool:
    return len(bar.points_m) > 2 and not bar.ring


def _is_stirrup(bar: Bar) -> bool:
    """As its call-out names it, which is all that the bender sees."""
    return use_of(bar).startswith("estribo")


def _usual_pin(size_mm: float, stirrup: bool) -> str:
    return _pin(size_mm, bend_radius_m(size_mm, stirrup=stirrup))


def _pin(size_mm: float, radius_m: float) -> str:
    return cm(round(2 * radius_m - size_mm / 1000, 5) + 1e-6)
