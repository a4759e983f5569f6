"""The codes of the checks, and a choice among them."""

from dataclasses import dataclass
from fnmatch import fnmatchcase

from bim_fundacoes.model.messages import catalogue

_TITLE = "check_"


def rule_codes() -> list[str]:
    return sorted(code.removeprefix(_TITLE) for code in catalogue() if code.startswith(_TITLE))


def matches(code: str, pattern: str) -> bool:
    """A rule of design also names what takes its place for a built pile."""
    return fnmatchcase(code, pattern) or fnmatchcase(code.removesuffix("_built"), pattern)


@dataclass(frozen=True)
class Selection:
    """Patterns of codes. With no `rules`, all that are not skipped are chosen."""

    rules: tuple[str, ...] = ()
    skip: tuple[str, ...] = ()

    def chooses(self, code: str) -> bool:
        wanted = not self.rules or any(matches(code, each) for each in self.rules)
        return wanted and not any(matches(code, each) for each in self.skip)
