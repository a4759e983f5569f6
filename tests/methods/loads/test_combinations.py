"""Expected values are worked by hand from NBR 6118, tables 11.1 to 11.3."""

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from bim_fundacoes.methods.loads.combinations import Actions, design_combinations, service_combinations
from bim_fundacoes.model.site import Load

CASES = {"G": Load("G", 1000), "Q": Load("Q", 200), "W": Load("W", 100, my_knm=50, hx_kn=10)}
ACTIONS = Actions(("G",), live=("Q",), winds=((1, "W"), (-1, "W")))


def by_name(combinations, cases=CASES):
    return {each.name: each.of(cases) for each in combinations}


def test_service_combinations_keep_psi0():
    assert {name: load.n_kn for name, load in by_name(service_combinations(ACTIONS, "residential")).items()} == {
        "G": 1000,
        "G+Q": 1200,
        "G+W": 1100,
        "G+Q+0.6W": 1260,
        "G+0.5Q+W": 1200,
        "G-W": 900,
        "G+Q-0.6W": 1140,
        "G+0.5Q-W": 1000,
    }


@pytest.mark.parametrize(("use", "n_kn"), [("residential", 1680), ("commercial", 1736), ("storage", 1764)])
def test_the_use_sets_the_live_load_that_goes_with_full_wind(use, n_kn):
    with_wind = [load for load in by_name(design_combinations(ACTIONS, use)).values() if load.my_knm == 70]
    assert max(load.n_kn for load in with_wind) == n_kn


def test_wind_is_the_main_action_only_where_it_is_whole_and_the_live_load_is_not():
    winds = {name: load.wind for name, load in by_name(service_combinations(ACTIONS, "residential")).items()}
    assert [name for name, wind in winds.items() if wind == "main"] == ["G+W", "G+0.5Q+W", "G-W", "G+0.5Q-W"]
    assert [name for name, wind in winds.items() if wind == "secondary"] == ["G+Q+0.6W", "G+Q-0.6W"]
    design = by_name(design_combinations(ACTIONS, "residential")).values()
    assert {(abs(load.my_knm), load.wind) for load in design} == {(0, None), (42, "secondary"), (70, "main")}


def test_the_plain_sum_has_no_psi():
    loads = by_name(service_combinations(ACTIONS, "residential", plain_sum=True))
    assert list(loads) == ["G", "G+Q", "G+W", "G+Q+W", "G-W", "G+Q-W"]
    assert loads["G+Q+W"] == Load("G+Q+W", 1300, my_knm=50, hx_kn=10, wind="secondary")


def test_a_column_compressed_in_service_can_be_pulled_at_the_ultimate_state():
    cases = CASES | {"Gmin": Load("Gmin", 120)}
    actions = Actions(("G",), ("Gmin",), ("Q",), ACTIONS.winds)
    assert min(load.n_kn for load in by_name(service_combinations(actions, "storage"), cases).values()) == 20
    least = min(by_name(design_combinations(actions, "storage"), cases).values(), key=lambda load: load.n_kn)
    assert least == Load("Gmin-1.4W", -20, my_knm=-70, hx_kn=-14, weight_factor=1.0, wind="main")


def test_names_with_signs_in_them_stay_legible():
    names = list(by_name(design_combinations(Actions(("G", "Q"), winds=((-1, "W"),)), "storage")))
    assert names == ["1.4(G+Q)", "1.4(G+Q)-1.4W", "G+Q", "G+Q-1.4W"]
    assert service_combinations(Actions(("G",), winds=((1, "X+"),)), "storage")[1].name == "G+[X+]"


@settings(derandomize=True, deadline=None, max_examples=60)
@given(st.integers(0, 5000), st.integers(0, 2000), st.lists(st.integers(-3000, 3000), min_size=1, max_size=4))
def test_the_extremes_follow_the_closed_form(g, q, winds):
    cases = {"G": Load("G", g), "Q": Load("Q", q)} | {f"W{i}": Load("", n) for i, n in enumerate(winds)}
    actions = Actions(("G",), (), ("Q",), tuple((sign, f"W{i}") for i in range(len(winds)) for sign in (1, -1)))
    combinations = design_combinations(actions, "commercial")
    design = by_name(combinations, cases).values()
    w = max(map(abs, winds))
    assert len(design) == len(combinations)
    assert max(load.n_kn for load in design) == pytest.approx(1.4 * (g + max(q + 0.6 * w, 0.7 * q + w)))
    assert min(load.n_kn for load in design) == pytest.approx(g - 1.4 * w, abs=1e-6)


def test_earth_pressure_counts_where_it_harms_and_never_where_it_helps():
    cases = CASES | {"E": Load("E", -300, hx_kn=80), "A": Load("A", 50)}
    design = by_name(design_combinations(Actions(("G",), removable=("E", "A")), "storage"), cases)
    assert (max(load.n_kn for load in design.values()), min(load.n_kn for load in design.values())) == (1470, 580)
    assert design["G+1.4E"] == Load("G+1.4E", 580, hx_kn=112)


def test_out_of_plumb_goes_with_its_wind_as_one_action():
    cases = CASES | {"D": Load("D", 20), "DY": Load("DY", 7)}
    actions = Actions(
        ("G",), (), ("Q",), ((-1, "W"),), out_of_plumb={(-1, "W"): (-1, "D")}, lone_out_of_plumb=((1, "DY"),)
    )
    loads = by_name(service_combinations(actions, "residential"), cases)
    assert (loads["G-W-D"].n_kn, loads["G+Q-0.6W-0.6D"].n_kn, loads["G+0.5Q+DY"].n_kn) == (880, 1128, 1107)
    assert (loads["G-W-D"].wind, loads["G+DY"].wind) == ("main", None)


@pytest.mark.parametrize(("t_kn", "nd_kn"), [(50, 1400 + 280 + 84 + 36), (900, 1400 + 140 + 84 + 1080)])
def test_temperature_has_its_own_factors(t_kn, nd_kn):
    actions = Actions(("G",), (), ("Q",), ACTIONS.winds, temperatures=((1, "T"),))
    design = by_name(design_combinations(actions, "residential"), CASES | {"T": Load("T", t_kn)})
    assert max(load.n_kn for load in design.values()) == pytest.approx(nd_kn)


def test_the_least_permanent_load_may_be_a_share():
    design = by_name(design_combinations(Actions(("G",), winds=((-1, "W"),), least_share=0.6), "storage"))
    assert {name: load.n_kn for name, load in design.items()} == {
        "1.4G": 1400,
        "1.4G-1.4W": 1260,
        "0.6G": 600,
        "0.6G-1.4W": 460,
    }
