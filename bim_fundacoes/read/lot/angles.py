"""Directions as deeds write them: azimuths (azimutes) and quadrant bearings (rumos)."""

import re

_MINUTES = r"['’′´`‘]"
SEXAGESIMAL = (
    r"(?P<d>\d{1,3}(?:[.,]\d+)?) ?[°º˚]"
    rf"(?: ?(?P<m>\d{{1,2}}(?:[.,]\d+)?) ?{_MINUTES}(?: ?(?P<s>\d{{1,2}}(?:[.,]\d+)?) ?(?:[\"”″“]|{_MINUTES}{{2}}))?)?"
)
"""With every sign written, as it must be in running text."""

_IN_A_CELL = re.compile(
    r"(?P<before>[NS]?[EWOL]?) ?(?P<d>\d{1,3}(?:[.,]\d+)?)(?P<sign> ?[°º˚D])?"
    rf"(?:(?:(?<=[°º˚D]) ?|[ :-])(?P<m>\d{{1,2}}(?:[.,]\d+)?)(?: ?{_MINUTES})?"
    rf"(?:(?:(?<={_MINUTES}) ?|[ :-])(?P<s>\d{{1,2}}(?:[.,]\d+)?)(?: ?(?:[\"”″“]|{_MINUTES}{{2}}))?)?)?"
    r" ?\(?(?P<after>[NS]?[EWOL]?)\)?"
)
_QUADRANTS = {"NE": (0, 1), "SE": (180, -1), "SW": (180, 1), "NW": (360, -1)}
_WINDS = str.maketrans("OL", "WE")  # oeste, leste


def azimuth_deg(parts: re.Match[str], quadrant: str = "") -> float | None:
    """Clockwise from north, from the groups d, m and s; None if they make no direction."""
    written = [parts[name].replace(",", ".") for name in "dms" if parts[name]]
    values = [float(each) for each in written]
    if any("." in each for each in written[:-1]) or any(each >= 60 for each in values[1:]):
        return None
    angle_deg = sum(value / 60.0**place for place, value in enumerate(values))
    if not quadrant:
        return angle_deg if angle_deg <= 360 else None
    if angle_deg > 90 or not (rule := _QUADRANTS.get(quadrant.translate(_WINDS))):
        return None
    return rule[0] + rule[1] * angle_deg


def cell_azimuth_deg(cell: str, *, bearing: bool, decimal: bool) -> float | None:
    """A `bearing` needs its quadrant. A bare 123.4530 may be 123°45'30", so it needs a heading that says `decimal`."""
    if not (parts := _IN_A_CELL.fullmatch(cell.upper())):
        return None
    quadrant = parts["before"] + parts["after"]
    bare = not (parts["sign"] or decimal or float(parts["d"].replace(",", ".")).is_integer())
    return None if bare or (bearing and not quadrant) else azimuth_deg(parts, quadrant)
