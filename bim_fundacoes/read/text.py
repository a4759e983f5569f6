"""A file's bytes, and its text in whichever encoding Windows, a spreadsheet or an editor saved it."""

import codecs
import re
from pathlib import Path

from bim_fundacoes.read import limits
from bim_fundacoes.read.findings import refusal

ZIP = b"PK\x03\x04"
_MARKS = (
    (codecs.BOM_UTF32_LE, "utf-32"),
    (codecs.BOM_UTF32_BE, "utf-32"),
    (codecs.BOM_UTF16_LE, "utf-16"),
    (codecs.BOM_UTF16_BE, "utf-16"),
)
_CODE_PAGES = ("cp1252", "cp850", "mac_roman")  # Excel's "CSV", "CSV (MS-DOS)" and "CSV (Macintosh)"
_PORTUGUESE = re.compile(r"[áàâãéêíóôõúçºª°]|(?<![a-z])(?:[ÁÀÂÃÉÊÍÓÔÚÇ]|ÕE)")
_NOT_TEXT = (ZIP, b"\xd0\xcf\x11\xe0", b"%PDF", b"\x1f\x8b")  # xlsx and zip, xls, PDF, gzip
_STRAY_BYTE = re.compile(r"[\udc80-\udcff]")
_INVISIBLE = re.compile(r"[\ufeff\u200b\u200e\u200f\u2060\u00ad\x01-\x08\x0e-\x1f\x7f-\x9f]")


def read_bytes(path: Path, most_bytes: int = limits.TABLE_BYTES) -> bytes:
    """The content of a file that exists and has some, but not too much."""
    try:
        if path.is_dir():
            raise refusal("file_is_folder", file=str(path))
        limits.check_size(path.name, path.stat().st_size, most_bytes)
        data = path.read_bytes()
    except (FileNotFoundError, NotADirectoryError, ValueError):
        raise refusal("file_missing", file=str(path)) from None
    except OSError as error:
        raise refusal("file_unreadable", file=str(path), reason=error.strerror or str(error)) from None
    if not data or data.isspace():
        raise refusal("file_empty", file=path.name)
    return data


def read_text(path: Path) -> str:
    """The text, with "\\n" ending its lines and without the characters that no editor shows."""
    return text_of(path.name, read_bytes(path))


def text_of(file: str, data: bytes) -> str:
    """As `read_text`, of a file that was already read."""
    try:
        text = None if data.startswith(_NOT_TEXT) else _decoded(data)
    except UnicodeDecodeError:
        text = None
    if text is None or "\0" in text:
        raise refusal("file_not_text", file=file)
    return re.sub(r"\r*\n|\r", "\n", visible(text))


def visible(text: str) -> str:
    """Without the characters that no editor shows, and with plain spaces."""
    return _INVISIBLE.sub("", text).replace("\u00a0", " ").replace("\u202f", " ")


def _decoded(data: bytes) -> str:
    for mark, encoding in _MARKS:
        if data.startswith(mark):
            return data.decode(encoding)
    if data.count(0) > len(data) / 3:
        return data.decode("utf-16-be" if data[0] == 0 else "utf-16-le")
    text = data.decode("utf-8", errors="surrogateescape")
    if not _STRAY_BYTE.search(text):
        return text
    if _PORTUGUESE.search(text):  # UTF-8, with something pasted in from Windows
        return _STRAY_BYTE.sub(lambda stray: bytes([ord(stray[0]) & 0xFF]).decode("cp1252", errors="replace"), text)
    # The code page matters: "orgânica" misread is soil that gives friction. The first wins a tie.
    readings = [data.decode(page, errors="replace") for page in _CODE_PAGES]
    return max(readings, key=lambda reading: len(_PORTUGUESE.findall(reading)))
