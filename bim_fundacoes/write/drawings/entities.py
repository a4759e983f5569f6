"""The plain entities of one DXF layout, kept as the text that the file will hold.

A large job has tens of thousands of lines and texts. As ezdxf objects they take three times as long as all the rest
of the drawing, so ezdxf makes the document and these few kinds are spelt out here, by the DXF reference.
"""

from collections.abc import Iterable, Sequence

from ezdxf.entities.dxfgfx import DXFGraphic
from ezdxf.lldxf.tagwriter import AbstractTagWriter

from bim_fundacoes.model.plane import XY


class PlainEntities(DXFGraphic):
    """Add it to a layout before adding anything to it. `dashes` scales their line types."""

    def __init__(self, dashes: float = 1.0) -> None:
        super().__init__()
        self._dashes = "" if dashes == 1 else f" 48\n{dashes}\n"
        self._texts: list[str] = []

    def export_dxf(self, tagwriter: AbstractTagWriter) -> None:
        tagwriter.write_str("".join(self._texts))

    def line(self, layer: str, start: XY, end: XY) -> None:
        self._add("LINE", layer, f"AcDbLine\n{_point(start)} 11\n{end[0]}\n 21\n{end[1]}\n 31\n0.0\n")

    def polyline(self, layer: str, points: Sequence[XY], *, closed: bool) -> None:
        self._add("LWPOLYLINE", layer, f"AcDbPolyline\n 90\n{len(points)}\n 70\n{closed:d}\n{_vertices(points)}")

    def circle(self, layer: str, centre: XY, radius: float) -> None:
        self._add("CIRCLE", layer, f"AcDbCircle\n{_point(centre)} 40\n{radius}\n")

    def text(
        self, layer: str, content: str, at: XY, *, height: float, angle_deg: float, style: str, align: int
    ) -> None:
        """One line, with `at` at half its height; `align` is 0, 1 or 2 for left, centre or right."""
        self._add(
            "TEXT",
            layer,
            f"AcDbText\n{_point(at)} 40\n{height}\n  1\n{content}\n 50\n{angle_deg}\n  7\n{style}\n 72\n{align}\n"
            f" 11\n{at[0]}\n 21\n{at[1]}\n 31\n0.0\n100\nAcDbText\n 73\n2\n",
        )

    def fill(self, layer: str, outlines: Sequence[Sequence[XY]], *, round_sides: bool = False) -> None:
        """A solid hatch. With `round_sides` each side is half a circle."""
        bulge = " 42\n1.0\n" * round_sides
        loops = "".join(
            f" 92\n3\n 72\n{round_sides:d}\n 73\n1\n 93\n{len(points)}\n{_vertices(points, bulge)} 97\n0\n"
            for points in outlines
        )
        self._add(
            "HATCH",
            layer,
            f"AcDbHatch\n{_point((0.0, 0.0))}210\n0.0\n220\n0.0\n230\n1.0\n  2\nSOLID\n 70\n1\n 71\n0\n"
            f" 91\n{len(outlines)}\n{loops} 75\n1\n 76\n1\n 98\n0\n",
        )

    def _add(self, kind: str, layer: str, subclass: str) -> None:
        assert self.doc
        handle, owner = self.doc.entitydb.next_handle(), self.dxf.owner
        common = f"  5\n{handle}\n330\n{owner}\n100\nAcDbEntity\n  8\n{layer}\n{self._dashes}"
        self._texts.append(f"  0\n{kind}\n{common}100\n{subclass}")


def _point(point: XY) -> str:
    return f" 10\n{point[0]}\n 20\n{point[1]}\n 30\n0.0\n"


def _vertices(points: Iterable[XY], after_each: str = "") -> str:
    return "".join(f" 10\n{x}\n 20\n{y}\n{after_each}" for x, y in points)
