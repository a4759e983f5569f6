import pytest

from bim_fundacoes.methods.soil.spt import SOIL_CLASSES, blow_count, gives_no_friction, soil_class


@pytest.mark.parametrize(
    ("text", "n_spt"),
    [
        ("12", 12),
        (" 12.0 ", 12),
        ("7,5", 7.5),
        ("0", 0),
        ("62", 62),
        ("30/15", 60),
        ("30 / 15 cm", 60),
        ("2/45", 4 / 3),
        ("10/0", 300),
        ("4 6 7", 13),
        ("4-6-7", 13),
        ("4, 6, 7", 13),
        ("4/15 6/15 7/15", 13),
        ("1/17 2/14 2/11", 4.8),
        ("25/15 30/8", 112.5),
        ("25 30/10 -", 90),
        ("30/10 - -", 90),
        ("28 35", 70),
        ("P", 0),
        ("ph/45", 0),
        ("PM/30 1/15", 2),
        (">50", 50),
        ("50+", 50),
    ],
)
def test_a_blow_count_is_the_blows_in_30_cm(text, n_spt):
    assert blow_count(text) == pytest.approx(n_spt)


@pytest.mark.parametrize(
    "text",
    [
        "",
        "  ",
        "-",
        "IMP",
        "-5",
        "nan",
        "inf",
        "45534",
        "30/08/2024",
        "2024-08-30",
        "30/ago",
        "1 2 3 4",
        "8 11",
        "4 6 -",
    ],
)
def test_a_blank_a_date_or_a_doubtful_pair_is_no_blow_count(text):
    with pytest.raises(ValueError, match=r"blow count|increments"):
        blow_count(text)


@pytest.mark.parametrize(
    ("description", "soil"),
    [
        ("AREIA FINA A MÉDIA, CINZA", "areia"),
        ("Areias finas", "areia"),
        ("Areia grossa com pedregulhos", "areia_com_pedregulhos"),
        ("Areia grossa sem pedregulhos", "areia"),
        ("Areia siltosa com pedregulhos", "areia_siltosa"),
        ("Areia argilossiltosa", "areia_argilo_siltosa"),
        ("Areia silto-argilosa", "areia_silto_argilosa"),
        ("Areia síltica", "areia_siltosa"),
        ("Areia fina silt., pouco arg.", "areia_silto_argilosa"),
        ("Silte argiloarenoso", "silte_argilo_arenoso"),
        ("Silte com fragmentos de arenito", "silte"),
        ("Argila pouco arenosa, siltosa", "argila_silto_arenosa"),
        ("Argila com pouca areia e silte", "argila_silto_arenosa"),
        ("Argila siltosa, com areia fina, com mica", "argila_silto_arenosa"),
        ("Aterro de argila arenosa", "argila_arenosa"),
        ("Solo residual argiloso com veios de areia", "unknown"),
        ("Arg. siltosa com areia", "unknown"),
        ("Arenito alterado", "unknown"),
        ("Pedregulho", "unknown"),
        ("", "unknown"),
    ],
)
def test_a_description_gives_its_class(description, soil):
    assert soil_class(description) == soil


@pytest.mark.parametrize("soil", SOIL_CLASSES)
def test_the_name_of_a_class_is_read_as_that_class(soil):
    assert soil_class(soil) == soil


@pytest.mark.parametrize(
    ("description", "none"),
    [
        ("Aterro de areia", True),
        ("Argila com entulho", True),
        ("Argila turfosa", True),
        ("Argila ORGÂNICA", True),
        ("Argila marinha c/ mat. org.", True),
        ("Camada vegetal: argila com raízes", True),
        ("Areia com lixo", True),
        ("Argila sem mat. org.", False),
        ("Rocha alterada", True),
        ("Argila inorgânica", False),
        ("Argila sem matéria orgânica", False),
        ("Areia", False),
    ],
)
def test_fill_organic_soil_and_unknown_ground_give_no_friction(description, none):
    assert gives_no_friction(description) is none
