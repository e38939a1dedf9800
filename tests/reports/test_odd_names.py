"""Whatever a name holds, every file that is written is valid."""

import base64
import csv
import json
import re
import sys
from xml.etree import ElementTree

import numpy as np
import openpyxl
import pytest

from life2_tui.charts.hardcopy import picture
from life2_tui.charts.model import Chart, Series
from life2_tui.workspace.workspace import Workspace
from tests.analysis.made_up import analysis, write
from tests.support import converse, in_process

pytestmark = [
    pytest.mark.skipif(sys.platform != "linux", reason="other systems refuse such names"),
    pytest.mark.parametrize("odd", ["\udcff", "\x1b", "\ufffe"], ids=["byte", "escape", "fffe"]),
]


@pytest.fixture
def name(tmp_path, odd):
    write(tmp_path / f"runs/a{odd}.csv", 6, 100)
    write(tmp_path / "runs/b.csv", 14, 200)
    analysis(tmp_path, {"files": "runs"}).save(tmp_path / f"tower{odd}.toml")
    return f"tower{odd}.toml"


def exported(folder, name, suffix):
    done = in_process("run", name, "--export", f"out{suffix}", cwd=folder)
    assert done.returncode == 0, done.stderr
    return folder / f"out{suffix}"


def test_tables(tmp_path, name):
    with exported(tmp_path, name, ".csv").open(encoding="utf-8-sig", newline="") as stream:
        assert any("runs/a\ufffd.csv" in row for row in csv.reader(stream))
    book = openpyxl.load_workbook(exported(tmp_path, name, ".xlsx"))
    assert any("runs/a\ufffd.csv" in row for row in book["Files"].values)


def test_a_page_and_its_pictures(tmp_path, name, odd):
    page = exported(tmp_path, name, ".html").read_text(encoding="utf-8")
    assert ("runs/a\ufffd.csv" in page, odd in page) == (True, False)
    for data in re.findall(r"svg\+xml;base64,([^\"]+)", page):
        ElementTree.fromstring(base64.b64decode(data))


def test_json_leads_back_to_the_file(tmp_path, name, odd):
    fields = json.loads(exported(tmp_path, name, ".json").read_text(encoding="utf-8"))
    assert f"runs/a{odd}.csv" in json.dumps(fields, ensure_ascii=False).replace("\\u001b", odd)


def test_every_text_of_a_picture(odd):
    series = [Series(f"{letter}{odd}", np.arange(2.0), np.ones(2)) for letter in "ab"]
    chart = Chart(f"t{odd}", f"x{odd}", f"y{odd}", series, categories=[f"c{odd}", "d"])
    ElementTree.fromstring(picture(chart, "svg", 5, 4))
    assert picture(chart, "pdf", 5, 4).startswith(b"%PDF")


def test_the_workspace_finds_the_analysis_and_its_runs_again(tmp_path, name):
    assert in_process("run", name, cwd=tmp_path).returncode == 0
    listed = converse(tmp_path, "main=A").out
    assert ("tower" in listed, "OUT OF DATE" in listed) == (True, False)


def test_a_summary(tmp_path, odd):
    summary = Workspace(tmp_path).add_summary("life", [f"From a{odd}.csv"])
    assert summary.read_text(encoding="utf-8").startswith("From a")
