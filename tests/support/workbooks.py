"""Tables as spreadsheets save them."""

import io
import re
import zipfile

import openpyxl


def grid(text):
    """Rows from lines with `|` between the cells. What looks like a number becomes one, as in a spreadsheet."""
    return [list(map(_typed, row)) for row in _cells(text)]


def delimited(text, separator=";"):
    """The same lines as a CSV."""
    rows = _cells(text)
    return "".join(separator.join(f'"{c}"' if separator in c else c for c in row) + "\r\n" for row in rows)


def workbook(sheets, merged=(), change=None):
    """The bytes of an xlsx, from rows or `grid` text by sheet. `merged` and `change` apply to every sheet."""
    book = openpyxl.Workbook()
    book.remove(book.active)
    for name, rows in sheets.items():
        sheet = book.create_sheet(name)
        for row in grid(rows) if isinstance(rows, str) else rows:
            sheet.append(row)
        for cells in merged:
            sheet.merge_cells(cells)
        if change:
            change(sheet)
    book.save(saved := io.BytesIO())
    return saved.getvalue()


def patched(data, old, new, part="xl/worksheets/sheet1.xml"):
    """With a pattern replaced in one part, for what openpyxl does not write."""
    with zipfile.ZipFile(io.BytesIO(data)) as source, zipfile.ZipFile(saved := io.BytesIO(), "w") as target:
        for name in source.namelist():
            content = source.read(name)
            if name == part:
                content, count = re.subn(old.encode(), new.encode(), content)
                assert count
            target.writestr(name, content)
    return saved.getvalue()


def _cells(text):
    return [[cell.strip() for cell in line.split("|")] for line in text.strip("\n").split("\n")]


def _typed(cell):
    return float(cell.replace(",", ".")) if re.fullmatch(r"-?\d+(,\d+)?", cell) else cell or None
