"""Draws an IFC file to a PNG, to look at what was written. Needs matplotlib, which the `dev` extra installs.

By default it draws every element but the bars and the slabs. With --bars it draws only the elements named there, cut
open to show their bars.
"""

import argparse
import math
from collections.abc import Iterator
from pathlib import Path
from typing import NamedTuple

import ifcopenshell
import ifcopenshell.geom
import numpy as np
from ifcopenshell import entity_instance as Entity
from matplotlib.image import imsave

_COLOURS = {"IfcPile": (0.55, 0.68, 0.85), "IfcFooting": (0.80, 0.80, 0.76), "IfcReinforcingBar": (0.80, 0.30, 0.15)}
_BEAM, _OTHER = (0.55, 0.78, 0.55), (0.93, 0.80, 0.50)
_HIDDEN = ("IfcReinforcingBar", "IfcSlab", "IfcOpeningElement")
_LIGHT = np.array([-0.35, 0.65, 0.68])
_MARGIN = 20


class Body(NamedTuple):
    """`triangles` has one row of three corners for each face."""

    triangles: np.ndarray
    colour: tuple[float, float, float]
    cut_open: bool


def bodies(file: ifcopenshell.file, names: list[str]) -> Iterator[Body]:
    """The elements called `names` with their bars; with no names, the whole model."""
    elements = [element for element in file.by_type("IfcElement") if element.Representation]
    if not names:
        yield from (_body(element, False) for element in elements if not any(map(element.is_a, _HIDDEN)))
    for element in (element for element in elements if element.Name in names):
        bars = [bar for relation in element.ReferencedBy for bar in relation.RelatedObjects]
        yield _body(element, bool(bars))
        yield from (_body(bar, False) for bar in bars)


def _body(element: Entity, cut_open: bool) -> Body:
    settings = ifcopenshell.geom.settings()
    settings.set("use-world-coords", True)
    settings.set("mesher-linear-deflection", 0.005)
    shape = ifcopenshell.geom.create_shape(settings, element)
    triangles = np.reshape(shape.geometry.verts, (-1, 3))[np.reshape(shape.geometry.faces, (-1, 3))]
    is_beam = getattr(element, "PredefinedType", None) == "FOOTING_BEAM"
    return Body(triangles, _BEAM if is_beam else _COLOURS.get(element.is_a(), _OTHER), cut_open)


def picture(scene: list[Body], azimuth_deg: float, elevation_deg: float, size: int) -> np.ndarray:
    """A parallel view, as rows of RGB. The azimuth turns counter-clockwise from a view towards +y."""
    turn, tilt = math.radians(azimuth_deg), math.radians(elevation_deg)
    right = np.array([math.cos(turn), math.sin(turn), 0])
    eye = np.array([math.sin(turn) * math.cos(tilt), -math.cos(turn) * math.cos(tilt), math.sin(tilt)])
    views = [body.triangles @ np.array([right, np.cross(eye, right), eye]).T for body in scene]
    corners = np.concatenate(views).reshape(-1, 3)
    low, extent = corners.min(axis=0), np.ptp(corners, axis=0)[:2]
    scale = (size - 2 * _MARGIN - 1) / extent.max()
    width, height = (extent * scale).astype(int) + 2 * _MARGIN + 1
    image, depth, owner = np.ones((height, width, 3)), np.full((height, width), -np.inf), np.zeros((height, width))
    for number, (body, view) in enumerate(zip(scene, views, strict=True), 1):
        normals = np.cross(view[:, 1] - view[:, 0], view[:, 2] - view[:, 0])
        seen = (-normals[:, 2] if body.cut_open else normals[:, 2]) > 1e-12
        for triangle, normal in zip((view[seen] - low) * scale + _MARGIN, normals[seen], strict=True):
            pixels = _nearer_pixels(triangle, normal, depth)
            image[pixels] = np.multiply(body.colour, 0.55 + 0.45 * abs(normal @ _LIGHT) / np.linalg.norm(normal))
            owner[pixels] = number
    image[(owner != np.roll(owner, 1, axis=0)) | (owner != np.roll(owner, 1, axis=1))] *= 0.55
    return image[::-1].clip(0, 1)


def _nearer_pixels(triangle: np.ndarray, normal: np.ndarray, depth: np.ndarray) -> tuple[np.ndarray, np.ndarray]:
    """The rows and columns where the triangle is nearer than `depth`, which is brought up to date."""
    (x0, y0), (x1, y1) = np.ceil(triangle.min(axis=0)[:2]).astype(int), triangle.max(axis=0)[:2].astype(int) + 1
    xs, ys = np.arange(x0, x1)[None, :], np.arange(y0, y1)[:, None]
    z = triangle[0, 2] - (normal[0] * (xs - triangle[0, 0]) + normal[1] * (ys - triangle[0, 1])) / normal[2]
    nearer = z > depth[y0:y1, x0:x1]
    for a, b in zip(triangle, triangle[[1, 2, 0]], strict=True):
        nearer &= ((b[0] - a[0]) * (ys - a[1]) - (b[1] - a[1]) * (xs - a[0])) * np.sign(normal[2]) >= 0
    rows, columns = np.nonzero(nearer)
    depth[rows + y0, columns + x0] = z[nearer]
    return rows + y0, columns + x0


def main(arguments: list[str] | None = None) -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("ifc", type=Path)
    parser.add_argument("png", type=Path)
    parser.add_argument("--bars", nargs="+", default=[], metavar="NAME", help="elements to open, such as B12 VE12")
    parser.add_argument("--azimuth", type=float, default=30, help="degrees; 0 looks towards +y")
    parser.add_argument("--elevation", type=float, default=35, help="degrees; 90 is a plan")
    parser.add_argument("--size", type=int, default=1600, help="pixels on the longer side")
    asked = parser.parse_args(arguments)
    try:
        file = ifcopenshell.open(asked.ifc)
    except (OSError, ifcopenshell.Error) as error:
        parser.error(f"cannot read {asked.ifc}: {error}")
    if unknown := set(asked.bars) - {element.Name for element in file.by_type("IfcElement")}:
        parser.error(f"{asked.ifc} has no element called {', '.join(sorted(unknown))}")
    scene = list(bodies(file, asked.bars))
    if not scene:
        parser.error(f"{asked.ifc} has nothing to draw")
    imsave(asked.png, picture(scene, asked.azimuth, asked.elevation, asked.size))


if __name__ == "__main__":
    main()
