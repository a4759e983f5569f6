"""The calculation report (memorial de cálculo), in Brazilian Portuguese."""

from collections.abc import Sequence
from pathlib import Path

from bim_fundacoes.model.design import Design
from bim_fundacoes.write.drawings.sheet import Drawing
from bim_fundacoes.write.report.document import document_of
from bim_fundacoes.write.report.typesetting import typeset


def write_report(design: Design, path: Path, drawings: Sequence[Drawing] = ()) -> None:
    """Write `memorial.pdf`. `drawings` are only listed in it."""
    path.write_bytes(typeset(document_of(design, drawings)))
