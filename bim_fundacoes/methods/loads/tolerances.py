"""What NBR 6122, 8.5, accepts of piles as they were built. Never a margin for design."""

OFFSET_SHARE = 0.10
"""Of the diameter: a pile no farther than this from its mark needs no correction."""
OUT_OF_PLUMB = 0.01
OVERLOAD_SHARE = 0.10
"""Of the allowable load, in a group that is not in line. The 2019 value (unconfirmed); the 2010 text had 15 %."""
LOW_CUTOFF_M = 0.02
"""How far under its cut-off level a head may end (project rule)."""


def offset_tolerance_m(diameter_m: float) -> float:
    """Rounded as the offsets are, to the millimetre."""
    return round(OFFSET_SHARE * diameter_m, 3)
