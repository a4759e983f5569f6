"""The lot's sides and the keep-outs, as result.json has them."""

from bim_fundacoes.model.lot import KeepOut, Side
from bim_fundacoes.write.figures import Record, lengths, metres, points


def side_record(number: int, side: Side) -> Record:
    return {
        "number": number,
        "faces": "street" if side.street else "neighbour",
        "street": (side.street and side.street.name) or None,
        "length_m": metres(side.line.length),
        "points_m": points(side.points_m),
    }


def keep_out_record(keep_out: KeepOut) -> Record:
    return {
        "name": keep_out.name,
        "kind": "area" if keep_out.closed else "line",
        **lengths(keep_out, "clearance_m"),
        "points_m": points(keep_out.points_m),
        **({"cap": keep_out.cap} if keep_out.cap else {}),
    }
