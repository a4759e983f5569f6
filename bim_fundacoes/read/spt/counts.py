"""The N of a row: from its three increments, against which the sums beside them are verified, or as it is written."""

import re

from bim_fundacoes.methods.soil.spt import blow_count, increments_of
from bim_fundacoes.read.cells import is_blank
from bim_fundacoes.read.findings import quoted, refusal
from bim_fundacoes.read.spt.draft import LogRow

_HARD_BLOWS = 30  # in one increment, after which a drive may stop
_HARD_N = 40  # project rule
_CAP = 50


def is_count(cell: str) -> bool:
    """Whether a cell can be read as blows."""
    try:
        blow_count(cell)
    except ValueError:
        return False
    return True


def count_of(row: LogRow) -> tuple[float, str]:
    """N, and the text that gave it. Raises InputError."""
    cells = list(row.increments)
    while cells and is_blank(cells[-1]):
        cells.pop()
    text = " ".join(cell or "-" for cell in cells) or row.count
    if "%" in text:
        raise refusal("spt_rock_core", at=row.at, value=quoted(text))
    if (pair := re.fullmatch(r"([1-9]\d?) ?/ ?(\d\d?)", text)) and _is_cut_short(*map(int, pair.groups())):
        raise refusal("spt_pair_unclear", at=row.at, value=quoted(text))
    try:
        if not cells:
            return blow_count(text), str(text)
        drive = _drive(cells)
    except ValueError:
        raise refusal("spt_bad_count", at=row.at, value=quoted(text)) from None
    n_spt = blow_count(" ".join(f"{blows:g}/{cm:g}" for blows, cm in drive))
    for code, cell, part in (("spt_last_sum", row.count, drive[1:] or drive), ("spt_first_sum", row.first, drive[:2])):
        if not is_blank(cell) and not _agrees(cell, part, drive):
            total = int(sum(blows for blows, _ in part))
            raise refusal(code, at=row.at, increments=quoted(text), total=total, value=quoted(cell))
    return n_spt, text


def _is_cut_short(blows: int, cm: int) -> bool:
    """Only hard ground stops a drive within one increment: `3/4` is the first and the last 30 cm, and not N = 22."""
    return cm < 15 and 30 * blows < _HARD_N * cm


def _drive(cells: list[str]) -> list[tuple[float, float]]:
    """The blows and centimetres of each increment. A lone number there is one increment, never N."""
    if any(map(is_blank, cells)):
        raise ValueError("an increment is missing")
    drive = increments_of(" ".join(cells))
    if len(cells) > 1 and len(drive) != len(cells):
        raise ValueError("a cell holds more than one increment")
    if len(drive) == 1 and cells[0].isdigit() and drive[0][0] < _HARD_BLOWS:
        raise ValueError("only hard ground stops a drive after one increment")
    return drive


def _agrees(cell: str, part: list[tuple[float, float]], drive: list[tuple[float, float]]) -> bool:
    """Firms write the blows, the blows over the centimetres, or the blows scaled to 30 cm; of a cut drive, any part."""
    whole = len(drive) == 3 and all(cm == 15 for _, cm in drive)
    if not is_count(cell):
        return not whole and bool(re.match(r"(?i)imp", cell))
    written = blow_count(cell)
    blows = float(lone[1]) if (lone := re.fullmatch(r"(\d+) ?/[^/]*", cell)) else written
    for each in [part] if len(drive) == 3 else [part, drive]:
        total, cm = (sum(values) for values in zip(*each, strict=True))
        scaled = 30 * total / max(cm, 1)
        capped = scaled >= _CAP and (written == _CAP or (written > _CAP and not whole))
        if blows == total or capped or (not whole and abs(written - scaled) < 1):
            return True
    return False
