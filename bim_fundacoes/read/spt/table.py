"""Files of SPT logs, in any of their layouts, to one log for each borehole."""

import re
from collections.abc import Sequence
from pathlib import Path

from bim_fundacoes.model.messages import InputError, message
from bim_fundacoes.read.findings import Findings, quoted, refusal
from bim_fundacoes.read.limits import HEADER_ROWS
from bim_fundacoes.read.names import name_key
from bim_fundacoes.read.sheets import Sheet, read_sheets
from bim_fundacoes.read.spt.ags import is_ags, read_ags
from bim_fundacoes.read.spt.draft import Draft, Drafts
from bim_fundacoes.read.spt.facts import Log, log_of
from bim_fundacoes.read.spt.header import headers_in
from bim_fundacoes.read.spt.headings import COUNTS, KEYS, field_of, split_name
from bim_fundacoes.read.spt.pages import Pages
from bim_fundacoes.read.spt.readings import readings_of
from bim_fundacoes.read.table import note_unread

__all__ = ["Log", "has_logs", "read_logs"]

_NEEDED = {"depth_m": KEYS, "n_spt": COUNTS, "soil": ("soil",)}


def read_logs(paths: Path | Sequence[Path], found: Findings) -> tuple[Log, ...] | None:
    """The logs in the order of the files; None if any is at fault."""
    before, said = len(found.problems), len(found.warnings)
    drafts = Drafts()
    for path in [paths] if isinstance(paths, Path) else paths:
        with found.carrying_on():
            _read_file(path, drafts, found)
    logs = []
    for draft in drafts.values() if len(found.problems) == before else ():
        with found.carrying_on():
            _check_kind(draft, found)
            logs.append(log_of(draft, readings_of(draft, found), found))
    found.warnings[said:] = dict.fromkeys(found.warnings[said:])
    return tuple(logs) if len(found.problems) == before else None


def has_logs(sheets: Sequence[Sheet]) -> bool:
    """Whether a file is meant as SPT logs, sound or not."""
    return any(
        is_ags(sheet) or any(header.kind in ("tests", "core") for header in headers_in(sheet.rows[:HEADER_ROWS]))
        for sheet in sheets
    )


def _read_file(path: Path, drafts: Drafts, found: Findings) -> None:
    sheets = read_sheets(path, found, headings_in=_headings_in)
    unread, rows = [], _rows_in(drafts)
    before = len(found.problems)
    for sheet in sheets:
        if is_ags(sheet):
            read_ags(sheet, drafts, found)
        elif headers := list(headers_in(sheet.rows)):
            Pages(sheet, drafts, found).read(headers)
        elif len(sheets) > 1 and split_name(sheet.name or "")[0] and len(_missing(sheet)[0]) < len(_NEEDED):
            raise _no_header([sheet])  # a borehole must not be left out for a misspelt heading
        else:
            unread.append(sheet)
    if len(unread) == len(sheets):
        raise _no_header(sheets)
    if _rows_in(drafts) == rows and len(found.problems) == before:
        raise refusal("table_no_rows", file=path.name)
    note_unread(unread, found)


def _rows_in(drafts: Drafts) -> int:
    return sum(len(draft.rows) + len(draft.layers) + sum(map(len, draft.facts.values())) for draft in drafts.values())


def _headings_in(cells: Sequence[str]) -> int:
    fields = {field_of(cell) for cell in cells} - {None}
    return len(fields) if len(cells) > 1 and fields & {*KEYS} else 0


def _missing(sheet: Sheet) -> tuple[list[str], int]:
    """The fields that the row most like a header lacks, and its index."""
    lacking = [
        [
            name
            for name, fields in _NEEDED.items()
            if not any(field_of(cell) in fields for cell in line.cells if cell[:1].isalpha())
        ]
        for line in sheet.rows[:HEADER_ROWS]
    ]
    least = min(lacking, key=len)
    return least, lacking.index(least)


def _no_header(sheets: Sequence[Sheet]) -> InputError:
    sheet = min(sheets, key=lambda each: len(_missing(each)[0]))
    missing, index = _missing(sheet)
    line = sheet.rows[index]
    seen, names = quoted((sheet.separator or " | ").join(line.typed)), ", ".join(missing or _NEEDED)
    return refusal("table_heading_missing", file=sheet.title, missing=names, line=line.number, seen=seen)


def _check_kind(draft: Draft, found: Findings) -> None:
    """SR is a rotary borehole, whose numbers are percentages; SM is one that goes on into rock."""
    if draft.rows and re.match(r"sr\d", name_key(draft.name)):
        raise refusal("spt_rock_core", at=draft.rows[0].at, value=quoted(draft.name))
    if re.match(r"sm\d", name_key(draft.name)):
        found.warnings.append(message("spt_mixed_borehole", borehole=draft.name))
    if any(row.counted for row in draft.rows) and not draft.layers and not any(row.soil for row in draft.rows):
        raise refusal("spt_no_descriptions", file=draft.file, borehole=draft.name)
