"""CYPECAD's listing of the forces at column starts (arranques), by load case: as cells, or as lines of text."""

import re
from collections.abc import Sequence
from dataclasses import replace

from bim_fundacoes.model.messages import Message, message
from bim_fundacoes.read.cells import Line, Sheet, is_blank
from bim_fundacoes.read.delimited import ALIGNED
from bim_fundacoes.read.findings import listed, quoted, refusal
from bim_fundacoes.read.loads.headings import heading_of
from bim_fundacoes.read.names import folded, name_key
from bim_fundacoes.read.numbers import number, small_number

_SYMBOLS = {"n": "N", "mx": "Mx", "my": "My", "qx": "Hx", "qy": "Hy", "t": "Mt"}
_OTHER_TABLE = re.compile(r"\b(?:mxx|myy|planta|piso|tramo|lance|cota|cabeza|topo|ext)\b")
_CHAPTER = re.compile(r"\d+(?:\.\d+)*(?:\.-?|-) ?[a-z]{4}")
_BRACKETED = re.compile(r"[(\[]([^()\[\]]*)[)\]]")
_DEEPEST = 9  # rows of a header: pasted text may give each cell its own


def starts(sheet: Sheet, skipped: list[Message]) -> Sheet | None:
    """The listing's table of column starts as a plain one, with Qx and Qy as Hx and Hy; None if it has none."""
    rows = sheet.rows
    texts = _texts(sheet)
    other = None
    for at in (at for at, text in enumerate(texts) if re.search(r"\b[Qq][Xx]\b", text)):
        start, end = _header_span(texts, at)
        header = folded(" ".join(texts[start:end]))
        symbols = re.findall(rf"\b(?:{'|'.join(_SYMBOLS)})\b", _BRACKETED.sub(" ", header))
        if not ("hipotes" in header or "t" in symbols or "mxx" in header) or "qy" not in symbols:
            continue
        if _OTHER_TABLE.search(header) or len(symbols) != len(set(symbols)) or "n" not in symbols:
            other = other or rows[start].number
            continue
        units = _BRACKETED.findall(" ".join(texts[start:end]))[-len(symbols) :]
        units = [f" ({unit})" for unit in units] if len(units) == len(symbols) else [""] * len(symbols)
        headings = [_SYMBOLS[symbol] + unit for symbol, unit in zip(symbols, units, strict=True)]
        as_text = sheet.separator == ALIGNED or _is_text(rows[at])
        body = _Body(sheet, len(symbols), as_text, set(texts[start:end]))
        body.read(rows[end:], texts[end:])
        if body.notes:
            skipped.append(message("table_rows_skipped", file=sheet.file, lines=listed(body.notes)))
        first = Line(rows[start].number, ("Pilar", "Hipótese", *headings))
        return replace(sheet, rows=(first, *body.lines), separator=sheet.separator and "\t")
    if other:
        raise refusal("loads_cypecad_other_table", at=sheet.at(other))
    return None


def angles_deg(sheets: Sequence[Sheet]) -> dict[str, float]:
    """By `name_key`, from the listing's table of the columns' geometry, or any other with names and angles."""
    angles = {}
    for sheet in sheets:
        place = None
        for line, text in zip(sheet.rows, map(folded, _texts(sheet)), strict=True):
            if tied := re.match(r"(\S+) .*\bvincula\w+ ext\w+\W+?(-?[\d.,]*\d)(?![\d.,])", text):
                name, angle = tied[1], small_number(tied[2])
            elif place is not None and (angle := small_number(line.cell(place))) is not None:
                name = next(cell for cell in line.cells if cell)
            else:
                headings = (heading_of([cell]) for cell in line.cells)
                place = next((at for at, each in enumerate(headings) if each and each.field == "angle_deg"), None)
                continue
            if angle is not None:
                angles[name_key(name)] = angle
    return angles


def _texts(sheet: Sheet) -> list[str]:
    """Each row as a line of text. Where commas were taken for separators, the decimal ones are put back."""
    commas = sheet.separator == "," and any(map(_is_text, sheet.rows))
    return [("," if commas else " ").join(cell for cell in line.typed if cell) for line in sheet.rows]


def _is_text(header: Line) -> bool:
    """Whether the headings are not in cells of their own."""
    return any(re.search(r"(?i)qx.*qy", cell) for cell in header.cells)


def _figures(text: str) -> int:
    return sum(number(word, ".") is not None or number(word, ",") is not None for word in text.split())


def _header_span(texts: Sequence[str], at: int) -> tuple[int, int]:
    """From the row that heads the cases, to the first row of values."""
    start = at
    for above in range(at, max(at - _DEEPEST, -1), -1):
        if _figures(texts[above]) or re.search(r"por hipotes", folded(texts[above])):
            break
        if "hipotes" in folded(texts[above]):
            start = above
            break
    ends = (below for below in range(at + 1, min(at + _DEEPEST, len(texts))) if _figures(texts[below]))
    return start, next(ends, at + 1)


class _Body:
    """The rows down to the next chapter or table. A support's name is on its first row only."""

    def __init__(self, sheet: Sheet, count: int, as_text: bool, header: set[str]) -> None:
        self.sheet, self.count, self.as_text, self.header = sheet, count, as_text, header
        self.lines: list[Line] = []
        self.notes: list[str] = []

    def read(self, rows: Sequence[Line], texts: Sequence[str]) -> None:
        for line, text in zip(rows, texts, strict=True):
            plain = folded(text)
            if text in self.header or is_blank(text):
                continue
            if _figures(text) >= self.count - 2:
                self.lines.append(Line(line.number, self._cells(line, text)))
            elif (_CHAPTER.match(plain) and "arranque" not in plain) or re.search(r"\b(?:qx|ang|angulo)\b", plain):
                return
            else:
                self.notes.append(f"{line.number} ({quoted(text)})")

    def _cells(self, line: Line, text: str) -> tuple[str, ...]:
        cells = text.split() if self.as_text else line.cells
        labels, values = [cell for cell in cells[: -self.count] if not is_blank(cell)], cells[-self.count :]
        if self.as_text and labels:
            labels = self._name_and_case(labels)
        named = 1 <= len(labels) <= 2 and small_number(labels[-1]) is None
        if not named or not _figures(values[0]) or (self.as_text and re.search(r" -?\d+[.,]\d+$", labels[-1])):
            raise refusal("loads_cypecad_row", at=self.sheet.at(line.number), count=self.count, seen=quoted(text))
        return (labels[0] if len(labels) == 2 else "", labels[-1], *values)

    def _name_and_case(self, words: list[str]) -> list[str]:
        """The first row starts with a name, and so does any other that goes on with a case already seen."""
        rest = " ".join(words[1:])
        first = self.lines[0].cells if self.lines else None
        named = (
            first is None
            or rest == first[1]
            or bool(re.fullmatch(r"[A-Za-z]{1,3}\d\S*", words[0]) and rest[:1].isalpha())
        )
        return [words[0], rest] if named and rest else [" ".join(words)]
