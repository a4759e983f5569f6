"""Writes a design's report and reads it back."""

import re

import pypdfium2
import pytest

from bim_fundacoes.write.report import write_report


class Memorial:
    """`pages` have their white space closed up; `lines` are as printed."""

    def __init__(self, path):
        self.path = path
        self.pdf = pypdfium2.PdfDocument(path.read_bytes())
        texts = [page.get_textpage().get_text_range().replace("\ufffe", "-") for page in self.pdf]
        self.lines = [" ".join(line.split()) for text in texts for line in text.splitlines()]
        self.pages = [" ".join(text.split()) for text in texts]
        self.text = " ".join(self.pages)
        self.outline = {mark.get_title(): mark.get_dest().get_index() for mark in self.pdf.get_toc()}

    def between(self, start, end):
        """The text after the contents, from one phrase to the next of another."""
        body = " ".join(self.pages[2:])
        begins = body.index(start)
        return body[begins : body.index(end, begins + len(start))]

    def figures_after(self, start):
        """The numbers of the first line that starts so."""
        line = next(line for line in self.lines if line.startswith(f"{start} "))
        found = re.findall(r"−?\d+(?:,\d+)?", line.removeprefix(start))
        return [float(each.replace(",", ".").replace("−", "-")) for each in found]

    def strays(self):
        """The pages with text outside the margins, of 22 mm at the left and 13 mm at the right, or off the foot."""
        found = set()
        for number, page in enumerate(self.pdf, 1):
            text = page.get_textpage()
            for left, bottom, right, _ in map(text.get_rect, range(text.count_rects())):
                if left * 25.4 / 72 < 21 or right * 25.4 / 72 > 198.5 or bottom * 25.4 / 72 < 7:
                    found.add(number)
        return found


@pytest.fixture(scope="session")
def report(tmp_path_factory):
    def written(design, drawings=()):
        path = tmp_path_factory.mktemp("report") / "memorial.pdf"
        write_report(design, path, drawings)
        return Memorial(path)

    return written
