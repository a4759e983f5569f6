"""What the readers have to say, gathered so that one run reports all of it."""

from collections.abc import Callable, Iterator, Sequence
from contextlib import contextmanager
from dataclasses import dataclass, field, replace

from bim_fundacoes.model.messages import InputError, Message, message
from bim_fundacoes.model.site import Site
from bim_fundacoes.read.names import name_key, nearest

_MOST_LISTED = 12
_LONGEST_QUOTE = 60


@dataclass
class Findings:
    """Any problem stops the design; warnings and what was not checked go with the Site."""

    problems: list[Message] = field(default_factory=list)
    warnings: list[Message] = field(default_factory=list)
    not_checked: list[Message] = field(default_factory=list)

    @contextmanager
    def carrying_on(self) -> Iterator[None]:
        """Keeps the problems of a reader that gives up, so that the next one can run."""
        try:
            yield
        except InputError as error:
            self.problems += error.problems

    def add(self, other: "Findings") -> None:
        """Takes over what a reader gathered apart, with each of its problems once."""
        self.problems += dict.fromkeys(other.problems)
        self.warnings += other.warnings
        self.not_checked += other.not_checked

    def closing(self, site: Site) -> Site:
        """The site with its warnings; or the error of all the problems, if there is any."""
        if self.problems:
            raise InputError(dict.fromkeys(self.problems))
        warnings, not_checked = (tuple(dict.fromkeys(each)) for each in (self.warnings, self.not_checked))
        return replace(site, warnings=warnings, not_checked=not_checked)


def refusal(code: str, /, **values: str | int | float | Message) -> InputError:
    """The error of a file that cannot be read any further."""
    return InputError([message(code, **values)])


def listed(names: Sequence[str]) -> str | Message:
    """Names for a message: the first dozen, and how many more there are."""
    first = ", ".join(names[:_MOST_LISTED])
    more = len(names) - _MOST_LISTED
    return message("read_and_more", names=first, count=more) if more > 0 else first


def suggestion(name: str, names: Sequence[str], key: Callable[[str], str] = name_key) -> Message:
    """For a name that is not among `names`: the nearest of them, or else the list."""
    if near := nearest(name, names, key):
        return message("read_did_you_mean", nearest=near)
    return message("read_choose_among", names=listed(names)) if names else message("read_none_to_choose")


def quoted(text: str) -> str:
    """A user's text for a message, on one line and not too long."""
    line = " ".join(text.split())
    return f'"{line}"' if len(line) <= _LONGEST_QUOTE else f'"{line[:_LONGEST_QUOTE]}..."'
