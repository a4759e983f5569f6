"""The most that is read: far above any real job, so that a wrong file is refused at once and not after an hour."""

import zipfile

from bim_fundacoes.read.findings import refusal

_MB = 1_000_000
MODEL_BYTES = 2000 * _MB  # an IFC, zipped or not
DRAWING_BYTES = 500 * _MB
TABLE_BYTES = 200 * _MB  # a table or any other text
UNZIPPED_TABLE_BYTES = 500 * _MB
ROWS = 2_000_000  # of all the sheets of a file
COLUMNS = 5000
CELLS = 20_000_000
SHEETS = 2000
HEADER_ROWS = 100  # searched for a header, from the top of a sheet


def check_size(file: str, size: int, most: int) -> None:
    """Refuses a file of more than `most` bytes."""
    if size > most:
        raise refusal("file_too_large", file=file, size_mb=size / _MB, most_mb=most / _MB)


def check_unzipped(file: str, archive: zipfile.ZipFile, most: int) -> None:
    """Refuses an archive by the sizes that it declares, beyond which `zipfile` never reads."""
    if (size := sum(member.file_size for member in archive.infolist())) > most:
        raise refusal("file_too_large_unzipped", file=file, size_mb=size / _MB, most_mb=most / _MB)


def check_table(file: str, *, sheets: int = 0, rows: int = 0, columns: int = 0, cells: int = 0) -> None:
    """Refuses a table with too many of any of these."""
    for code, count, most in (
        ("table_too_many_sheets", sheets, SHEETS),
        ("table_too_many_rows", rows, ROWS),
        ("table_too_many_columns", columns, COLUMNS),
        ("table_too_many_cells", cells, CELLS),
    ):
        if count > most:
            raise refusal(code, file=file, most=most)
