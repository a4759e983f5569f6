"""The coefficients of the SPT methods, by soil class."""

from dataclasses import dataclass
from typing import Literal

from bim_fundacoes.model.pile_settings import AokiSet, Method

TeixeiraColumn = Literal["driven", "franki", "bored", "root"]

AUTHORS: dict[Method, str] = {
    "aoki_velloso": "Aoki-Velloso",
    "decourt_quaresma": "Décourt-Quaresma",
    "laprovitera": "Laprovitera",
    "monteiro": "Monteiro",
    "teixeira": "Teixeira",
}


@dataclass(frozen=True)
class Soil:
    """One soil class. Each pair is K in kPa and α in per cent.

    Aoki & Velloso 1975; Laprovitera 1988; Monteiro 1997; C of Décourt & Quaresma 1978; the row of
    Teixeira 1996. Décourt publishes four soils and Teixeira eight: the rest take the weaker neighbour (project rule).
    """

    aoki_velloso: tuple[float, float]
    laprovitera: tuple[float, float]
    monteiro: tuple[float, float]
    decourt_c_kpa: float
    teixeira_row: int
    modulus_mpa: float  # K of Teixeira & Godoy 1996

    def k_and_alpha(self, author: AokiSet) -> tuple[float, float]:
        """K in kPa, and α as a fraction."""
        k_kpa, percent = getattr(self, author)
        return k_kpa, percent / 100


SOILS = {
    "areia_com_pedregulhos": Soil((1000, 1.4), (600, 1.4), (730, 2.1), 400, 8, 1.1),
    "areia": Soil((1000, 1.4), (600, 1.4), (730, 2.1), 400, 7, 0.9),
    "areia_siltosa": Soil((800, 2.0), (530, 1.9), (680, 2.3), 400, 6, 0.7),
    "areia_silto_argilosa": Soil((700, 2.4), (530, 2.4), (630, 2.4), 400, 5, 0.55),
    "areia_argilosa": Soil((600, 3.0), (530, 3.0), (540, 2.8), 400, 5, 0.55),
    "areia_argilo_siltosa": Soil((500, 2.8), (530, 2.8), (570, 2.9), 400, 5, 0.55),
    "silte": Soil((400, 3.0), (480, 3.0), (480, 3.2), 200, 2, 0.35),
    "silte_arenoso": Soil((550, 2.2), (480, 3.0), (500, 3.0), 250, 4, 0.45),
    "silte_areno_argiloso": Soil((450, 2.8), (380, 3.0), (450, 3.2), 200, 2, 0.25),
    "silte_argiloso": Soil((230, 3.4), (300, 3.4), (320, 3.6), 200, 2, 0.25),
    "silte_argilo_arenoso": Soil((250, 3.0), (380, 3.0), (400, 3.3), 200, 2, 0.25),
    "argila": Soil((200, 6.0), (250, 6.0), (250, 5.5), 120, 1, 0.2),
    "argila_arenosa": Soil((350, 2.4), (480, 4.0), (440, 3.2), 120, 3, 0.3),
    "argila_areno_siltosa": Soil((300, 2.8), (300, 4.5), (300, 3.8), 120, 1, 0.2),
    "argila_siltosa": Soil((220, 4.0), (250, 5.5), (260, 4.5), 120, 1, 0.2),
    "argila_silto_arenosa": Soil((330, 3.0), (300, 5.0), (330, 4.1), 120, 1, 0.2),
}

TEIXEIRA_ALPHA_KPA: dict[TeixeiraColumn, tuple[float, ...]] = {  # rows 1 to 8
    "driven": (110, 160, 210, 260, 300, 360, 400, 440),
    "franki": (100, 120, 160, 210, 240, 300, 340, 380),
    "bored": (100, 110, 130, 160, 200, 240, 270, 310),
    "root": (100, 110, 140, 160, 190, 220, 260, 290),
}
TEIXEIRA_BETA_KPA: dict[TeixeiraColumn, float] = {"driven": 4, "franki": 5, "bored": 4, "root": 6}
