"""Liberation Sans, which has Arial's widths, so that a PDF is the same on every machine. See LICENSE.txt."""

from pathlib import Path

FOLDER = Path(__file__).parent
FAMILY = "Liberation Sans"
REGULAR = FOLDER / "LiberationSans-Regular.ttf"
