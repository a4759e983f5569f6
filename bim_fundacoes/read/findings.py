"""What the readers have to say, gathered so that one run reports all of it."""

from collections.abc import Iterator, Sequence
from contextlib import contextmanager
from dataclasses import dataclass, field

from bim_fundacoes.model.messages import InputError, Message, message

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


def refusal(code: str, /, **values: str | int | float | Message) -> InputError:
    """The error of a file that cannot be read any further."""
    return InputError([message(code, **values)])


def listed(names: Sequence[str]) -> str | Message:
    """Names for a message: the first dozen, and how many more there are."""
    first = ", ".join(names[:_MOST_LISTED])
    more = len(names) - _MOST_LISTED
    return message("read_and_more", names=first, count=more) if more > 0 else first


def quoted(text: str) -> str:
    """A user's text for a message, on one line and not too long."""
    line = " ".join(text.split())
    return f'"{line}"' if len(line) <= _LONGEST_QUOTE else f'"{line[:_LONGEST_QUOTE]}..."'
