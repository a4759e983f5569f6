"""The bodies of the concrete elements and their bars, each in its element's own frame, where coordinates are small."""

import math
from collections.abc import Iterable, Sequence

import numpy as np
from ifcopenshell import entity_instance as Entity
from shapely import LinearRing

from bim_fundacoes.model.bar import Bar
from bim_fundacoes.model.design import Beam, Element, Footing, Pile
from bim_fundacoes.model.plane import Array, Frame
from bim_fundacoes.model.settings import Settings
from bim_fundacoes.write.footing_body import is_sloped, rectangles_m
from bim_fundacoes.write.ifc.document import Document
from bim_fundacoes.write.pile_body import is_raked, is_square, lean, stretches, wall_m

# Name, colour and transparency: bars show through the concrete.
_CONCRETE = ("Concreto de fundação", (0.72, 0.72, 0.70), 0.3)
_STEEL = ("Aço de armadura", (0.65, 0.22, 0.12), 0.0)
_STEEL_PILE = ("Aço de estaca", (0.35, 0.40, 0.48), 0.0)
_RING_STEP_DEG = 15.0  # chords 0.3 % shorter than the circle


class Solids:
    """Each distinct bar is one swept disk; its copies are mapped items, which equal elements share."""

    def __init__(self, document: Document) -> None:
        self._document = document
        self._maps: dict[object, Entity] = {}
        self._copies: dict[Bar, list[Entity]] = {}
        self._axes: dict[float, list[Entity]] = {}

    def concrete(self, element: Element, settings: Settings) -> Entity | None:
        """Solids that hang from the top of the element. A beam that lies wholly within caps has none."""
        if isinstance(element, Pile):
            kind, solids = "Clipping" if is_raked(element) else "SweptSolid", self._shaft(element, settings)
        elif isinstance(element, Footing) and is_sloped(element):
            kind, solids = "Brep", [self._sloped(element)]
        else:
            outlines = element.parts_m if isinstance(element, Beam) else (element.outline_m,)
            profiles = [self._profile(element.frame.inward(part)) for part in outlines]
            kind, solids = "SweptSolid", [self._extrusion(profile, 0.0, element.height_m) for profile in profiles]
        for solid in solids:
            self._paint(solid, *(_STEEL_PILE if isinstance(element, Pile) and element.type == "steel" else _CONCRETE))
        return self._shape(kind, solids) if solids else None

    def bars(self, bar: Bar) -> Entity:
        """Every copy of one mark."""
        if (copies := self._copies.get(bar)) is None:
            source = self._map(bar)
            copies = [self._document.shared("IfcMappedItem", source, self._move(place)) for place in bar.places]
            self._copies[bar] = copies
        return self._shape("MappedRepresentation", copies)

    def _shaft(self, pile: Pile, settings: Settings) -> list[Entity]:
        """Along its own z. A raked pile is made too long and trimmed level at the cut-off, as on site."""
        document, wall = self._document, wall_m(pile, settings)
        spare_m = pile.diameter_m * math.tan(pile.rake_rad)
        solids = [
            self._extrusion(self._section(pile, each.width_m, wall), each.from_m or -spare_m, each.to_m)
            for each in stretches(pile)
        ]
        if not is_raked(pile):
            return solids
        x, up = map(document.direction, lean(pile)[::2])  # the world's axes, seen from the pile
        level = document.add("IfcPlane", document.add("IfcAxis2Placement3D", document.point((0, 0, 0)), up, x))
        above = document.add("IfcHalfSpaceSolid", level, False)
        return [document.add("IfcBooleanClippingResult", "DIFFERENCE", solid, above) for solid in solids]

    def _sloped(self, footing: Footing) -> Entity:
        """A slab under a frustum, as ten plane faces that turn counter-clockwise seen from outside."""
        add, (base_m, plateau_m) = self._document.add, rectangles_m(footing)
        rings = ((base_m, -footing.height_m), (base_m, footing.edge_height_m - footing.height_m), (plateau_m, 0.0))
        foot, edge, top = ([self._document.point(np.append(at, z_m)) for at in ring_m] for ring_m, z_m in rings)
        sides = [[a[k - 1], a[k], b[k], b[k - 1]] for a, b in ((foot, edge), (edge, top)) for k in range(4)]
        bounds = (add("IfcFaceOuterBound", add("IfcPolyLoop", loop), True) for loop in (foot[::-1], *sides, top))
        return add("IfcFacetedBrep", add("IfcClosedShell", [add("IfcFace", [bound]) for bound in bounds]))

    def _extrusion(self, profile: Entity, from_m: float, to_m: float) -> Entity:
        document = self._document
        bottom = document.shared("IfcAxis2Placement3D", document.point((0, 0, -to_m)))
        up, depth = document.direction((0, 0, 1)), document.length(to_m - from_m)
        return document.add("IfcExtrudedAreaSolid", profile, bottom, up, depth)

    def _section(self, pile: Pile, width_m: float, hollow_wall_m: float | None) -> Entity:
        document = self._document
        if not is_square(pile):
            centre = document.shared("IfcAxis2Placement2D", document.point((0, 0)))
            circle = ("AREA", None, centre, document.length(width_m / 2))
            if hollow_wall_m:
                return document.shared("IfcCircleHollowProfileDef", *circle, document.length(hollow_wall_m))
            return document.shared("IfcCircleProfileDef", *circle)
        along = document.direction((math.cos(pile.angle_rad), math.sin(pile.angle_rad)))
        centre, side = document.shared("IfcAxis2Placement2D", document.point((0, 0)), along), document.length(width_m)
        return document.shared("IfcRectangleProfileDef", "AREA", None, centre, side, side)

    def _profile(self, points_m: Array) -> Entity:
        ring = points_m if LinearRing(points_m).is_ccw else points_m[::-1]
        return self._document.add("IfcArbitraryClosedProfileDef", "AREA", None, self._polyline([*ring, ring[0]]))

    def _polyline(self, points_m: Iterable[Iterable[float]]) -> Entity:
        return self._document.add("IfcPolyline", [self._document.point(point) for point in points_m])

    def _map(self, bar: Bar) -> Entity:
        document, key = self._document, (bar.points_m, bar.bend_radius_m, bar.diameter_mm)
        if key not in self._maps:
            solid = self._swept_disk(bar)
            self._paint(solid, *_STEEL)
            body = self._body("AdvancedSweptSolid", [solid])
            self._maps[key] = document.add("IfcRepresentationMap", document.origin, body)
        return self._maps[key]

    def _swept_disk(self, bar: Bar) -> Entity:
        """True arcs mesh ten times faster than chords, but readers of IFC2X3 disagree on a composite curve's ends."""
        document = self._document
        radius = document.length(bar.diameter_mm / 2000)
        if document.is_2x3:  # the parameters are required, and a polyline's runs from 0 to its number of segments
            line_m = (bar.centre_line_m(_RING_STEP_DEG) if bar.ring else bar.centre_line_m()).tolist()
            return document.add("IfcSweptDiskSolid", self._polyline(line_m), radius, None, 0.0, len(line_m) - 1.0)
        points_m, pieces = bar.lines_and_arcs_m()
        points = document.add("IfcCartesianPointList3D", [list(map(document.length, row)) for row in points_m.tolist()])
        segments = [
            document.shared("IfcArcIndex" if len(piece) == 3 else "IfcLineIndex", tuple(index + 1 for index in piece))
            for piece in pieces
        ]
        return document.add("IfcSweptDiskSolid", document.add("IfcIndexedPolyCurve", points, segments), radius)

    def _move(self, place: Frame) -> Entity:
        """All three axes are given: one left out has a default that can mirror the bar."""
        document, cos, sin = self._document, math.cos(place.angle_rad), math.sin(place.angle_rad)
        if place.angle_rad not in self._axes:
            self._axes[place.angle_rad] = [*map(document.direction, ((cos, sin, 0), (-sin, cos, 0), (0, 0, 1)))]
        x, y, z = self._axes[place.angle_rad]
        origin = document.point((place.x_m, place.y_m, place.z_m))
        return document.shared("IfcCartesianTransformationOperator3D", x, y, origin, 1.0, z)

    def _body(self, kind: str, items: Sequence[Entity]) -> Entity:
        return self._document.add("IfcShapeRepresentation", self._document.body_context, "Body", kind, items)

    def _shape(self, kind: str, items: Sequence[Entity]) -> Entity:
        return self._document.add("IfcProductDefinitionShape", None, None, [self._body(kind, items)])

    def _paint(self, solid: Entity, name: str, colour: tuple[float, float, float], transparency: float) -> None:
        shared = self._document.shared
        rgb = shared("IfcColourRgb", None, *colour)
        rendering = shared("IfcSurfaceStyleRendering", rgb, transparency, *[None] * 6, "NOTDEFINED")
        style = shared("IfcSurfaceStyle", name, "BOTH", (rendering,))
        if self._document.is_2x3:
            style = shared("IfcPresentationStyleAssignment", (style,))
        self._document.add("IfcStyledItem", solid, [style])
