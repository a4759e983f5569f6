"""From a document to its PDF. The template is the only markup: the document reaches it as JSON."""

import json
import re
from dataclasses import fields, is_dataclass
from pathlib import Path

from bim_fundacoes.write import fonts
from bim_fundacoes.write.report.blocks import Document

_TEMPLATE = Path(__file__).with_name("memorial.typ")
_UNPRINTABLE = re.compile("[\x00-\x09\x0b-\x1f\x7f-\x9f\u2028-\u202e\u2066-\u2069\ud800-\udfff]")
_LONG_WORD = re.compile(r"\w{33,}|\S{60,}")
_BEFORE_UNIT = re.compile(r"(?<=\d) (?=(?:[cm]?m[²³]?|k[Ng]|[kMG]Pa)\b|%)")
_PIECE = re.compile(r".{1,6}")


def typeset(document: Document) -> bytes:
    """With no font of the machine and no date, so that the same document gives the same bytes."""
    import typst

    data = json.dumps(_plain(document), ensure_ascii=False, allow_nan=False, separators=(",", ":"))
    return typst.compile(
        _TEMPLATE,
        font_paths=[fonts.FOLDER],
        ignore_system_fonts=True,
        format="pdf",
        sys_inputs={"document": data, "font": fonts.FAMILY},
        timestamp=0,
        pdf_tags=False,
    )


def _breakable(word: re.Match[str]) -> str:
    return "\u200b".join(_PIECE.findall(word[0]))


def _plain(value: object) -> object:
    """Records become objects that name their `kind`."""
    if isinstance(value, str):
        return _BEFORE_UNIT.sub("\u00a0", _LONG_WORD.sub(_breakable, _UNPRINTABLE.sub(" ", value)))
    if isinstance(value, list | tuple):
        return [_plain(each) for each in value]
    if is_dataclass(value):
        own = {field.name: getattr(value, field.name) for field in fields(value)}
        return {"kind": type(value).__name__} | {k: each if k == "svg" else _plain(each) for k, each in own.items()}
    return value
