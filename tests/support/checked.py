"""One small project that is designed once and then edited: a double strap, a strap, and caps on one to three piles."""

from dataclasses import dataclass
from functools import cache
from pathlib import Path

from bim_fundacoes import design, read_site
from bim_fundacoes.chain.judge import judge
from bim_fundacoes.model.design import Design
from bim_fundacoes.read.drawn.drawn import read_drawn
from bim_fundacoes.write.ifc.foundation import write_ifc
from tests.support.edited import Edited
from tests.support.project import Prism, model_text, rectangle, write_project

PROJECT = """\
model = "model.ifc"
[loads]
file = "loads.csv"
basis = "characteristic"
[soil]
spt = "spt.csv"
ground_level_m = 0
[lot]
boundary = [[0, 0], [7, 0], [7, 26], [0, 26]]
[piles]
min_divisa_m = 0.6
spacing_factor = 2.5
[[piles.given]]
type = "cfa"
diameter_m = 0.4
length_m = 15.0
allowable_kn = 600
"""
COLUMNS = {
    "P1": (0.1, 2, 700),
    "P2": (6.9, 2, 700),
    "P3": (0.1, 12, 300, 0, 0.2, 1.0),
    "P4": (4, 12, 950),
    "P5": (4, 17, 1500),
}


@dataclass(frozen=True)
class Job:
    folder: Path
    design: Design

    def edited(self, *, bars=True):
        return Edited(self.folder / ("foundation.ifc" if bars else "bare.ifc"))

    def drawn(self, edited):
        return read_drawn(self.folder, edited.saved(self.folder / "edited.ifc"))

    def verdict(self, edited):
        verdict = judge(self.drawn(edited))
        assert all(each.text("en") != each.text("pt") for each in (*verdict.not_checked, *verdict.warnings))
        return verdict


def designed(folder, columns, project=PROJECT, **model):
    """`columns` are (x, y, N) by name, and then Hx and the sides of the section."""
    full = {name: (*each, *(0, 0.2, 0.5)[len(each) - 3 :]) for name, each in columns.items()}
    prisms = [Prism(name, rectangle(x, y, *sides)) for name, (x, y, _, _, *sides) in full.items()]
    loads = "column,n_kn,hx_kn\n" + "".join(f"{name},{each[2]},{each[3]}\n" for name, each in full.items())
    write_project(folder, model=model_text(prisms, **model), loads=loads, project=project)
    made = design(read_site(folder))
    write_ifc(made, folder / "foundation.ifc")
    bare = Edited(folder / "foundation.ifc")
    bare.delete(*bare.file.by_type("IfcReinforcingBar")).saved(folder / "bare.ifc")
    return Job(folder, made)


@cache
def small_job(base):
    """`base` is pytest's base folder."""
    (base / "checked").mkdir()
    return designed(base / "checked", COLUMNS)


def failed(verdict):
    return {(check.element, check.code) for check in verdict.failures}


def said(messages, code):
    """The elements that have this message."""
    return {each.element for each in messages if each.code == code}
