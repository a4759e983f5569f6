"""A sheet of SPT logs, page by page: whose each row is, and whose the words between the tables."""

import re
from collections.abc import Sequence
from dataclasses import replace
from pathlib import PurePath

from bim_fundacoes.model.messages import message
from bim_fundacoes.read.cells import Line, Sheet, is_blank, is_total
from bim_fundacoes.read.findings import Findings, listed, quoted, refusal
from bim_fundacoes.read.names import name_key
from bim_fundacoes.read.spt import form
from bim_fundacoes.read.spt.columns import View
from bim_fundacoes.read.spt.draft import Draft, Drafts, Said
from bim_fundacoes.read.spt.header import Header
from bim_fundacoes.read.spt.headings import FACTS, KEYS, NAME, field_of, first_page_name
from bim_fundacoes.read.table import is_comment, stray_cell, with_prose

_LONGEST_NAME = 24


class Pages:
    """Adds what one sheet says to the drafts."""

    def __init__(self, sheet: Sheet, drafts: Drafts, found: Findings) -> None:
        self.sheet, self.drafts, self.found = sheet, drafts, found
        self.name: str | None = None
        self.between: list[Line] = []  # the lines since the last row of a table
        self.lead: list[Line] = []  # the lines of the first page that come before its name
        self.unowned: list[Line] = []  # beside a table that may hold several boreholes
        self.met: dict[str, Draft] = {}
        self.skipped: list[Line] = []

    def read(self, headers: Sequence[Header]) -> None:
        rows, by_page = self.sheet.rows, False
        self.between = list(rows[: headers[0].start])
        for header, stop in zip(headers, [*(each.start for each in headers[1:]), len(rows)], strict=True):
            if header.kind == "core":
                at = self.sheet.at(rows[header.start].number)
                raise refusal(
                    "spt_rock_core", at=at, value=next(quoted(e.heading) for e in header.columns if e.field == "core")
                )
            body = [
                line for line in rows[header.stop : stop] if not all(map(is_blank, line.cells)) and not is_comment(line)
            ]
            views = [View(self.sheet, header, owner, columns, body) for owner, columns in header.views()]
            by_page = not views[0].owner and "borehole" not in header.fields
            if header is headers[0] and (above := next(filter(views[0].is_test, self.between), None)):
                raise refusal("spt_test_above_header", at=self.sheet.at(above.number), line=rows[header.start].number)
            self._check_unread(header)
            self._note_columns(header, views)
            for line in body:
                self._take(line, header, views, by_page)
        self._close(by_page)

    def _check_unread(self, header: Header) -> None:
        """A heading that is not understood must not drop a borehole, nor leave another column to pass for N."""
        owners = {column.owner for column in header.columns if column.field}
        key = next((column.place for column in header.columns if column.field in KEYS), 0)
        numbering = any(column.heading.strip(".").upper() == "N" for column in header.columns if column.place < key)
        for column in header.columns if header.kind == "tests" else ():
            lost = column.owner not in owners if column.owner else any(owners) and NAME.fullmatch(column.heading)
            blows = re.search("(?i)spt|golpe|blow", column.heading)
            final = re.search(r"(?i)\b(?:[uú]lt|fina|last)", column.heading) and not re.search(
                "(?i)gr[aá]f", column.heading
            )
            if not column.field and (lost or (blows and (numbering or final))):
                at = self.sheet.at(self.sheet.rows[header.start].number)
                raise refusal("spt_heading_unclear", at=at, heading=quoted(column.heading))

    def _note_columns(self, header: Header, views: Sequence[View]) -> None:
        file = self.sheet.file
        if ignored := [quoted(column.heading) for column in header.columns if not column.field and column.heading]:
            self.found.warnings.append(message("table_headings_ignored", file=file, headings=", ".join(ignored)))
        if len(views) > 1 and any(column.field == "soil" and not column.owner for column in header.columns):
            self.found.warnings.append(
                message("spt_soil_shared", file=file, names=listed([v.owner or "" for v in views]))
            )

    def _take(self, line: Line, header: Header, views: Sequence[View], by_page: bool) -> None:
        last = header.columns[-1]
        if last.field == "soil":
            line = with_prose(line, last.place, self.sheet.separator)
        read = set().union(*(view.claims() for view in views))
        if views[0].owner and not (views := [view for view in views if not self._took_fact(line, view)]):
            return
        if is_total(line):
            self.between.append(line)
            return
        labelled = any(":" in cell or field_of(cell) in (*FACTS, "borehole") for cell in line.cells[:2])
        held = any(view.holds(line, labelled) for view in views)
        named = views[0].filled(line, "borehole")
        if not held and not self._is_aside(line, views):
            if named and not any(line.typed[views[0].places["borehole"][0] + 1 :]) and _is_name(named) and not labelled:
                self.name = named
            else:
                self.between.append(line)
            return
        self._turn_page(by_page)
        self.name = first_page_name(named) if named else self.name
        if held and (stray := stray_cell(self.sheet, line, read | _unread(header, line, self.sheet.separator))):
            self.found.problems.append(stray)
            return
        for view in views:
            self._add(line, view, held)
        if self.name and not views[0].owner:
            self._read_remarks(line, header, self._draft(self.name))

    def _took_fact(self, line: Line, view: View) -> bool:
        """A level or the water in a borehole's own column, with its label where the depth would be."""
        label = next(filter(None, (*(view.cell(line, field) for field in KEYS), *line.cells)))
        if (field := field_of(label)) in FACTS and not is_blank(cell := view.cell(line, "n_spt")):
            self._draft(view.owner).facts[field or ""].append(Said(cell, label, self.sheet.at(line.number)))
        return field in FACTS

    def _read_remarks(self, line: Line, header: Header, draft: Draft) -> None:
        """The water and the end of the hole are often noted under a heading that is not read, such as `Obs.`."""
        for column in (each for each in header.columns if not each.field):
            for field, label, value in form.facts_in(line.cell(column.place)):
                if field == "end" or (field == "water_depth_m" and value):
                    draft.facts[field].append(Said(value, label, self.sheet.at(line.number)))

    def _is_aside(self, line: Line, views: Sequence[View]) -> bool:
        """A row of the table with no test: only a description, or only facts under their headings."""
        own = {c.place for view in views for c in view.columns if c.field in ("soil", "borehole", *FACTS)}
        filled = {place for place, cell in enumerate(line.typed) if not is_blank(cell)}
        return not self.between and filled <= own and bool(filled - set(views[0].places["borehole"]))

    def _add(self, line: Line, view: View, held: bool) -> None:
        if not (name := view.owner or self.name):
            heading = next(column.heading for column in view.columns if column.field == "borehole")
            self.found.problems.append(message("table_cell_blank", at=self.sheet.at(line.number), heading=heading))
            return
        draft = self._draft(name)
        for field, said in view.facts(line):
            draft.facts[field].append(said)
        if core := view.core(line):
            raise refusal(core.code, **dict(core.values))
        if view.kind == "layers" and held:
            draft.layers.append(view.layer(line))
        elif view.kind == "tests":
            row = view.row(line)
            if row.counted or not all(map(is_blank, (row.depth, row.sample, row.base, row.soil))):
                draft.rows.append(row)
        elif view.kind == "layers" and draft.layers:  # a description that runs on
            draft.layers[-1] = replace(
                draft.layers[-1], soil=f"{draft.layers[-1].soil} {view.cell(line, 'soil')}".strip()
            )

    def _draft(self, name: str | None) -> Draft:
        draft = self.drafts.of(name or "", self.sheet.file)
        return self.met.setdefault(draft.name, draft)

    def _turn_page(self, by_page: bool) -> None:
        """Of the lines between two rows, the first are one page's footer and the rest the next one's heading."""
        lines, self.between = self.between, []
        if not by_page:
            self.unowned += lines
            self.skipped += lines if self.met else []
            return
        names = [(index, name) for index, line in enumerate(lines) if (name := form.name_in(line, self._text(line)))]
        names.sort(key=lambda each: each[1].upper().startswith("SP"))  # last, rather than a report's number
        if self.name is None:
            self.lead = lines[: names[-1][0]] if names else []
            self.name = self._first_name(names[-1][1] if names else None)
            self._read_facts(lines, self._draft(self.name))
            return
        split = self._footer_length(lines[: names[-1][0]]) if names else len(lines)
        self.skipped += self._read_facts(lines[:split], self._draft(self.name))
        if names:
            self.name = names[-1][1]
            self._read_facts(lines[split:], self._draft(self.name))

    def _footer_length(self, lines: Sequence[Line]) -> int:
        """Of the lines before a name, the new page has only the kinds of fact that came before the first name."""
        leading = {field for line in self.lead for field in self._fields(line)}
        footer = [count for count, line in enumerate(lines, 1) if self._fields(line) - leading]
        return max([0, len(lines) - len(self.lead), *footer])

    def _fields(self, line: Line) -> set[str]:
        return {field for field, *_ in form.facts_in(self._text(line))}

    def _first_name(self, written: str | None) -> str:
        """The name on the page; else the sheet's or the file's. A copied sheet often keeps the name of the original."""
        own = re.sub(r" ?\(\d+\)$", "", first_page_name(self.sheet.name or ""))
        if not own or re.fullmatch(r"(?i)(?:plan(?:ilha)?|sheet|folha|p[aá]gina) ?\d*", own):
            stem = PurePath(self.sheet.file).stem
            return written or (stem if not own or NAME.fullmatch(stem) else self.sheet.name or stem)
        if written and NAME.fullmatch(own) and _digits(own) != _digits(written):
            self.found.warnings.append(
                message("spt_sheet_named_other", file=self.sheet.file, sheet=own, borehole=written)
            )
        return written or own

    def _text(self, line: Line) -> str:
        return form.text_of(line, self.sheet.separator)

    def _read_facts(self, lines: Sequence[Line], draft: Draft) -> list[Line]:
        """Gives back the lines that state none."""
        idle = []
        for line in lines:
            at, facts = self.sheet.at(line.number), list(form.facts_in(self._text(line)))
            for field, label, value in facts:
                draft.facts[field].append(Said(value, label, at))
            idle += [] if facts else [line]
        return idle

    def _close(self, by_page: bool) -> None:
        if by_page and self.name:
            self.skipped += self._read_facts(self.between, self._draft(self.name))
        elif len(self.met) == 1:
            idle = self._read_facts([*self.unowned, *self.between], *self.met.values())
            self.skipped = [line for line in (*self.skipped, *self.between) if line in idle]
        else:
            stated = [line for line in self.unowned if any(value for *_, value in form.facts_in(self._text(line)))]
            self.skipped += [*stated, *self.between]
        if numbers := sorted({line.number for line in self.skipped}):
            lines = listed([str(number) for number in numbers])
            self.found.warnings.append(message("spt_lines_unread", file=self.sheet.title, lines=lines))


def _unread(header: Header, line: Line, separator: str | None) -> set[int]:
    """The places under the headings that are not read, each of which may span several, as a chart's does."""
    places = {0}
    for column, following in zip(header.columns, [*header.columns[1:], None], strict=True):
        if not column.field:
            end = column.place + 1 if separator == "," else len(line.cells)
            places.update(range(column.place, following.place if following else end))
    return places


def _is_name(cell: str) -> bool:
    return len(cell) <= _LONGEST_NAME and cell.count(" ") <= 1


def _digits(name: str) -> str:
    return re.sub(r"^\D+", "", name_key(name))
