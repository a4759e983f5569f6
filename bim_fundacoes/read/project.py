"""Reading project.toml. A fault in one of its tables does not keep the others from being used."""

import os
import re
import tomllib
from collections.abc import Iterator
from dataclasses import dataclass
from functools import partial
from pathlib import Path
from typing import Any, TypeVar

from pydantic import ValidationError

from bim_fundacoes.methods.concrete.materials import MIN_FCK_MPA
from bim_fundacoes.model.footing_settings import Foundation
from bim_fundacoes.model.job import Job
from bim_fundacoes.model.messages import Message, message
from bim_fundacoes.model.output import Output
from bim_fundacoes.model.pile_settings import Piles
from bim_fundacoes.model.pile_size import PileType
from bim_fundacoes.model.settings import Concrete, Prices, Settings
from bim_fundacoes.model.soil_settings import Soil
from bim_fundacoes.model.table import Table
from bim_fundacoes.read.findings import Findings, quoted, refusal
from bim_fundacoes.read.ifc.keys import Columns
from bim_fundacoes.read.loads.keys import Loads
from bim_fundacoes.read.lot.keys import Lot
from bim_fundacoes.read.piles.offer import with_catalogues
from bim_fundacoes.read.piles.sizes import size_problems
from bim_fundacoes.read.project_errors import explained
from bim_fundacoes.read.project_file import Inputs, ProjectFile
from bim_fundacoes.read.text import read_text

_FILE_NAME = "project.toml"
_T = TypeVar("_T", bound=Table)


@dataclass(frozen=True)
class Project:
    """The parts of a project file. A part is None when it is at fault, and the fault has been reported.

    A job that needs no model has none either, but then `names_model` is false.
    """

    file: Path
    name: str
    model: Path | None
    loads: Loads | None
    soil: Soil | None
    lot: Lot | None
    columns: Columns | None
    settings: Settings | None
    names_model: bool = True
    job: Job | None = None
    model_as_written: str | None = None
    output: Output | None = None


def beside(project_file: Path, written: str) -> Path:
    """A path of the project file, which may have been written on Windows."""
    return project_file.parent / written.replace("\\", "/")


def read_project(project: Path, found: Findings) -> Project:
    """`project` is the file or its folder."""
    file = located(project)
    return _project(file, parsed(file), ProjectFile, found)


def read_settings(project: Path, pile_type: PileType, found: Findings) -> Project:
    """Only the settings, for a job that may have no model or loads yet. Its catalogues also offer `pile_type`."""
    file = located(project)
    data = {key: value for key, value in parsed(file).items() if key not in Inputs.model_fields}
    if isinstance(piles := data.get("piles"), dict) and "catalogues" in piles:
        types = piles.get("types", Piles().types)
        piles["types"] = (*types, pile_type) if isinstance(types, tuple) and pile_type not in types else types
    return _project(file, data, Settings, found)


def is_project(path: Path) -> bool:
    """Whether it names a project file or a project's folder, and not a table."""
    return path.suffix.lower() == ".toml" or os.path.isdir(path)  # noqa: PTH112 - `Path.is_dir` raises on a bad name


def _project(file: Path, data: dict[str, Any], whole: type[Settings], found: Findings) -> Project:
    try:
        whole.model_validate(data)
    except ValidationError as error:
        found.problems += explained(error, file.name)
    written = data.get("model")
    model = beside(file, written) if isinstance(written, str) and written else None
    settings = _part(Settings, data)
    if loads := _part(Loads, data.get("loads")):
        _check_sources(loads, data, file.name, found)
    if concrete := _part(Concrete, data.get("concrete", {})):
        found.problems += _concrete_conflicts(concrete, file.name)
    if piles := _part(Piles, data.get("piles", {})):
        _check_piles(piles, file.name, found)
        settings = _with_offer(settings, piles, file, found)
    if foundation := _part(Foundation, data.get("foundation", {})):
        found.problems += _repeats(file.name, "foundation.kinds", foundation.kinds)
    if prices := _part(Prices, data.get("prices", {})):
        _check_prices(prices, file.name, found)
    return Project(
        file=file,
        name=str(data.get("name") or (model or file).stem),
        model=model,
        loads=loads,
        soil=_part(Soil, data.get("soil", {})),
        lot=_part(Lot, data.get("lot", {})),
        columns=_part(Columns, data.get("columns", {})),
        settings=settings,
        names_model="model" in data,
        job=_part(Job, data.get("job", {})),
        model_as_written=written if model else None,
        output=_part(Output, data.get("output", {})),
    )


def located(project: Path) -> Path:
    """The project file, given itself or its folder."""
    try:
        file = (project / _FILE_NAME if project.is_dir() else project).absolute()
        exists = file.exists()
    except OSError as error:
        raise refusal("file_unreadable", file=str(project), reason=error.strerror or str(error)) from None
    if not exists:
        raise refusal("project_missing", file=str(file))
    if file.suffix.lower() in (".ifc", ".csv"):
        raise refusal("project_other_file", file=file.name)
    return file


def parsed(file: Path) -> dict[str, Any]:
    """The keys of a TOML file, not yet validated."""
    text = read_text(file)
    try:
        return {key: _frozen(value) for key, value in tomllib.loads(text).items()}
    except tomllib.TOMLDecodeError as error:
        lines = text.rstrip().split("\n")
        place = re.search(r"at line (\d+)", str(error))
        line = min(int(place[1]), len(lines)) if place else len(lines)
        at = message("read_at_line", file=file.name, line=line)
        raise refusal("project_syntax", at=at, text=quoted(lines[line - 1]), reason=str(error)) from None


def _frozen(value: Any) -> Any:
    """With tuples for lists, as the strict tables want."""
    if isinstance(value, dict):
        return {key: _frozen(each) for key, each in value.items()}
    return tuple(map(_frozen, value)) if isinstance(value, list) else value


def _part(table: type[_T], data: object) -> _T | None:
    """The table, from those of the keys that it knows."""
    if not isinstance(data, dict):
        return None
    try:
        return table.model_validate({key: value for key, value in data.items() if key in table.model_fields})
    except ValidationError:
        return None


def _check_sources(loads: Loads, data: dict[str, Any], file: str, found: Findings) -> None:
    """The loads come from one place, and the keys of the other have no effect."""
    if bool(loads.file) == bool(loads.source):
        code = "project_two_load_sources" if loads.file else "project_no_load_file"
        found.problems.append(message(code, file=file))
    elif loads.source and "model" not in data:
        found.problems.append(message("project_source_needs_model", file=file))
    elif loads.file and (idle := sorted(loads.model_fields_set & {"property_set", "n_property", "result_groups"})):
        found.warnings.append(message("project_keys_need_source", keys=", ".join(f"loads.{key}" for key in idle)))
    if "model" not in data and isinstance(columns := data.get("columns"), dict) and columns:
        found.warnings.append(message("project_keys_need_model", keys=", ".join(f"columns.{key}" for key in columns)))


def _concrete_conflicts(concrete: Concrete, file: str) -> Iterator[Message]:
    least_mpa = MIN_FCK_MPA[concrete.exposure]
    if concrete.fck_mpa < least_mpa:
        yield message("project_fck_low", file=file, fck=concrete.fck_mpa, exposure=concrete.exposure, least=least_mpa)


def _with_offer(settings: Settings | None, piles: Piles, file: Path, found: Findings) -> Settings | None:
    """The settings with the rows of their catalogues; None when a section is at fault."""
    before = len(found.problems)
    found.problems += size_problems(piles, file.name)
    imposed = [each.type for each in settings.overrides if each.type] if settings else []
    piles = with_catalogues(piles, partial(beside, file), f"{file.name}, piles.catalogues", found, imposed)
    return settings.model_copy(update={"piles": piles}) if settings and len(found.problems) == before else None


def _check_piles(piles: Piles, file: str, found: Findings) -> None:
    found.problems += _repeats(file, "piles.methods", piles.methods)
    found.problems += _repeats(file, "piles.sockets", tuple(each.diameter_m for each in piles.sockets))
    found.problems += _repeats(file, "piles.aoki_factors", tuple(f"{e.type} {e.method}" for e in piles.aoki_factors))
    found.problems += _repeats(file, "piles.decourt_factors", tuple(each.type for each in piles.decourt_factors))
    if piles.stop_n and piles.refusal_n and piles.stop_n > piles.refusal_n:
        found.problems.append(message("project_stop_over_refusal", file=file, stop=piles.stop_n, most=piles.refusal_n))
    if piles.given and (unused := sorted(piles.model_fields_set & {"types", "diameters_m", "catalogues", "sections"})):
        found.warnings.append(message("project_given_overrides", keys=", ".join(f"piles.{key}" for key in unused)))


def _check_prices(prices: Prices, file: str, found: Findings) -> None:
    sizes = tuple(f"{price.type} {price.diameter_m:g}" for price in prices.piles)
    found.problems += _repeats(file, "prices.piles", sizes)
    if "source" not in prices.model_fields_set and prices.model_dump() != Prices().model_dump():
        found.warnings.append(message("project_prices_source", source=prices.source))


def _repeats(file: str, key: str, values: tuple[str | float, ...]) -> list[Message]:
    repeated = dict.fromkeys(value for value in values if values.count(value) > 1)
    return [message("project_value_twice", file=file, key=key, value=value) for value in repeated]
