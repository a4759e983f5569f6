"""AGS4 (AGS, Electronic Transfer of Geotechnical and Geoenvironmental Data, dictionary 4.1.1): its SPT logs."""

from collections import defaultdict
from collections.abc import Sequence
from dataclasses import dataclass

from bim_fundacoes.model.messages import Message, message
from bim_fundacoes.read.cells import Sheet
from bim_fundacoes.read.findings import Findings, listed, quoted, refusal
from bim_fundacoes.read.names import name_key
from bim_fundacoes.read.numbers import small_number
from bim_fundacoes.read.spt.draft import Drafts, LayerRow, LogRow, Said

_FACTS = {
    "LOCA": {"LOCA_NATE": "east", "LOCA_NATN": "north", "LOCA_GL": "level", "LOCA_TERM": "end"},
    "WSTG": {"WSTG_DPTH": "water_depth_m"},
    "WSTD": {"WSTD_POST": "water_depth_m"},
}
_MAIN = range(3, 7)  # of the six increments of 75 mm, the first two only seat the sampler
_UNITS = {
    **dict.fromkeys(("ISPT_TOP", "GEOL_TOP", "GEOL_BASE", "WSTG_DPTH", "WSTD_POST"), "m"),
    **dict.fromkeys(("LOCA_NATE", "LOCA_NATN", "LOCA_GL", "LOCA_LOCZ"), "m"),
    **dict.fromkeys(("ISPT_NPEN", *(f"ISPT_PEN{step}" for step in _MAIN)), "mm"),
}
_SEATING_MM, _MAIN_MM = 150, 300


@dataclass(frozen=True)
class _Record:
    at: Message
    line: int
    cells: defaultdict[str, str]

    def number(self, heading: str) -> float | None:
        cell = self.cells[heading]
        if cell and ((value := small_number(cell)) is None or value < 0):
            raise refusal("number_bad", at=self.at, value=quoted(cell), heading=heading)
        return value if cell else None

    def main(self, prefix: str) -> float | None:
        """The sum over the increments of the main drive."""
        values = [value for step in _MAIN if (value := self.number(f"{prefix}{step}")) is not None]
        return sum(values) if values else None


def is_ags(sheet: Sheet) -> bool:
    """Whether it starts as a file of AGS 4, or of AGS 3, does."""
    starts = [line.cells[0] for line in sheet.rows[:20]]
    return {"GROUP", "HEADING"} <= set(starts) or "**PROJ" in starts


def read_ags(sheet: Sheet, drafts: Drafts, found: Findings) -> None:
    """Adds the locations that have SPT tests to the drafts."""
    groups, file = _groups(sheet), sheet.file
    if not groups["ISPT"]:
        raise refusal("ags_no_tests", file=file)
    for record in groups["ISPT"]:
        row = LogRow(at=record.at, line=record.line, depth=record.cells["ISPT_TOP"], count=_count(record))
        drafts.of(record.cells["LOCA_ID"], file).rows.append(row)
    tested = {name_key(record.cells["LOCA_ID"]) for record in groups["ISPT"]}
    own = {
        name: [each for each in groups[name] if name_key(each.cells["LOCA_ID"]) in tested] for name in ("GEOL", *_FACTS)
    }
    for record in sorted(own["GEOL"], key=lambda each: each.number("GEOL_TOP") or 0.0):
        top, base, soil = (record.cells[f"GEOL_{part}"] for part in ("TOP", "BASE", "DESC"))
        drafts.of(record.cells["LOCA_ID"], file).layers.append(LayerRow(record.at, top, base, soil))
    for record in own["LOCA"]:
        record.cells["LOCA_GL"] = record.cells["LOCA_GL"] or record.cells["LOCA_LOCZ"]
    for group, fields in _FACTS.items():
        for record in own[group]:
            for heading in filter(record.cells.get, fields):
                said = Said(record.cells[heading], heading, record.at)
                drafts.of(record.cells["LOCA_ID"], file).facts[fields[heading]].append(said)
    _note(file, groups, own["LOCA"], found)


def _note(file: str, groups: dict[str, list[_Record]], tested: Sequence[_Record], found: Findings) -> None:
    lines = {record.line for record in tested}
    if untested := [record.cells["LOCA_ID"] for record in groups["LOCA"] if record.line not in lines]:
        found.warnings.append(message("ags_untested", file=file, names=listed(untested)))
    if local := [each.cells["LOCA_ID"] for each in tested if each.cells["LOCA_LOCX"] and not each.cells["LOCA_NATE"]]:
        found.warnings.append(message("ags_local_grid", file=file, names=listed(local)))
    if any("6484" not in record.cells["ISPT_METH"] for record in groups["ISPT"]):
        ratios = ", ".join(sorted({f"{each} %" for record in groups["ISPT"] if (each := record.cells["ISPT_ERAT"])}))
        found.warnings.append(message("ags_other_standard", file=file, ratios=ratios or "-"))


def _groups(sheet: Sheet) -> dict[str, list[_Record]]:
    groups: dict[str, list[_Record]] = defaultdict(list)
    group, headings = "", tuple[str, ...]()
    for line in sheet.rows:
        kind, at = line.cells[0], sheet.at(line.number)
        if kind.startswith("**"):
            raise refusal("ags_version_3", file=sheet.file)
        if kind == "GROUP":
            group, headings = line.cell(1), ()
        elif group not in ("ISPT", "GEOL", *_FACTS) or kind == "TYPE":
            continue
        elif kind == "HEADING":
            headings = line.cells
        elif kind not in ("UNIT", "DATA") or len(line.cells) > len(headings) or "LOCA_ID" not in headings:
            raise refusal("ags_bad_line", at=at, group=group)
        elif kind == "UNIT":
            for heading, unit in zip(headings, line.cells, strict=False):
                if unit and _UNITS.get(heading, unit) != unit:
                    raise refusal("ags_bad_unit", at=at, heading=heading, unit=quoted(unit), wanted=_UNITS[heading])
        elif line.cell(headings.index("LOCA_ID")):
            groups[group].append(_Record(at, line.number, defaultdict(str, zip(headings, line.cells, strict=False))))
        else:
            raise refusal("table_cell_blank", at=at, heading="LOCA_ID")
    return groups


def _count(record: _Record) -> str:
    """N as measured, never `ISPT_N60`; else the blows of the main drive over its length (project rule)."""
    written, blows, driven_mm = record.cells["ISPT_NVAL"], record.main("ISPT_INC"), record.main("ISPT_PEN")
    if written:
        whole = driven_mm in (None, _MAIN_MM) and all(record.cells[f"ISPT_INC{step}"] for step in _MAIN)
        if whole and blows is not None and small_number(written) not in (None, blows):
            increments = quoted(" ".join(record.cells[f"ISPT_INC{step}"] for step in range(1, 7)))
            raise refusal("spt_last_sum", at=record.at, increments=increments, total=int(blows), value=quoted(written))
        return written
    if (main := record.number("ISPT_MAIN")) is not None:
        blows = main
    total_mm = record.number("ISPT_NPEN")
    if driven_mm is None and total_mm is not None:
        driven_mm = max(0.0, total_mm - _SEATING_MM)
    if blows is not None and driven_mm:
        return f"{blows:g}/{driven_mm / 10:g}"
    seating = record.number("ISPT_SEAT")  # a drive that stopped before its main part
    return f"{seating:g}/{total_mm / 10:g}" if seating and total_mm and total_mm <= _SEATING_MM else ""
