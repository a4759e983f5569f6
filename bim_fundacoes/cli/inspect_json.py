"""`inspect --json`: in metres and kN, and in ASCII, so that it survives any console."""

import json
from collections.abc import Sequence
from dataclasses import asdict

from bim_fundacoes.model.messages import Message
from bim_fundacoes.read.inspection import Inspection, ModelFacts
from bim_fundacoes.read.loads.records import COMPONENTS, LoadTable
from bim_fundacoes.read.lot.described import DescribedLot
from bim_fundacoes.read.spt.table import Log
from bim_fundacoes.write.figures import Record, lengths, notice_record, points, rounded, wording

FORMAT = 1


def inspection_json(seen: Inspection) -> str:
    found = seen.found
    document = {
        "format": FORMAT,
        "kind": seen.kind,
        "file": seen.file,
        **(_model(seen.model) if seen.model else {}),
        **(_loads(seen.loads) if seen.loads else {"loads": []} if seen.model else {}),
        **(_logs(seen.logs) if seen.logs else {}),
        **(_lot(seen.lot) if seen.lot else {}),
        "to_settle": _notices(found.problems),
        "warnings": _notices(found.warnings),
        "not_checked": _notices(found.not_checked),
    }
    return json.dumps(document, indent=2, allow_nan=False)


def _notices(notices: Sequence[Message]) -> list[Record]:
    return [notice_record(each) for each in dict.fromkeys(notices)]


def _model(model: ModelFacts) -> Record:
    columns = model.columns
    return {
        "schema": model.schema,
        "exporter": model.exporter,
        "length_unit": model.length_unit,
        "columns": [
            {
                "guid": each.guid,
                "name": each.name,
                **lengths(each, "x_m", "y_m", "base_m"),
                "outline_m": points(each.outline_m),
                "founded": each.founded,
                "reason_code": each.reason and each.reason.code,
                **wording("reason", each.reason),
            }
            for each in columns.listing
        ],
        "supports": [
            {"guid": each.guid, "name": each.mark, **lengths(each, "x_m", "y_m", "base_m")}
            for each in (() if columns.listing else columns.founded)
        ],
        "survey": columns.survey and asdict(columns.survey),
        "footprints_m": [points(outline) for outline in columns.footprints],
    }


def _loads(table: LoadTable) -> Record:
    return {
        "layout": table.layout,
        "rows_are": table.kind,
        "basis": table.basis,
        "units": table.units,
        "cases": [
            {"case": case, "action": table.actions.get(case), "total_n_kn": round(total_kn, 6) + 0.0}
            for case, total_kn in table.totals_kn().items()
        ],
        "loads": [
            {"column": entry.name, "case": case, **rounded(load, COMPONENTS, 6)}
            for entry in table.entries
            for case, load in entry.cases.items()
        ],
    }


def _logs(logs: Sequence[Log]) -> Record:
    return {
        "boreholes": [
            {
                "name": log.facts.name,
                **lengths(log.facts, "x_m", "y_m", "mouth_m", "water_depth_m"),
                **lengths(log, "level_m"),
                "dry": log.facts.dry,
            }
            for log in logs
        ],
        "readings": [
            {
                "borehole": log.facts.name,
                **rounded(each, ("depth_m", "n_spt"), 6),
                "soil": each.soil,
                "description": each.description,
            }
            for log in logs
            for each in log.readings
        ],
    }


def _lot(lot: DescribedLot) -> Record:
    return {
        "form": lot.form,
        "boundary_m": points(lot.boundary_m),
        **lengths(lot, "area_m2"),
        "corners": [{"name": name, "at_m": points([at_m])[0]} for name, at_m in lot.corners.items()],
    }
