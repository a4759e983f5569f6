"""What each pile is called on site and what it is made of, in Brazilian Portuguese."""

from dataclasses import dataclass
from typing import Literal

from bim_fundacoes.model.design import Pile, Reinforced
from bim_fundacoes.model.pile_size import PileType, Shape


@dataclass(frozen=True)
class Kind:
    """`name` follows the word "estaca". A pile that is `driven` displaces the ground by blows."""

    name: str
    material: str = "Concreto"
    construction: Literal["CAST_IN_PLACE", "PRECAST_CONCRETE", "PREFAB_STEEL"] = "CAST_IN_PLACE"
    driven: bool = False

    @property
    def cast(self) -> bool:
        return self.construction == "CAST_IN_PLACE"


_KINDS: dict[PileType, Kind] = {
    "cfa": Kind("hélice contínua"),
    "omega": Kind("hélice de deslocamento"),
    "root": Kind("raiz", "Argamassa"),
    "micropile": Kind("microestaca", "Calda de cimento"),
    "hollow_auger": Kind("trado vazado segmentado", "Argamassa"),
    "bored_fluid": Kind("escavada com fluido"),
    "bored_dry": Kind("escavada sem fluido"),
    "strauss": Kind("Strauss"),
    "hand_auger": Kind("broca"),
    "franki": Kind("Franki", driven=True),
    "precast": Kind("pré-moldada", "Concreto pré-moldado", "PRECAST_CONCRETE", driven=True),
    "steel": Kind("metálica", "Aço estrutural", "PREFAB_STEEL", driven=True),
    "caisson": Kind("tubulão"),
}
_NOUNS = ("micropile", "caisson")  # names that stand without "estaca"
_SHAPES: dict[Shape, str] = {"tri": "trilobada ", "tube": "tubo ", "profile": "perfil "}


def kind_of(pile_type: str) -> Kind:
    return next(kind for code, kind in _KINDS.items() if code == pile_type)


def type_title(pile_type: str) -> str:
    """As in "Estaca raiz" or "Tubulão"."""
    name = kind_of(pile_type).name
    return name.capitalize() if pile_type in _NOUNS else f"Estaca {name}"


def size_name(pile: Pile) -> str:
    """The section in cm, as in "ø40", "23,5x23,5" or "perfil h=25"."""
    size = f"{pile.diameter_m * 100:.1f}".removesuffix(".0").replace(".", ",")
    if pile.shape == "square":
        return f"{size}x{size}"
    return _SHAPES.get(pile.shape, "") + ("h=" if pile.shape == "profile" else "ø") + size


def section_name(pile: Pile) -> str:
    """The size, and the supplier's name for it."""
    return size_name(pile) + (f" ({pile.variant})" if pile.variant else "")


def is_cast(element: Reinforced) -> bool:
    """Whether it is cast on site. The strength and the cover of a precast or steel pile are its maker's."""
    return not isinstance(element, Pile) or kind_of(element.type).cast


def material_name(element: Reinforced) -> str:
    """As in "Concreto C30" or "Argamassa fck 20 MPa"."""
    material = kind_of(element.type).material if isinstance(element, Pile) else "Concreto"
    if not is_cast(element):
        return material
    return f"Concreto C{element.fck_mpa:g}" if material == "Concreto" else f"{material} fck {element.fck_mpa:g} MPa"
