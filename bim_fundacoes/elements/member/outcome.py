"""What any pile is as a member: the part of its design that the piles of one cap share."""

from dataclasses import dataclass

from bim_fundacoes.elements.member.cage import Cage
from bim_fundacoes.methods.concrete.pile_section import SQUASHED_STEEL_MPA, PileSection
from bim_fundacoes.model.check import Check, numbers
from bim_fundacoes.model.messages import Message


@dataclass(frozen=True)
class Tension:
    """The service pull that the shaft may take, with the numbers behind it; `reason` says why it is 0.

    `formula` defines it, where it is computed.
    """

    allowable_kn: float = 0.0
    values: tuple[tuple[str, float], ...] = ()
    reason: Message | None = None
    formula: str = ""


@dataclass(frozen=True, kw_only=True)
class Member:
    """The checks have no `element`, and `compression` no demand: each pile gives its own.

    `compression` is on design loads unless it is `in_service`, and None when it cannot be checked.
    `fck_mpa` and `cover_m` are 0 for a precast or steel pile.
    """

    compression: Check | None
    tension: Tension
    in_service: bool = False
    fck_mpa: float = 0.0
    cover_m: float = 0.0
    cage: Cage | None = None
    checks: tuple[Check, ...] = ()
    warnings: tuple[Message, ...] = ()
    not_checked: tuple[Message, ...] = ()


def compression_check(
    capacity_kn: float, clause: str, formula: str, reason: Message | None = None, **values: float
) -> Check:
    """For `Member.compression`."""
    return Check("pile_compression", "", 0.0, capacity_kn, "kN", clause, formula, "", numbers(**values), reason)


def cast_compression_check(section: PileSection, steel_cm2: float, refused: Message | None = None) -> Check:
    """A section that is `refused`, for that reason, carries nothing."""
    return compression_check(
        0.0 if refused else section.resistance_kn(steel_cm2),
        "NBR 6122:2019, 8.6.3",
        "Nd ≤ NRd" if refused else f"Nd ≤ NRd; {cast_formula(section)}",
        refused,
        **cast_values(section, steel_cm2),
    )


def cast_formula(section: PileSection) -> str:
    """The lines that define NRd."""
    squashed = "0.85·fck/γc·Ac + σs·As"
    if section.load_factor == 1:
        return f"NRd = {squashed}; Ac = π·D²/4"
    return f"NRd = ({squashed})/k; k = max(1 + 6 cm/D, 1.1); Ac = π·D²/4"


def cast_values(section: PileSection, steel_cm2: float) -> dict[str, float]:
    values = {
        "fck_mpa": section.concrete.fck_mpa,
        "gamma_c": section.concrete.gamma_c,
        "diameter_m": section.diameter_m,
        "ac_cm2": section.area_cm2,
        "sigma_s_mpa": SQUASHED_STEEL_MPA,
        "as_cm2": steel_cm2,
    }
    return values if section.load_factor == 1 else values | {"k": section.load_factor}
