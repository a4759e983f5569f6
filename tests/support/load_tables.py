"""One small building's loads, written out in each layout. The numbers are made up, and obey statics."""

import pytest

from bim_fundacoes.model.messages import InputError
from bim_fundacoes.read.findings import Findings
from bim_fundacoes.read.loads.keys import Loads
from bim_fundacoes.read.loads.table import read_load_table
from tests.support import workbooks
from tests.support.project import PROJECT, Prism, rectangle, site_of

TF = 9.80665
PLACES_M = {"P1": (0, 0), "P2": (6, 0), "P3": (0, 4), "P4": (6, 4)}
MODEL = [Prism(name, rectangle(x_m, y_m - 2)) for name, (x_m, y_m) in PLACES_M.items()]
FIELDS = ("n_kn", "mx_knm", "my_knm", "hx_kn", "hy_kn")


def _cases(x_m, y_m):
    """(N, Mx, My, Hx, Hy) in tf and tf·m, in our signs."""
    east, north = (1 if x_m else -1), (1 if y_m else -1)
    cases = {
        "G1": (30 + x_m, 0.25, -0.5, 0.125, 0.25),
        "G2": (20 + y_m, 0.5, 0.25, 0, 0),
        "Q": (10, 0.25, 0.25, 0, 0),
        "V1": (4 * east, 0, 3, 1.5, 0),
        "V3": (8 * north, -5, 0, 0, 2),
        "D1": (east, 0, 0.75, 0.25, 0),
        "D3": (2 * north, -1.25, 0, 0, 0.5),
    }
    reverses = {"V2": "V1", "V4": "V3", "D2": "D1", "D4": "D3"}
    return cases | {name: tuple(-value for value in cases[other]) for name, other in reverses.items()}


CASES = {name: _cases(*place) for name, place in PLACES_M.items()}
WINDS = {"V1": ("X+", 0), "V2": ("X-", 180), "V3": ("Y+", 90), "V4": ("Y-", 270)}


def summed(column, **factors):
    return tuple(sum(factor * CASES[column][case][at] for case, factor in factors.items()) for at in range(5))


def clean(cases):
    """Our own table, in kN. `cases` gives each one's action, and the factors of the building's cases in it."""
    rows = [
        [column, case, action, *(value * TF for value in summed(column, **factors))]
        for column in CASES
        for case, (action, factors) in cases.items()
    ]
    return text([["column", "case", "action", *FIELDS], *rows], ",", ".")


def tqs():
    """With the gravity loads added, and with no shears under them."""
    titles, components = [" Elem", "Todas permanentes e acidentais dos pavimentos", "-", "-"], [" ", "Fz", "Mx", "My"]
    for number, (_, angle) in enumerate(WINDS.values(), start=1):
        titles += [f"Vento ({number}) {angle}°", *"----"]
        components += ["Fz", "Fx", "Fy", "Mx", "My"]
    rows = [
        [
            f" {column}",
            *summed(column, G1=1, G2=1, Q=1)[:3],
            *(own[wind][at] for wind in WINDS for at in (0, 3, 4, 1, 2)),
        ]
        for column, own in CASES.items()
    ]
    return [[*titles, ""], components, *rows]


EBERICK_CASES = {
    "G1": "Peso próprio",
    "G2": "Adicional",
    "Q": "Acidental",
    **{code: f"Vento {way}" for code, (way, _) in WINDS.items()},
    **{f"D{code[1]}": f"Desaprumo {way}" for code, (way, _) in WINDS.items()},
}
EBERICK_SUMS = {
    "G1+G2": {"G1": 1, "G2": 1},
    "G1+G2+0.5Q+0.6V1+D1": {"G1": 1, "G2": 1, "Q": 0.5, "V1": 0.6, "D1": 1},
    "G1+G2+V4+0.56D4": {"G1": 1, "G2": 1, "V4": 1, "D4": 0.56},
}


def eberick_forces(convert=lambda column, values: values, cases=EBERICK_CASES, sums=EBERICK_SUMS):
    """Forces in tf and moments in kgf.m."""
    header = ["Combinação", "N\n(tf)", "Mx \n (kgf.m)", "My \n (kgf.m)", "Vx \n (tf)", "Vy \n (tf)", "Mt\n(kgf/m)"]
    rows = [["OBRA"], ["Tipo", "Residencial"], [], ["Relatório de Esforços nas Fundações por Elementos"], []]
    for column in CASES:
        own = {f"{name} ({code})": CASES[column][code] for code, name in cases.items()} | {"Solo (S)": (0,) * 5}
        own |= {name: summed(column, **factors) for name, factors in sums.items()}
        rows += [[f"Fundação B{column[1:]}"], header]
        for name, values in own.items():
            n, mx, my, hx, hy = convert(column, values)
            rows.append([name, n, 1000 * mx, 1000 * my, hx, hy, 0.6 if any(values) else 0])
        rows.append([])
    return [*rows, ["Legenda"], ["", "", "- Caso: indica o caso de carregamento"], ["AltoQi | Tecnologia"]]


def eberick_loads():
    codes = ["G1", "G2", "Q", *WINDS]
    rows = [
        [column, "20x50", *(own[code][0] for code in codes), summed(column, G1=1, G2=1, Q=1)[0] + 6, 0]
        for column, own in CASES.items()
    ]
    return [
        ["Relatório de Cargas nas Fundações"],
        ["Nome", "Seção (cm)", *(f"{EBERICK_CASES[code]} (tf)" for code in codes), "Carga máxima (tf)", None],
        [None] * (2 + len(codes)) + ["Positiva", "Negativa"],
        *rows,
        ["TOTAL", None, 132, 88, 40, 0, 0, 0, 0],
    ]


def eberick_drawing():
    maxima = [("Mx Máximo", "kgf.m"), ("My Máximo", "kgf.m"), ("Fx Máximo", "tf"), ("Fy Máximo", "tf")]
    first = ["Nome", "Seção\n(cm)", "X\n(cm)", "Y\n(cm)", "Carga Máx.\n(tf)", "Carga Mín.\n(tf)"]
    return [
        [*first, *(cell for name, unit in maxima for cell in (f"{name} ({unit})", None))],
        [None] * 6 + ["Positivo", "Negativo"] * 4,
        *(
            [column, "20x50", 100 * x_m, 100 * y_m - 200, 70 + x_m, 40.5, 500, -2000, 3000, -1000, 1.5, -0.5, 0, -2]
            for column, (x_m, y_m) in PLACES_M.items()
        ),
    ]


def cypecad(angles_deg=(0, 0, 0, 0), *, geometry=True, winds=True):
    """In kN and each column's own axes, at right angles to the building's; Mx goes with Qx."""
    names = {"G1": "Peso propio", "G2": "Cargas muertas", "Q": "Sobrecarga de uso"}
    names |= {code: f"Viento {way[::-1]} exc.+" for code, (way, _) in WINDS.items() if winds}
    rows = [["Esfuerzos y armados de pilares, pantallas y muros"]]
    if geometry:
        rows += [["2.- DATOS GEOMÉTRICOS"], ["Referencia", "Coord(P.Fijo)", "GI- GF", "Vinculación exterior", "Ang."]]
        rows += [
            [column, "( 0.00, 0.00)", "0-3", "Con vinculación exterior", f"{angle:.1f}"]
            for column, angle in zip(CASES, angles_deg, strict=True)
        ]
    rows += [
        ["4.- ARRANQUES DE PILARES, PANTALLAS Y MUROS POR HIPÓTESIS"],
        ["Los esfuerzos están referidos a ejes locales del pilar."],
        ["Soporte", "Hipótesis", "Esfuerzos en arranques"],
        [None, None, "N (kN)", "Mx (kN·m)", "My (kN·m)", "Qx (kN)", "Qy (kN)", "T (kN·m)"],
    ]
    for (column, own), angle in zip(CASES.items(), angles_deg, strict=True):
        for code, name in names.items():
            n, mx, my, hx, hy = (value * TF for value in own[code])
            for _ in range(angle // 90):
                mx, my, hx, hy = my, -mx, hy, -hx
            rows.append([column if code == "G1" else None, name, n, my, -mx, hx, hy, 0.0])
    return [
        *rows,
        ["5.- PÉSIMOS DE PILARES"],
        ["Pilar", "N (kN)", "Mxx (kN·m)", "Myy (kN·m)"],
        ["P1", 9, 9, 9, 9, 9, 9],
    ]


def text(rows, separator="\t", mark=","):
    def shown(cell):
        if isinstance(cell, int | float):
            return f"{cell + 0.0:.8f}".rstrip("0").ljust(len(f"{cell + 0.0:.2f}"), "0").replace(".", mark)
        return f'"{cell}"' if cell and separator.strip(" ") and (separator in cell or "\n" in cell) else cell or ""

    return "".join(separator.join(map(shown, row)) + "\r\n" for row in rows)


def workbook(rows, merged=()):
    return workbooks.workbook({"Sheet": rows}, merged)


def project(keys=""):
    return PROJECT.replace("[soil]", f"{keys}\n[soil]")


def site_with(folder, table, keys=""):
    return site_of(folder, model=MODEL, loads=table, project=project(keys))


def refused(folder, table, keys=""):
    with pytest.raises(InputError) as error:
        site_with(folder, table, keys)
    return error.value.problems


def read(folder, content, **keys):
    (path := folder / "loads").write_bytes(content.encode() if isinstance(content, str) else content)
    table = read_load_table(path, found := Findings(), Loads(basis="characteristic", **keys))
    return table, found


def values(loads):
    """Whatever their names and order."""
    return {(*(round(getattr(load, each), 4) for each in FIELDS), load.weight_factor, load.wind) for load in loads}


def same_loads(site, other):
    return [(each.name, values(each.loads), values(each.design_loads)) for each in site.columns] == [
        (each.name, values(each.loads), values(each.design_loads)) for each in other.columns
    ]
