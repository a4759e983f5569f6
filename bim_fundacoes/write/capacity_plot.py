"""The plot of a capacity table: its page, its legend and its file. It is in Portuguese, like all that goes to site."""

import math
import os
import re
import textwrap
from collections.abc import Sequence
from pathlib import Path

import matplotlib as mpl
from matplotlib.backends.backend_pdf import PdfPages
from matplotlib.figure import Figure

from bim_fundacoes.elements.bearing.table import BoreholeTable, CapacityTable
from bim_fundacoes.model.messages import InputError, message
from bim_fundacoes.model.site import Site
from bim_fundacoes.write import capacity_words as words
from bim_fundacoes.write.capacity_panel import Panels
from bim_fundacoes.write.product import PRODUCT, version
from bim_fundacoes.write.staging import publish, staged

_A4_IN = (8.27, 11.69)
_PANEL_IN = 7.4  # high
_MARGIN_IN = 0.5
_LINE_IN = 0.17
_LETTERS_PER_IN = 14.5
_DPI = 130
_MOST_PIXELS = 40e6


def write_plot(table: CapacityTable, site: Site, file: Path) -> None:
    """A PDF has an A4 page for each borehole; an image has them all. The file is replaced whole or not at all."""
    try:
        _check_name(file)
        with staged(file.parent) as stage, mpl.rc_context():
            mpl.rcdefaults()  # the user's own style sheet has no say
            mpl.rcParams.update({"font.size": 8.5, "text.parse_math": False, "svg.hashsalt": PRODUCT})
            _save(table, site, stage / file.name)
            publish([stage / file.name], file.parent)
    except OSError as error:
        problem = message("output_folder_unwritable", folder=str(file.parent), cause=error.strerror or str(error))
        raise InputError([problem]) from error


def _check_name(file: Path) -> None:
    if file.suffix.lower() not in (".png", ".svg", ".pdf") or file.is_dir():
        raise InputError([message("plot_format_unknown", file=str(file))])
    if file.exists() and not os.access(file, os.W_OK):
        raise InputError([message("output_read_only", file=str(file))])


def _save(table: CapacityTable, site: Site, file: Path) -> None:
    """With no date, so that the same input gives the same bytes."""
    if file.suffix.lower() == ".pdf":
        with PdfPages(file, metadata={"CreationDate": None, "Creator": PRODUCT}) as pages:
            for log in table.boreholes:
                pages.savefig(page(table, site, [log], height_in=_A4_IN[1]))
        return
    figure = page(table, site, table.boreholes)
    dpi = min(_DPI, math.sqrt(_MOST_PIXELS / figure.get_figwidth() / figure.get_figheight()))
    figure.savefig(file, dpi=dpi, metadata={"Date": None} if file.suffix.lower() == ".svg" else None)


def page(table: CapacityTable, site: Site, logs: Sequence[BoreholeTable], height_in: float | None = None) -> Figure:
    """The heading, a panel for each of these logs at one scale, and the legend."""
    across = min(len(logs), math.ceil(math.sqrt(len(logs))))
    down, width_in = math.ceil(len(logs) / across), across * _A4_IN[0]
    letters = int(_LETTERS_PER_IN * (min(across, 2) * _A4_IN[0] - 2 * _MARGIN_IN))
    heading, notes = _heading(table, site, letters), _notes(table, site, letters)
    top_in = _MARGIN_IN + 0.3 + _LINE_IN * len(heading)
    notes_in = _MARGIN_IN + _LINE_IN * len(notes)
    bottom_in = notes_in + 0.9  # with the legend
    height_in = max(height_in or 0.0, top_in + bottom_in + down * _PANEL_IN * (0.6 if height_in else 1.0))
    figure = Figure((width_in, height_in))

    def write(y_in: float, text: str, size: float = 8.5, bold: bool = False) -> None:
        figure.text(_MARGIN_IN / width_in, y_in / height_in, text, size=size, weight="bold" if bold else "normal")

    write(height_in - _MARGIN_IN, words.title(table, "pt"), 13, bold=True)
    for place, (text, bold) in enumerate(heading):
        write(height_in - _MARGIN_IN - 0.27 - _LINE_IN * place, text, bold=bold)
    for place, text in enumerate(notes, 1):
        write(notes_in - _LINE_IN * place, text, 7.5)
    panels, each_in = Panels(table, site), (height_in - top_in - bottom_in) / down
    for place, log in enumerate(logs):
        row, column = divmod(place, across)
        left_in, foot_in = column * _A4_IN[0] + _MARGIN_IN, height_in - top_in - (row + 1) * each_in
        box = (left_in / width_in, foot_in / height_in, (_A4_IN[0] - 2 * _MARGIN_IN) / width_in, each_in / height_in)
        panels.draw(figure, box, log)
    corner = (_MARGIN_IN / width_in, (bottom_in - 0.05) / height_in)
    figure.legend(handles=panels.legend, loc="upper left", bbox_to_anchor=corner, ncols=3, frameon=False, fontsize=8)
    return figure


def _heading(table: CapacityTable, site: Site, letters: int) -> list[tuple[str, bool]]:
    """Each line, and whether it is bold."""
    verdict = " ".join(each.text("pt") for each in words.outcome(table))
    rest = [each.text("pt") for each in (*words.reasons(table), *words.premises(table, site))]
    lines = [(line, True) for line in _wrapped(verdict, int(0.88 * letters))]
    return lines + [(line, False) for text in rest for line in _wrapped(text, letters)]


def _notes(table: CapacityTable, site: Site, letters: int) -> list[str]:
    """The plot travels without the terminal's text, so it carries the warnings and what was not checked."""
    pile = table.bearing
    texts = [f"Aviso: {each.text('pt')}" for each in words.warnings(table, site)]
    texts += [f"Não verificado: {each.text('pt')}" for each in (pile.not_checked if pile else ())]
    texts.append(f"{site.name} - {PRODUCT} {version()}")
    return [line for text in texts for line in _wrapped(text, int(1.12 * letters), "    ")]


def _wrapped(text: str, letters: int, indent: str = "") -> list[str]:
    """Never between a number and its unit."""
    return textwrap.wrap(re.sub(r"(?<=\d) (?=(m²?|kN|kPa)\b)", "\u00a0", text), letters, subsequent_indent=indent)
