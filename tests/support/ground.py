"""Small logs and sites for the tests of soil and piles."""

from dataclasses import replace

from bim_fundacoes.methods.soil.spt import gives_no_friction, soil_class
from bim_fundacoes.model.geometry import PilePlan
from bim_fundacoes.model.pile_settings import Piles
from bim_fundacoes.model.pile_size import GivenPile
from bim_fundacoes.model.settings import Concrete, Settings
from bim_fundacoes.model.site import Borehole, Column, Load, Reading, Site
from bim_fundacoes.model.soil_settings import Soil


def borehole(counts, soils="areia", *, name="SP1", mouth_m=0.0):
    """Readings from 1 m down. `soils` is one description for all, or one for each."""
    descriptions = [soils] * len(counts) if isinstance(soils, str) else soils
    readings = tuple(
        Reading(float(depth), float(n_spt), soil_class(text), text, gives_no_friction(text))
        for depth, (n_spt, text) in enumerate(zip(counts, descriptions, strict=True), 1)
    )
    return Borehole(name, mouth_m, readings)


def site_on(*boreholes, columns=((0.0, 1000.0),), concrete=None, **piles):
    """A site with the ground at level 0. `columns` are pairs of base level and load; `piles` are settings."""
    outline = ((0.0, 0.0), (0.4, 0.0), (0.4, 0.4), (0.0, 0.4))
    standing = tuple(
        Column(f"P{number}", f"guid{number}", 0.2, 0.2, base_m, outline, (Load("G", kn),), (Load("G", 1.4 * kn),))
        for number, (base_m, kn) in enumerate(columns, 1)
    )
    settings = Settings(piles=Piles(**piles), concrete=concrete or Concrete())
    return Site("test", standing, boreholes, 0.0, None, settings)


def with_soil(site, **soil):
    """The site with this `[soil]` table."""
    return replace(site, settings=site.settings.model_copy(update={"soil": Soil(**soil)}))


def given_pile(diameter_m=0.4, length_m=10.0, allowable_kn=500.0):
    return GivenPile(type="cfa", diameter_m=diameter_m, length_m=length_m, allowable_kn=allowable_kn)


def pile_plan(diameter_m=0.4, length_m=10.0, cutoff_m=-1.0):
    sizes = {"diameter_m": diameter_m, "length_m": length_m, "cutoff_m": cutoff_m}
    return PilePlan(name="E1-1", guid="guid", cap="B1", type="cfa", x_m=3.0, y_m=4.0, **sizes)


def codes(messages):
    """The messages' codes. Each is first worded in both languages, so that a missing value shows."""
    for each in messages:
        assert each.text("en") != each.text("pt")
    return [each.code for each in messages]
