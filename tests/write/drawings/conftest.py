import pytest

from bim_fundacoes.model.plane import Frame
from bim_fundacoes.write.drawings import drawings_of, write_dxfs
from tests.support.drawn import HERE, DrawnFile, yard


@pytest.fixture(scope="session")
def draw(tmp_path_factory):
    """Writes a design, and reads back the named files: by default, its setting-out and its reinforcement."""

    def read_back(design, names=("locacao", "armacao")):
        folder = tmp_path_factory.mktemp("drawings")
        drawings = {drawing.file: drawing for drawing in drawings_of(design)}
        wanted = [drawings[f"{name}.dxf"] for name in names]
        return [DrawnFile(path) for path in write_dxfs(wanted, folder)]

    return read_back


@pytest.fixture(scope="session", params=[HERE, Frame(260_000.0, 7_590_000.0, 98.5, 0.6)], ids=["square", "surveyed"])
def drawn(request, draw):
    """The yard's frame, its design and its two files."""
    design = yard(request.param)
    return request.param, design, *draw(design)
