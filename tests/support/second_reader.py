"""foundation.ifc meshed by web-ifc, against the sizes that follow from result.json alone."""

import json
import math
import shutil
import subprocess
from collections import defaultdict
from pathlib import Path

import ifcopenshell
import numpy as np
import pytest
from scipy.spatial.transform import Rotation

FOLDER = Path(__file__).parents[1] / "write" / "ifc" / "web_ifc"
NODE = shutil.which("node")
needs_web_ifc = pytest.mark.skipif(
    not NODE or not (FOLDER / "node_modules" / "web-ifc").is_dir(),
    reason="needs Node, and `npm install --no-package-lock` in tests/write/ifc/web_ifc",
)
WITHIN_M, WITHIN = 0.002, 0.01
_ROUNDING_M3 = 0.00051  # result.json gives litres
_BAR_SIDES = 11  # of the polygon that web-ifc inscribes in a circle by default
_ROUND = np.linspace(0, 2 * math.pi, 361)


def meshed(*folders):
    """For each folder of outputs, the solids by GlobalId. Whatever web-ifc complains of is an error."""
    files = [folder / "foundation.ifc" for folder in folders]
    done = subprocess.run([NODE, FOLDER / "measure.js", *files], capture_output=True, encoding="utf-8", check=True)
    lines = done.stdout.splitlines()
    assert (done.stderr, [line for line in lines if not line.startswith("{")]) == ("", [])
    return list(map(json.loads, lines))


def disagreements(folder, solids):
    """Every element and every bar whose mesh is not what result.json says."""
    result = json.loads((folder / "result.json").read_bytes())
    bars = defaultdict(list)
    for bar in result["bars"]:
        bars[bar["element"]].append(bar)
    file = ifcopenshell.open(folder / "foundation.ifc")
    guids = {bar.Name: bar.GlobalId for bar in file.by_type("IfcReinforcingBar")}
    for kind in ("piles", "caps", "footings", "collars", "beams"):
        for element in result[kind]:
            origin, turn = _frame(element)
            yield from _concrete(kind, element, solids.get(element["guid"], []), origin, turn)
            for bar in bars[element["name"]]:
                name, shape = f"{element['name']} {bar['mark']}", result["bar_shapes"][bar["shape"]]
                yield from _bar(name, bar, shape, solids.get(guids[name], []), origin, turn)


def _frame(element):
    if "cutoff_m" in element:
        azimuth = element["azimuth_rad"]
        tilt = Rotation.from_rotvec(element["rake_rad"] * np.array([math.sin(azimuth), -math.cos(azimuth), 0]))
        return np.array([element["x_m"], element["y_m"], element["cutoff_m"]]), tilt
    if "start_m" in element:
        dx, dy = np.subtract(element["end_m"], element["start_m"])
        return np.array([*element["start_m"], element["top_m"]]), Rotation.from_euler("z", math.atan2(dy, dx))
    return np.array([element["x_m"], element["y_m"], element["top_m"]]), Rotation.from_euler("z", element["angle_rad"])


def _concrete(kind, element, solids, origin, turn):
    name, volume_m3 = element["name"], element["concrete_m3"]
    if not solids:
        yield from [f"{name} has no mesh"] if volume_m3 or kind != "beams" else []
        return
    if kind == "piles":
        points = _pile(element, turn) + origin
        volume_m3 = _pile_m3(element)
    else:
        levels_m = (element["top_m"], element["top_m"] - element["height_m"])
        points = np.array([(*at, z_m) for at in element["outline_m"] for z_m in levels_m])
    low, high = np.min([s["low_m"] for s in solids], axis=0), np.max([s["high_m"] for s in solids], axis=0)
    spare_m = np.array([low - points.min(axis=0), points.max(axis=0) - high])
    if kind == "beams":  # its body ends at the caps, which its outline runs into
        spare_m[:, :2] = np.minimum(spare_m[:, :2], 0)
    if not abs(spare_m).max() <= WITHIN_M:
        yield f"{name} is {abs(spare_m).max():.4f} m off"
    found_m3 = sum(solid["volume_m3"] for solid in solids)
    if volume_m3 is not None and not math.isclose(found_m3, volume_m3, rel_tol=WITHIN, abs_tol=_ROUNDING_M3):
        yield f"{name} has {found_m3:.4f} m3, not {volume_m3:.4f}"


def _pile(pile, turn):
    """Points round its level head, the top of its socket and its tip."""

    def section(width_m, depth_m):
        square = pile["shape"] in ("square", "profile")
        angles = pile["angle_rad"] + np.radians([45, 135, 225, 315]) if square else _ROUND
        reach_m = width_m / (math.sqrt(2) if square else 2)
        return turn.apply([(reach_m * math.cos(at), reach_m * math.sin(at), -depth_m) for at in angles])

    head, axis = section(pile["diameter_m"], 0), turn.apply((0, 0, 1))
    shoulder = section(pile["diameter_m"], pile["length_m"] - (pile["socket_m"] or 0))
    tip = section(pile["socket_diameter_m"] or pile["diameter_m"], pile["length_m"])
    return np.concatenate([head - np.outer(head[:, 2] / axis[2], axis), shoulder, tip])


def _pile_m3(pile):
    """None for a tube, whose wall is not in result.json."""
    if pile["shape"] == "tube":
        return None
    socket_m, fill = pile["socket_m"] or 0, 1 if pile["shape"] in ("square", "profile") else math.pi / 4
    shaft_m3 = fill * pile["diameter_m"] ** 2 * (pile["length_m"] - socket_m)
    return shaft_m3 + fill * (pile["socket_diameter_m"] or pile["diameter_m"]) ** 2 * socket_m


def _bar(name, bar, shape, solids, origin, turn):
    if len(solids) != len(shape["places"]):
        yield f"{name} has {len(solids)} meshes, not {len(shape['places'])}"
        return
    line, radius_m = _bent(np.array(shape["points_m"], dtype=float), shape["bend_radius_m"]), bar["diameter_mm"] / 2000
    length_m = np.linalg.norm(np.diff(line, axis=0), axis=1).sum() if shape["spiral"] else bar["length_m"]
    volume_m3, off_m = _BAR_SIDES / 2 * math.sin(math.tau / _BAR_SIDES) * radius_m**2 * length_m, 0.0
    for (*at, angle_rad), solid in zip(shape["places"], solids, strict=True):
        points = turn.apply(Rotation.from_euler("z", angle_rad).apply(line) + at) + origin
        steps = np.diff(points, axis=0)
        across_m = radius_m * np.sqrt((1 - steps**2 / (steps**2).sum(axis=1, keepdims=True)).clip(0))
        rims = np.concatenate([ends + side * across_m for ends in (points[:-1], points[1:]) for side in (-1, 1)])
        off_m = max(off_m, *abs(rims.min(axis=0) - solid["low_m"]), *abs(rims.max(axis=0) - solid["high_m"]))
    if not off_m <= WITHIN_M:
        yield f"{name} is {off_m:.4f} m off"
    worst = max((solid["volume_m3"] / volume_m3 for solid in solids), key=lambda share: abs(share - 1))
    if not abs(worst - 1) <= WITHIN:
        yield f"{name} has {worst:.3f} of its volume"


def _bent(corners, radius_m):
    """The centre line, with each corner rounded."""
    line = [corners[0]]
    for before, corner, after in zip(corners, corners[1:], corners[2:], strict=False):
        arriving, leaving = (step / np.linalg.norm(step) for step in (corner - before, after - corner))
        angle = math.acos(np.clip(arriving @ leaving, -1, 1))
        if angle < 1e-6 or not radius_m:
            line.append(corner)
            continue
        inward = (leaving - math.cos(angle) * arriving) / math.sin(angle)
        start, swept = corner - arriving * radius_m * math.tan(angle / 2), np.linspace(0, angle, 24)[:, None]
        line += list(start + radius_m * (np.sin(swept) * arriving + (1 - np.cos(swept)) * inward))
    line = np.array([*line, corners[-1]])
    return line[[True, *(np.linalg.norm(np.diff(line, axis=0), axis=1) > 1e-5)]]
