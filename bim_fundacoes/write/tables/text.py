"""What the tables do with users' text, and what each row of a CSV ends with."""

import re

from bim_fundacoes.model.design import Design
from bim_fundacoes.write.product import PRODUCT, version

_MONTH = r"(jan|fe[vb]|mar|a[bp]r|ma[iy]|jun|jul|a[gu][og]|se[tp]|o[uc]t|nov|de[zc])[^\W\d]*[\s./-]*\d.*"
_NOT_TEXT = re.compile(rf"[\W\d].*|{_MONTH}|r\$.*|verdadeiro|falso|true|false", re.IGNORECASE | re.DOTALL)
_CONTROL = re.compile(r"[\x00-\x1f\x7f-\x9f\u2028\u2029]")
_NO_CHARACTER = re.compile(r"[\ud800-\udfff\ufffe\uffff]")


def as_text(name: str) -> str:
    """An apostrophe goes before what a spreadsheet would take for a formula, a number or a date."""
    return f"'{name}" if _NOT_TEXT.fullmatch(name) else name


def one_line(text: str) -> str:
    """With a space for each control character, and nothing that XML or UTF-8 cannot hold."""
    return _NO_CHARACTER.sub("\ufffd", _CONTROL.sub(" ", text))


def closing_cells(design: Design) -> tuple[str, str]:
    """The design's standing, and the program."""
    return "PRELIMINAR" if design.preliminary else "para revisão", f"{PRODUCT} {version()}"
