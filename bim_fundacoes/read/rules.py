"""The rules that a user chooses by their codes, and the failures that the engineer accepts."""

from collections.abc import Iterable
from pathlib import Path

from pydantic import ValidationError

from bim_fundacoes.model.acceptance import Acceptance
from bim_fundacoes.model.messages import Message, message
from bim_fundacoes.model.rules import matches, rule_codes
from bim_fundacoes.model.table import Table
from bim_fundacoes.read.findings import Findings, quoted
from bim_fundacoes.read.names import nearest
from bim_fundacoes.read.project import parsed
from bim_fundacoes.read.project_errors import explained


class _Accepted(Table):
    accepted: tuple[Acceptance, ...] = ()


def read_patterns(given: str | Iterable[str] | None, option: str, found: Findings) -> tuple[str, ...]:
    """From texts that may each hold several, between commas. Each must match some code."""
    texts = [given] if isinstance(given, str) else list(given or ())
    patterns = tuple(dict.fromkeys(each for text in texts for each in text.lower().replace(",", " ").split()))
    if texts and not patterns:
        found.problems.append(message("rule_none", option=option))
    unknown = (each for each in patterns if not any(matches(code, each) for code in rule_codes()))
    found.problems += [_unknown(option, each) for each in unknown]
    return patterns


def read_acceptances(file: Path, found: Findings, *, alone: bool) -> tuple[Acceptance, ...]:
    """The `[[accepted]]` tables of a project file, or of a file that has them `alone`."""
    data = {key: value for key, value in parsed(file).items() if alone or key == "accepted"}
    try:
        acceptances = _Accepted.model_validate(data).accepted
    except ValidationError as error:
        others = [key for key in data if key != "accepted"]
        found.problems += (
            [message("accepted_other_keys", file=file.name, keys=", ".join(others))]
            if others
            else explained(error, file.name)
        )
        return ()
    for number, each in enumerate(acceptances, 1):
        place = f"{file.name}, accepted[{number}]"
        if each.code not in rule_codes():
            found.problems.append(_unknown(place, each.code))
        if not each.reason.strip():
            found.problems.append(message("accepted_no_reason", place=place))
    return acceptances


def _unknown(place: str, code: str) -> Message:
    near = nearest(code, rule_codes(), str.lower)
    hint = message("read_did_you_mean", nearest=near) if near else message("rule_see_codes")
    return message("rule_unknown", place=place, code=quoted(code), hint=hint)
