"""The hand formulas of the pressure under a footing and of its allowable stress. See docs/checks.md."""

from typing import NamedTuple

from bim_fundacoes.elements.footings.ground import Allowable
from bim_fundacoes.elements.working import Working
from bim_fundacoes.methods.footing.stress import LARGEST_N, mello_kpa
from bim_fundacoes.model.plane import XY

_ECCENTRICITIES = "ex = |Mex|/N; ey = |Mey|/N"
_CENTRED = 1e-5  # of a side: an eccentricity that changes no printed figure
_BLOWS = f"min(Nspt, {LARGEST_N:g})"


class PressureLines(NamedTuple):
    """The lines that define σmax, and those that define the compressed area."""

    stress: str
    area: str


def _lines(stress: str, area: str, condition: str) -> PressureLines:
    return PressureLines(f"σmax = {stress}; {condition}", f"Acomp = {area}; {condition}")


def _one_way(along: str, across: str) -> PressureLines:
    length = f"(L{along}/2 − e{along})"
    condition = f"L{along}/6 < e{along}; e{along} = |Me{along}|/N"
    return _lines(f"2·N/(3·L{across}·{length})", f"3·L{across}·{length}", condition)


_EVEN = PressureLines("σmax = N/(Lx·Ly)", "Acomp = Lx·Ly")
_IN_KERN = _lines("N·(1 + 6·ex/Lx + 6·ey/Ly)/(Lx·Ly)", "Lx·Ly", f"ex/Lx + ey/Ly ≤ 1/6; {_ECCENTRICITIES}")
_ONE_WAY = (_one_way("x", "y"), _one_way("y", "x"))
_ITERATED = PressureLines(*[f"1/6 < ex/Lx + ey/Ly; {_ECCENTRICITIES}"] * 2)
_LIFTED = PressureLines("N ≤ 0", "N ≤ 0")


def pressure_lines(size_m: XY, wrench: list[float], *, stable: bool) -> PressureLines:
    """A resultant outside the kern both ways has no closed form, and one outside the base has no pressure."""
    if wrench[0] <= 0:
        return _LIFTED
    x, y = (abs(knm) / wrench[0] / side_m for knm, side_m in zip(wrench[1:], size_m, strict=True))
    if x + y <= 1 / 6:
        return _IN_KERN if x + y > _CENTRED else _EVEN
    return _ONE_WAY[y > x] if stable and min(x, y) <= _CENTRED else _ITERATED


def allowable_lines(allowable: Allowable) -> Working:
    """No line defines a stress that is given, or one that the log refuses."""
    values = {"sigma_adm_kpa": allowable.kpa}
    if allowable.borehole:
        values |= {"bulb_top_m": allowable.depths_m[0], "bulb_bottom_m": allowable.depths_m[1]}
    if allowable.n_mean is not None:
        mello = mello_kpa(allowable.n_mean)
        values |= {"n_mean": allowable.n_mean} | ({} if mello is None else {"mello_1975_kpa": mello})
    if not (allowable.borehole and allowable.kpa):
        return "", values
    if allowable.sand:
        return f"σadm = (min(20·{_BLOWS}, 50 + 10·(1 + 0.4·min(Lx[m], Ly[m], 3))·{_BLOWS})) kPa", values
    return f"σadm = (20·{_BLOWS}) kPa", values
