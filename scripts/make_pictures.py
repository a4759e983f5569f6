"""Redraws the pictures of the README and the docs, from the outputs of the Campos sample. Needs Chromium on PATH."""

import argparse
import tempfile
from pathlib import Path

import pypdfium2
from browser import screenshot

import bim_fundacoes

ROOT = Path(__file__).resolve().parent.parent
IMAGES = ROOT / "docs" / "images"
POINTS_PER_MM = 72 / 25.4
WIDTH_PX = 2000


def sheet_picture(pdf: pypdfium2.PdfDocument, title: str, picture: Path, window_mm: tuple[float, float] | None) -> None:
    """Of the first sheet with those words in its title: all of it, or so much of its top left corner."""
    page = pdf[next(each.get_dest().get_index() for each in pdf.get_toc() if title in each.get_title())]
    width, height = page.get_size()
    shown = [side_mm * POINTS_PER_MM for side_mm in window_mm] if window_mm else [width, height]
    crop = (0, height - shown[1], width - shown[0], 0)
    image = page.render(scale=2 * WIDTH_PX / shown[0], crop=crop, grayscale=True).to_pil().reduce(2)
    image.quantize(16).save(picture, optimize=True)


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--outputs", type=Path, help="a folder that already has pranchas.pdf and viewer.html")
    given = parser.parse_args().outputs
    with tempfile.TemporaryDirectory() as scratch:
        out = given or Path(scratch)
        if not given:
            design = bim_fundacoes.design(bim_fundacoes.read_site(ROOT / "sample_models" / "campos"))
            bim_fundacoes.write_outputs(design, out, "pdf,viewer")
        pdf = pypdfium2.PdfDocument((out / "pranchas.pdf").read_bytes())
        sheet_picture(pdf, "LOCAÇÃO DAS ESTACAS - PARTE 2", IMAGES / "locacao.png", (520, 368))
        sheet_picture(pdf, "BLOCOS E VIGAS", IMAGES / "armacao.png", None)
        screenshot(out / "viewer.html", IMAGES / "viewer.png", select="B22", whole=True)


if __name__ == "__main__":
    main()
