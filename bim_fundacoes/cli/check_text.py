"""What `check` prints: what it found, what it did not check, and every failure."""

from collections.abc import Iterable, Iterator, Sequence
from pathlib import Path

from bim_fundacoes.chain.reviewing import LEFT_OUT
from bim_fundacoes.cli.as_built_text import as_built_lines
from bim_fundacoes.cli.terminal import Line
from bim_fundacoes.model.check import Check
from bim_fundacoes.model.messages import Language, Message, message
from bim_fundacoes.model.review import Review
from bim_fundacoes.write.phrases import few_names, grouped, merged, why_failed
from bim_fundacoes.write.review.words import acceptance_text


class CheckText:
    def __init__(self, review: Review, language: Language) -> None:
        self._review = review
        self._language: Language = language

    def warnings(self, more: Iterable[Message]) -> list[Line]:
        texts = self._notices([*self._review.warnings, *more])
        return [Line(self._say("cli_warning", text=text), "yellow") for text in texts]

    def written(self, files: Sequence[Path]) -> list[Line]:
        return [Line(self._say("review_written", file=str(file))) for file in files]

    def lines(self, files: Sequence[Path]) -> Iterator[Line]:
        review, found = self._review, self._review.found
        failures, accepted = review.failures, review.accepted
        yield Line(self._say("review_title", name=review.name, file=review.model.name), "bold")
        kinds = {"piles": found.piles, "caps": found.caps, "footings": found.footings, "collars": found.collars}
        counts = [
            self._say(f"review_{kind}" if len(own) > 1 else f"review_one_of_{kind}", count=len(own))
            for kind, own in (kinds | {"beams": found.beams}).items()
            if own
        ]
        if counts:
            yield Line(f"  {self._say('review_found', counts=', '.join(counts))}")
        if review.as_built:
            yield from as_built_lines(review.as_built, self._language)
        if review.not_checked:
            yield from (Line(""), Line(self._say("cli_not_checked"), "bold"))
            yield from (Line(f"  - {text}") for text in self._not_checked())
        if accepted:
            yield from (Line(""), Line(self._say("review_accepted"), "bold yellow"))
            yield from self._failures(accepted, "yellow")
            yield Line(f"  {self._say('review_not_released')}")
        if failures:
            yield from (Line(""), Line(self._say("cli_failed"), "bold red"))
            yield from self._failures(failures, "red")
        yield Line("")
        yield from self.written(files)
        yield self._closing(len(failures), len(accepted))

    def _closing(self, failed: int, accepted: int) -> Line:
        review = self._review
        code = "failed" if failed else "accepted" if accepted else "ok" if review.checks else "nothing"
        text = self._say(f"review_status_{code}", failed=failed, accepted=accepted, checks=len(review.checks))
        text += f" {self._say('review_status_partial')}" if review.checks and review.not_checked else ""
        return Line(text, {"failed": "bold red", "ok": "bold green"}.get(code, "bold yellow"))

    def _failures(self, checks: Sequence[Check], style: str) -> Iterator[Line]:
        for same in grouped(checks, lambda check: check.code):
            yield Line(f"  - {same[0].title(self._language)} [{same[0].code}]", style)
            for check in same:
                yield Line(f"      {why_failed(check, self._language)}")
                if acceptance := self._review.acceptance(check):
                    yield Line(f"        {acceptance_text(acceptance, self._language)}")

    def _not_checked(self) -> Iterator[str]:
        notices = self._review.not_checked
        yield from self._notices(each for each in notices if each.code != LEFT_OUT)
        if codes := [str(dict(each.values)["rule"]) for each in notices if each.code == LEFT_OUT]:
            yield self._say("review_left_out", codes=few_names(codes, self._language))

    def _notices(self, notices: Iterable[Message]) -> list[str]:
        return [merged(group, self._language) for group in grouped(notices, lambda each: (each.code, each.values))]

    def _say(self, code: str, /, **values: str | int) -> str:
        return message(code, **values).text(self._language)
