"""A review under the rules that were chosen. What is left out, and what an acceptance misses, is said."""

from collections import Counter
from collections.abc import Iterator
from dataclasses import replace

from bim_fundacoes.model.messages import Message, message
from bim_fundacoes.model.review import Review
from bim_fundacoes.model.rules import Selection, matches

LEFT_OUT = "rule_left_out"


def selected(review: Review, selection: Selection) -> Review:
    """With only the chosen checks."""
    counts = Counter(check.code for check in review.checks)
    left_out = {code: count for code, count in counts.items() if not selection.chooses(code)}
    notes = [message(LEFT_OUT, rule=code, count=count) for code, count in left_out.items()]
    idle = (each for each in selection.rules if not any(matches(code, each) for code in counts))
    notes += [message("rule_not_run", pattern=each) for each in idle]
    return replace(
        review,
        checks=tuple(check for check in review.checks if check.code not in left_out),
        not_checked=(*review.not_checked, *notes),
        warnings=(*review.warnings, *_missed(review)),
    )


def _missed(review: Review) -> Iterator[Message]:
    failed = [check for check in review.checks if not check.ok]
    for each in review.acceptances:
        concerned = [check for check in failed if each.concerns(check, review.guid(check.element))]
        if not concerned:
            yield message("accepted_nothing", each.element, rule=each.code)
        elif beyond := next((check for check in concerned if not review.acceptance(check)), None):
            yield message("accepted_exceeded", beyond.element, rule=each.code)
