"""What was understood of SPT logs, in words."""

from collections.abc import Iterator, Sequence

from bim_fundacoes.model.messages import Message, message
from bim_fundacoes.read.findings import quoted
from bim_fundacoes.read.spt.facts import Log


def describe(logs: Sequence[Log]) -> list[Message]:
    """For each borehole: its tests, its level, its water, its position and its end."""
    return [line for log in logs for line in _lines(log)]


def _lines(log: Log) -> Iterator[Message]:
    facts, counts = log.facts, [reading.n_spt for reading in log.readings]
    depths = {"first_m": log.readings[0].depth_m, "last_m": log.readings[-1].depth_m}
    limits = {"least": round(min(counts), 1), "most": round(max(counts), 1)}
    yield message("spt_summary", borehole=facts.name, count=len(counts), **depths, **limits)
    if log.level_m is not None:
        yield message("spt_summary_level", level_m=log.level_m, datum=log.datum or "RN")
    elif facts.mouth_m is not None:
        yield message("spt_summary_mouth", mouth_m=facts.mouth_m)
    if facts.water_depth_m is not None:
        yield message("spt_summary_water", water_m=facts.water_depth_m)
    else:
        yield message("spt_summary_dry" if facts.dry else "spt_summary_no_water")
    if facts.x_m is not None and facts.y_m is not None:
        yield message("spt_summary_position", x_m=facts.x_m, y_m=facts.y_m)
    if log.map_m:
        yield message("spt_summary_map", east_m=log.map_m[0], north_m=log.map_m[1])
    if log.end:
        yield message("spt_summary_end", text=quoted(log.end))
