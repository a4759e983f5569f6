"""Bond, anchorage, laps, bends and gaps of CA-50 bars. NBR 6118:2023, sections 9 and 18."""

from bim_fundacoes.methods.concrete.materials import FYD_MPA, GAMMA_C, fctd_mpa

BAR_SIZES_MM = (6.3, 8.0, 10.0, 12.5, 16.0, 20.0, 25.0, 32.0)  # NBR 7480
POOR_BOND = 0.7  # η2. 9.3.2.1


def bond_mpa(*, bar_mm: float, fck_mpa: float, good_bond: bool = True, gamma_c: float = GAMMA_C) -> float:
    """Design bond stress fbd of a ribbed bar. 9.3.2.1."""
    size = 1.0 if bar_mm < 32 else (132 - bar_mm) / 100
    return 2.25 * (1.0 if good_bond else POOR_BOND) * size * fctd_mpa(fck_mpa, gamma_c)


def basic_anchorage_m(*, bar_mm: float, fck_mpa: float, good_bond: bool = True, gamma_c: float = GAMMA_C) -> float:
    """Basic anchorage length lb of a straight bar. 9.4.2.4."""
    fbd_mpa = bond_mpa(bar_mm=bar_mm, fck_mpa=fck_mpa, good_bond=good_bond, gamma_c=gamma_c)
    return bar_mm / 1000 * max(FYD_MPA / (4 * fbd_mpa), 25)


def required_anchorage_m(
    *, bar_mm: float, fck_mpa: float, good_bond: bool = True, hook: bool = False, as_ratio: float = 1.0
) -> float:
    """lb,nec, with `as_ratio` the steel required over the steel provided. A hook counts only in tension. 9.4.2.5."""
    lb_m = basic_anchorage_m(bar_mm=bar_mm, fck_mpa=fck_mpa, good_bond=good_bond)
    return max((0.7 if hook else 1.0) * lb_m * as_ratio, 0.3 * lb_m, bar_mm / 100, 0.1)


def lap_m(*, bar_mm: float, fck_mpa: float, tension: bool, good_bond: bool = True, gamma_c: float = GAMMA_C) -> float:
    """Lap of fully stressed bars, all in one section: lb in compression, 2 lb in tension (unconfirmed). 9.5.2."""
    lb_m = basic_anchorage_m(bar_mm=bar_mm, fck_mpa=fck_mpa, good_bond=good_bond, gamma_c=gamma_c)
    return 2 * lb_m if tension else lb_m


def bend_radius_m(bar_mm: float, *, stirrup: bool = False) -> float:
    """Radius of the centre line round the bending pin: 5φ, 8φ from 20 mm, 3φ in stirrups to 10 mm (unconfirmed).

    Tables 9.1 and 9.2.
    """
    pin = 3 if stirrup and bar_mm <= 10 else 5 if bar_mm < 20 else 8
    return (pin + 1) * bar_mm / 2000


def hook_leg_m(bar_mm: float) -> float:
    """Shortest leg of a 90° hook, outside measure: the bend and a tail of 8φ. 9.4.2.3."""
    return bend_radius_m(bar_mm) + 8.5 * bar_mm / 1000


def stirrup_tail_m(bar_mm: float) -> float:
    """Straight tail after a stirrup's 135° hook (unconfirmed). 9.4.6.1."""
    return max(5 * bar_mm / 1000, 0.05)


def clear_gap_m(*, bar_mm: float, aggregate_mm: float, between_layers: bool = False) -> float:
    """Least clear distance between parallel bars, side by side or one layer over another. 18.3.2.2."""
    return max(20, bar_mm, (0.5 if between_layers else 1.2) * aggregate_mm) / 1000


def link_spacing_m(*, bar_mm: float, least_side_m: float) -> float:
    """Largest spacing of the links or hoops that hold compressed bars. 18.4.3."""
    return min(0.2, least_side_m, 12 * bar_mm / 1000)
