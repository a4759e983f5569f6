"""A revision and a comparison as data, for result.json and for `diff --json`."""

from collections.abc import Iterable

from bim_fundacoes.model.revision import Amount, Change, Changes, Mark, Revision
from bim_fundacoes.write.figures import Record, points, wording


def revision_record(revision: Revision) -> Record:
    marks = [_mark(each) | {"what": each.what} for each in revision.marks]
    return {"code": revision.code, "date": revision.date, "description": revision.description, "marks": marks}


def changes_record(changes: Changes) -> Record:
    return {
        "since": changes.since,
        "changed": changes.differ,
        "columns": [_change(each) for each in changes.columns],
        "elements": [_change(each) for each in changes.elements],
        "quantities": _amounts(changes.quantities),
        "cost": _amounts(changes.cost),
    }


def _mark(mark: Mark) -> Record:
    return {"kind": mark.kind, "name": mark.name, "state": mark.state, "outline_m": points(mark.outline_m)}


def _change(change: Change) -> Record:
    differences = [
        {"what": what, **dict(each.values), **wording("message", each)}
        for what, each in zip(change.what, change.differences, strict=True)
    ]
    return {**_mark(change), "guid": change.guid, "differences": differences}


def _amounts(amounts: Iterable[Amount]) -> Record:
    return {each.name: {"before": each.before, "after": each.after, "changed": each.differs} for each in amounts}
