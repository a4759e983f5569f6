"""From the surveyor's levels and coordinates, as logs give them, to the model's."""

from collections.abc import Sequence
from dataclasses import replace

from shapely import MultiPoint, Point

from bim_fundacoes.model.messages import message
from bim_fundacoes.model.site import Site
from bim_fundacoes.read.findings import Findings, listed
from bim_fundacoes.read.names import squeezed
from bim_fundacoes.read.spt.facts import Log
from bim_fundacoes.read.spt.ground import ELSEWHERE_M

_LEVEL_GROUND_M = 1.0  # mouths this close, one reading apart, may be taken as one level (project rule)


def at_model_levels(logs: Sequence[Log], datum_z_m: float | None, file: str, found: Findings) -> tuple[Log, ...]:
    """A `mouth_m` that is given stands. The site's datum is seldom the model's zero, so it is never assumed to be."""
    levels_m = _levels_m(logs)
    if not levels_m:
        if datum_z_m is not None:
            found.warnings.append(message("spt_datum_unused", file=file))
    elif datum_z_m is None:
        low_m, high_m = min(levels_m.values()), max(levels_m.values())
        level = high_m - low_m <= _LEVEL_GROUND_M
        code, notices = ("spt_levels_unused", found.warnings) if level else ("spt_datum_needed", found.problems)
        notices.append(message(code, file=file, names=listed(list(levels_m)), low_m=low_m, high_m=high_m))
    elif len(datums := _datums(logs)) > 1:
        found.problems.append(message("spt_datums_differ", file=file, datums="; ".join(datums)))
    else:
        if bare := [log.facts.name for log in logs if log.level_m is None and log.facts.mouth_m is None]:
            found.warnings.append(message("spt_levels_missing", names=listed(bare)))
        return _shifted(logs, datum_z_m)
    return tuple(logs)


def at_own_levels(logs: Sequence[Log], found: Findings) -> tuple[Log, ...]:
    """With no model, the logs' own datum serves, if all of them have a level above the same one."""
    levels_m = _levels_m(logs)
    if len(levels_m) == len(logs) and len(_datums(logs)) <= 1:
        return _shifted(logs, 0.0)
    if levels_m:
        found.warnings.append(message("spt_levels_apart", names=listed(list(levels_m))))
    return tuple(logs)


def with_map_positions(site: Site, logs: Sequence[Log], found: Findings) -> Site:
    """Eastings and northings place a borehole where the model is georeferenced, if they fall near its columns."""
    on_map = {log.facts.name: log.map_m for log in logs if log.map_m and log.facts.x_m is None}
    building = MultiPoint([(column.x_m, column.y_m) for column in site.columns])
    places = {name: site.survey.to_model(*at_m) for name, at_m in on_map.items() if site.survey}
    near = {
        name: at_m for name, at_m in places.items() if site.columns and building.distance(Point(at_m)) <= ELSEWHERE_M
    }
    if unplaced := [name for name in on_map if name not in near]:
        found.warnings.append(message("spt_map_unused", names=listed(unplaced)))
    return replace(site, boreholes=tuple(replace(each, at_m=near.get(each.name, each.at_m)) for each in site.boreholes))


def _levels_m(logs: Sequence[Log]) -> dict[str, float]:
    return {log.facts.name: log.level_m for log in logs if log.level_m is not None and log.facts.mouth_m is None}


def _datums(logs: Sequence[Log]) -> list[str]:
    """Each datum that is named, with its boreholes."""
    by_datum: dict[str, list[Log]] = {}
    for log in logs:
        if log.datum and log.level_m is not None and log.facts.mouth_m is None:
            by_datum.setdefault(squeezed(log.datum), []).append(log)
    return [f"{own[0].datum}: {', '.join(log.facts.name for log in own)}" for own in by_datum.values()]


def _shifted(logs: Sequence[Log], datum_z_m: float) -> tuple[Log, ...]:
    mouths_m = {name: round(level_m + datum_z_m, 6) for name, level_m in _levels_m(logs).items()}
    return tuple(
        replace(log, facts=log.facts.model_copy(update={"mouth_m": mouths_m.get(log.facts.name, log.facts.mouth_m)}))
        for log in logs
    )
