"""Eberick's "Relatório de Esforços nas Fundações por Elementos": a block of rows for each foundation."""

import re
from dataclasses import replace

from bim_fundacoes.model.messages import Message, message
from bim_fundacoes.read.cells import Line, Sheet, is_blank
from bim_fundacoes.read.findings import listed, quoted, refusal
from bim_fundacoes.read.loads.case_names import code_of, is_sum
from bim_fundacoes.read.loads.headings import heading_of, split_unit
from bim_fundacoes.read.names import folded, squeezed

_TITLE = re.compile(r"funda[cç][aã]o[: ]+(\S*\d.*)", re.IGNORECASE)


def unblocked(sheet: Sheet, skipped: list[Message]) -> Sheet | None:
    """The report as one table, with the foundation's name before each row; None if the sheet is no such report."""
    rows = [line for line in sheet.rows if not all(map(is_blank, line.cells))]
    first = next((at for at in range(len(rows) - 1) if _title(rows[at]) and _is_header(rows[at + 1])), None)
    if first is None:
        return None
    header, name, ended = rows[first + 1], "", False
    lines, notes = [_after("Fundação", header)], []
    counts: dict[str, int] = {}
    for line in rows[first:]:
        if title := _title(line):
            name, ended = title, False
            counts.setdefault(name, 0)
        elif _is_header(line):
            if list(map(squeezed, line.cells)) != list(map(squeezed, header.cells)):
                raise refusal("loads_blocks_differ", at=sheet.at(line.number), line=header.number)
        elif _is_units(line):
            if len(lines) == 1:
                lines.append(_after("", line))
        elif ended := ended or squeezed(_words(line)[0]) == "legenda":
            continue
        elif len(_words(line)) == 1 and not code_of(_words(line)[0]) and not is_sum(_words(line)[0]):
            notes.append(f"{line.number} ({quoted(_words(line)[0])})")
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
    words = _words(line)
    title = _TITLE.fullmatch(" ".join(words)) if len(words) <= 2 else None
    return title[1] if title else None


def _is_header(line: Line) -> bool:
    if not folded(_words(line)[0]).startswith(("comb", "caso")):
        return False
    return {"case", "n_kn"} <= {heading.field for cell in line.cells if (heading := heading_of([cell]))}


def _is_units(line: Line) -> bool:
    return all(not split_unit(cell)[0] for cell in _words(line))


def _after(name: str, line: Line) -> Line:
    return Line(line.number, (name, *line.cells), frozenset(place + 1 for place in line.across))
