"""Eberick's "Relatório de Esforços nas Fundações por Elementos": a block of rows for each foundation."""

import re
from dataclasses import replace

from bim_fundacoes.model.messages import Message, message
from bim_fundacoes.read.cells import Line, Sheet, is_blank
from bim_fundacoes.read.findings import listed, quoted, refusal
from bim_fundacoes.read.loads.case_names import code_of, is_sum
from bim_fundacoes.read.loads.headings import heading_of, split_unit
from bim_fundacoes.read.names import folded, squeezed

_NAME = re.compile(r"[A-Z]{0,3}[ -]?\d.*|[A-Z]{1,4}", re.IGNORECASE)


def unblocked(sheet: Sheet, skipped: list[Message]) -> Sheet | None:
    """The report as one table, with the foundation's name before each row; None if the sheet is no such report."""
    rows = [line for line in sheet.rows if not all(map(is_blank, line.cells))]
    start = next((at for at, line in enumerate(rows) if _title(line) or _is_header(line)), len(rows))
    header = next((line for line in rows[start:] if _is_header(line)), None)
    if header is None or not any(map(_title, rows)):
        return None
    name, ended = "", False
    lines, notes = [_after("Fundação", header)], []
    counts: dict[str, int] = {}
    for line in rows[start:]:
        words = _words(line)
        if title := _title(line):
            name, ended = title, False
            counts.setdefault(name, 0)
        elif _is_header(line):
            if list(map(squeezed, line.cells)) != list(map(squeezed, header.cells)):
                raise refusal("loads_blocks_differ", at=sheet.at(line.number), line=header.number)
        elif _is_units(line):
            if len(lines) == 1:
                lines.append(_after("", line))
        elif line.number < header.number or (not any(map(_is_figure, words)) and (ended or _is_note(words))):
            ended = ended or squeezed(words[0]) == "legenda"
            notes += [] if ended else [f"{line.number} ({quoted(words[0])})"]
        elif not name:
            raise refusal("loads_block_untitled", at=sheet.at(line.number))
        else:
            lines.append(_after(name, line))
            counts[name] += 1
    if empty := [name for name, count in counts.items() if not count]:
        raise refusal("loads_blocks_empty", file=sheet.file, names=listed(empty))
    if notes:
        skipped.append(message("table_rows_skipped", file=sheet.file, lines=listed(notes)))
    return replace(sheet, rows=tuple(lines))


def _words(line: Line) -> list[str]:
    return [cell for cell in line.typed if not is_blank(cell)] or [line.cells[-1]]


def _title(line: Line) -> str | None:
    """The name in `Fundação B1`."""
    words = _words(line)
    kind, _, name = " ".join(words).partition(" ")
    return name if len(words) <= 2 and squeezed(kind) == "fundacao" and _NAME.fullmatch(name) else None


def _is_figure(cell: str) -> bool:
    return bool(re.fullmatch(r"[-+−]?[\d.,]+", cell))


def _is_note(words: list[str]) -> bool:
    """As against a case or a combination that lacks its values."""
    return len(words) == 1 and not code_of(words[0]) and not is_sum(words[0])


def _is_header(line: Line) -> bool:
    if not folded(_words(line)[0]).startswith(("comb", "caso")):
        return False
    fields = {heading.field for cell in line.cells if (heading := heading_of([cell]))}
    return {"case", "n_kn"} <= fields and "column" not in fields


def _is_units(line: Line) -> bool:
    return all(not split_unit(cell)[0] for cell in _words(line))


def _after(name: str, line: Line) -> Line:
    return Line(line.number, (name, *line.cells), frozenset(place + 1 for place in line.across))
