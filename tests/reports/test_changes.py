"""A result knows its inputs, and says so wherever it is shown after one has changed."""

import hashlib
import json
import re
import shutil

import pytest

from life2_tui.charts.model import caption
from life2_tui.reports.render.text import report_lines
from life2_tui.workspace import kinds
from tests import scripts as s
from tests.analysis.test_campaigns import write
from tests.support import converse

SITE = s.joined(s.wind(7), s.power_law(), s.operation())
SERIES = f"{s.NEW_SERIES}|wind.low=0|wind.high=25|series.file=run.csv|series.channel=M"
COUNT = f"{SERIES}|series.factor=2|count.threshold=0.25|notes=0"
EVERY_VIEW = (
    "main=5|life=3|life=5|life=6|life=13|studies=1|study.points=2|studies=2|studies=3",
    "main=6|loads=8|reliability=3",
)


@pytest.fixture
def folder(tmp_path):
    write(tmp_path / "run.csv", 10, 5)
    converse(tmp_path, SITE, COUNT, s.LIFE)
    return tmp_path


def status(folder, *script):
    return converse(folder, *script, "main=5").out.rpartition("Current result")[2]


@pytest.mark.parametrize(
    ("change", "said"),
    [
        ("main=4|operation=10|operation.scf=3", "stress concentration was 1, is 3"),
        (s.wind(9), "mean wind speed was 7 m/s, is 9 m/s"),
        (s.power_law(slope=3), "S-n Properties"),
        (f"{s.SN_MENU}|fatigue-material=13|unload=y", "no longer loaded"),
        (s.typed_matrix(25, 30, menu=f"{s.BUFFETING}|buffeting=2"), "is loaded now"),
        ("main=8|workspace=1|settings.peak_period=50", "peak stress was 1, is 50"),
        ("main=8|workspace=1|settings.residue=2", "residue rule was half, is repeat"),
    ],
)
def test_c3_a_changed_input_is_named(folder, change, said):
    assert "Out of date" not in status(folder)
    shown = status(folder, change)
    assert ("Out of date" in shown, said in shown) == (True, True)


@pytest.mark.parametrize(
    "change", ["main=1|wind=12|title=Renamed", "main=8|workspace=1|settings.oversampling=4"]
)
def test_what_the_result_does_not_rest_on_changes_nothing(folder, change):
    assert "of date" not in status(folder, change)


def test_undoing_the_change_makes_it_current_again(folder):
    assert "of date" not in status(folder, s.wind(9), "main=8|workspace=3|undo=1")


def test_c3_every_view_and_export_says_it(folder):
    run = converse(folder, s.wind(9), *EVERY_VIEW, "main=8|workspace=5|export.kind=10")
    views = run.reports
    assert (len(views), len(run.plots)) == (5, 3)
    assert all("Out of date" in report_lines(report, 80)[1].text for report in views)
    assert all("out of date" in caption(plot).lower() for plot in run.plots)
    assert "Out of date. Service life" in (folder / "report.html").read_text(encoding="utf-8")
    assert "Out of date" in (folder / "result.json").read_text(encoding="utf-8")


def test_the_summary_and_the_report_list_files_and_choices(folder):
    converse(folder, "main=5|life=6")
    (summary,) = (folder / "life2-workspace/summaries").iterdir()
    digest = hashlib.sha256((folder / "run.csv").read_bytes()).hexdigest()
    for path in (summary, folder / "report.html"):
        text = " ".join(re.sub("<.*?>", " ", path.read_text(encoding="utf-8")).split())
        for said in (
            f"run.csv {digest}",
            "Threshold 0.25",
            "Factor to stress 2",
            "Residue rule half",
        ):
            assert said in text


def test_a_changed_file_outdates_the_result_and_any_new_one(folder):
    (folder / "run.csv").touch()
    assert "of date" not in status(folder)
    write(folder / "run.csv", 10, 50)
    assert "Changed since they were read: run.csv" in status(folder)
    assert converse(folder, s.LIFE).reports[-1].lead.startswith("Out of date")
    assert "of date" not in status(folder, COUNT, s.LIFE)


def test_a_project_can_move_and_a_lost_file_is_not_taken_for_unchanged(folder, tmp_path_factory):
    moved = shutil.copytree(folder, tmp_path_factory.mktemp("moved") / "project")
    assert "of date" not in status(moved)
    (moved / "run.csv").unlink()
    assert "may be out of date" in status(moved)


def test_sources_outlast_the_library_a_new_unit_an_edit_and_a_blade_spectrum(folder):
    run = converse(
        folder,
        f"{s.OPERATIONAL}|operational=6|change.unit=ksi|store=y|store.name=kept",
        "operational=13|unload=y|operational=1|library.name=kept",
        "operational=10|intervals=m|duration=9",
        "main=7|blade-spectrum=3|blade.direction=1|blade.station=0|blade.factor=1",
    )
    sources = run.workspace.current(kinds.BLADE).sources
    assert [file.name for source in sources for file in source.files] == ["run.csv"]
    assert ("Afterwards", "edited by hand") in [pair for own in sources for pair in own.choices]
    write(folder / "run.csv", 10, 50)
    assert (
        converse(folder, "main=7|blade-spectrum=4|blade.cycles=1e9")
        .reports[0]
        .lead.startswith("Out of date")
    )


@pytest.mark.parametrize("change", ["wind", "residue", "file"])
def test_c3_the_last_campaign_names_its_wind_and_what_has_changed(folder, change):
    changes = {
        "wind": s.wind(9),
        "residue": "main=8|workspace=1|settings.residue=2",
        "file": lambda: write(folder / "run.csv", 10, 50),
    }
    run = converse(
        folder,
        s.campaign("run.csv"),
        "campaign=9|loads=9",
        changes[change],
        "main=6|loads=2|campaign=1|campaign=3|campaign=7|export.file=c.json|campaign=7|export.file=c.csv",
    )
    before, after = run.reports
    assert ("Wind", "Rayleigh, mean 7 m/s") in after.blocks[-1].pairs
    assert (before.lead, after.lead) == (before.headline, f"Out of date. {before.headline}")
    assert "out of date" in caption(run.plots[0]).lower()
    assert json.loads((folder / "c.json").read_text())["out_of_date"]
    assert "Out of date" in (folder / "c.csv").read_text(encoding="utf-8-sig")


def test_a_life_from_a_campaign_knows_its_files(folder):
    converse(folder, s.campaign("run.csv", more="campaign.start=1"), s.campaign_stresses(), s.LIFE)
    assert "1 s to the last sample" in converse(folder, "main=5|life=3").out
    write(folder / "run.csv", 10, 50)
    assert "Changed since they were read: run.csv" in status(folder)


def test_c4_a_retrieved_result_says_which_inputs_are_used_and_can_load_its_own(folder):
    first = converse(folder, s.LIFE, "life=7|store.name=first").years
    parked = s.typed_matrix(25, 30, menu=f"{s.BUFFETING}|buffeting=2")
    others = (
        parked,
        s.operation(more="operation.parked=0.1"),
        "main=8|workspace=1|settings.peak_period=5",
    )
    retrieve = "main=5|life=4|library.name=first"
    run = converse(folder, *others, retrieve, "life=13|studies=2", s.LIFE)
    assert "A new calculation uses the loaded data sets" in run.err
    assert "The study uses the inputs of this result" in run.out
    assert run.years < 0.95 * first
    assert "Out of date" in status(folder, retrieve, "life=14|result.load_inputs=n|life=9")
    assert "of date" not in status(folder, "main=5|life=14|life=9")
    assert converse(folder, s.LIFE).years == first


def test_a_new_life_from_the_old_count_says_that_a_new_setting_is_not_in_it(folder):
    run = converse(folder, "main=8|workspace=1|settings.residue=2", s.LIFE, "life=6")
    assert not run.reports[-1].lead.startswith("Out of date")
    for text in (run.err, (folder / "report.html").read_text(encoding="utf-8")):
        assert "counted with the residue rule half. Count them again" in text


def test_a_blade_spectrum_is_out_of_date_in_another_wind_until_it_is_taken_again(folder):
    take = "main=7|blade-spectrum=3|blade.direction=1|blade.station=0|blade.factor=1"
    plan = "main=7|blade-spectrum=4|blade.cycles=1e9"
    assert "of date" not in converse(folder, take, "main=4|operation=10|operation.scf=3", plan).out
    run = converse(folder, s.wind(11), plan)
    assert "Out of date. Wind Spectrum: changed" in run.err
    assert "Out of date" in run.out.rpartition("Test Plan Menu")[2]
    assert "of date" not in converse(folder, take, plan).out
