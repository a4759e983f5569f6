"""The title block (carimbo), with the revision table and the stamp of a preliminary design over it."""

from typing import NamedTuple

from bim_fundacoes.model.design import Design
from bim_fundacoes.write.drawings.lettering import NAME_MM, SMALL_MM, TITLE_MM, shortened, width_mm
from bim_fundacoes.write.drawings.paper import BLOCK_WIDTH_MM
from bim_fundacoes.write.drawings.revision_table import revision_table
from bim_fundacoes.write.drawings.sketch import Box, Form, Layer, Sketch, Text

PRELIMINARY = "PRELIMINAR - NÃO LIBERADO PARA EXECUÇÃO"
FOR_REVIEW = "PARA REVISÃO E ASSINATURA"
_ROW_MM, _ROWS, _STAMP_MM = 11.0, 8, 14.0
_CAPTION_MM = 1.8


class Identity(NamedTuple):
    """What tells one sheet from another."""

    title: str
    code: str
    number: str
    paper: str
    scale: int


class _Field(NamedTuple):
    caption: str
    tag: str
    value: str
    width_mm: float
    height_mm: float = SMALL_MM


def foot_mm(design: Design) -> float:
    """The height of all that `title_block` draws."""
    return _ROWS * _ROW_MM + revision_table(design.revisions).box.top + _STAMP_MM * design.preliminary


def title_block(design: Design, sheet: Identity) -> Sketch:
    """What the project file does not give is left blank, for whoever signs."""
    block = Sketch()
    for index, row in enumerate(_fields(design, sheet)):
        x, top = 0.0, -index * _ROW_MM
        for caption, tag, value, width, height in row:
            height = height if width_mm(value, height) <= width - 3 else SMALL_MM
            block.path(Box(x, top - _ROW_MM, x + width, top).corners, Layer.TABLE, closed=True)
            block.text(Text(caption, (x + 1.5, top - 2.2), "left", _CAPTION_MM))
            block.text(Text(shortened(value, width - 3, height), (x + 1.5, top - 7.2), "left", height, tag=tag))
            x += width
    block.path(Box(0, -_ROWS * _ROW_MM, BLOCK_WIDTH_MM, 0).corners, Layer.SHEET, closed=True)
    sketch = Sketch()
    sketch.form(Form("CARIMBO", block))
    revisions = revision_table(design.revisions)
    sketch.put(revisions, (0, top := revisions.box.top))
    if design.preliminary:
        sketch.path(Box(2, top + 2, BLOCK_WIDTH_MM - 2, top + _STAMP_MM).corners, Layer.ALERT, closed=True)
        sketch.text(
            Text(PRELIMINARY, (BLOCK_WIDTH_MM / 2, top + _STAMP_MM / 2 + 1), height_mm=TITLE_MM, layer=Layer.ALERT)
        )
    return sketch


def _fields(design: Design, sheet: Identity) -> tuple[tuple[_Field, ...], ...]:
    job, status = design.site.job, "PRELIMINAR" if design.preliminary else FOR_REVIEW
    return (
        (_Field("PROJETISTA", "PROJETISTA", job.firm, 90, NAME_MM), _Field("CLIENTE", "CLIENTE", job.client, 90)),
        (_Field("OBRA", "OBRA", design.site.name, 180, NAME_MM),),
        (_Field("ENDEREÇO", "ENDERECO", job.address, 180),),
        (_Field("TÍTULO", "TITULO", sheet.title, 180, NAME_MM),),
        (
            _Field("RESPONSÁVEL TÉCNICO", "RESPONSAVEL", job.engineer, 90),
            _Field("CREA", "CREA", job.crea, 40),
            _Field("ART", "ART", job.art, 50),
        ),
        (
            _Field("ASSINATURA", "ASSINATURA", "", 90),
            _Field("DESENHO", "DESENHO", job.drawn_by, 40),
            _Field("VERIFICAÇÃO", "VERIFICACAO", job.checked_by, 50),
        ),
        (
            _Field("SITUAÇÃO", "SITUACAO", status, 64),
            _Field("ESCALAS", "ESCALA", "INDICADAS", 26),
            _Field("UNIDADES", "UNIDADES", "cm; níveis em m", 40),
            _Field("FORMATO E PLOTAGEM DO DXF", "FORMATO", f"{sheet.paper} em 1:{sheet.scale}", 50),
        ),
        (
            _Field("CÓDIGO", "CODIGO", sheet.code, 90, NAME_MM),
            _Field("DATA", "DATA", job.date, 40),
            _Field("REVISÃO", "REVISAO", job.revision, 25, NAME_MM),
            _Field("FOLHA", "FOLHA", sheet.number, 25, NAME_MM),
        ),
    )
