"""The sum behind a pile's shaft resistance, in the log that governs it."""

from collections.abc import Iterator

from bim_fundacoes.elements.bearing.layers import Layer, friction_layers
from bim_fundacoes.methods.soil.coefficients import AUTHORS
from bim_fundacoes.model.design import Pile
from bim_fundacoes.write.capacity_words import soil_name
from bim_fundacoes.write.report.blocks import Block, Cell, Toned
from bim_fundacoes.write.report.subject import Subject
from bim_fundacoes.write.report.tables import DENSE_PT, table
from bim_fundacoes.write.report.texts import text
from bim_fundacoes.write.report.words import exact, number


def by_layer(subject: Subject, pile: Pile) -> Iterator[Block]:
    piles = next(each for each in subject.adopted if any(own.name == pile.name for own in each.piles))
    log = next((log for log in piles.logs if log.name == piles.weakest and piles.at_tip(log)), None)
    if log is None or not (layers := friction_layers(piles, log)):
        return
    columns = [_figures(layer) for layer in layers]
    rows: list[list[Cell]] = [
        [
            soil_name(layer.ground.reading, "pt"),
            exact(round(layer.ground.reading.n_spt, 1)),
            *(number(each, 2) for each in (layer.ground.top_m, layer.ground.bottom_m, layer.ground.thickness_m)),
            *map(number, figures.values()),
        ]
        for layer, figures in zip(layers, columns, strict=True)
    ]
    total = ["Soma", "", "", "", number(sum(layer.ground.thickness_m for layer in layers), 2)]
    total += [number(sum(each[title] for each in columns)) for title in columns[0]]
    rows.append([Toned(cell, "strong") for cell in total])
    header = ["Solo", "N", "De\n(m)", "Até\n(m)", "ΔL\n(m)", *columns[0]]
    caption = f"{pile.name}: atrito lateral em {log.name}, camada a camada"
    yield table(caption, header, rows, note=text("capacity.layers").text, size_pt=DENSE_PT)


def _figures(layer: Layer) -> dict[str, float]:
    """By the title of their column."""
    found = {}
    for method, friction_kn in layer.friction_kn.items():
        if method in layer.terms_kn_m:
            found[f"{AUTHORS[method]}\nα·K·N·ΔL (kN/m)"] = layer.terms_kn_m[method]
        found[f"{AUTHORS[method]}\nRl (kN)"] = friction_kn
    return found
