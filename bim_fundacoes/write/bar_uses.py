"""What a bar is for, as the drawings say it under its call-out."""

from bim_fundacoes.model.bar import Bar
from bim_fundacoes.write.drawings.pulled_out import _USES, _is_flat


def use_of(bar: Bar) -> str:
    if bar.spiral or bar.ring:
        return "espiral" if bar.spiral else "estribo circular"
    if bar.role == "starter" and _is_flat(bar):
        return "estribo do arranque"
    upright = bar.role == "skin" and len(bar.points_m) == 2 and not _is_flat(bar)
    return "vertical, de montagem" if upright else _USES[bar.role]
