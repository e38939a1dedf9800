"""The browser of load files, on series whose cycles and spectra are known."""

import shutil

import numpy as np
import pytest

from tests.analysis.made_up import write
from tests.files.writers import write_outb
from tests.support import command, converse, in_process, replayed, saved

TIME = np.arange(40_001) / 20


@pytest.fixture
def waves(tmp_path):
    for name, amplitude in {"a": 3, "b": 5}.items():
        wave = 7 + amplitude * np.cos(2 * np.pi * 0.5 * TIME)
        channels = {"M": ("kN-m", wave), "N": ("N-m", 500 * wave), "Wind": ("m/s", 8 + TIME / 1e3)}
        write_outb(tmp_path / f"{name}.outb", channels, file_id=3, step=0.05)
    return tmp_path


def browsed(folder, *commands, opened="a.outb b.outb"):
    return converse(folder, f"main=O {opened}", *(f"browser={own}" for own in commands))


def test_statistics_keep_to_the_window_and_nothing_is_written(waves):
    before = sorted(waves.iterdir())
    whole = browsed(waves, "statistics").figures
    assert (whole["channel.cycles"], whole["channel.mean"]) == (1000, pytest.approx(7, abs=1e-3))
    assert whole["channel.range"] == pytest.approx(6 * 0.5**0.25)
    assert browsed(waves, "window 100 140", "statistics").figures["channel.cycles"] == 20
    zoomed = browsed(waves, "channel Wind", "in", "in", "later", "statistics").figures
    assert zoomed["channel.mean"] == pytest.approx(8 + 1.25)
    assert sorted(waves.iterdir()) == before


def test_the_spectrum_has_its_peak_and_the_variance_of_the_wave(waves):
    (line,) = browsed(waves, "spectrum", "file b").plots[-1].series
    assert line.x[line.y.argmax()] == pytest.approx(0.5, abs=line.x[1])
    assert line.y.sum() * line.x[1] == pytest.approx(5**2 / 2, rel=1e-3)


def test_an_overlay_is_converted_or_else_scaled(waves):
    of_files = browsed(waves, "overlay", "file b", "cycles").plots[-1]
    assert {s.label: s.y.max() for s in of_files.series} == {"M, b.outb": 10, "M, a.outb": 6}
    converted = browsed(waves, "overlay", "channel N").plots[-1]
    assert [series.y.max() for series in converted.series] == [5_000, 10_000]
    scaled = browsed(waves, "overlay", "channel Wind").plots[-1]
    assert "standard deviations" in scaled.y_label
    assert scaled.series[1].y.max() == pytest.approx(2**0.5, rel=1e-3)


def test_a_long_series_keeps_its_spike_on_the_screen_and_every_sample_in_a_file(tmp_path):
    values = np.sin(TIME)
    values[12_345] = 9
    write_outb(tmp_path / "a.outb", {"M": ("kN", values)}, file_id=3)
    (line,) = browsed(tmp_path, "export", opened="a.outb").plots[0].series
    assert (line.y.max(), line.y.size < 10_000) == (9, True)
    assert (tmp_path / "plot.png.csv").read_text().count("\n") == TIME.size + 1


def test_odd_runs_are_marked_within_their_own_folder(tmp_path):
    for name, wind in {"a": 6, "b": 9, "c": 12, "calm": -999}.items():
        write(tmp_path / f"runs/{name}.csv", wind, wind + 1000)
    write(tmp_path / "runs/short.csv", 14, 5, seconds=50)
    write(tmp_path / "runs/stops/stop.csv", 15, 5, seconds=20)
    shutil.copy(tmp_path / "runs/b.csv", tmp_path / "runs/b - Copy.csv")
    saved(tmp_path, b"\0\1\2", "runs/broken.csv")
    run = browsed(tmp_path, "file short", "file broken", opened="runs")
    rows = [line for line in run.out.splitlines() if line[:2] in ("! ", "  ") and ".csv  " in line]
    odd = {row[2:].split("  ")[0] for row in rows if row[0] == "!"}
    assert odd == {"b - Copy.csv", "broken.csv", "calm.csv", "short.csv"}
    assert "  stops/stop.csv  15.0   20" in rows
    assert "It lasts 50 s, where others last 200 s" in run.err


def test_only_the_last_of_many_moves_is_recorded(waves):
    run = browsed(waves, "channel N", "channel Wind", "channel N", "statistics", "file b")
    run.journal.save(waves / "a.session")
    assert (waves / "a.session").read_text().count("browser.channel") == 1
    outcome = replayed(waves / "a.session")
    assert (outcome.failures, outcome.checked) == ([], 6)


def test_a_path_on_the_command_line_opens_with_its_options(tmp_path):
    saved(tmp_path, "M\n" + "1\n3\n" * 20, "my run.csv")
    arguments = "--record", "a.session", "my run.csv", "--sample-rate", "2"
    done = command(*arguments, cwd=tmp_path, stdin="4\n9\n9\n")
    assert (done.returncode, "19.5" in done.stdout) == (0, True)
    assert replayed(tmp_path / "a.session").failures == []


@pytest.mark.parametrize(("name", "status"), [("no.outb", 1), ("no.toml", 1), ("rnu", 2)])
def test_a_wrong_path_or_command_ends_at_once(tmp_path, name, status):
    done = in_process(name, cwd=tmp_path)
    assert (done.returncode, name in done.stderr) == (status, True)
