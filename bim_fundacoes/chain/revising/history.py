"""A design that revises another: its changes, its code and its row in the revision table."""

import re
from collections import Counter
from collections.abc import Iterable, Sequence
from dataclasses import replace

from bim_fundacoes.chain.revising.compare import as_previous, compare
from bim_fundacoes.model.design import Design
from bim_fundacoes.model.job import Job
from bim_fundacoes.model.messages import message
from bim_fundacoes.model.revision import STATES, Change, Changes, Mark, Revision
from bim_fundacoes.model.site import Site

_MOST_NAMED = 6


def revised(site: Site, design: Design) -> Design:
    """The design of `site`, with what changed since the site's previous one, if it has any."""
    if not site.previous:
        return design
    changes, earlier, job = compare(site.previous, as_previous(design)), site.previous.revisions, site.job
    following = next_code(earlier[-1].code) if changes.differ else earlier[-1].code
    code = job.revision if "revision" in job.model_fields_set else following
    history = _history(earlier, code, job, changes)
    reused = code in {each.code for each in earlier} and (changes.differ or code != earlier[-1].code)
    warnings = [message("revision_reused", code=code, next=next_code(earlier[-1].code))] * reused
    issued = replace(design.site, job=job.model_copy(update={"revision": code, "date": history[-1].date}))
    return replace(design, site=issued, changes=changes, history=history, warnings=(*warnings, *design.warnings))


def next_code(code: str) -> str:
    """R01 after R00, and B after A."""
    if number := re.search(r"[0-9]+(?=[^0-9]*$)", code):
        return f"{code[: number.start()]}{int(number[0]) + 1:0{len(number[0])}}{code[number.end() :]}"
    if re.search(r"(?<![A-Za-z])R?[A-Ya-y]$", code):
        return code[:-1] + chr(ord(code[-1]) + 1)
    return f"{code}1" if code else "R01"


def _history(earlier: tuple[Revision, ...], code: str, job: Job, changes: Changes) -> tuple[Revision, ...]:
    """Under the last code, the last row is worked on further: it keeps its clouds, and gains the new ones."""
    last, new = earlier[-1], (*changes.columns, *changes.elements)
    if code != last.code:
        marks = _merged((), new)
        description = job.revision_description or _description(marks, changes)
        return (*earlier, Revision(code=code, date=job.date, description=description, marks=marks))
    together = _merged(last.marks, new) if new else last.marks
    description = job.revision_description or (_description(together, changes) if new else last.description)
    return (*earlier[:-1], replace(last, date=job.date or last.date, description=description, marks=together))


def _merged(old: Sequence[Mark], new: Iterable[Change]) -> tuple[Mark, ...]:
    """The marks of two steps, as one."""
    standing = {(each.kind, each.name): each for each in old if each.state != "removed"}
    marks = [each for each in old if each.state == "removed"]
    for each in new:
        before = None if each.state == "added" else standing.pop((each.kind, _earlier_name(each)), None)
        fresh = before is not None and before.state == "added"
        if not (fresh and each.state == "removed"):
            state = "added" if fresh else each.state
            what = tuple(dict.fromkeys((*(before.what if before else ()), *each.what))) if state == "changed" else ()
            marks.append(Mark(kind=each.kind, name=each.name, state=state, what=what, outline_m=each.outline_m))
    return (*standing.values(), *marks)


def _earlier_name(change: Change) -> str:
    renamings = (dict(each.values)["before"] for each in change.differences if each.code == "change_name")
    return str(next(renamings, change.name))


def _description(marks: Sequence[Mark], changes: Changes) -> str:
    """In Portuguese, for the sheets. Where there are too many to name, they are counted."""
    sentences = []
    for state in STATES:
        if own := [each for each in marks if each.state == state]:
            kinds = Counter(each.kind for each in own)
            parts = (_named([each.name for each in own if each.kind == kind], kind, len(own)) for kind in kinds)
            sentences.append(message(f"revision_{state}", names=", ".join(parts)).text("pt"))
    return " ".join(sentences) or message("revision_costs" if changes.differ else "revision_same").text("pt")


def _named(names: Sequence[str], kind: str, among: int) -> str:
    if len(names) == 1 or among <= _MOST_NAMED or (kind != "pile" and len(names) <= _MOST_NAMED / 2):
        return ", ".join(names)
    return f"{len(names)} {message(f'changed_{kind}s').text('pt')}"
