"""Support reactions as loads on the foundation. Expected values come from statics."""

from contextlib import suppress

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st
from shapely import Polygon

from bim_fundacoes import InputError
from tests.support.analysis import Model, project_with
from tests.support.exported import PUBLIC, needs_public_models
from tests.support.project import Prism, codes, guid_of, problems_of, rectangle, site_of


def supported(**options):
    model = Model(**options)
    return model, model.node("A", (0, 0, 0)), model.node("B", (6, 0, 0))


def read(folder, model, *keys, **more):
    return site_of(folder, model=model.text(), loads=None, project=project_with(*keys, **more))


def refused(folder, model, *keys, **more):
    return codes(problems_of(folder, model=model.text(), loads=None, project=project_with(*keys, **more)))


def forces(load):
    return load.n_kn, load.mx_knm, load.my_knm, load.hx_kn, load.hy_kn


def by_case(column):
    return {load.case: round(load.n_kn, 6) for load in column.loads}


@needs_public_models
def test_the_portal_presses_on_its_supports_and_balances_its_load(tmp_path):
    site = site_of(tmp_path, model=(PUBLIC / "bsi_portal_reactions.ifc").read_bytes(), project=project_with())
    left, right = (column.loads[0] for column in site.columns)
    assert (left.n_kn, right.n_kn) == pytest.approx((10.135, 32.568), abs=5e-4)
    # 100 lbf/in over the second half of a span of 192 in: the foundations get its moment about the left support.
    moment_knm = 9600 * 4.44822e-3 * 144 * 0.0254
    assert left.my_knm + right.my_knm + right.n_kn * 4.8768 == pytest.approx(moment_knm, rel=1e-3)
    assert left.hx_kn < 0 < right.hx_kn  # a portal spreads its feet
    # The W10x30 is 10.5 in deep, in the plane of the frame, and 5.81 in wide.
    assert Polygon(site.columns[0].outline_m).bounds == pytest.approx((-0.1334, -0.0738, 0.1334, 0.0738), abs=1e-4)


@needs_public_models
def test_an_analysis_model_with_no_reactions_takes_a_table(tmp_path):
    model = (PUBLIC / "etabs17_analysis.ifc").read_bytes()
    assert codes(problems_of(tmp_path, model=model, project=project_with().split("[lot]")[0])) == ["model_no_loads"]
    loads = "column,n_kn\n" + "".join(f"{node},{node}0\n" for node in (9, 10, 11, 12, 34, 35, 38, 43))
    project = project_with().split("[lot]")[0].replace('source = "model"', 'file = "loads.csv"')
    site = site_of(tmp_path, model=model, loads=loads, project=project)
    assert [(e.x_m, e.y_m, e.heaviest_kn) for e in site.columns[:3]] == [(8, 8, 90), (8, 0, 100), (0, 8, 110)]
    assert [Polygon(each.outline_m).area for each in site.columns] == pytest.approx([0.45**2] * 8)


@pytest.mark.parametrize("schema", ["IFC2X3", "IFC4"])
@pytest.mark.parametrize(
    ("metres", "force", "keys", "kn", "knm"),
    [
        (1.0, "KILO", "", 1, 1),
        (0.001, None, "", 1e-3, 1e-6),
        (0.01, "none", 'force_unit = "tf"', 9.80665, 0.0980665),
        (0.001, "KILO", 'moment_unit = "kN.m"', 1, 1),
    ],
)
def test_a_load_is_the_negative_of_the_reaction_in_the_files_units(tmp_path, schema, metres, force, keys, kn, knm):
    model, a, b = supported(schema=schema, metres=metres, force=force)
    model.results(None, (a, (1 / kn, 2 / kn, 500 / kn, 3 / knm, 4 / knm, 5 / knm)), (b, -20 / kn))
    site = read(tmp_path, model, keys)
    assert [each.name for each in site.columns] == ["P1", "P2"]
    assert forces(site.columns[0].loads[0]) == pytest.approx((500, -3, -4, -1, -2))
    assert forces(site.columns[1].loads[0]) == pytest.approx((-20, 0, 0, 0, 0))
    assert "reactions_one_group" in codes(site.warnings)
    assert "loads_torsion" in codes(site.not_checked)


def test_a_declared_unit_of_moment_is_not_force_times_length(tmp_path):
    model, a, b = supported(metres=0.001, force=None)
    kn = model.add("IfcSIUnit", UnitType="FORCEUNIT", Prefix="KILO", Name="NEWTON")
    m = model.add("IfcSIUnit", UnitType="LENGTHUNIT", Name="METRE")
    model.declare(
        model.add("IfcDerivedUnit", [model.add("IfcDerivedUnitElement", e, 1) for e in (m, kn)], "TORQUEUNIT")
    )
    model.results(None, (a, (0, 0, 5e5, 0, -40, 0)), (b, 8e5))
    site = read(tmp_path, model, 'force_unit = "tf"')
    assert forces(site.columns[0].loads[0]) == pytest.approx((500, 0, 40, 0, 0))
    assert "model_keys_unused" in codes(site.warnings)


@pytest.mark.parametrize(
    ("force", "axes", "fz", "code"),
    [
        ("none", "GLOBAL_COORDS", 500, "reactions_no_unit"),
        ("KILO", "LOCAL_COORDS", 500, "reactions_local"),
        ("KILO", "GLOBAL_COORDS", 1e30, "reaction_absurd"),
        ("KILO", "GLOBAL_COORDS", -900, "loads_no_compression"),
    ],
)
def test_what_cannot_be_trusted_is_refused(tmp_path, force, axes, fz, code):
    model, a, b = supported(force=force)
    model.results(None, (a, fz), (b, 800), axes=axes)
    assert refused(tmp_path, model) == [code]


def test_global_axes_are_those_that_the_analysis_model_shares(tmp_path):
    model = Model()
    model.rooted("IfcStructuralAnalysisModel", SharedPlacement=model.placement((6, 0, 0), x=(0.0, 1.0, 0.0)))
    model.results(None, (model.node("A", (0, 6, 0)), (-10, 0, 500, 0, -30, 0)), (model.node("B", (0, 0, 0)), 800))
    first, second = read(tmp_path, model).columns
    assert forces(first.loads[0]) == pytest.approx((500, -30, 0, 0, 10))  # a push towards the world's +y
    assert second.heaviest_kn == 800


def test_a_link_wins_over_a_position_and_a_moment_is_carried_down_to_the_base(tmp_path):
    model = Model([Prism("P1", rectangle(0, 0)), Prism("P2", rectangle(0.25, 0))])
    a, b = model.node("A", (0.25, 0, 0.5)), model.node("B", (0.6, 0, 0))
    model.member(a, column=0)
    model.member(b, column=1)
    model.results(None, (a, (-10, -4, 500, 0, 0, 0)), (b, 800))
    site = read(tmp_path, model)
    assert forces(site.columns[0].loads[0]) == pytest.approx((500, -2, 5, 10, 4))
    assert site.columns[1].heaviest_kn == 800
    assert {"reactions_off_centre", "reactions_off_level"} <= {*codes(site.warnings)}


def test_what_is_left_over_on_either_side_is_reported(tmp_path):
    model = Model()
    a, away, above = model.node("A", (0, 0, 0)), model.node("B", (6.3, 0, 0)), model.node("C", (6, 0, 3))
    wall, idle = model.node("W", (3, 0, 0)), model.node("Z", (4, 0, 0))
    model.connect(model.rooted("IfcStructuralSurfaceMember"), wall)
    model.results(None, (a, 500), (away, 800), (above, (5, 0, 0, 0, 0, 0)), (wall, 90), (idle, 0))
    assert refused(tmp_path, model) == ["reaction_no_column", "reaction_no_column", "reaction_missing"]
    site = read(tmp_path, model, end=f"[columns]\nexclude = {[away.GlobalId, above.GlobalId, guid_of(1)]}")
    assert [(each.name, each.heaviest_kn) for each in site.columns] == [("P1", 500)]
    assert "reactions_excluded" in codes(site.warnings)
    assert "support_under_walls" in codes(site.not_checked)


def test_repeated_nodes_and_results_are_never_added_up(tmp_path):
    model, a, b = supported()
    twin, dead = model.node("A", (0, 0, 0)), model.case("Dead", "PERMANENT_G")
    first = model.results(dead, (twin, 0), (a, 500), (b, 800))
    assert [each.heaviest_kn for each in read(tmp_path, model).columns] == [500, 800]
    second = model.results(dead, (a, 510), (b, 810), (twin, 510))
    assert {*refused(tmp_path, model)} == {"reactions_case_twice"}
    assert refused(tmp_path, model, f'result_groups = ["{second.GlobalId}"]') == ["reactions_one_column"]
    assert read(tmp_path, model, f'result_groups = ["{first.GlobalId}"]').columns[0].heaviest_kn == 500


def with_cases(dead=("PERMANENT_G",), live=("VARIABLE_Q", "LIVE_LOAD_Q")):
    model, a, b = supported()
    g, q = model.case("G", *dead), model.case("Q", *live)
    model.results(g, (a, 400), (b, 600))
    model.results(q, (a, 100), (b, 200))
    return model, a, b, g, q


def test_single_cases_are_combined_by_their_actions(tmp_path):
    model, a, b, g, q = with_cases()
    model.results(model.case("W", "VARIABLE_Q", "WIND_W"), (a, -50), (b, 50))
    model.results(model.combination("C1", (1.4, g), (1.4, q)), (a, 700), (b, 1120))
    site = read(tmp_path, model, 'use = "residential"')
    column = site.columns[0]
    assert (column.permanent_kn, column.heaviest_kn) == pytest.approx((400, 400 + 100 + 0.6 * 50))
    assert min(load.n_kn for load in column.design_loads) == pytest.approx(400 - 1.4 * 50)
    assert "reactions_groups_left" in codes(site.warnings)
    assert by_case(read(tmp_path, model, basis="design").columns[0]).popitem()[1] == 500


def test_cases_of_no_known_action_are_asked_about(tmp_path):
    model, *_ = with_cases(dead=(), live=("VARIABLE_Q",))
    assert refused(tmp_path, model) == ["reactions_groups_unknown"]
    assert refused(tmp_path, model, 'actions = { g = "G" }') == ["reactions_groups_unknown"]
    assert refused(tmp_path, model, 'actions = { G = "G", K = "Q" }') == ["reactions_group_absent"]
    assert read(tmp_path, model, 'actions = { G = "G", Q = "Q" }').columns[1].heaviest_kn == 800
    assert by_case(read(tmp_path, model, 'result_groups = ["G"]').columns[1]) == {"G": 600}


def test_factored_and_unfactored_combinations_are_not_mixed(tmp_path):
    model, a, b, g, q = with_cases(dead=(), live=())
    model.results(model.combination("C1", (1.4, g), (1.4, q)), (a, 700), (b, 1120))
    model.results(model.combination("C2", (1.0, g), (1.0, q)), (a, 500), (b, 800))
    assert refused(tmp_path, model) == ["reactions_not_characteristic"]
    assert refused(tmp_path, model, basis="design") == ["reactions_not_design"]
    assert refused(tmp_path, model, 'result_groups = ["C2", "G"]\nactions = { G = "G" }') == ["reactions_groups_mixed"]
    assert by_case(read(tmp_path, model, 'result_groups = ["c2"]').columns[0]) == {"C2": 500}
    assert read(tmp_path, model, 'result_groups = ["C1"]', basis="design").columns[0].design_loads[0].n_kn == 700


def test_combinations_are_taken_when_a_case_in_them_has_no_results_of_its_own(tmp_path):
    model, a, b = supported()
    g, q = model.case("G", "PERMANENT_G"), model.case("Q", source="LIVE_LOAD_Q")
    model.results(g, (a, 400), (b, 600))
    model.results(model.combination("C1", (1.0, g), (0.4, q)), (a, 440), (b, 680))
    site = read(tmp_path, model)
    assert (by_case(site.columns[0]), "reactions_reduced" in codes(site.warnings)) == ({"C1": 440}, True)
    model.results(model.combination("C2", (1.0, g), (1.0, q)), (a, 500), (b, 800))
    site = read(tmp_path, model)
    assert (site.columns[0].heaviest_kn, "reactions_reduced" in codes(site.warnings)) == (500, False)


def test_a_column_that_lacks_a_case_is_not_given_zero(tmp_path):
    model, a, *_ = with_cases()
    model.results(model.case("W", source="WIND_W"), (a, 50))
    assert refused(tmp_path, model) == ["reaction_case_missing"]


def test_with_only_nodes_a_section_is_the_members_or_the_users_and_never_a_guess(tmp_path):
    model, a, b = supported(prisms=(), metres=0.001)
    c = model.node("C", (3, 0, 0))
    model.member(a, sides_m=(0.2, 0.6))  # the profile's y lies along the member's Axis
    model.member(c, (3, 0, 4), sides_m=(0.2, 0.4))  # a level cut of it is 5/4 as long
    model.member(b)
    model.connect(model.rooted("IfcStructuralSurfaceMember"), wall := model.node("W", (9, 0, 0)))
    model.results(None, (a, 500), (b, 800), (c, 300), (wall, 50))
    assert refused(tmp_path, model) == ["support_no_section"]
    section = '[[columns.sections]]\nsupport = "{}"\nbx_m = 0.3\nby_m = 0.5\n'
    assert refused(tmp_path, model, end=section.format("D")) == ["support_unknown", "support_no_section"]
    site = read(tmp_path, model, end=section.format("b"))
    assert {each.heaviest_kn: Polygon(each.outline_m).bounds for each in site.columns} == {
        500: pytest.approx((-0.3, -0.1, 0.3, 0.1)),
        300: pytest.approx((2.75, -0.1, 3.25, 0.1)),
        800: pytest.approx((5.85, -0.25, 6.15, 0.25)),
    }
    assert codes(site.not_checked).count("support_under_walls") == 1
    assert len(read(tmp_path, model, end='[columns]\nexclude = ["B"]').columns) == 2


@settings(max_examples=40, derandomize=True, deadline=None, database=None)
@given(st.data())
def test_a_damaged_analysis_view_is_read_or_refused(tmp_path_factory, data):
    model, a, b = supported(prisms=())
    model.member(a, sides_m=(0.2, 0.6))
    model.member(b, sides_m=(0.2, 0.6))
    model.results(model.combination("C", (1.0, model.case("G"))), (a, (1, 2, 500, 3, 4, 0)), (b, 800))
    lines = model.text().split("\n")
    at = data.draw(st.sampled_from([at for at, line in enumerate(lines) if line.startswith("#")]))
    head, _, rest = lines[at].partition("(")
    parts = rest.removesuffix(");").split(",")
    parts[data.draw(st.integers(0, len(parts) - 1))] = data.draw(st.sampled_from(["$", "#1", "'x'", "0.", "()", ".T."]))
    lines[at] = f"{head}({','.join(parts)});"
    with suppress(InputError):
        site = site_of(tmp_path_factory.mktemp("job"), model="\n".join(lines), project=project_with())
        assert all(Polygon(column.outline_m).area > 0 and column.loads for column in site.columns)
