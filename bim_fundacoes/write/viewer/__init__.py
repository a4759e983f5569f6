"""viewer.html: the design in 3D and in plan, with its loads and checks, in one file that needs no network."""

from pathlib import Path

from bim_fundacoes.model.design import Design
from bim_fundacoes.write.viewer.document import document
from bim_fundacoes.write.viewer.scene import scene_of

__all__ = ["write_viewer"]


def write_viewer(design: Design, path: Path) -> None:
    """Half a surrogate pair in a name is written as the escape that JSON has for it."""
    path.write_text(document(scene_of(design)), encoding="utf-8", errors="backslashreplace", newline="\n")
