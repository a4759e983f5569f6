"""From foundations that were drawn or built to their verdict. Nothing is designed."""

from bim_fundacoes.chain.verify import verify
from bim_fundacoes.model.drawn import Drawn
from bim_fundacoes.model.verdict import Verdict


def judge(drawn: Drawn) -> Verdict:
    """Every check that the model and the project allow."""
    if drawn.site is None:
        return Verdict((), drawn.not_checked, drawn.warnings, drawn.places, None, drawn.geometry)
    design = verify(drawn.site, drawn.geometry)
    return Verdict(design.checks, design.not_checked, design.warnings, drawn.places, design, drawn.geometry)
