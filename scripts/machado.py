"""The worked examples of Machado 1985. What is published and what is assumed is in the sample's README.md."""

from make_site import rectangle
from shapely import box
from site_files import Building, Column

_COLUMN_M, _LOAD_KN = (0.75, 0.2), 1277.8
_CONCRETE = """\
[concrete]
fck_mpa = 20  # the author's 14.7 MPa is no longer allowed
exposure = "I"
cover_m = 0.03
starter_bar_mm = 10  # assumed
"""
_CAPS = f"""
[[piles.given]]
type = "precast"
diameter_m = 0.3
length_m = 10  # assumed
allowable_kn = 392.3  # 40 tf

[[piles.given]]
type = "precast"
diameter_m = 0.4
length_m = 10  # assumed
allowable_kn = 686.5  # 70 tf

{_CONCRETE}
[beams]
tie_caps = false  # each example stands alone

[caps]  # the author's variants, none of which is the default
ties = "sides+mesh"
side_share = 0.8
sustained_load_factor = 0.95
steel_stress_mpa = 323
column_side = "equivalent_square"
depth_rule = "middle"

[[overrides]]
columns = ["P1"]
layouts = ["4"]

[[overrides]]
columns = ["P2"]
layouts = ["2"]
"""
_FOOTING = f"""\
[foundation]
kinds = ["footings"]

{_CONCRETE}
[footings]
allowable_kpa = 245.17  # 2.5 kgf/cm2
depth_m = 0.9  # assumed: the top at ground level, so that footing and backfill weigh about his 10 %
min_height_m = 0.9  # the author's height; 0.65 m would be rigid
steel_stress_divisor = 1.1
least_steel = "machado"
machado_shear = "required"
"""


def _building(name: str, sections_m: list[tuple[float, float]], spacing_factor: float | None, tables: str) -> Building:
    columns = [
        Column(f"P{k + 1}", rectangle(4.0 * k, 0.0, *sides_m), [{"case": "G+Q", "n_kn": _LOAD_KN}])
        for k, sides_m in enumerate(sections_m)
    ]
    return Building(
        name=name,
        columns=columns,
        lot=None,
        slab=box(-1, -1, 4 * len(columns) - 3, 1),
        spt=[],
        spacing_factor=spacing_factor,
        min_divisa_m=None,
        piles=tables,
        storeys=1,
    )


def machado() -> Building:
    """The cap on four piles, and a cap on two whose struts ask for a collar."""
    return _building("Machado 1985: blocos", [_COLUMN_M, (0.4, 0.2)], 2.667, _CAPS)


def machado_footing() -> Building:
    return _building("Machado 1985: sapata", [_COLUMN_M], None, _FOOTING)
