"""An input that is saved while the count runs, or after it, never leaves a result current."""

import hashlib
import json

import pytest

from life2_tui import engine, scripting
from life2_tui.analysis import Analysis
from life2_tui.analysis.count import one_file
from life2_tui.base.caveats import is_out_of_date
from tests.analysis.made_up import analysis, write, write_records
from tests.support import in_process


def store(folder, name, cycles):
    curve = engine.SNCurve.from_slope(3, 1, cycles, "range", "MPa")
    scripting.Workspace(folder / "life2-workspace").store(curve, name, overwrite=True)


def replace_in(path, old, new):
    path.write_text(path.read_text().replace(old, new))


EDITS = {
    "events.csv": lambda folder: replace_in(folder / "events.csv", "10", "99"),
    "spots.csv": lambda folder: replace_in(folder / "spots.csv", "1.5", "2.5"),
    "curve.csv": lambda folder: replace_in(folder / "curve.csv", "900", "990"),
    "scada.csv": lambda folder: write_records(folder / "scada.csv", [14] * 9),
    "runs/a.csv": lambda folder: write(folder / "runs/a.csv", 6, 20),
    "runs/new.csv": lambda folder: write(folder / "runs/new.csv", 7, 10),
    "a.toml": lambda folder: replace_in(folder / "a.toml", "8.5", "9.5"),
    "library": lambda folder: store(folder, "steel", 1e14),
}


@pytest.fixture
def folder(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    write(tmp_path / "runs/a.csv", 6, 10)
    write(tmp_path / "runs/b.csv", 14, 30)
    write(tmp_path / "stop.csv", 14, 50)
    write_records(tmp_path / "scada.csv", [6, 14] * 5)
    (tmp_path / "events.csv").write_text("file,events_per_year\nstop.csv,10\n")
    (tmp_path / "spots.csv").write_text("name,M\nA,1.5\n")
    (tmp_path / "curve.csv").write_text("Load,Stress\n-999,-900\n999,900\n")
    store(tmp_path, "steel", 1e15)
    part = {"name": "P", "material": "steel", "points": "spots.csv", "transfer": "curve.csv"}
    cases = {"files": "runs"}, {"table": "events.csv"}
    history = {"files": "scada.csv", "channel": "Wind"}
    analysis(tmp_path, *cases, parts=[part], history=history).save(tmp_path / "a.toml")
    return tmp_path


def while_counting(monkeypatch, action):
    """It happens once the first file has been read."""
    real, waiting = one_file._slots, [action]

    def slots(*arguments):
        while waiting:
            waiting.pop()()
        return real(*arguments)

    monkeypatch.setattr(one_file, "_slots", slots)


def test_nothing_is_out_of_date_if_nothing_has_changed(folder):
    result = Analysis.from_file("a.toml").run()
    for path in (*folder.glob("*.*"), *folder.glob("runs/*")):
        path.touch()
    assert not is_out_of_date((*result.caveats, *scripting.report(result).caveats))
    assert in_process("run", "a.toml", "--check", cwd=folder).returncode == 0


def test_a_script_may_change_its_directory(folder, monkeypatch):
    result = Analysis.from_text((folder / "a.toml").read_text()).run()
    monkeypatch.chdir(folder / "runs")
    report = scripting.report(result)
    report.save(folder / "report.html")
    assert report.caveats == result.caveats


@pytest.mark.parametrize("name", EDITS)
def test_an_input_that_is_saved_while_the_count_runs(folder, monkeypatch, name):
    while_counting(monkeypatch, lambda: EDITS[name](folder))
    done = in_process("run", "a.toml", "--check", "--json", cwd=folder)
    fields = json.loads(done.stdout)
    assert (done.returncode, fields["out_of_date"], name in done.stderr) == (3, True, True)
    if name in fields["checksums"]:
        assert fields["checksums"][name] != hashlib.sha256((folder / name).read_bytes()).hexdigest()
    again = Analysis.from_file("a.toml")
    assert again.run().rows() == again.run(cache=False).rows()
    assert not again.run().outdated


@pytest.mark.parametrize("name", EDITS)
def test_an_input_that_is_saved_afterwards(folder, name):
    result = Analysis.from_file("a.toml").run()
    EDITS[name](folder)
    for subject in (result, result.parts["P"]):
        report = scripting.report(subject)
        assert report.headline.startswith("Out of date.")
        assert name in report.caveats[0].text
