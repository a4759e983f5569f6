"""Outputs appear all together or not at all."""

import errno
import os
from dataclasses import replace
from pathlib import Path

import pytest

from bim_fundacoes import InputError, write_outputs
from bim_fundacoes.model.job import Source
from bim_fundacoes.write.outputs import chosen_kinds
from tests.support.small_design import FAILED, on_model, small_design, with_model

ALL = [
    "result.json",
    "foundation.ifc",
    "locacao.dxf",
    "cargas.dxf",
    "formas.dxf",
    "armacao.dxf",
    "pranchas.pdf",
    "memorial.pdf",
    "quantitativos.xlsx",
    "estacas.csv",
    "molas.csv",
    "viewer.html",
]


def contents(folder):
    return {path.name: path.is_file() and path.read_bytes() for path in folder.iterdir()}


def refusal(design, folder, only=None):
    with pytest.raises(InputError) as raised:
        write_outputs(design, folder, only)
    return [problem.code for problem in raised.value.problems]


def test_by_default_every_file_is_written_and_nothing_else(tmp_path):
    folder = tmp_path / "saída da obra" / "rev 1"
    assert write_outputs(small_design(), str(folder)) == tuple(folder / name for name in ALL)
    assert contents(folder).keys() == set(ALL)


@pytest.mark.parametrize(
    ("only", "kinds"),
    [
        ("result", ("result",)),
        ("ifc", ("result", "ifc")),
        (" DXF, ifc,", ("result", "ifc", "dxf")),
        (["dxf", "dxf"], ("result", "dxf")),
    ],
)
def test_the_result_is_always_among_the_kinds(only, kinds):
    assert chosen_kinds(only) == kinds


def test_every_wrong_kind_is_named_and_no_folder_is_made(tmp_path):
    assert refusal(small_design(), tmp_path / "out", "dwg,ifc,png") == ["output_unknown"] * 2
    assert contents(tmp_path) == {}


def test_files_of_another_design_go_and_the_users_own_stay(tmp_path):
    write_outputs(small_design(), tmp_path)
    (tmp_path / "locacao.dxf").write_text("my own drawing", encoding="utf-8")
    (tmp_path / "notes.txt").write_text("mine", encoding="utf-8")
    write_outputs(small_design(checks=[FAILED]), tmp_path, "result")
    assert contents(tmp_path).keys() == {"result.json", "locacao.dxf", "notes.txt"}


def test_files_of_the_same_design_stay(tmp_path):
    write_outputs(small_design(), tmp_path, "ifc")
    before = contents(tmp_path)
    write_outputs(small_design(), tmp_path, "result")
    assert contents(tmp_path) == before


def test_no_other_input_is_overwritten(tmp_path):
    (catalogue := tmp_path / "estacas.csv").write_text("mine", encoding="utf-8")
    design = small_design()
    site = replace(design.site, sources=(Source("catalogue", catalogue.name, "", catalogue),))
    assert refusal(replace(design, site=site), tmp_path) == ["output_is_input"]
    assert contents(tmp_path) == {"estacas.csv": b"mine"}


def test_the_input_model_is_neither_overwritten_nor_removed(tmp_path):
    write_outputs(small_design(), tmp_path, "ifc")
    model = contents(tmp_path)["foundation.ifc"]
    design = on_model(small_design(checks=[FAILED]), tmp_path / "foundation.ifc")
    assert refusal(design, tmp_path) == ["output_is_input"]
    write_outputs(design, tmp_path, "result")
    assert contents(tmp_path)["foundation.ifc"] == model


def test_a_file_in_place_of_the_folder_and_a_folder_in_place_of_a_file(tmp_path):
    (tmp_path / "file").touch()
    (tmp_path / "armacao.dxf").mkdir()
    assert refusal(small_design(), tmp_path / "file" / "out") == ["output_folder_is_file"]
    assert refusal(small_design(), tmp_path) == ["output_is_folder"]
    assert contents(tmp_path).keys() == {"file", "armacao.dxf"}


def test_a_read_only_file_is_left_alone(tmp_path, monkeypatch):
    (tmp_path / "result.json").touch()
    monkeypatch.setattr(os, "access", lambda path, mode: False)  # an administrator may write to any file
    assert refusal(small_design(), tmp_path, "result") == ["output_read_only"]


def test_a_writer_that_fails_leaves_no_new_folder(tmp_path):
    design = with_model(small_design(), tmp_path / "site")
    design.site.model.unlink()
    assert refusal(design, tmp_path / "a" / "b") == ["output_model_unreadable"]
    assert contents(tmp_path).keys() == {"site"}


def test_a_full_disk_leaves_the_earlier_outputs(tmp_path, monkeypatch):
    def full(design, path):
        path.write_text("ISO-10303-21;", encoding="utf-8")
        raise OSError(errno.ENOSPC, "No space left on device")

    write_outputs(small_design(), tmp_path, "ifc")
    before = contents(tmp_path)
    monkeypatch.setattr("bim_fundacoes.write.ifc.foundation.write_ifc", full)
    assert refusal(small_design(checks=[FAILED]), tmp_path, "ifc") == ["output_folder_unwritable"]
    assert contents(tmp_path) == before


@pytest.mark.parametrize(
    ("move", "code"), [*((n, "output_locked") for n in (1, 2)), *((n, "output_folder_unwritable") for n in (3, 4))]
)
def test_any_move_that_fails_puts_everything_back(tmp_path, monkeypatch, move, code):
    """On Windows a file that is open in another program cannot be moved."""
    write_outputs(small_design(), tmp_path, "ifc")
    before, replace, moves = contents(tmp_path), Path.replace, []

    def locked(source, target):
        moves.append(source)
        if len(moves) == move:
            raise PermissionError(errno.EACCES, "Permission denied")
        return replace(source, target)

    monkeypatch.setattr(Path, "replace", locked)
    assert refusal(small_design(checks=[FAILED]), tmp_path, "ifc") == [code]
    assert contents(tmp_path) == before
