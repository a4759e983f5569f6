"""Aoki-Lopes as a plain sum of point loads, with none of the product's integrals or tables."""

import math

import numpy as np


def mindlin_mm(r, z, c, e_mpa, nu):
    """As Poulos & Davis print it, with the shear modulus."""
    r1, r2, g = np.hypot(r, z - c), np.hypot(r, z + c), e_mpa / (2 * (1 + nu))
    terms = (3 - 4 * nu) / r1 + (8 * (1 - nu) ** 2 - (3 - 4 * nu)) / r2 + (z - c) ** 2 / r1**3
    terms += ((3 - 4 * nu) * (z + c) ** 2 - 2 * c * z) / r2**3 + 6 * c * z * (z + c) ** 2 / r2**5
    return terms / (16 * math.pi * g * (1 - nu))


def point_loads(source, r_m):
    """Rows of distance, depth and force: the shaft in steps of D/8 and, for a pile's own tip, forty rings."""
    friction_kn = sum(rl for *_, rl in source.shaft)
    rows = []
    for a, b, rl in source.shaft:
        n = math.ceil(8 * (b - a) / source.diameter_m)
        kn = rl * min(1, source.load_kn / friction_kn) / n
        rows += [(r_m or source.diameter_m / 2, a + (k + 0.5) * (b - a) / n, kn) for k in range(n)]
    tip_kn = max(0, source.load_kn - friction_kn)
    rings = [((k + 0.5) / 80 * source.diameter_m, source.tip_m, tip_kn * (2 * k + 1) / 1600) for k in range(40)]
    return rows + ([(r_m, source.tip_m, tip_kn)] if r_m else rings)


def summed_mm(group, sources):
    """The mean movement of a group's tips, one pair of piles at a time."""
    pairs = [(each.pile, math.dist(at, xy)) for at in group.xy_m for each in sources for xy in each.xy_m]
    r, c, kn = np.array([row for source, r_m in pairs for row in point_loads(source, r_m)]).T
    ground, total = group.strata, 0.0
    c = np.maximum(c - ground.surface_m, 0)
    for top, bottom, e, nu in zip(ground.top_m, ground.bottom_m, ground.e_mpa, ground.nu, strict=True):
        if bottom > group.pile.tip_m:
            z1, z2 = max(top, group.pile.tip_m) - ground.surface_m, bottom - ground.surface_m
            total += kn @ (mindlin_mm(r, z1, c, e, nu) - mindlin_mm(r, z2, c, e, nu))
    return total / len(group.xy_m)
