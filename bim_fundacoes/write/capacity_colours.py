"""How logs and capacity curves look, in the plot and in the report alike."""

from bim_fundacoes.model.pile_settings import Method
from bim_fundacoes.model.site import Reading

CURVES: dict[Method, tuple[str, str]] = {  # colours that the colour-blind tell apart, and marks for a grey print
    "aoki_velloso": ("#0072b2", "o"),
    "decourt_quaresma": ("#d55e00", "s"),
    "laprovitera": ("#009e73", "^"),
    "monteiro": ("#cc79a7", "D"),
    "teixeira": ("#e69f00", "v"),
}
WATER, ROCK, DRAG = "#1c6fd1", "#b8bcc4", "#b00020"
MOST_N = 50  # a larger count is drawn at this one, with its own figure
_SOILS = {"areia": "#f5e6a8", "silte": "#d5e0c0", "argila": "#e3bfae"}


def soil_colour(reading: Reading) -> str:
    return _SOILS.get(reading.soil.split("_")[0], "#dddddd")
