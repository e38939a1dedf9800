"""No output replaces an input, whichever front end writes it and by whatever name."""

import pytest

from life2_tui import engine, scripting
from life2_tui.analysis import Analysis
from life2_tui.files import exports
from tests.analysis.made_up import analysis, write
from tests.support import STOP, converse, in_process, saved
from tests.ui.driving import running

REFUSAL = "one of the inputs"
LISTED = "listed.csv"
NAMES = ["runs/a.csv", "runs/excluded.csv", "hours.csv", LISTED, "soft.csv", "hard.csv"]


@pytest.fixture
def folder(tmp_path):
    for name, wind in (("runs/a.csv", 6), ("runs/b.csv", 14), ("runs/excluded.csv", 9)):
        write(tmp_path / name, wind, 100)
    write(tmp_path / LISTED, 9, 300)
    saved(tmp_path, f"file,events_per_year\n{LISTED},10\n", "hours.csv")
    (tmp_path / "soft.csv").symlink_to("runs/b.csv")
    (tmp_path / "hard.csv").hardlink_to(tmp_path / "runs/b.csv")
    cases = {"files": "runs", "exclude": "runs/ex*"}, {"table": "hours.csv"}
    analysis(tmp_path, *cases).save(tmp_path / "a.toml")
    before = {path: path.read_bytes() for path in map(tmp_path.joinpath, NAMES)}
    yield tmp_path
    assert {path: path.read_bytes() for path in before} == before


@pytest.mark.parametrize("name", NAMES)
def test_the_command_line(folder, name):
    done = in_process("run", "a.toml", "--export", name, cwd=folder)
    assert (done.returncode, REFUSAL in done.stderr) == (1, True)


@pytest.mark.parametrize("link", ["ratios.svg", "ratios.svg.csv"])
def test_a_plot_and_its_numbers(folder, link):
    (folder / link).symlink_to("runs/a.csv")
    done = in_process("compare", "a.toml", "a.toml", "--plot", "ratios.svg", cwd=folder)
    assert (done.returncode, REFUSAL in done.stderr) == (1, True)
    run = converse(
        folder, "main=O runs/a.csv", f"browser=export|plot.file=ratios.svg|plot.file={STOP}"
    )
    assert REFUSAL in run.err


@pytest.mark.parametrize("name", NAMES)
def test_the_form(folder, name):
    run = converse(folder, "main=O a.toml", f"form=report|export.file={name}|export.file=new.csv")
    assert (REFUSAL in run.err, (folder / "new.csv").exists()) == (True, True)


@pytest.mark.parametrize("name", NAMES)
def test_a_script(folder, name):
    document = scripting.report(Analysis.from_file(folder / "a.toml").run(workspace=folder / "w"))
    with pytest.raises(engine.InputError, match=REFUSAL):
        document.save(folder / name)


def test_an_analysis_is_saved_over_itself_but_not_over_its_runs(folder):
    opened = Analysis.from_file(folder / "a.toml")
    opened.edited({("title",): "New"}).save(folder / "a.toml")
    assert Analysis.from_file(folder / "a.toml").title == "New"
    with pytest.raises(engine.InputError, match=REFUSAL):
        opened.save(folder / "soft.csv")


async def test_the_table_editor(folder):
    async with running(folder, (200, 24)) as user:
        await user.answer("O runs/a.csv")
        await user.press("escape")
        await user.answer("1|2|Site|m/s")
        await user.paste("0\t1\n12\t0\n")
        await user.press("ctrl+e", *"runs/a.csv", "enter", "enter")
        assert REFUSAL in " ".join(user.screen.split())


def test_the_other_part_of_a_run(tmp_path):
    header, data = saved(tmp_path, "header", "run.sel"), saved(tmp_path, "data", "run.dat")
    with pytest.raises(engine.InputError, match=REFUSAL):
        exports.check_output(data, [header])


def test_a_read_only_file_is_refused_before_the_work(folder):
    saved(folder, "signed", "report.html").chmod(0o444)
    done = in_process("run", "a.toml", "--report", "a.json", "--export", "report.html", cwd=folder)
    assert ("read-only" in done.stderr, (folder / "a.json").exists()) == (True, False)
    run = converse(folder, "main=O a.toml", "form=report|export.file=|export.file=new.csv")
    assert ("read-only" in run.err, (folder / "report.html").read_text()) == (True, "signed")
