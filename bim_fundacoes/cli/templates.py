"""The three files that `init` writes. The tables are in the form that Excel expects in the chosen language."""

import csv
import io
import json
import os
import re
from collections import Counter
from collections.abc import Iterable, Iterator, Sequence
from pathlib import Path

from shapely import Polygon

from bim_fundacoes.model.messages import Language, Message, message
from bim_fundacoes.read.findings import refusal
from bim_fundacoes.read.ifc.model_loads import table_names
from bim_fundacoes.read.ifc.sections import Section
from bim_fundacoes.read.inspection import Inspection
from bim_fundacoes.read.loads.records import COMPONENTS
from bim_fundacoes.read.names import folded, is_guid, natural_order
from bim_fundacoes.write.capacity_words import decimal

FILES = PROJECT, LOADS, SPT = "project.toml", "loads.csv", "spt.csv"

_SPT_HEADINGS = ("borehole", "depth_m", "n_spt", "soil", "water_depth_m")
_READ_AS_DATE = re.compile(r"(jan|fe[bv]|mar|a[bp]r|ma[iy]|ju[nl]|ago|aug|se[pt]|o[cu]t|nov|de[cz])[a-z]*[ .-]?\d+")


class Templates:
    """Raises InputError for a model with nothing to found."""

    def __init__(self, seen: Inspection, source: Path, folder: Path, language: Language) -> None:
        if seen.model is None or not seen.model.columns.founded:
            count = len(seen.model.columns.listing) if seen.model else 0
            raise refusal("ifc_none_founded" if count else "ifc_no_columns", file=seen.file, count=count)
        self._source, self._folder, self._model = source, folder, seen.model
        self._language: Language = language
        self._names = _names(seen.model.columns.founded)
        self.left_out = seen.model.columns.left_out

    def contents(self) -> dict[str, bytes]:
        rows = (
            [name, "", *[""] * len(COMPONENTS), *(self._metres(at_m) for at_m in (section.x_m, section.y_m))]
            for section, name in self._names.items()
        )
        return {
            PROJECT: self._project().encode("utf-8", errors="replace"),
            LOADS: self._table(["column", "case", *COMPONENTS, "x_m", "y_m"], rows),
            SPT: self._table(_SPT_HEADINGS, []),
        }

    def heading(self) -> Message:
        return message("init_written", folder=str(self._folder), files=", ".join(FILES), count=len(self._names))

    def next_steps(self) -> Iterator[Message]:
        yield message("init_step_model_loads" if self._model.has_loads else "init_step_loads")
        if not self._model.has_loads and (count := sum(name != each.mark for each, name in self._names.items())):
            yield message("init_step_unmarked", count=count)
        yield message("init_step_spt")
        yield message("init_step_footprint" if self._model.columns.footprints else "init_step_lot")
        yield message("init_step_design", folder=_typed(self._folder), out=_typed(self._folder / "out"))

    def _metres(self, value_m: float) -> str:
        """To the centimetre: with three decimals, 12,345 could be read as thousands."""
        return decimal(value_m, ".2f", self._language)

    def _table(self, headings: Sequence[str], rows: Iterable[Sequence[str]]) -> bytes:
        """Excel reads UTF-8 only after a byte-order mark, and in Brazil it splits at semicolons."""
        stream = io.StringIO()
        csv.writer(stream, delimiter=";" if self._language == "pt" else ",").writerows([headings, *rows])
        text = stream.getvalue()
        return text.encode("utf-8" if text.isascii() else "utf-8-sig")

    def _project(self) -> str:
        columns = self._model.columns
        lot = message("init_lot_none")
        if columns.footprints:
            corners = "".join(f"#     [{x:z.3f}, {y:z.3f}],\n" for x, y in columns.footprints[0])
            lot = message("init_lot_footprint", corners=corners, area_m2=Polygon(columns.footprints[0]).area)
        bare = [each.mark or each.guid for each in columns.founded if not each.outline_m]
        sections = "".join(f"\n# [[columns.sections]]\n# support = {_text(e)}\n# bx_m =\n# by_m =\n" for e in bare)
        return message(
            "init_project",
            name=_text(self._source.stem),
            model=_text(_path_from(self._folder, self._source)),
            source=message("init_source_model" if self._model.has_loads else "init_source_file"),
            level=f"{min(each.base_m for each in columns.founded):.3f}",
            lot=lot,
            sections=message("init_sections", tables=sections) if bare else "",
        ).text(self._language)


def _names(sections: Sequence[Section]) -> dict[Section, str]:
    """In the order of a drawing. A name that Excel would change gives way to one that joins by its position.

    Unmarked columns are not numbered P1, P2: the structural engineer's table has those names too, for other columns.
    """
    names, guids = table_names(sections), Counter(each.guid for each in sections)
    marked = {each: name for each, name in names.items() if name == each.mark and _stays_text(name)}
    others = sorted((each for each in sections if each not in marked), key=lambda each: (-round(each.y_m), each.x_m))
    return dict(sorted(marked.items(), key=lambda item: natural_order(item[1]))) | {
        each: each.guid if guids[each.guid] == 1 and is_guid(each.guid) and _stays_text(each.guid) else f"POS{number}"
        for number, each in enumerate(others, start=1)
    }


def _stays_text(name: str) -> bool:
    """A short whole number may become a number: it still names the same column."""
    return not _READ_AS_DATE.fullmatch(folded(name)) and not re.fullmatch(r"\d{10,}|\d+[eE]\d+", name)


def _text(value: str) -> str:
    """As a TOML string."""
    return json.dumps(value, ensure_ascii=False).replace("\x7f", "\\u007f")


def _typed(path: Path) -> str:
    return f'"{path}"' if " " in str(path) else str(path)


def _path_from(folder: Path, file: Path) -> str:
    """Relative where the two share a folder, so that they can move together."""
    folder, file = folder.resolve(), file.parent.resolve() / file.name
    shared = next((each for each in (folder, *folder.parents) if each in file.parents), None)
    return (Path(os.path.relpath(file, folder)) if shared and shared.name else file).as_posix()
