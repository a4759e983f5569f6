"""Damage that ifcopenshell's geometry does not survive: it ends the process, and raises nothing."""

from ifcopenshell import entity_instance as Entity

# Not looked into: they are most of a model, and ifcopenshell raises on their faults.
_LEAVES = ("IfcCartesianPoint", "IfcDirection", "IfcIndexedPolygonalFace", "IfcClosedShell", "IfcOpenShell")


class Soundness:
    """Looks once at each entity, however many shapes share it."""

    def __init__(self) -> None:
        self._known: dict[int, bool] = {}

    def holds(self, value: object) -> bool:
        """False if anything that an attribute leads to is a polyline of no points, or leads back to itself."""
        if isinstance(value, tuple):
            return not (value and isinstance(value[0], Entity)) or all(map(self.holds, value))
        if not isinstance(value, Entity) or not (number := value.id()):
            return True
        if number not in self._known:
            self._known[number] = False  # while it is being looked at, so that a circle ends here
            if (kind := value.is_a()) != "IfcPolyline" or value.Points:
                self._known[number] = kind.startswith(_LEAVES) or all(map(self.holds, value))
        return self._known[number]
