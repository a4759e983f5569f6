"""Secant springs for soil-structure interaction (interação solo-estrutura). They hold for the load they came from."""

from bim_fundacoes.model.plane import Array


def vertical_kn_m(*, load_kn: float, settlement_mm: float) -> float:
    """kz = load / settlement."""
    return 1000 * load_kn / settlement_mm


def rocking_knm_rad(kz_kn_m: float, xy_m: Array) -> tuple[float, float]:
    """kθx = k Σ y² and kθy = k Σ x² about the piles' centroid, with k = kz / n."""
    mean_x2, mean_y2 = xy_m.var(axis=0).round(6)
    return kz_kn_m * float(mean_y2), kz_kn_m * float(mean_x2)
