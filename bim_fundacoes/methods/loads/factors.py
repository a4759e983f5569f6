"""Partial factors of the normal combination. NBR 6118:2023, table 11.1."""

GAMMA_F = 1.4
GAMMA_G_FAVOURABLE = 1.0
GAMMA_TEMPERATURE = 1.2
