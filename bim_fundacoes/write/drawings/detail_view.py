"""A view of a reinforcement detail: small enough for every text to be taken off every line when it is finished."""

import math
from dataclasses import replace

from bim_fundacoes.model.plane import XY, Array, turned
from bim_fundacoes.write.drawings.ink import crosses_text, uncrossed
from bim_fundacoes.write.drawings.labels import upright_deg
from bim_fundacoes.write.drawings.lettering import NAME_MM, width_mm
from bim_fundacoes.write.drawings.sketch import Align, Box, Circle, Dimension, Dots, Path, Text
from bim_fundacoes.write.drawings.view import View

_OTHER_END: dict[Align, Align] = {"left": "right", "centre": "centre", "right": "left"}


class DetailView(View):
    """The first thing drawn on it is its subject."""

    def tidy(self) -> None:
        """Move the texts that lines cross."""
        for at, item in list(uncrossed(self._items)):
            self._items[at] = item
            self._grow(self.reserve((item.text if isinstance(item, Dimension) else item).corners))

    def _in_the_way(self, lines_mm: Array) -> bool:
        return crosses_text(self._items, lines_mm)

    def titled(self, title: str) -> "DetailView":
        """Tidy the view, and write its title and its scale under its subject."""
        self.tidy()
        subject, box = self._items[0], self.box
        left, _, right, _ = Box.around(subject.points) if isinstance(subject, Path) else box
        middle = subject.centre[0] if isinstance(subject, Circle) else (left + right) / 2
        middle = max(middle, box.left + width_mm(title, NAME_MM) / 2)
        self.text(Text(title, (middle, box.bottom - 5), height_mm=NAME_MM))
        self.text(Text(f"ESC. 1:{self.scale}", (middle, box.bottom - 9.7)))
        return self

    def on_its_side(self) -> "DetailView":
        """The same, a quarter turn to the left: a section as it lies when it is projected to the right of a plan."""
        view = DetailView(self.scale)
        for item in self._items:
            match item:
                case Path():
                    view.path(turned(item.points, math.pi / 2), item.layer, closed=item.closed)
                case Dots():
                    view.dots(turned(item.centres, math.pi / 2), item.radius_mm, item.layer)
                case Text():
                    view.text(_turned_text(item))
                case Dimension():
                    start, end, base = map(_left, (item.start, item.end, item.base))
                    view.dimension(replace(item, start=start, end=end, base=base, text=_turned_text(item.text)))
                case _:
                    raise TypeError(f"a section holds no {type(item).__name__}")
        return view


def _left(point: XY) -> XY:
    return -point[1], point[0]


def _turned_text(text: Text) -> Text:
    angle_deg = round(upright_deg(turned((0, 1), math.radians(text.angle_deg))), 6)
    align = text.align if angle_deg > text.angle_deg else _OTHER_END[text.align]
    return replace(text, at=_left(text.at), angle_deg=angle_deg, align=align)
