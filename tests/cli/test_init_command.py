"""`bim-fundacoes init`, and the way from its files to a design."""

import csv
import json
import re
import shutil
from pathlib import Path

import pytest

from bim_fundacoes import InputError, read_site
from tests.support.analysis import Model
from tests.support.command import ROOT, invoke
from tests.support.project import Prism, codes, guid_of, model_text, rectangle

SEPARATORS = {"en": ",", "pt": ";"}


def started(tmp_path, text, lang="en"):
    (model := tmp_path / "obra" / "São João #2.ifc").parent.mkdir()
    model.write_text(text, encoding="utf-8")
    done = invoke("init", model, "-o", tmp_path / "obra" / "fundação", lang=lang)
    assert done.exit_code == 0, done.stderr
    return tmp_path / "obra" / "fundação"


def rows_of(folder, lang="en"):
    with (folder / "loads.csv").open(encoding="utf-8-sig", newline="") as stream:
        return list(csv.DictReader(stream, delimiter=SEPARATORS[lang]))


def fill(folder, rows, lang="en"):
    """As Excel saves it. The loads are 100.5 kN, 200.5 kN and so on, down the table."""
    with (folder / "loads.csv").open("w", encoding="cp1252", newline="") as stream:
        writer = csv.DictWriter(stream, rows[0], delimiter=SEPARATORS[lang])
        writer.writeheader()
        writer.writerows(row | {"n_kn": f"{k}00{'.,'[lang == 'pt']}5"} for k, row in enumerate(rows, start=1))
    with (folder / "spt.csv").open("a", encoding="cp1252", newline="") as stream:
        readings = (("SP01", z, 6 + z, "Areia siltosa") for z in range(1, 21))
        csv.writer(stream, delimiter=SEPARATORS[lang]).writerows(readings)


def refusal(folder):
    with pytest.raises(InputError) as refused:
        read_site(folder)
    return codes(refused.value.problems)


def in_a_row(*names):
    return model_text([Prism(name, rectangle(4.125 * k, -1.234)) for k, name in enumerate(names)], metres_per_unit=0.01)


@pytest.mark.parametrize("lang", ["en", "pt"])
def test_two_filled_tables_are_a_whole_job_with_or_without_marks(tmp_path, lang):
    folder = started(tmp_path, in_a_row("P10", "P2", "", "=1+1", "SET-1", "K1", "K1"), lang)
    assert refusal(folder) == ["table_no_rows", "loads_unfilled"]
    rows = rows_of(folder, lang)
    assert [row["column"] for row in rows] == ["P2", "P10", *map(guid_of, range(2, 7))]
    rows[2]["column"] = "P7"
    fill(folder, rows, lang)
    site = read_site(shutil.move(folder.parent, tmp_path / "moved") / folder.name)
    columns = sorted(site.columns, key=lambda column: column.x_m)
    assert [column.heaviest_kn for column in columns] == [200.5, 100.5, 300.5, 400.5, 500.5, 600.5, 700.5]
    assert [column.name for column in columns[:3]] == ["P10", "P2", "P7"]
    assert site.name == "São João #2"


def test_a_row_left_blank_is_not_a_zero(tmp_path):
    folder = started(tmp_path, in_a_row("P1", "P2"))
    fill(folder, rows_of(folder))
    (folder / "loads.csv").write_text((folder / "loads.csv").read_text().replace("200.5", ""))
    assert refusal(folder) == ["loads_value_blank"]


def test_columns_that_share_a_globalid_join_by_position(tmp_path):
    folder = started(tmp_path, in_a_row("", "").replace(guid_of(1), guid_of(0)))
    fill(folder, rows_of(folder))
    assert [(column.x_m, column.heaviest_kn) for column in read_site(folder).columns] == [(0, 100.5), (4.125, 200.5)]


def test_a_bare_model_is_designed(tmp_path):
    folder = started(tmp_path, in_a_row("P1"))
    fill(folder, rows_of(folder))
    assert invoke("design", folder, "-o", folder / "out", "--only", "result").exit_code == 0
    (column,) = json.loads((folder / "out" / "result.json").read_text(encoding="utf-8"))["columns"]
    assert (column["guid"], column["loads"][0]["n_kn"]) == (guid_of(0), 100.5)


@pytest.mark.parametrize("lang", ["en", "pt"])
def test_the_footprint_is_only_offered_and_every_commented_key_is_a_real_one(tmp_path, lang):
    folder = started(tmp_path, (ROOT / "sample_models" / "aurora" / "model.ifc").read_text(encoding="utf-8"), lang)
    fill(folder, rows_of(folder, lang), lang)
    assert read_site(folder).lot_m is None
    text = (folder / "project.toml").read_text(encoding="utf-8")
    text = re.sub(r"(?m)^# (?=(?!file )\w+ = |\[\w+\]$|\]$| +\[)(.*)", r"\1", text)
    (folder / "project.toml").write_text(text, encoding="utf-8")
    assert {"ifc_exclude_unknown", "ifc_include_unknown"} <= {*refusal(folder)}
    assert not [code for code in refusal(folder) if code.startswith("project")]
    (folder / "project.toml").write_text(text.split("[foundation]")[0], encoding="utf-8")
    assert sorted(read_site(folder).lot_m) == [(-0.1, -5), (-0.1, 18), (13, -5), (13, 18)]


def test_a_model_with_reactions_is_set_to_use_them_and_asks_for_missing_sections(tmp_path):
    model = Model(prisms=())
    model.results(None, (model.node('N "1"', (0, 0, 0)), 500))
    folder = started(tmp_path, model.text())
    fill(folder, rows_of(folder))
    assert refusal(folder) == ["support_no_section"]
    head, mark, tail = (folder / "project.toml").read_text(encoding="utf-8").partition("# [[columns.sections]]")
    tail = (mark + tail).replace("# ", "").replace("_m =", "_m = 0.3")
    (folder / "project.toml").write_text(head + tail, encoding="utf-8")
    assert [column.heaviest_kn for column in read_site(folder).columns] == [500]


def test_nothing_is_replaced_and_nothing_is_written_by_half(tmp_path, monkeypatch):
    def refused(text, folder):
        (tmp_path / "model.ifc").write_text(text)
        before = {path: path.is_file() and path.read_bytes() for path in tmp_path.rglob("*")}
        done = invoke("init", tmp_path / "model.ifc", "-o", folder)
        assert (done.exit_code, done.stdout) == (2, "")
        assert before == {path: path.is_file() and path.read_bytes() for path in tmp_path.rglob("*")}
        return re.search(r"\[(\w+)\]$", done.stderr, re.MULTILINE)[1]

    (tmp_path / "spt.csv").write_text("a day's typing")
    assert refused(model_text(), tmp_path) == "init_files_exist"
    assert refused(model_text(), tmp_path / "spt.csv" / "job") == "output_folder_is_file"
    assert refused(model_text([]), tmp_path / "job") == "ifc_no_columns"
    assert refused(model_text()[:900], tmp_path / "job") == "ifc_truncated"

    def disk_fills(path, content, write=Path.write_bytes):
        if path.name == "spt.csv":
            raise OSError(28, "No space left on device")
        return write(path, content)

    monkeypatch.setattr(Path, "write_bytes", disk_fills)
    assert refused(model_text(), tmp_path / "new" / "job") == "output_folder_unwritable"
