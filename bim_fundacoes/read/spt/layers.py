"""The soil of each test: on its own row, or that of the layer in which it was driven."""

import re
from collections.abc import Sequence
from dataclasses import dataclass
from itertools import pairwise

from bim_fundacoes.methods.soil.spt import UNKNOWN, gives_no_friction, soil_class
from bim_fundacoes.model.messages import Message, message
from bim_fundacoes.read.cells import is_blank
from bim_fundacoes.read.findings import Findings, quoted, refusal
from bim_fundacoes.read.names import folded
from bim_fundacoes.read.spt import form
from bim_fundacoes.read.spt.depths import DEEPEST_M, SAME_M, Placed, depth_m
from bim_fundacoes.read.spt.draft import Draft, LogRow

_SAMPLED_AT_M = 0.25  # below the start of a test: about the middle of the drive (project rule)
_SLACK_M = 1.5  # a description or a base may be written a row away from where it belongs
_DITTO = re.compile(r"(?i)idem\b|[\"”″〃]$|''$")
_STARTS = re.compile(
    r"\W*(?:idem|areia|argila|silte|aterro|entulho|turfa|pedregulho|cascalho|solo|camada|rocha|alteracao|saprolito"
    r"|matacao|arenito|argilito|siltito|piso|concreto|terra)"
)
_OF_SOIL = re.compile(r"arei|aren|argil|silt|aterro|entulho|turf|organ|pedreg|\b(?:sand|clay|peat)")
_STAMP = re.compile(
    r"\bcrea\b|\beng[o.ª ]|engenheir|geolog|sondador|respons|\bobs\b|folha \d|revestimento|lavagem|avanco|continua"
)
_RUNS_ON = re.compile(r"(?:[,-]|\b(?:com|e|de|c/|pouc[oa]|muit[oa]|a))$")


@dataclass(frozen=True)
class Layer:
    """The ground down to `base_m`. Its `descriptions` differ only in words that change nothing, by row index."""

    top_m: float
    base_m: float
    descriptions: tuple[tuple[int, str], ...]


def is_remark(text: str) -> bool:
    """A stamp, a water level or the closing words, where the descriptions go."""
    plain = folded(text)
    return not _OF_SOIL.search(plain) and bool(_STAMP.search(plain) or any(form.facts_in(text)))


def describes(text: str) -> bool:
    """Whether it names some soil."""
    return bool(_OF_SOIL.search(folded(text)))


def with_ditto(texts: Sequence[str]) -> list[str]:
    """With "Idem" replaced by the description above it."""
    descriptions, above = [], ""
    for text in texts:
        if ditto := _DITTO.match(text):
            rest = text[ditto.end() :]
            text = above and (above.rstrip(".") + rest if rest.strip(". ") else above)
        above = text
        descriptions.append(text)
    return descriptions


def listed_layers(draft: Draft) -> list[Layer]:
    """The layers of a table of their own. Raises InputError."""
    layers: list[Layer] = []
    for row, text in zip(draft.layers, with_ditto([row.soil for row in draft.layers]), strict=True):
        above_m = layers[-1].base_m if layers else 0.0
        top_m = above_m if is_blank(row.top) else depth_m(row.top)
        if top_m is None or top_m < above_m - SAME_M:
            raise refusal("spt_bad_layer", at=row.at, value=quoted(row.top), above_m=above_m)
        layers.append(Layer(top_m, _base_m(row.base, row.at, top_m), ((0, text),)))
    return layers


def written_layers(log: Sequence[Placed]) -> list[Layer] | None:
    """The layers of a printed log; None if they are unclear and every test has its own description. Raises InputError.

    A description belongs to the first base written on its row or below. Failing that, they are paired in order.
    """
    bases: dict[float, int] = {}
    for index, (_, row) in enumerate(log):
        if not is_blank(row.base) and depth_m(row.base) != 0:
            above_m = max(bases, default=0.0)
            bases[above_m if depth_m(row.base) == above_m else _base_m(row.base, row.at, above_m)] = index
    if max((at_m for at_m, row in log if at_m is not None and row.counted), default=0.0) > max(bases, default=0.0):
        bases[DEEPEST_M + 1.0] = len(log)  # the last layer was left open
    texts = _descriptions([row for _, row in log])
    limits = list(pairwise([(0.0, -1), *bases.items()]))
    layers = [
        Layer(top_m, base_m, tuple(each for each in texts if after < each[0] <= until))
        for (top_m, after), (base_m, until) in limits
    ]
    unclear = [layer for layer in layers if len({_kind(text) for _, text in layer.descriptions}) != 1]
    if not unclear and not any(index > max(bases.values(), default=0) and describes(text) for index, text in texts):
        return layers
    distinct = [each for above, each in pairwise([(0, ""), *texts]) if each[1] != above[1]]
    if len(distinct) == len(layers):
        paired = [Layer(layer.top_m, layer.base_m, (text,)) for layer, text in zip(layers, distinct, strict=True)]
        if all(_is_beside(layer, log) for layer in paired):
            return paired
    if not unclear:
        return layers
    if all(row.soil for _, row in log if row.counted):
        return None
    layer = unclear[0]
    at = log[min(bases[layer.base_m], len(log) - 1)][1].at
    if not layer.descriptions:
        raise refusal("spt_layer_undescribed", at=at, top_m=layer.top_m)
    texts_seen = ", ".join(dict.fromkeys(quoted(text) for _, text in layer.descriptions))
    raise refusal("spt_layer_described_twice", at=at, top_m=layer.top_m, descriptions=texts_seen)


def soil_at(layers: Sequence[Layer], start_m: float, index: int) -> str:
    """The description for the test on the row at `index`; empty where no layer holds it."""
    reached = [layer for layer in layers if layer.top_m < start_m + _SAMPLED_AT_M - SAME_M]
    if not reached or reached[-1].base_m < start_m - SAME_M:
        return ""
    descriptions = reached[-1].descriptions
    return next((text for row, text in reversed(descriptions) if row <= index), descriptions[0][1])


def note_missed(name: str, layers: Sequence[Layer], starts_m: Sequence[float], found: Findings) -> None:
    """A thin layer of peat or fill between two tests would pass unseen."""
    for layer in layers:
        text = layer.descriptions[0][1]
        tested = any(layer.top_m < start_m + _SAMPLED_AT_M <= layer.base_m for start_m in starts_m)
        if starts_m[0] < layer.top_m < starts_m[-1] and not tested and gives_no_friction(text):
            where = {"top_m": layer.top_m, "base_m": layer.base_m}
            found.warnings.append(message("spt_layer_untested", borehole=name, description=quoted(text), **where))


def _base_m(cell: str, at: Message, above_m: float) -> float:
    if (base_m := depth_m(cell)) is None or base_m <= above_m:
        raise refusal("spt_bad_layer", at=at, value=quoted(cell), above_m=above_m)
    return base_m


def _kind(description: str) -> tuple[str, bool]:
    return soil_class(description), gives_no_friction(description)


def _descriptions(rows: Sequence[LogRow]) -> list[tuple[int, str]]:
    """Each with the index of its first row. One that is too long for its row goes on in the next."""
    starts: list[int] = []
    texts: list[str] = []
    last = -2
    for index, row in enumerate(rows):
        text = row.soil
        if is_blank(text) or is_remark(text):
            continue
        repeated = index > 0 and text == rows[index - 1].soil
        opens = bool(_STARTS.match(folded(text)) or _DITTO.match(text)) or (
            text[0].isupper() and soil_class(text) != UNKNOWN
        )
        adjoins = index == last + 1 and is_blank(rows[last].base)
        if texts and adjoins and not repeated and (not opens or _RUNS_ON.search(folded(texts[-1]))):
            texts[-1] += f" {text}"
        elif opens or describes(text) or not is_blank(row.base) or not starts or _has_base(rows[starts[-1] : index]):
            starts.append(index)
            texts.append(text)
        last = index
    return list(zip(starts, with_ditto(texts), strict=True))


def _has_base(rows: Sequence[LogRow]) -> bool:
    return not all(is_blank(row.base) for row in rows)


def _is_beside(layer: Layer, log: Sequence[Placed]) -> bool:
    index = layer.descriptions[0][0]
    at_m = next((at_m for at_m, _ in log[index::-1] if at_m is not None), 0.0)
    return layer.top_m - _SLACK_M <= at_m <= layer.base_m + _SLACK_M
