"""Every check of every element, a family at a time: an element to a line and a check to a column."""

from collections import defaultdict
from collections.abc import Iterator, Mapping, Sequence

from bim_fundacoes.model.check import Check
from bim_fundacoes.model.design import Pile
from bim_fundacoes.write.report.blocks import WIDTH_MM, Block, Cell, Grid, Heading, Paragraph, Toned
from bim_fundacoes.write.report.subject import Family, Subject, of_size, severity
from bim_fundacoes.write.report.tables import DENSE_PT, cell_mm, merged, table
from bim_fundacoes.write.report.words import both_sides, ratio
from bim_fundacoes.write.utilisation import checks_by_column
from bim_fundacoes.write.worked import clause_pt, sides

Lines = Mapping[str, Sequence[Check]]  # by the name that heads the line
_NAMES_MM = 20.0
_MOST_CHECKS = 12_000  # past this, checks of size are only summed up


def annex(subject: Subject) -> Iterator[Block]:
    design = subject.design
    yield Heading("Anexo C – Todas as verificações", numbered=False)
    whole = len(design.checks) <= _MOST_CHECKS
    varied = any(len(column.loads) > 1 for column in subject.columns)
    cases = list(dict.fromkeys(check.combination for check in design.checks if check.combination and varied))
    yield Paragraph(
        "Para cada família, a primeira tabela numera as verificações e dá o pior caso de cada uma. As seguintes dão, "
        "elemento a elemento, valor / limite = razão; os de mesmos números dividem a linha, e a verificação igual "
        "em todos fica só na primeira tabela. O asterisco marca o que não atende, e a célula vazia, a verificação "
        "que não foi feita naquele elemento."
        + " Entre colchetes vai a combinação determinante." * bool(cases)
        + " Pelo tamanho da obra, as verificações de dimensões ficam só na primeira tabela e em result.json."
        * (not whole)
    )
    numbers = {case: number for number, case in enumerate(cases, 1)}
    if cases:
        yield Paragraph(
            "; ".join(f"[{k}]\u00a0{case}" for case, k in numbers.items()) + ".", "Combinações:", small=True
        )
    for family in subject.families:
        lines = _lines(subject, family)
        yield Heading(family.title, 2, numbered=False)
        yield _summary(family.title, lines, numbers)
        yield from _matrices(family, lines, numbers, whole=whole)
    yield Heading("Pilares", 2, numbered=False)
    yield _summary("Apoio dos pilares", checks_by_column(design), numbers)


def _lines(subject: Subject, family: Family) -> Lines:
    """The piles of a cap share a line."""
    lines: dict[str, list[Check]] = defaultdict(list)
    for element in family.members:
        lines[element.cap if isinstance(element, Pile) else element.name] += subject.checks[element.name]
    return lines


def _by_code(lines: Lines) -> dict[str, list[Check]]:
    """Resistance and steel first, then sizes."""
    found: dict[str, list[Check]] = defaultdict(list)
    for check in sorted((check for own in lines.values() for check in own), key=of_size):
        found[check.code].append(check)
    return found


def _summary(title: str, lines: Lines, cases: Mapping[str, int]) -> Grid:
    rows = []
    for number, own in enumerate(_by_code(lines).values(), 1):
        worst, failed = max(own, key=severity), sum(not check.ok for check in own)
        said = (f"V{number}", worst.title("pt"), clause_pt(worst.clause), worst.element + _case(worst, cases))
        rows.append(
            [*said, *sides(worst)[:3], ratio(worst), str(len(own)), Toned(str(failed), "failed") if failed else ""]
        )
    header = ("Nº", "Verificação", "Fonte", "Pior", "Valor", "Limite", "Un.", "Razão", "Feitas", "Não atendem")
    return table(f"{title}: verificações e pior caso", header, rows, "llllrrl", size_pt=DENSE_PT)


def _matrices(family: Family, lines: Lines, cases: Mapping[str, int], *, whole: bool) -> Iterator[Grid]:
    """A check whose numbers are the same in every element is in the summary alone."""
    piled, columns = isinstance(family.members[0], Pile), dict[str, list[Cell]]()
    for number, (code, own) in enumerate(_by_code(lines).items(), 1):
        if whole or not of_size(own[0]):
            units = {check.unit for check in own}
            title = f"V{number} {own[0].title('pt')}" + (f" ({own[0].unit})" if len(units) == 1 and own[0].unit else "")
            cells = ([check for check in checks if check.code == code] for checks in lines.values())
            shown = ([max(each, key=severity)] if piled and each else each for each in cells)
            column = [_cell(each, cases, with_unit=len(units) > 1) for each in shown]
            if len(set(column)) > 1 or (not piled and len({sides(check) for check in own}) > 1):
                columns[title] = column
    for band in _bands(columns):
        rows = ((name, [columns[title][k] for title in band]) for k, name in enumerate(lines))
        header = ["Pior estaca de" if piled else "Elementos", *band]
        yield table("", header, merged(row for row in rows if any(row[1])), size_pt=DENSE_PT, ruled=True)


def _case(check: Check, cases: Mapping[str, int]) -> str:
    return f" [{cases[check.combination]}]" if check.combination in cases else ""


def _cell(checks: Sequence[Check], cases: Mapping[str, int], *, with_unit: bool) -> Cell:
    def line(check: Check) -> str:
        cell = both_sides(check)
        return f"({check.unit}) " * with_unit + (cell if isinstance(cell, str) else cell.text) + _case(check, cases)

    content = "\n".join(dict.fromkeys(map(line, checks))).replace(" ", "\u00a0")
    return content if all(check.ok for check in checks) else Toned(content, "failed")


def _bands(columns: Mapping[str, Sequence[Cell]]) -> Iterator[list[str]]:
    """As many columns at a time as the page holds."""
    band, used_mm = list[str](), _NAMES_MM
    for title, cells in columns.items():
        needs_mm = max(cell_mm(cell, DENSE_PT) for cell in (*set(cells), *(Toned(x, "strong") for x in title.split())))
        if band and used_mm + needs_mm > WIDTH_MM:
            yield band
            band, used_mm = [], _NAMES_MM
        band.append(title)
        used_mm += needs_mm
    if band:
        yield band
