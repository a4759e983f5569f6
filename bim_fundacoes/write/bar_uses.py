"""What a bar is for, as the drawings say it under its call-out."""

from bim_fundacoes.model.bar import Bar, Role

_USES: dict[Role, str] = {
    "tie": "principal, sobre as estacas",
    "mesh": "malha inferior",
    "suspension": "suspensão",
    "top": "superior",
    "bottom": "inferior",
    "skin": "pele",
    "stirrup": "estribo",
    "hoop": "estribo horizontal",
    "longitudinal": "longitudinal",
    "starter": "arranque presumido",
}


def use_of(bar: Bar) -> str:
    """What it is for, as the crew calls it."""
    if bar.ring:
        return "espiral" if bar.spiral else "estribo circular"
    if bar.role == "starter" and lies_flat(bar):
        return "estribo do arranque"
    upright = bar.role == "skin" and len(bar.points_m) == 2 and not lies_flat(bar)
    return "vertical, de montagem" if upright else _USES[bar.role]


def lies_flat(bar: Bar) -> bool:
    return all(abs(z_m - bar.points_m[0][2]) < 1e-6 for _, _, z_m in bar.points_m)
