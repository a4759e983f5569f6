import pytest

from bim_fundacoes.model.plane import Frame
from bim_fundacoes.write.drawings import write_drawings
from tests.support.drawn import HERE, DrawnFile, yard


@pytest.fixture(scope="session")
def draw(tmp_path_factory):
    """Writes a design, and reads back its setting-out and its reinforcement."""
    return lambda design: [DrawnFile(path) for path in write_drawings(design, tmp_path_factory.mktemp("drawings"))]


@pytest.fixture(scope="session", params=[HERE, Frame(260_000.0, 7_590_000.0, 98.5, 0.6)], ids=["square", "surveyed"])
def drawn(request, draw):
    """The yard's frame, its design and its two files."""
    design = yard(request.param)
    return request.param, design, *draw(design)
