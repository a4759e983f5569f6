"""Pile and footing design to NBR 6122 and NBR 6118.

The names in `__all__` are the whole public API. Each is imported on first use, so the package loads at once.
"""

from importlib import import_module
from typing import TYPE_CHECKING

if TYPE_CHECKING:
    from bim_fundacoes.chain.design import design
    from bim_fundacoes.chain.verify import verify
    from bim_fundacoes.checking import check
    from bim_fundacoes.model.messages import InputError
    from bim_fundacoes.read.site import read_site
    from bim_fundacoes.write.outputs import write_outputs

__all__ = ["InputError", "check", "design", "read_site", "verify", "write_outputs"]

_HOMES = {
    "InputError": "model.messages",
    "check": "checking",
    "design": "chain.design",
    "read_site": "read.site",
    "verify": "chain.verify",
    "write_outputs": "write.outputs",
}


def __getattr__(name: str) -> object:
    if name not in _HOMES:
        raise AttributeError(f"module {__name__!r} has no attribute {name!r}")
    return getattr(import_module(f"{__name__}.{_HOMES[name]}"), name)


def __dir__() -> list[str]:
    return sorted({*globals(), *__all__})
