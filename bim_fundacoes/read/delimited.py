"""Delimited text: which sign separates its cells, and the cells."""

import csv
import io
import re
from collections import Counter
from collections.abc import Callable, Iterator, Sequence

from bim_fundacoes.read import limits
from bim_fundacoes.read.cells import Line, Sheet
from bim_fundacoes.read.findings import refusal
from bim_fundacoes.read.units import is_unit

ALIGNED = " "  # stands for two spaces or more
_SEPARATORS = ("\t", ";", "|", ",", ALIGNED)
_SAMPLE_LINES = 200
_SAMPLE_CHARACTERS = 500_000
_CELL = re.compile(r"\S+(?: \S+)*")
_GAP = re.compile(r" {2,}|\t")


def text_sheet(file: str, text: str, headings_in: Callable[[Sequence[str]], int] | None) -> Sheet:
    """The cells of a text. The separator is the one that shows the most headings, and else the likeliest."""
    limits.check_table(file, rows=text.count("\n"))
    if declared := re.match(r'"?sep=([\t;|,])"?[\t;|, ]*(?=\n)', text, re.IGNORECASE):  # a hint that Excel obeys
        separator, text = declared[1], text[declared.end() :]
    else:
        sample = text[:_SAMPLE_CHARACTERS].split("\n")[:_SAMPLE_LINES]
        separator = _likeliest(sample)
        if headings_in:
            start = "\n".join(sample)
            separator = max(
                dict.fromkeys((separator, *_SEPARATORS)),
                key=lambda each: max((headings_in(row.cells) for row in _lines(file, start, each, False)), default=0),
            )
    limits.check_table(file, cells=text.count("\n") + (0 if separator == ALIGNED else text.count(separator)))
    return Sheet(file, None, tuple(_lines(file, text, separator, True)), separator)


def _likeliest(sample: Sequence[str]) -> str:
    """The sign on the most lines. Commas are also decimal marks and punctuation, so theirs must be a regular count."""
    lines = [re.sub(r'"[^"]*"', "q", line).strip() for line in sample]
    votes = {sign: sum(sign in line for line in lines) for sign in ("\t", ";", "|")}
    votes["\t"] -= sum("\t" in line and not re.search(r"(?<![;|,\t])\t+(?![;|,\t])", line) for line in lines)
    commas = Counter(len(re.findall(r",(?! )", line)) for line in lines)
    votes[ALIGNED] = sum(
        bool(re.search(r"[^\s;|,] {2,}[^\s;|,]", line)) and not re.search(r"[\t;|]", line) for line in lines
    )
    best = max(votes, key=lambda sign: votes[sign])
    regular = max((times for count, times in commas.items() if count), default=0)
    least = regular + 1 if best == ALIGNED else min(regular, max(2, regular / 2))
    return best if votes[best] >= max(least, 1) else ","


def _lines(file: str, text: str, separator: str, strict: bool) -> Iterator[Line]:
    for number, record in _records(file, text, separator, strict):
        cells = [" ".join(cell.split()) for cell in record]
        while cells and not cells[-1]:
            cells.pop()
        if len(cells) > limits.COLUMNS:
            if not strict:
                continue
            limits.check_table(file, columns=len(cells))
        if cells:
            yield Line(number, tuple(cells), width=len(record))


def _aligned(line: str, above: str) -> list[str]:
    """The cells of aligned text. A row of units leaves some headings out, so each goes by where it stands."""
    cells = _GAP.split(line.strip())
    if not line.startswith(" ") or not all(map(is_unit, cells)):
        return cells
    units = list(_CELL.finditer(line))
    under = [
        " ".join(unit[0] for unit in units if unit.start() < heading.end() and heading.start() < unit.end())
        for heading in _CELL.finditer(above)
    ]
    return under if [cell for cell in under if cell] == cells else cells


def _records(file: str, text: str, separator: str, strict: bool) -> Iterator[tuple[int, list[str]]]:
    """Each row's first line, and its cells."""
    if separator == ALIGNED:
        lines = text.split("\n")
        yield from enumerate(map(_aligned, lines, ["", *lines]), start=1)
        return
    # Padding after a closing quote is no fault; a quote that never closes is, and would swallow the rows below.
    text = re.sub(rf'" +(?=[{re.escape(separator)}\n]|$)', '"', text)
    reader = csv.reader(io.StringIO(text), delimiter=separator, skipinitialspace=True, strict=strict)
    number = 1
    try:
        for record in reader:
            yield number, record
            number = reader.line_num + 1
    except csv.Error:
        if strict:
            raise refusal("table_bad_quotes", file=file, line=number) from None
