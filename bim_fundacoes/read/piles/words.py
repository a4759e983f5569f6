"""The headings of a pile catalogue, and the Portuguese names of its types and shapes."""

import re
from collections.abc import Mapping

from bim_fundacoes.model.pile_size import PileType, Shape
from bim_fundacoes.read.names import squeezed
from bim_fundacoes.read.units import AREA_M2, FORCE_KN, INERTIA_M4, LENGTH_M, MOMENT_KNM, STRESS_MPA, unit_after

_LABELS = {
    "pile_type": "(pile)?type|tipo(de|da)?(estaca)?",
    "variant": "variant|variante|modelo",
    "shape": "shape|forma|formato",
    "source": "source|fonte",
    "note": "notes?|notas?|obs|observac(ao|oes)",
    "printed_load": "printedload",
    "nominal_load_low_kn": "nominalloadlow(kn|tf)",
}
QUANTITIES: dict[str, tuple[str, Mapping[str, float]]] = {  # a symbol comes before any that begins it
    "tip_area_m2": ("tip[ _]?area|area d[ae] ponta", AREA_M2),
    "area_m2": ("area", AREA_M2),
    "steel_perimeter_m": ("steel[ _]?perimeter|perimetro d[eo] aco", LENGTH_M),
    "perimeter_m": ("perimeter|perimetro", LENGTH_M),
    "socket_diameter_m": ("socket[ _]?diameter|diametro (?:em|na) rocha", LENGTH_M),
    "casing_m": ("casing|(?:diametro do )?revestimento", LENGTH_M),
    "size_m": ("size|diameter|diametro|dimensao|lado", LENGTH_M),
    "tension_kn": ("tension|(?:carga de )?tracao", FORCE_KN),
    "nominal_load_kn": ("(?:nominal[ _]?)?load|carga(?: nominal| de catalogo| de trabalho| admissivel)?", FORCE_KN),
    "min_spacing_m": ("min[ _]?spacing|espacamento(?: minimo)?", LENGTH_M),
    "min_divisa_m": ("min[ _]?divisa|(?:distancia (?:a|da) )?divisa", LENGTH_M),
    "modulus_mpa": ("modulus|modulo(?: de elasticidade)?", STRESS_MPA),
    "moment_knm": ("moment", MOMENT_KNM),
    "fy_mpa": ("fy", STRESS_MPA),
    "inertia_m4": ("inertia|inercia", INERTIA_M4),
    "q_local": ("q[ _]?local", {"": 1.0}),
}
_TYPES: dict[PileType, str] = {
    "cfa": "cfa|helice(continua)?(monitorada)?",
    "omega": "omega|helicededeslocamento",
    "root": "root|raiz",
    "micropile": "micropile|microestaca",
    "hollow_auger": "hollowauger|tradovazado(segmentado)?",
    "bored_fluid": "boredfluid|escavadacomfluido|estacao",
    "bored_dry": "boreddry|escavada(aseco|semfluido)",
    "strauss": "strauss",
    "hand_auger": "handauger|broca",
    "franki": "franki",
    "precast": "precast|premoldada(deconcreto)?",
    "steel": "steel|metalica",
    "caisson": "caisson|tubulao",
}
_SHAPES: dict[Shape, str] = {
    "circle": "circular|circulo",
    "square": "quadrad[ao]",
    "tri": "trilobada",
    "tube": "tubo",
    "profile": "perfil",
}


def field_of(heading: str) -> str | None:
    """The field that a heading names. A quantity is recognised even if its unit is not."""
    labels = (field for field, forms in _LABELS.items() if re.fullmatch(forms, squeezed(heading)))
    quantities = (field for field, forms in QUANTITIES.items() if unit_after(heading, *forms) is not None)
    return next(labels, None) or next(quantities, None)


def scale(field: str, heading: str) -> float | None:
    """How many of the field's own unit are in the heading's; None if it states none that is known."""
    return QUANTITIES[field][1].get(unit_after(heading, *QUANTITIES[field]) or "")


def pile_type(text: str) -> PileType | None:
    """The type of a key such as `cfa`, or of a name such as "Estaca hélice contínua"."""
    kinds = (each for each, forms in _TYPES.items() if re.fullmatch(f"(estaca)?({forms})", squeezed(text)))
    return next(kinds, None)


def shape(text: str) -> Shape | None:
    """The shape of a key such as `square`, or of a name such as "quadrada"."""
    return next((each for each, forms in _SHAPES.items() if re.fullmatch(f"{each}|{forms}", squeezed(text))), None)
