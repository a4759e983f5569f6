"""One footing on the ground: stress, contact, overturning, sliding and uplift, in every combination."""

from dataclasses import dataclass, replace

import numpy as np
from numpy.typing import NDArray

from bim_fundacoes.elements.footings.ground import Allowable, Subsoil
from bim_fundacoes.elements.footings.ground_lines import allowable_lines, pressure_lines
from bim_fundacoes.elements.working import down_to_fck
from bim_fundacoes.elements.zones import Zone
from bim_fundacoes.methods.footing import stability
from bim_fundacoes.methods.footing.pressure import Pressure, contact_pressure, least_compressed_ratio
from bim_fundacoes.model.check import Check, Checklist
from bim_fundacoes.model.design import Contact
from bim_fundacoes.model.messages import message
from bim_fundacoes.model.plane import XY, Array

_CONTACT = "NBR 6122:2022, 7.6.2"
_STABILITY = "NBR 6122:2022, 6.2.1.1.2; project rule"
_NOTHING_KN = 0.05


@dataclass(frozen=True, eq=False, kw_only=True)
class Pressing:
    """What a footing puts on the ground, its weight and the backfill included: a row for each of `cases`.

    `wrenches` are about the centre of the base, in its axes. `shear_kn` tends to slide it.
    In the `windy` rows wind is the main action; in the `calm` ones there is none; the `permanent` ones have no other.
    """

    cases: tuple[str, ...]
    wrenches: Array
    shear_kn: Array
    windy: NDArray[np.bool_]
    calm: NDArray[np.bool_]
    permanent: NDArray[np.bool_]

    @property
    def settling(self) -> tuple[float, str]:
        """Its heaviest load with no wind, and the combination."""
        row = int(np.where(self.calm, self.wrenches[:, 0], -np.inf).argmax())
        return max(float(self.wrenches[row, 0]), 0.0), self.cases[row]


@dataclass(frozen=True, kw_only=True)
class Uplift:
    """In service. `standing_kn` is the least that its columns put on it with no wind.

    `case` takes `pull_kn` off that, and `relief_kn` is the whole relief of the straps that end on it.
    """

    standing_kn: float
    weight_kn: float
    pull_kn: float
    relief_kn: float
    case: str


@dataclass(frozen=True, eq=False, kw_only=True)
class Bedded:
    """A base of sides `size_m` at the model level `level_m`, under its service and its design loads."""

    name: str
    size_m: XY
    level_m: float
    zone: Zone
    service: Pressing
    design: Pressing
    uplift: Uplift


@dataclass(frozen=True)
class Bearing:
    """`contact` is None where the ground gives no allowable stress. `may_slide`: nothing is known to hold it."""

    checks: tuple[Check, ...]
    contact: Contact | None
    may_slide: bool


def bearing(footing: Bedded, subsoil: Subsoil) -> Bearing:
    """Every check of the ground under one footing, but its settlement."""
    checks, service = Checklist(footing.name), footing.service
    allowable = subsoil.allowable(footing.zone, footing.level_m, footing.size_m)
    pressure = contact_pressure(footing.size_m, service.wrenches)
    _check_stress(checks, footing, pressure, allowable, subsoil.rules.wind_increase)
    _check_contact(checks, footing, pressure)
    _check_overturning(checks, footing)
    _check_uplift(checks, footing.uplift)
    delta_deg, pushed = subsoil.friction_deg(footing.zone, footing.level_m), service.shear_kn.max() > _NOTHING_KN
    if pushed and delta_deg is not None:
        _check_sliding(checks, footing, pressure, delta_deg, subsoil.rules.adhesion_kpa or 0.0)
    contact = Contact(
        allowable_kpa=allowable.kpa,
        max_pressure_kpa=round(float(pressure.corners_kpa.max()), 2),
        min_pressure_kpa=round(float(pressure.min_kpa.min()), 2),
        compressed_ratio=round(float(pressure.compressed_ratio.min()), 4),
        borehole=allowable.borehole,
        n_mean=allowable.n_mean,
    )
    explained = (
        each if each.ok or each.reason else replace(each, reason=message(f"{each.code}_fails"))
        for each in checks.checks
    )
    return Bearing(tuple(explained), contact if allowable.kpa else None, bool(pushed and delta_deg is None))


def _loaded(size_m: XY, wrench: Array) -> dict[str, float]:
    n_kn, sx_knm, sy_knm = wrench.tolist()
    return {"lx_m": size_m[0], "ly_m": size_m[1], "n_kn": n_kn, "n_ex_knm": sx_knm, "n_ey_knm": sy_knm}


def _check_stress(checks: Checklist, footing: Bedded, pressure: Pressure, allowable: Allowable, rise: float) -> None:
    """A combination with no equilibrium has no stress: it fails for its contact."""
    service, edges_kpa = footing.service, pressure.corners_kpa.max(axis=1)
    factors = 1 + rise * service.windy
    row = int((edges_kpa / factors).round(3).argmax())
    source, values = allowable_lines(allowable)
    values |= _loaded(footing.size_m, service.wrenches[row]) | {"k": float(factors[row]) - 1}
    lines = pressure_lines(footing.size_m, service.wrenches[row].tolist(), stable=pressure.stable[row])
    formula = down_to_fck("σmax ≤ (1 + k)·σadm" if values["k"] else "σmax ≤ σadm", lines.stress, source)
    sides = (round(edges_kpa[row], 3), allowable.kpa * factors[row])
    clause = f"{_CONTACT}; Teixeira 1996" if allowable.borehole else _CONTACT
    checks.add("footing_stress", sides, "kPa", clause, formula, service.cases[row], **values)
    if allowable.why or allowable.borehole:
        checks.checks[-1] = replace(checks.checks[-1], reason=allowable.why, subject=allowable.borehole)


def _check_contact(checks: Checklist, footing: Bedded, pressure: Pressure) -> None:
    """Where no row is known to be the permanent load, the least eccentric one without wind stands for it."""
    service, ratios = footing.service, pressure.compressed_ratio.round(5)
    factored = contact_pressure(footing.size_m, footing.design.wrenches).compressed_ratio.round(5)
    by_case = {service.cases[row]: row for row in np.argsort(-ratios, kind="stable").tolist() if service.calm[row]}
    steady = np.flatnonzero(service.permanent).tolist() or [max(by_case.values(), key=lambda row: ratios[row])]
    for code, rows, found, row, least, clause in (
        ("footing_contact", service, ratios, ratios.argmin(), least_compressed_ratio(design_values=False), _CONTACT),
        (
            "footing_contact_design",
            footing.design,
            factored,
            factored.argmin(),
            least_compressed_ratio(design_values=True),
            _CONTACT,
        ),
        ("footing_contact_permanent", service, ratios, steady[ratios[steady].argmin()], 1.0, "project rule"),
    ):
        lines = pressure_lines(footing.size_m, rows.wrenches[row].tolist(), stable=found[row] > 0)
        formula, values = f"rmin ≤ Acomp/(Lx·Ly); {lines.area}", _loaded(footing.size_m, rows.wrenches[row])
        values["acomp_m2"] = found[row] * footing.size_m[0] * footing.size_m[1]
        checks.add(code, (least, found[row]), "", clause, formula, rows.cases[row], **values)


def _check_overturning(checks: Checklist, footing: Bedded) -> None:
    service = footing.service
    factors = stability.overturning_factors(footing.size_m, service.wrenches).round(4)
    row = int(factors.argmin())
    if np.abs(service.wrenches[row, 1:]).max() > _NOTHING_KN:
        sides, values = (stability.OVERTURNING_FACTOR, factors[row]), _loaded(footing.size_m, service.wrenches[row])
        k = "xy"[int((np.abs(service.wrenches[row, 1:]) / footing.size_m).argmax())]
        factor = f"FS = N·L{k}/(2·|Me{k}|)" if values["n_kn"] > 0 else "N ≤ 0"
        formula = f"{stability.OVERTURNING_FACTOR} ≤ FS; {factor}"
        checks.add("footing_overturning", sides, "", _STABILITY, formula, service.cases[row], **values)


def _check_sliding(
    checks: Checklist, footing: Bedded, pressure: Pressure, delta_deg: float, adhesion_kpa: float
) -> None:
    service, compressed_m2 = footing.service, pressure.compressed_ratio * footing.size_m[0] * footing.size_m[1]
    held_kn = stability.sliding_resistance_kn(
        n_kn=service.wrenches[:, 0], delta_deg=delta_deg, adhesion_kpa=adhesion_kpa, compressed_m2=compressed_m2
    )
    row = int((service.shear_kn / held_kn.clip(1e-3)).round(6).argmax())
    checks.add(
        "footing_sliding",
        (stability.SLIDING_FACTOR * service.shear_kn[row], held_kn[row]),
        "kN",
        _STABILITY,
        f"{stability.SLIDING_FACTOR}·H ≤ max(N, 0)·tan(δ){' + ca·Acomp' if adhesion_kpa else ''}",
        service.cases[row],
        h_kn=service.shear_kn[row],
        n_kn=service.wrenches[row, 0],
        delta_deg=delta_deg,
        adhesion_kpa=adhesion_kpa,
        acomp_m2=compressed_m2[row],
    )


def _check_uplift(checks: Checklist, uplift: Uplift) -> None:
    values = {"standing_kn": uplift.standing_kn, "relief_kn": uplift.relief_kn}
    if uplift.relief_kn > _NOTHING_KN:
        sides = (stability.UPLIFT_FACTOR * uplift.relief_kn, uplift.standing_kn)
        formula = f"{stability.UPLIFT_FACTOR}·ΣΔP ≤ G"
        checks.add("footing_relief", sides, "kN", "NBR 6122:2022, 5.7; project rule", formula, "", **values)
    if uplift.pull_kn > _NOTHING_KN:
        checks.add(
            "footing_uplift",
            (stability.UPLIFT_FACTOR * (uplift.pull_kn + uplift.relief_kn), uplift.standing_kn + uplift.weight_kn),
            "kN",
            _STABILITY,
            f"{stability.UPLIFT_FACTOR}·(T + ΣΔP) ≤ G + W",
            uplift.case,
            pull_kn=uplift.pull_kn,
            weight_kn=uplift.weight_kn,
            **values,
        )
