"""Regression: the text, the JSON and the exports of analyses and campaigns stay as they are.

The files in `outputs` pin what the program gave, and prove nothing about whether that is right.
LIFE2_UPDATE_OUTPUTS=1 writes them anew; a commit that does so says why they changed.
"""

import html
import json
import os
import re
import shutil
from pathlib import Path

import numpy as np
import pytest

from life2_tui import __version__
from life2_tui.analysis import Analysis, LifeInputs
from tests.frozen.subjects import ANALYSES, CAMPAIGNS, STUDIES, write_inputs
from tests.support import in_process

OUTPUTS = Path(__file__).parent / "outputs"
LONG_NUMBER = re.compile(r"(?<![\w.])(-?\d+\.\d+(?:e[+-]?\d+)?)(?![\w.])")
DATE = re.compile(r"\d{4}-\d\d-\d\d[ T]\d\d:\d\d(:\d\d)? ?[+-]\d\d:?\d\d")
LONGEST_LIST = 40


@pytest.fixture(scope="module")
def inputs(tmp_path_factory):
    folder = tmp_path_factory.mktemp("frozen")
    write_inputs(folder)
    return folder


@pytest.fixture
def folder(inputs, tmp_path, monkeypatch):
    monkeypatch.setattr("life2_tui.reports.render.html.image", plot_in_numbers)
    return shutil.copytree(inputs, tmp_path / "work")


def plot_in_numbers(plot):
    """In the place of a picture: its labels, the sums of what it draws, and its caveats."""
    heading, *rows = plot.rows()
    sums = [sum(cell for cell in column if not isinstance(cell, str)) for column in zip(*rows)]  # noqa: B905
    topics = sorted({caveat.topic for caveat in plot.caveats})
    return html.escape(f"\nPlot: {plot.title} {heading} {len(rows)} rows {sums} {topics}\n")


def shortened(value):
    """JSON with the length and the sum of each long list of numbers in its place."""
    if isinstance(value, dict):
        return {key: shortened(entry) for key, entry in value.items()}
    if not isinstance(value, list):
        return value
    entries = np.array(value, dtype=object).ravel()
    if entries.size > LONGEST_LIST and all(isinstance(entry, float) for entry in entries):
        return [entries.size, entries.sum(), entries @ np.arange(entries.size)]
    return [shortened(entry) for entry in value]


def json_lines(text):
    lines = []
    for key, value in shortened(json.loads(text)).items():
        is_table = isinstance(value, list) and value and isinstance(value[0], dict)
        for entry in value if is_table else [value]:
            lines.append(f"{key}: {json.dumps(entry, ensure_ascii=False)}")
    return "\n".join(lines)


def page_lines(text):
    body = text.partition("<body>")[2].replace("</td>", " | ").replace("</th>", " | ")
    body = re.sub(r"<(h\d|p)\b([^>]*)>", r"\n[\1\2] ", body).replace("<tr>", "\n")
    lines = html.unescape(re.sub(r"<[^>]*>", "", body)).splitlines()
    return "\n".join(line.rstrip() for line in lines if line.strip())


def sheet_lines(text):
    return re.sub(r"(?:,0\.0){3,}", lambda zeros: f",{len(zeros[0]) // 4} zeros", text)


def outputs_of(folder, arguments, suffixes, more=()):
    """What the command prints, and the files with `suffixes` that it exports."""
    readers = {"json": json_lines, "html": page_lines, "csv": sheet_lines}
    printed = in_process(*arguments, cwd=folder)
    outputs = {"text": f"exit {printed.returncode}\n{printed.stdout}"}
    for flag in more:
        outputs[flag] = in_process(*arguments, flag, cwd=folder).stdout
    for suffix in suffixes:
        in_process(*arguments, "--export", f"export.{suffix}", cwd=folder)
        text = (folder / f"export.{suffix}").read_text(encoding="utf-8-sig")
        outputs[suffix] = readers[suffix](text)
    return outputs


def in_five_modules(folder, name):
    """The life and the caveats of each part as the data sets of the original menus."""
    workspace = folder / "life2-workspace"
    result = Analysis.from_file(folder / f"{name}.toml").run(workspace=workspace)
    lines = []
    for part in result.parts:
        life = LifeInputs.from_part(result, part).fatigue()
        lines += [f"{part}: {life.years!r}", *map(str, life.caveats)]
    return "\n".join(lines)


def compare(name, outputs, folder):
    text = "".join(f"==== {kind}\n{output}\n" for kind, output in outputs.items())
    text = DATE.sub("DATE", text).replace(str(folder), "FOLDER").replace(__version__, "VERSION")
    path = OUTPUTS / f"{name}.txt"
    if os.environ.get("LIFE2_UPDATE_OUTPUTS"):
        rounded = LONG_NUMBER.sub(lambda number: repr(float(f"{float(number[0]):.10g}")), text)
        path.write_text(rounded, encoding="utf-8")
    frozen = path.read_text(encoding="utf-8")
    assert LONG_NUMBER.sub("#", text).splitlines() == LONG_NUMBER.sub("#", frozen).splitlines()
    for line, frozen_line in zip(text.splitlines(), frozen.splitlines(), strict=True):
        now, before = ([*map(float, LONG_NUMBER.findall(each))] for each in (line, frozen_line))
        assert now == pytest.approx(before, rel=1e-8, abs=1e-200), line


@pytest.mark.parametrize("name", ["example", *ANALYSES])
def test_an_analysis(name, folder):
    arguments = ["run", f"{name}.toml", "--check" if name != "table-on-top" else "--skip-bad"]
    outputs = outputs_of(folder, arguments, ["json", "csv", "html"], ["--details"])
    compare(name, outputs | {"five modules": in_five_modules(folder, name)}, folder)


@pytest.mark.parametrize("name", CAMPAIGNS)
def test_a_campaign(name, folder):
    outputs = outputs_of(folder, CAMPAIGNS[name].split(), ["json", "csv"])
    kept = folder / "life2-workspace/analyses/campaign-1.toml"
    compare(name, outputs | {"analysis": kept.read_text(encoding="utf-8")}, folder)


@pytest.mark.parametrize("name", STUDIES)
def test_a_study(name, folder):
    suffixes = ["csv", "html"] if name in ("vary-factor", "compare") else []
    outputs = outputs_of(folder, STUDIES[name].split(), suffixes, ["--json"])
    compare(name, outputs | {"--json": json_lines(outputs["--json"])}, folder)
