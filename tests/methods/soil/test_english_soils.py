import pytest

from bim_fundacoes.methods.soil.spt import gives_no_friction, is_fill, soil_class


@pytest.mark.parametrize(
    ("description", "soil", "no_friction"),
    [
        ("Firm brown silty CLAY", "argila_siltosa", False),
        ("Apparently fissured silty CLAY", "argila_siltosa", False),
        ("silty sand", "areia_siltosa", False),
        ("SANDY SILT", "silte_arenoso", False),
        ("Stiff slightly silty sandy CLAY", "argila_areno_siltosa", False),
        ("Stiff silty slightly sandy CLAY", "argila_silto_arenosa", False),
        ("Dense gravelly SAND. Gravel is flint", "areia_com_pedregulhos", False),
        ("clay with sand", "argila_arenosa", False),
        ("Inorganic clay", "argila", False),
        ("Soft organic CLAY", "argila", True),
        ("Soft CLAY with pockets of peat", "argila", True),
        ("MADE GROUND: clayey SAND", "areia_argilosa", True),
        ("Dense sandy GRAVEL with clay", "unknown", True),
        ("Weathered MUDSTONE recovered as CLAY", "unknown", True),
        ("Silt argiloso", "unknown", True),
    ],
)
def test_the_main_soil_comes_last_in_english(description, soil, no_friction):
    assert (soil_class(description), gives_no_friction(description)) == (soil, no_friction)
    assert is_fill(description) == description.startswith("MADE")
