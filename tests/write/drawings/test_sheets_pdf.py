"""pranchas.pdf, read by another library."""

from dataclasses import replace

import numpy as np
import pypdfium2
import pytest

from bim_fundacoes.write.drawings import drawings_of, write_dxfs
from bim_fundacoes.write.drawings.pdf import save_pdf
from tests.support.drawn import DrawnFile, yard

POINTS_PER_MM = 72 / 25.4
NAME = r"=1+1 <script> \P {x} #y $z (a"


@pytest.fixture(scope="module")
def printed(tmp_path_factory):
    design, folder = yard(heavy_kn=2900.0), tmp_path_factory.mktemp("printed")
    drawings = drawings_of(replace(design, site=replace(design.site, name=NAME)))
    for name in ("first.pdf", "second.pdf"):
        save_pdf(drawings, NAME, folder / name)
    return (
        folder,
        [DrawnFile(path) for path in write_dxfs(drawings, folder)],
        pypdfium2.PdfDocument(folder / "first.pdf"),
    )


def test_the_pages_are_the_sheets_of_the_dxf_files_with_all_their_text(printed):
    _, files, pdf = printed
    sheets = [(file, *each) for file in files for each in zip(file.sheets, file.scales, strict=True)]
    for page, (file, sheet, m_per_mm) in zip(pdf, sheets, strict=True):
        size_mm = np.ptp(sheet.exterior.coords, axis=0) / m_per_mm
        assert np.array(page.get_size()) / POINTS_PER_MM == pytest.approx(size_mm, abs=0.01)
        text = "".join(page.get_textpage().get_text_range().split())
        wanted = {label.content for label in file.labels if sheet.contains(label.box)}
        assert [
            each for each in (*wanted, NAME, "PRELIMINAR - NÃO LIBERADO") if "".join(each.split()) not in text
        ] == []


def test_the_lot_measures_true_at_1_to_50(printed):
    paths = printed[2][0].get_objects([pypdfium2.raw.FPDF_PAGEOBJ_PATH])
    sizes_mm = np.array([np.ptp(np.reshape(path.get_bounds(), (2, 2)), axis=0) for path in paths]) / POINTS_PER_MM
    assert (abs(sizes_mm - (240.5, 320.5)).max(axis=1) < 0.6).any()  # 12 x 16 m, and the pen


def test_it_is_black_on_white_and_the_same_each_time(printed):
    folder, _, pdf = printed
    pixels = pdf[0].render(scale=0.5).to_numpy().astype(int)[..., :3]
    assert np.ptp(pixels, axis=2).max() == 0
    assert 200 < pixels.mean() < 254
    assert (folder / "first.pdf").read_bytes() == (folder / "second.pdf").read_bytes()
