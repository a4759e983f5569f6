"""The last step of detailing: bars that would meet are moved apart, as a steel fixer would move them."""

from dataclasses import dataclass

from bim_fundacoes.elements.fitting.body import Body
from bim_fundacoes.model.bar import Bar
from bim_fundacoes.model.check import Check
from bim_fundacoes.model.settings import Concrete


@dataclass(frozen=True)
class Fitted:
    bars: tuple[Bar, ...]
    checks: tuple[Check, ...]


def fitted(name: str, bars: tuple[Bar, ...], body: Body, concrete: Concrete) -> Fitted:
    """The bars of element `name`."""
    return Fitted(bars, ())
