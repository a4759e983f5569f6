"""The text of an IFC file (ISO 10303-21), as the reader and the writer must both see it."""

import codecs
import re

SCHEMAS = {"IFC2X3": "IFC2X3", "IFC4": "IFC4", "IFC4X3": "IFC4X3_ADD2"}
"""The last edition of each, which is the only one that ifcopenshell is sure to have."""
_EDITION = re.compile(r"(FILE_SCHEMA\s*\(\s*\(\s*')(IFC2X3|IFC4|IFC4X3)(?:_(?:TC|ADD)\d)*(?=')", re.IGNORECASE)


def step_text(data: bytes) -> str:
    """With no byte-order mark, in the last edition of its schema, and with raw accents as escapes.

    ifcopenshell would read "Fundação" as "Fundao".
    """
    data = data.removeprefix(codecs.BOM_UTF8)
    try:
        text = data.decode("utf-16" if data.startswith((codecs.BOM_UTF16_LE, codecs.BOM_UTF16_BE)) else "utf-8")
    except UnicodeDecodeError:
        text = data.decode("cp1252", errors="replace")
    text = _EDITION.sub(lambda found: found[1] + SCHEMAS[found[2].upper()], text, count=1)
    return text if text.isascii() else re.sub(r"[^\x00-\x7f]", _escape, text)


def _escape(letter: re.Match[str]) -> str:
    point = ord(letter[0])
    return f"\\X2\\{point:04X}\\X0\\" if point <= 0xFFFF else f"\\X4\\{point:08X}\\X0\\"
