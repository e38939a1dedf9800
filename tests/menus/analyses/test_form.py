"""The form of an analysis: what it writes, what it shows, and how that replays."""

import shutil

import pytest

from life2_tui.analysis import (
    Analysis,
    Counting,
    Curve,
    History,
    Load,
    LoadCase,
    Part,
    Running,
    Site,
    Tube,
)
from life2_tui.menus.analyses.fields import Units, field_groups
from life2_tui.workspace import kinds
from tests import scripts as s
from tests.analysis.made_up import (
    CUBIC,
    POINT,
    TUBE,
    P,
    analysis,
    cubic,
    write,
    write_records,
)
from tests.support import ROOT, converse, replayed, typed_in

SAMPLE = ROOT / "tests/analysis/spec/samples/format-1.toml"
WELD = {"name": "Weld", "material": "dnv-d-air", "tube": TUBE}


@pytest.fixture
def path(tmp_path):
    write(tmp_path / "runs/a.csv", 6, 100)
    write(tmp_path / "runs/b.csv", 14, 200)
    write(tmp_path / "stop.csv", 9, 300)
    loads = [{"channel": "M", "slopes": [4]}]
    own = analysis(tmp_path, {"files": "runs"}, parts=[POINT, WELD], loads=loads)
    text = own.text.replace("[wind]", "# of the ridge\n[wind]")
    (tmp_path / "a.toml").write_text(text.replace("mean = 8.5", "mean = 8.5  # measured"))
    return tmp_path / "a.toml"


def edit(path, *script):
    return converse(path.parent, f"main=O {path.name}", *script)


def fields_of(own):
    return [
        field for section in field_groups(own, Units("m/s", (), {}, {})) for field in section.fields
    ]


def test_a_field_that_is_typed_as_it_stands_changes_nothing():
    # A wind that is typed anew drops the caveats of the fit that gave the old one.
    sample = Analysis.from_file(SAMPLE).edited({("wind", "caveats"): None})
    for field in (own for own in fields_of(sample) if own.text and own.picks != "material"):
        retyped = sample.edited(field.parse(field.text))
        assert [own.text for own in fields_of(retyped)] == [own.text for own in fields_of(sample)]
        if "reading" not in field.key:  # an option has several spellings
            assert retyped.model_dump() == sample.model_dump(), field.name


def test_every_key_has_a_field_and_none_with_a_value_is_folded():
    fields = fields_of(Analysis.from_file(SAMPLE))
    tables = Analysis, Site, Running, Counting, LoadCase, Load, Part, Tube, Curve, History
    in_other_fields = {"format", "folder", "operation", "counting", "cases", "loads", "parts"}
    in_other_fields |= {"wind_class", "mean", "shape", "library", "speeds", "exceedances"}
    in_other_fields |= {"caveats", "tube", "state", "share", "hours_per_year", "events_per_year"}
    in_other_fields |= {"history", "from_history"}
    keys = {key for table in tables for key in table.model_fields}
    assert keys - in_other_fields == {field.key[-1] for field in fields if field.key}
    folded = {field.key[-1]: field.text for field in fields if field.folded and field.text}
    assert folded.keys() - {"name", "title", "channel", "unit"} == {
        key for key, text in folded.items() if text in ("0", "1e7", "no")
    }


@pytest.mark.parametrize(
    ("answer", "damage"),
    [
        ("P.scf = 4/2", 8 * (cubic(P(3, 10), 100) + cubic(P(10, 25), 200))),
        ("P.stress = N = 2*3", 27 * (cubic(P(3, 10), 100) + cubic(P(10, 25), 200))),
        ("design life = 40", cubic(P(3, 10), 100, 40) + cubic(P(10, 25), 200, 40)),
        ("edges = 3:25:11", cubic(P(3, 14), 100) / 2 + cubic(P(3, 14), 200) / 2),
        ("cut-out = 20", cubic(P(3, 10), 100) + cubic(P(10, 20), 200)),
        ("availability = 0,5", (cubic(P(3, 10), 100) + cubic(P(10, 25), 200)) / 2),
        ("exclude = runs/b.csv", cubic(P(3, 10), 100)),
        ("stand for = 87.66 hours", cubic(0.005, 100) + cubic(0.005, 200)),
        ("counting.threshold = 150", cubic(P(10, 25), 200)),
    ],
)
def test_an_edit_gives_the_damage_of_the_closed_form_and_is_saved(path, answer, damage):
    run = edit(path, f"form={answer}")
    (saved, _) = Analysis.from_file(path).run(cache=False).parts.values()
    assert saved.damage == pytest.approx(damage)
    assert run.figures["analysis.years.1"] == saved.years
    assert "# of the ridge\n[wind]\nmean = 8.5  # measured" in path.read_text()


@pytest.mark.parametrize(
    ("answer", "message"),
    [
        ("wall = 0.03", "is unusual"),
        ("wall = 2 m", "more than half the diameter"),
        ("diameter = 6000", "is unusual"),
        ("moments = M; Q", 'no channel "Q"'),
        ("moments = M; F", "not a moment"),
        ("wind.climate = 2", "write a class as"),
        ("wind.climate = ridge", 'has no "ridge"'),
        ("case 1.files = nowhere", "no such file"),
        ("scf = 2", "does not name one field"),
    ],
)
def test_a_bad_value_is_refused_and_the_file_stays(path, answer, message):
    before = path.read_bytes()
    run = typed_in(path.parent, [f"o {path.name}", answer])
    assert (message in run.err, path.read_bytes()) == (True, before)


def test_tables_are_added_and_removed_and_undo_gives_back_every_byte(path):
    path.write_bytes(before := path.read_bytes().replace(b"\n", b"\r\n"))
    case = "form=add|form.add=case|case.files=stop.csv|case.weight=10 events"
    part = (
        "form=add|form.add=tube|tube.channels=N M|tube.diameter=2|tube.wall=2 cm|part.material=90"
    )
    load = "form=add|form.add=equivalent|new.loads=N = 3 5; F = 4"
    edit(path, case, part, load, "form=remove part P|delete=y|form=remove load M|delete=y")
    now = Analysis.from_file(path)
    assert [(own.name, own.material) for own in now.parts] == [
        ("Weld", "dnv-d-air"),
        ("Part 3", "en-90"),
    ]
    assert [(own.channel, own.slopes) for own in now.loads] == [("N", (3, 5)), ("F", (4,))]
    assert (now.cases[1].files, now.cases[1].events_per_year) == (("stop.csv",), 10)
    path.write_bytes(before)
    run = edit(path, case, "form=wall = 25", *["form=undo"] * 3, "form=redo|form=undo")
    assert path.read_bytes() == before
    assert ("Undone: Weld.wall is 20 mm" in run.out, "nothing to undo" in run.err) == (True, True)


def test_shares_are_typed_together(path):
    added = "form=add|form.add=case|case.files=stop.csv|case.weight=production"
    edit(path, added, "form=stop.share = 0.75 1/4")
    assert [case.share for case in Analysis.from_file(path).cases] == [0.75, 0.25]


def test_another_wind_keeps_the_unit_of_the_edges(path):
    ridge = "main=1|wind=3|wind.form=2|unit.wind_speed=mph|wind.mean=19|store=y|store.name=ridge"
    converse(path.parent, ridge)
    edit(path, "form=wind.climate = ridge")
    wind = Analysis.from_file(path).run(workspace=path.parent / "life2-workspace").plan.wind
    assert (wind.unit, wind.mean) == ("m/s", pytest.approx(19 * 0.44704))


def test_changes_from_an_editor_are_taken_in_and_replay_without_touching_the_file(path):
    original = path.read_text()

    def written(text):
        return lambda: path.write_text(text)

    run = edit(
        path,
        written(original.replace("design_life = 20", "design_life = 30")),
        "form=wall = 25",
        written("[wind"),
        "form=wall = 26|form=undo|form=P.scf = 2",
    )
    now = Analysis.from_file(path)
    assert (now.design_life, now.parts[0].scf, now.parts[1].tube.wall) == (30, 2, "25 mm")
    assert "changed elsewhere" in run.err
    assert "mend a.toml in your editor first" in run.err
    path.write_text("# something else")
    failures = replayed(run.journal.path).failures
    assert (failures, path.read_text()) == ([], "# something else")


def test_work_on_a_result_never_builds_on_changed_files(path):
    changed = lambda: write(path.parent / "runs/b.csv", 14, 400)  # noqa: E731
    run = edit(path, changed, "form=load|campaign.replace=y")
    years = 20 / (cubic(P(3, 10), 100) + cubic(P(10, 25), 400))
    assert run.figures["analysis.years.1"] == pytest.approx(years)
    assert run.workspace.current(kinds.OPERATIONAL).title == "P"


def test_a_life_from_a_loaded_part_is_out_of_date_after_an_edit(path):
    run = edit(path, "form=load|campaign.replace=y|form=P.scf = 2|form=9", s.LIFE)
    assert "Changed since they were read: a.toml" in run.out


def test_a_replay_fails_if_a_load_file_has_changed(path):
    run = edit(path, "form=wall = 25")
    write(path.parent / "runs/b.csv", 14, 400)
    assert "b.csv: it has changed" in replayed(run.journal.path).failures[0]


def test_a_read_only_file_stays_and_a_link_stays_a_link(path):
    shutil.move(path, real := path.with_name("real.toml"))
    path.symlink_to(real)
    edit(path, "form=wall = 25")
    assert (path.is_symlink(), "25 mm" in real.read_text()) == (True, True)
    real.chmod(0o444)
    run = typed_in(path.parent, [f"o {path.name}", "wall = 26"])
    assert ("read-only" in run.err, "25 mm" in real.read_text()) == (True, True)


def test_a_curve_of_your_own(path):
    curve = "part.material=curve|slope=3|measure=2|sn.stress=1|sn.cycles=1e15"
    edit(path, f"form=edit Weld.material|{curve}")
    assert Analysis.from_file(path).parts[1].material == Curve(**CUBIC)


@pytest.mark.parametrize("taken", "yn")
def test_a_solution_is_written_only_if_it_is_taken(path, taken):
    edit(path, f"form=solve P.scf|form.take={taken}")
    scf = (cubic(P(3, 10), 100) + cubic(P(10, 25), 200)) ** (-1 / 3) if taken == "y" else 1
    assert Analysis.from_file(path).parts[0].scf == pytest.approx(scf, rel=1e-5)


def test_parts_with_one_point_and_with_hot_spots_are_added(path):
    (path.parent / "spots.csv").write_text("name,M\ntoe,2\n")
    point = "form=add|form.add=one point|part.stress=m = 4/2|part.material=D"
    run = edit(path, point, "form=add|form.add=hot spots|part.points=spots.csv|part.material=D")
    assert Analysis.from_file(path).parts[2].stress == {"M": 2}
    assert run.figures["analysis.years.4"] == pytest.approx(run.figures["analysis.years.3"])
    assert replayed(run.journal.path).failures == []


def test_a_run_from_the_loads_menu_still_replays_after_an_edit(path):
    run = converse(path.parent, "main=6|loads=10|analysis.file=a.toml", "main=a1|form=wall = 25")
    assert replayed(run.journal.path).failures == []


@pytest.fixture
def with_records(path):
    lines = []
    for turbine, wind in (("T1", [6, 14, 14, 7]), ("T2", [6, 7, 6, 7])):
        write_records(path.parent / "scada.csv", wind, Turbine=turbine, Power=[1, 1, 0, 1])
        head, *rows = (path.parent / "scada.csv").read_text().splitlines()
        lines += rows
    (path.parent / "scada.csv").write_text("\n".join([head, *lines, ""]))
    return path


def add_history(running="none", in_service="none"):
    return (
        "form=add|form.add=6|history.files=scada.csv|history.channel=|reading.where=T1|"
        f"history.running={running}|history.in_service={in_service}"
    )


@pytest.mark.parametrize(
    ("script", "calm", "windy"),
    [
        (add_history(), 2, 2),
        (add_history(running="power"), 2, 1),
        (add_history(in_service="2020-12-31 23:20"), 4, 4),
        (f"{add_history()}|form=running = Power|form=in service = 2021-01-01T00:10", 1, 1),
        (f"{add_history()}|form=history.reading = --where Turbine=T2", 4, 0),
        (f"{add_history('Power', '2020-05-01')}|{add_history()}", 2, 2),
    ],
)
def test_a_history_is_added_and_edited(with_records, script, calm, windy):
    run = edit(with_records, script)
    saved = Analysis.from_file(with_records).run(cache=False).parts["P"]
    assert saved.damage_so_far == pytest.approx(300 * (calm * 100**3 + windy * 200**3) / 1e15)
    assert ("years left" in run.out, "Error" in run.err) == (True, False)
    assert "[history]" in with_records.read_text()


def test_a_history_is_removed_and_a_bad_date_is_refused(with_records):
    before = with_records.read_text()
    run = edit(with_records, add_history(), "form=in service = 1.5.2020")
    assert "no date such as 2016-01-09" in run.err
    edit(with_records, "form=remove|form.table=history|delete=y")
    assert with_records.read_text().strip() == before.strip()


def test_a_load_duration_distribution_is_added(path):
    questions = "duration.channel=N|duration.step=40|duration.speed=rotor|duration.exponents=10/3"
    run = edit(path, f"form=add|form.add=7|{questions}")
    added = Analysis.from_file(path).loads[-1]
    assert (added.channel, added.duration_step, added.speed) == ("N", 40, "Rotor")
    assert added.slopes == pytest.approx([10 / 3])
    assert "for gears and bearings" in run.out


def _saved_by_script(path):
    Analysis.from_file(path).edited({("part", 1, "tube", "wall"): "25 mm"}).save(path)


@pytest.mark.parametrize("save", [_saved_by_script, lambda path: edit(path, "form=wall = 25")])
@pytest.mark.parametrize(
    ("mark", "encoding", "line_end"),
    [
        ("\ufeff", "utf-8", "\r\n"),
        ("\ufeff", "utf-16-le", "\r\n"),
        ("\ufeff", "utf-16-be", "\n"),
        ("\ufeff", "utf-32-le", "\n"),
        ("", "utf-16-le", "\n"),
        ("", "cp1252", "\r\n"),
        ("", "utf-8", "\r"),
    ],
)
def test_saving_changes_only_the_bytes_of_the_value(path, save, mark, encoding, line_end):
    text = f"{mark}# Høvsøre, 5 €\n{path.read_text()}".replace("\n", line_end)
    path.write_bytes(text.encode(encoding))
    path.chmod(0o640)
    mode = path.stat().st_mode
    save(path)
    assert path.read_bytes() == text.replace("20 mm", "25 mm").encode(encoding)
    assert path.stat().st_mode == mode


def test_a_letter_that_the_code_page_lacks_is_not_lost(path):
    path.write_bytes(f"# Høvsøre\n{path.read_text()}".encode("cp1252"))
    Analysis.from_file(path).edited({("title",): "Łeba"}).save(path)
    saved = Analysis.from_file(path)
    assert (saved.title, "Høvsøre" in saved.text) == ("Łeba", True)
