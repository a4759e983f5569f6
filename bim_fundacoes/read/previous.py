"""An earlier design, from its output folder or its result.json."""

import json
from collections import Counter, defaultdict
from collections.abc import Iterator
from dataclasses import dataclass, replace
from pathlib import Path

from pydantic import BaseModel, ConfigDict, ValidationError

from bim_fundacoes.model.design import Cost, Quantities
from bim_fundacoes.model.geometry import BeamPlan, CapPlan, CollarPlan, FootingPlan, Geometry, PilePlan
from bim_fundacoes.model.lot import KeepOut
from bim_fundacoes.model.messages import InputError, Message, message
from bim_fundacoes.model.plane import XY
from bim_fundacoes.model.previous import BarRow, Makeup, Previous
from bim_fundacoes.model.result_file import RESULT, RESULT_FORMAT
from bim_fundacoes.model.revision import Revision, first_issue
from bim_fundacoes.model.site import Column, Site
from bim_fundacoes.read.findings import Findings, quoted, refusal
from bim_fundacoes.read.text import read_bytes, text_of

_MOST_BYTES = 1 << 30
_ELEMENTS = ("piles", "caps", "footings", "collars", "beams")


@dataclass(frozen=True, kw_only=True)
class _Bar(BarRow):
    element: str


@dataclass(frozen=True, kw_only=True)
class _Concrete(Quantities):
    name: str
    fck_mpa: float | None
    cover_m: float | None
    cage_length_m: float = 0.0
    anchorage_m: float = 0.0


class _KeepOut(BaseModel):
    model_config = ConfigDict(allow_inf_nan=False)

    name: str
    points_m: tuple[XY, ...]
    clearance_m: float
    cap: str = ""


class _Job(BaseModel):
    revision: str = "R00"
    date: str = ""


class _Result(BaseModel):
    model_config = ConfigDict(allow_inf_nan=False)

    name: str
    job: _Job = _Job()
    cost: Cost
    columns: tuple[Column, ...]
    piles: tuple[PilePlan, ...]
    caps: tuple[CapPlan, ...]
    beams: tuple[BeamPlan, ...]
    footings: tuple[FootingPlan, ...] = ()
    collars: tuple[CollarPlan, ...] = ()
    bars: tuple[_Bar, ...]
    revisions: tuple[Revision, ...] = ()
    keep_outs: tuple[_KeepOut, ...] = ()


class _Concretes(BaseModel):
    model_config = ConfigDict(allow_inf_nan=False)

    piles: tuple[_Concrete, ...]
    caps: tuple[_Concrete, ...]
    beams: tuple[_Concrete, ...]
    footings: tuple[_Concrete, ...] = ()
    collars: tuple[_Concrete, ...] = ()


def with_previous(site: Site, path: Path, found: Findings) -> Site:
    """The site with the design that it revises, which must be of the same building."""
    with found.carrying_on():
        previous = read_previous(path)
        if site.columns and not previous.shares_a_column(site.columns):
            raise refusal("previous_other_building", name=previous.name, file=str(path))
        return replace(site, previous=previous)
    return site


def read_previous(path: Path) -> Previous:
    """Raises InputError for what is not a whole result.json in a format that this version knows."""
    file = path / RESULT if path.is_dir() else path
    if not file.exists():
        raise refusal("previous_missing", file=str(file))
    document = _document(file)
    try:
        result, concretes = _Result.model_validate(document), _Concretes.model_validate(document)
    except ValidationError as error:
        first = error.errors()[0]
        where = "".join(f"[{step}]" if isinstance(step, int) else f".{step}" for step in first["loc"])[1:]
        if first["type"] == "missing":
            raise refusal("previous_lacks", file=str(file), key=where) from None
        raise refusal("previous_damaged", file=str(file), key=where, value=quoted(str(first["input"]))) from None
    previous = Previous(
        name=result.name,
        geometry=Geometry(result.piles, result.caps, result.beams, result.footings, result.collars),
        columns=result.columns,
        makeups=_makeups(concretes, result.bars),
        cost=result.cost,
        revisions=result.revisions or (first_issue(result.job.revision, result.job.date),),
        abandoned=tuple(KeepOut(x.name, x.points_m, True, x.clearance_m, x.cap) for x in result.keep_outs if x.cap),
    )
    if problems := list(_faults(previous, str(file))):
        raise InputError(problems)
    return previous


def _faults(previous: Previous, file: str) -> Iterator[Message]:
    """What only an edit by hand could leave."""
    geometry, columns = previous.geometry, previous.columns
    for named in (previous.makeups, columns):
        counts = Counter(each.name for each in named)
        yield from (message("previous_twice", name, file=file) for name, count in counts.items() if count > 1)
    known = {each.name for each in geometry.carriers}
    links = [(pile.name, pile.cap) for pile in geometry.piles] + [(x.name, x.support) for x in geometry.collars]
    links += [(beam.name, name) for beam in geometry.beams for name in (*beam.supports, *(x.cap for x in beam.heads))]
    unknown = [link for link in links if link[1] not in known]
    known = {column.name for column in columns}
    unknown += [(each.name, name) for each in geometry.carriers for name in each.columns if name not in known]
    yield from (message("previous_unknown", owner, file=file, name=name) for owner, name in dict.fromkeys(unknown))
    outlines = [(each.name, each.outline_m) for each in columns] + [(x.name, x.outline_m) for x in geometry.carriers]
    outlines += [(each.name, each.outline_m) for each in geometry.collars]
    outlines += [(each.name, each.plateau_m) for each in geometry.footings]
    outlines += [(mark.name, mark.outline_m) for mark in previous.revisions[-1].marks]
    outlines += [(each.name, each.points_m) for each in previous.abandoned]
    empty = [name for name, outline_m in outlines if len(set(outline_m)) < 3]
    empty += [pile.name for pile in geometry.piles if min(pile.diameter_m, pile.length_m) <= 0]
    empty += [column.name for column in columns if not (column.loads and column.design_loads)]
    yield from (message("previous_shapeless", name, file=file) for name in dict.fromkeys(empty))


def _document(file: Path) -> dict[str, object]:
    text = text_of(str(file), read_bytes(file, _MOST_BYTES))
    try:
        document = json.loads(text)
    except json.JSONDecodeError as error:
        if text.lstrip().startswith("{"):
            raise refusal("previous_cut", file=str(file), line=error.lineno) from None
        document = None
    except (RecursionError, ValueError):
        document = None
    if not isinstance(document, dict) or type(document.get("format")) not in (int, float) or "columns" not in document:
        raise refusal("previous_foreign", file=str(file))
    if document["format"] > RESULT_FORMAT:
        raise refusal("previous_newer", file=str(file), format=document["format"], known=RESULT_FORMAT)
    return document


def _makeups(concretes: _Concretes, bars: tuple[_Bar, ...]) -> tuple[Makeup, ...]:
    rows: dict[str, list[BarRow]] = defaultdict(list)
    for bar in bars:
        rows[bar.element].append(BarRow.of(bar))
    return tuple(
        Makeup(
            name=each.name,
            fck_mpa=each.fck_mpa,
            cover_m=each.cover_m,
            quantities=Quantities(**{key: getattr(each, key) for key in Quantities.__dataclass_fields__}),
            bars=tuple(rows[each.name]),
            cage_length_m=each.cage_length_m,
            anchorage_m=each.anchorage_m,
        )
        for key in _ELEMENTS
        for each in getattr(concretes, key)
    )
