"""The damage so far and the years left, against closed forms and a slow sum of their own."""

import json
from datetime import datetime, timedelta

import numpy as np
import pytest
import rainflow
from hypothesis import given, settings
from hypothesis import strategies as st

from life2_tui import engine
from life2_tui.analysis import Analysis, solve, vary
from life2_tui.analysis.results.standing import inputs_of, outdating
from life2_tui.charts.terminal import draw
from life2_tui.engine import InputError
from life2_tui.jobs.task import Control
from life2_tui.reports.analysis.exports import Studied, export_analysis
from life2_tui.reports.analysis.history import used_plots
from life2_tui.reports.analysis.tables import headline
from life2_tui.workspace.workspace import Workspace
from tests.analysis.made_up import (
    CUBIC,
    POINT,
    YEAR,
    P,
    analysis,
    cubic,
    printed,
    topics,
    write,
    write_records,
)
from tests.analysis.made_up_history import NAN, made, near, past, record
from tests.support import by_tier

DAY = 144
RUNS, PARKED = {"files": "runs"}, {"files": "parked", "state": "parked"}
LOAD = {"channel": "M", "slopes": [3, 10]}


CALM, WINDY, STANDING = record(100), record(200), record(50)


@pytest.fixture
def folder(tmp_path):
    write(tmp_path / "runs/calm.csv", 6, 100)
    write(tmp_path / "runs/windy.csv", 14, 200, mean=500, seconds=400)
    write(tmp_path / "parked/calm.csv", 7, 50, mean=-100)
    write(tmp_path / "event.csv", 9, 300, seconds=10)
    return tmp_path


def said(result, topic):
    return [(own.level, own.text) for own in result.caveats if own.topic == topic]


def test_each_record_adds_the_rate_of_its_bin(folder):
    write_records(folder / "scada.csv", [3, 3.01, 10, 10.01, 25, 25.01, 0])
    result = past(folder, loads=[LOAD], parts=[POINT | {"allowed_damage": 0.5}])
    part, so_far = result.parts["P"], 2 * CALM + 2 * WINDY
    yearly = cubic(P(3, 10), 100, 1) + cubic(P(10, 25), 200, 1)
    assert (part.damage_so_far, part.years_left) == near((so_far, (0.5 - so_far) / yearly))
    end = datetime(2021, 1, 1, 1, 10)
    assert (result.history.end, result.history.years) == (end, near(4200 / YEAR))
    assert abs(part.history.date - end - timedelta(365.25 * part.years_left)).total_seconds() < 1
    cubes, tenths = result.loads["M"].equivalents.values()
    assert cubes.used == near(so_far / (20 * yearly))
    assert cubes.relative_life == near(yearly * 4200 / YEAR / so_far)
    assert tenths.used == near(1200 * (1 + 2**10) / (20 * YEAR * (P(3, 10) + P(10, 25) * 2**10)))
    assert [level for level, _ in said(result, "records without runs")] == ["warning", "note"]


@settings(max_examples=by_tier(8, 80))
@given(st.floats(5, 11), st.floats(1.5, 3), st.floats(0.5, 1), st.integers(0, 99))
def test_a_history_drawn_from_the_design_wind_uses_the_life_at_the_design_rate(
    folder, mean, shape, availability, seed
):
    size, wind = 4000, engine.Weibull(mean=mean, shape=shape)
    speeds = wind.scale * (-np.log((np.arange(size) + 0.5) / size)) ** (1 / shape)
    write_records(folder / "scada.csv", np.random.default_rng(seed).permutation(speeds))
    write(folder / "yawed/calm.csv", 6, 130)
    write(folder / "yawed/windy.csv", 14, 260)
    cases = [RUNS | {"share": 0.7}, {"files": "yawed", "share": 0.3}, PARKED]
    cases.append({"files": "event.csv", "events_per_year": 1e5})
    keys = {"loads": [LOAD], "parts": [POINT], "operation": {"availability": availability}}
    result = past(folder, *cases, wind={"mean": mean, "shape": shape}, **keys)
    part, years, slack = result.parts["P"], size * 600 / YEAR, 2 / size / wind.probability(10, 25)
    assert part.damage_so_far == near(years / part.years, slack)
    assert part.years_left == near(part.years - years, slack)
    for own in result.loads["M"].equivalents.values():
        assert (own.used, own.relative_life) == near((years / 20, 1), slack)


def test_gaps_are_filled_at_the_rate_of_their_calendar_month(folder):
    """January is calm and February windy. A year later, each has a gap."""
    january, february = [6.0, 7] * (31 * 12), [14.0, 15] * (28 * 12)
    write_records(folder / "1.csv", january + february, minutes=60)
    write_records(folder / "2.csv", [NAN] * 24 * 40 + [6], "2022-01-01", minutes=60)
    result = past(folder, history={"files": "?.csv", "in_service": "2020-12-29"})
    hours = {"calm": 31 * 24 + 1, "windy": 28 * 24}
    recorded = 6 * (hours["calm"] * CALM + hours["windy"] * WINDY)
    in_february = 6 * (hours["windy"] * WINDY + CALM) / (hours["windy"] + 1)
    elsewhere = (3 + 306) * 24 * recorded / sum(hours.values())
    filled = 31 * DAY * CALM + 9 * 24 * in_february + elsewhere
    sources = result.parts["P"].history.sources
    assert sources == near({"records": recorded, "filled": filled, "events": 0})
    assert result.history.filled_share == near((3 + 306 + 40) * 24 / ((3 + 365 + 40) * 24 + 1))
    assert {"filled time", "thin months", "record length"} <= set(topics(result, "warning"))


def test_a_record_that_spans_midnight_or_the_start_of_service(folder):
    write_records(folder / "scada.csv", [14, 6, 14, 6], "2021-01-31T23:35")
    whole = past(folder)
    assert (whole.history.filled_share, said(whole, "filled time")) == (0, [])
    later = past(folder, history={"in_service": "2021-01-31 23:50"})
    assert later.parts["P"].damage_so_far == near(1.5 * CALM + WINDY)
    assert said(later, "before service")[0][1].startswith("1 record(s)")


def test_the_availability_or_the_running_channel_gives_the_state(folder):
    write_records(folder / "scada.csv", [6, 7, 8, 9], Power=[5, 0, -1, NAN])
    keys = {"operation": {"availability": 0.8}}
    mixed = 0.8 * CALM + 0.2 * STANDING
    assert past(folder, RUNS, PARKED, **keys).parts["P"].damage_so_far == near(4 * mixed)
    result = past(folder, RUNS, PARKED, history={"running": "Power"}, **keys)
    assert result.parts["P"].damage_so_far == near(CALM + 2 * STANDING + mixed)
    assert result.history.availability == near(1 / 3)
    assert len(said(result, "running channel")) == 2


def test_parked_runs_serve_the_history_though_the_design_has_no_time_for_them(folder):
    write_records(folder / "scada.csv", [6, 7], Power=[5, 0])
    result = past(folder, RUNS, PARKED, history={"running": "Power"})
    assert result.parts["P"].damage_so_far == near(CALM + STANDING)
    assert "no weight" not in topics(result)
    assert "no weight" in topics(past(folder, RUNS, PARKED))


@pytest.mark.parametrize(
    ("wind", "power", "level"),
    [(26, 5, "bound"), (2, 5, "warning"), (14, 0, "bound"), (2, 0, "note")],
    ids=["above the runs", "below cut-in", "parked without runs", "parked in a calm"],
)
def test_records_outside_the_simulated_winds(folder, wind, power, level):
    write(folder / "parked/storm.csv", 30, 50)
    write_records(folder / "scada.csv", [6, wind], Power=[5, power])
    keys = {"wind": {"edges": [3, 10, 25, 60]}, "operation": {"cut_out": 25}, "design_life": 1}
    result = past(folder, RUNS, PARKED, history={"running": "Power"}, **keys)
    ((found, text),) = said(result, "records without runs")
    assert (found, "In 1 record(s)" in text, f"winds of {wind} m/s." in text) == (level, True, True)
    assert result.parts["P"].verdict == ("undecided" if level == "bound" else "passes")
    assert ("has at most" in headline(result)) == (level == "bound")


def test_events_accrue_evenly_unless_they_are_counted(folder):
    write(folder / "hard.csv", 9, 600, seconds=10)
    write(folder / "fault.csv", 9, 400)
    write_records(folder / "scada.csv", [6, 7, 6, NAN, 7, 6, 7], Power=[1, 0, 1, 1, 0, 1, 1])
    cases = [
        RUNS,
        {"name": "Soft", "files": "event.csv", "events_per_year": 900},
        {"name": "Hard", "files": "hard.csv", "events_per_year": 100},
        {"files": "fault.csv", "hours_per_year": 87.66},
    ]
    soft, hard, faults, years = (
        5 * 300**3 / 1e15,
        5 * 600**3 / 1e15,
        0.07 * record(400),
        4200 / YEAR,
    )

    def sources(**keys):
        result = past(folder, *cases, history={"running": "Power"} | keys)
        assert (result.history.starts, result.history.stops) == (2, 2)
        return list(result.parts["P"].history.sources.values())

    even = faults + years * (900 * soft + 100 * hard)
    assert sources() == near([4 * CALM, 4 * CALM / 6, even])
    counted = 4 * CALM + 2 * (0.9 * soft + 0.1 * hard)
    assert sources(starts=["Soft", "Hard"]) == near([counted, counted / 6, faults])
    counted = 4 * CALM + 2 * hard
    assert sources(stops="Hard") == near([counted, counted / 6, faults + years * 900 * soft])


def test_the_date_on_which_the_allowed_damage_was_reached(folder):
    write_records(folder / "scada.csv", [6, 7] * DAY + [14, 15] * DAY)
    allowed = 2 * DAY * CALM + 1.25 * DAY * WINDY
    result = past(folder, design_life=1e-3, parts=[POINT | {"allowed_damage": allowed}])
    part = result.parts["P"]
    assert part.history.date == datetime(2021, 1, 4, 6)
    assert part.years_left == near(-0.75 * DAY * WINDY * part.years)
    assert part.history.curve[1] == near(DAY * np.cumsum([0, CALM, CALM, WINDY, WINDY]))
    assert "which it reached on 2021-01-04" in headline(result)
    assert (part.verdict, said(result, "shorter history")[0][0]) == ("passes", "warning")


def test_the_point_with_the_most_damage_need_not_be_the_first_to_fail(folder):
    (folder / "runs/windy.csv").write_text((folder / "runs/calm.csv").read_text())
    text = (folder / "runs/calm.csv").read_text().replace(",6,", ",14,")
    (folder / "runs/windy.csv").write_text(text.replace("M (kN-m),N", "N (kN-m),M"))
    (folder / "spots.csv").write_text("name,M,N\nA,1,0\nB,0,1.2\n")
    write_records(folder / "scada.csv", [6, 7])
    spots = {"name": "P", "material": CUBIC, "points": "spots.csv"}
    part = past(folder, parts=[spots]).parts["P"]
    yearly = cubic(P(3, 10), 60, 1) + cubic(P(10, 25), 120, 1)
    assert (part.damage_so_far, part.years_left) == near((2 * CALM, (1 - 2 * record(60)) / yearly))


def test_a_part_without_damage_has_unlimited_years_left(folder):
    write_records(folder / "scada.csv", [6, 7])
    own = made(folder, parts=[POINT | {"material": CUBIC | {"cutoff": 999}}])
    own.save(folder / "a.toml")
    (found,) = printed(folder, "run", "a.toml")["parts"]
    assert (found["damage_so_far"], found["years_left"], found["reached_on"]) == (0, None, None)
    for plot in used_plots("P", own.run(cache=False).parts["P"].history, 20).values():
        assert len(draw(plot(), 80, 20)) > 10


FORMS = {
    "newest first": lambda rows: rows[::-1],
    "in two pieces that overlap": lambda rows: rows[4:] + rows[:6],
    "shuffled": lambda rows: rows[1::2] + rows[::2],
}


@pytest.mark.parametrize("form", FORMS)
def test_the_order_of_the_rows_does_not_matter(folder, form):
    write_records(folder / "scada.csv", [6, 7, 14, 15, 6, 8, 14, 9, 20], "2021-01-31T23:20")
    head, *rows = (folder / "scada.csv").read_text().splitlines()
    del rows[2]

    def figures(rows):
        (folder / "scada.csv").write_text("\n".join([head, *rows, ""]))
        result = past(folder)
        return result.history.start, result.history.end, result.parts["P"].damage_so_far

    assert figures(FORMS[form](rows)) == figures(rows)


def test_records_in_another_unit_encoding_and_separator(folder):
    rows = ["Zeit;wind [km/h]", "13.01.2021 00:00;21,6", "13.01.2021 00:10;50,4", ""]
    (folder / "scada.csv").write_text("\r\n".join(rows), encoding="utf-16")
    assert past(folder).parts["P"].damage_so_far == near(CALM + WINDY)


def test_markers_are_gaps_and_a_stuck_sensor_is_a_warning(folder):
    write_records(folder / "scada.csv", [6, -999, 9999, *[7.5] * 11, 6])
    result = past(folder)
    assert result.parts["P"].damage_so_far == near(15 * CALM)
    assert (said(result, "impossible wind")[0][0], said(result, "stuck sensor")) == ("warning", [])
    write_records(folder / "scada.csv", [6, *[7.5] * 12, 6])
    assert "2 h at 7.5 from 2021-01-01 00:10" in said(past(folder), "stuck sensor")[0][1]


def test_a_wind_that_drops_to_0_is_a_warning(folder):
    for wind, warns in (([6, 0, 7], True), ([6, 2, 0, 1], False)):
        write_records(folder / "scada.csv", wind)
        assert bool(said(past(folder), "zero wind")) == warns


def test_a_future_that_is_milder_than_the_history_is_a_warning(folder):
    write_records(folder / "scada.csv", [6, 7, 14], Power=1)
    keys = {"history": {"running": "Power"}}
    assert not said(past(folder, **keys), "milder future")
    ((_, text),) = said(past(folder, operation={"availability": 0.5}, **keys), "milder future")
    assert f"only {1800 / YEAR / (2 * CALM + WINDY):.3g} would" in text


def test_dates_that_can_be_read_in_two_ways_are_not_guessed(folder):
    (folder / "scada.csv").write_text("Time,Wind\n01/07/2016 00:00,6\n01/07/2016 00:10,7\n")
    with pytest.raises(InputError, match=r"day or the month comes first.*reading = . time_format"):
        past(folder, history={"in_service": "2016-01-01"})
    result = past(folder, history={"reading": {"time_format": "day-first"}})
    assert result.history.start == datetime(2016, 7, 1)


def test_times_without_dates_start_at_in_service(folder):
    (folder / "scada.csv").write_text("Time (min),Wind\n10,6\n20,14\n40,6\n50,6\n")
    with pytest.raises(InputError, match="has times, but no dates"):
        past(folder)
    result = past(folder, history={"in_service": "2020-05-01"})
    assert result.history.end == datetime(2020, 5, 1, 0, 50)
    assert result.parts["P"].damage_so_far == near(1.25 * (3 * CALM + WINDY))


def test_the_wind_is_fitted_with_equal_weights_for_the_months(folder):
    """The windy first half of the year comes twice, and so must count half."""
    rng, days = np.random.default_rng(3), np.datetime64("2021-01-01") + np.arange(365 + 181)
    months = days.astype("M8[M]").astype(int) % 12
    wind = (np.where(months < 6, 11, 6) * rng.weibull(2, days.size)).round(3)
    write_records(folder / "scada.csv", wind, minutes=1440)
    own = made(folder, wind={"mean": None, "from_history": True})
    fitted = own.run(cache=False).year.wind
    equal = engine.fit_weibull(wind, weights=1 / np.bincount(months)[months])
    assert (fitted.mean, fitted.shape) == near((equal.mean, equal.shape))
    assert fitted.mean < 0.95 * wind.mean()
    lives = vary(own, "wind.mean", [fitted.mean], cache=False).results[fitted.mean].parts["P"].years
    assert lives == near(own.run(cache=False).parts["P"].years)
    write_records(folder / "scada.csv", wind[:300], minutes=1440)
    with pytest.raises(InputError, match=r"from_history: .*no records of November, December"):
        own.run(cache=False)


def cubes(*series):
    return sum(n * size**3 for own in series for size, n in rainflow.count_cycles(own)) / 1e15


def test_files_are_strung_along_the_records_in_turn(folder):
    means = {"runs/calm": (6, 100, 0), "runs/calm2": (7, 100, 90), "runs/windy": (14, 200, 500)}
    means["parked/calm"] = (7, 50, -100)
    series = {}
    for name, (wind, size, mean) in means.items():
        write(folder / f"{name}.csv", wind, size, mean, seconds=600)
        series[name] = mean + size * (np.arange(601) % 2 - 0.5)
    wind, power = [6, 14, 6, 2, 6, NAN, 14, 6, 6], [1, 1, 1, 0, 1, 1, 1, 0, 1]
    write_records(folder / "scada.csv", wind, Power=power)
    calm, calm2, windy, parked = series.values()
    strung = [calm, windy, calm2, calm, windy, parked, calm2]
    ratio = cubes(np.concatenate(strung)) / cubes(*strung)
    cases = RUNS, PARKED, {"files": "event.csv", "events_per_year": 1e6}
    keys = {"loads": [LOAD], "parts": [POINT]}
    apart, joined = (
        past(folder, *cases, history={"running": "Power", "join_files": join}, **keys)
        for join in (False, True)
    )
    before, after = apart.parts["P"], joined.parts["P"]
    sources = before.history.sources
    assert list(after.history.sources.values()) == near(
        [ratio * sources["records"], ratio * sources["filled"], sources["events"]]
    )
    events = before.damage_by_case["case 3"]
    assert after.damage == near(ratio * (before.damage - events) + events)
    assert after.across_files == near(after.damage / before.damage)
    assert joined.loads["M"].equivalents[3].across_files == near(after.across_files)
    assert after.years_left == near((1 - after.damage_so_far) * after.years)
    assert "across 2 stretch(es)" in said(joined, "joined across gaps")[0][1]
    assert (len(said(apart, "across files")), said(joined, "across files")) == (1, [])


def test_cases_with_shares_take_their_turns_by_their_shares(folder):
    write(folder / "a.csv", 6, 2, 0, seconds=600)
    write(folder / "b.csv", 6, 2, 1000, seconds=600)
    write_records(folder / "scada.csv", [6, 7] * 20)
    cases = {"files": "a.csv", "share": 0.75}, {"files": "b.csv", "share": 0.25}
    result = past(folder, *cases, history={"join_files": True})
    assert result.parts["P"].damage_so_far == near(10 * 1002**3 / 1e15, 1e-3)


def test_where_the_files_alone_do_no_damage_the_addition_goes_by_time(folder):
    write_records(folder / "scada.csv", [6, 14] * 5 + [6])
    blunt = POINT | {"material": CUBIC | {"cutoff": 300}}
    part = past(folder, history={"join_files": True}, parts=[blunt]).parts["P"]
    assert part.damage_so_far == near(5 * 650**3 / 1e15)
    assert part.damage == near(part.damage_so_far * 20 * YEAR * P(3, 25) / 6600)
    assert part.across_files == np.inf


def test_a_warning_where_scaling_the_addition_by_damage_may_be_unsafe(folder):
    write(folder / "runs/windy.csv", 14, 200, mean=5000)
    write_records(folder / "scada.csv", [6, 14] * 5)
    keys = {"history": {"join_files": True}}
    assert said(past(folder, wind={"mean": 5}, **keys), "unlike winds")
    assert not said(past(folder, wind={"mean": 11}, **keys), "unlike winds")


def test_joining_reports_its_progress_and_can_be_cancelled(folder):
    write_records(folder / "scada.csv", [6, 14] * 5)

    class Cancelling(Control):
        def report(self, progress):
            if progress.detail.startswith("joining the files"):
                self.cancel.set()

    with pytest.raises(engine.Cancelled):
        own = made(folder, history={"join_files": True}, loads=[LOAD], parts=[POINT])
        own.run(cache=False, control=Cancelling())


def test_a_solution_includes_the_joined_cycles(folder):
    write_records(folder / "scada.csv", [6, 14] * 5)
    own = made(folder, history={"join_files": True}, loads=[LOAD], parts=[POINT])
    expected = own.run(cache=False).parts["P"].damage ** (-1 / 3)
    assert solve(own, "P.scf", cache=False).value == near(expected, 1e-5)


def test_a_new_or_changed_file_of_records_outdates_the_result(folder):
    write_records(folder / "1.csv", [6, 7])
    made(folder, history={"files": "?.csv"}).save(path := folder / "a.toml")
    own, workspace = Analysis.from_file(path), Workspace(folder / "w")
    inputs = inputs_of(own.run(cache=False), path.parent, own.text)
    assert not any(outdating(inputs, own, workspace))
    write_records(folder / "1.csv", [6, 8])
    write_records(folder / "2.csv", [6, 7], "2021-02-01")
    changes = outdating(inputs, own, workspace)
    assert [caveat.text for caveat in changes] == [
        "Out of date. New files: 2.csv.",
        "Out of date. Changed since they were read: 1.csv.",
    ]


def test_kept_files_of_records_give_what_reading_them_gives(folder):
    write_records(folder / "1.csv", [6, 14], minutes=60, Power=[1, 0])
    write_records(folder / "2.csv", [6], "2021-01-01T02:00", Power=1)
    for keys in ({}, {}, {"running": "Power"}, {"reading": {"gaps": [14]}}):
        own = made(folder, history={"files": "?.csv"} | keys)
        kept, read = own.run(workspace=folder / "w"), own.run(cache=False)
        assert kept.parts["P"].damage_so_far == read.parts["P"].damage_so_far
        assert kept.caveats == read.caveats
    assert len(list((folder / "w/cache").glob("*.records"))) == 6


def test_the_exports_have_the_history(folder):
    write_records(folder / "scada.csv", [6, 14] * DAY, WindStd=1)
    result = past(folder, loads=[LOAD])
    assert "times the design's" in headline(result)
    result = past(folder, loads=[LOAD], parts=[POINT])
    export_analysis(folder / "a.json", Studied(result), Control())
    found = json.loads((folder / "a.json").read_text())
    assert found["curves"]["parts"]["P"] == near(np.arange(3) * DAY * (CALM + WINDY) / 2)
    assert (found["history"]["end"], found["checksums"].keys() >= {"scada.csv"}) == (
        "2021-01-03T00:00:00",
        True,
    )
    export_analysis(folder / "a.csv", Studied(result), Control())
    text = (folder / "a.csv").read_text(encoding="utf-8-sig")
    assert all(own in text for own in ("Years left", "by the end of each month", "90% quantile"))


@pytest.mark.parametrize(
    ("keys", "message"),
    [
        ({"files": "none.csv"}, "history.files: .*there is no such file"),
        ({"channel": "Wnd"}, "history.channel: .*the nearest are Wind"),
        ({"channel": "Power"}, "history.channel: Power is in kW, which is no wind speed"),
        ({"running": "Wind"}, "history.running: Wind is the mean wind speed"),
        ({"running": "Empty"}, "history.running: Empty has no number in any record"),
        ({"channel": "Empty"}, "history.channel: Empty has no wind speed in any record"),
        ({"running": "Status"}, "history.running: .*a status in words cannot be used"),
        ({"starts": "case 1"}, "history.starts: they are counted on the channel running"),
        ({"running": "Power", "stops": "case 1"}, 'history.stops: there is no case "case 1" with'),
        ({"in_service": "2022-01-01"}, "history.in_service: the records end before that"),
        ({"in_service": "1021-01-01"}, "history.in_service: it lies more than 100 years before"),
        ({"in_service": 2016}, "history.in_service: it must be a date such as 2016-01-09"),
        ({"by_turbulence": True}, "history.by_turbulence: it needs the wind's standard deviation"),
        ({"files": ["scada.csv", "other.csv"]}, "20 record.s. have the time of another"),
        ({"joins": True}, 'the nearest is "join_files"'),
    ],
)
def test_a_fault_of_a_history_names_its_key(folder, keys, message):
    columns = {"Power (kW)": 5, "Empty": NAN, "Status": "Running"}
    write_records(folder / "scada.csv", [6, 7] * 10, **columns)
    write_records(folder / "other.csv", [7, 6] * 10, **columns)
    with pytest.raises(InputError, match=message):
        past(folder, history=keys)


def test_analyses_that_cannot_have_such_a_history(folder):
    write_records(folder / "scada.csv", [6, 7])
    with pytest.raises(InputError, match="history: it needs load files in wind bins"):
        past(folder, RUNS | {"hours_per_year": 8000})
    with pytest.raises(InputError, match="would count twice"):
        past(folder, RUNS | {"join_files": True}, history={"join_files": True})
    with pytest.raises(InputError, match='needs the residue rule "half"'):
        past(folder, counting={"residue": "repeat"}, history={"join_files": True})
    with pytest.raises(InputError, match=r"from_history: the analysis has no \[history\]"):
        analysis(folder, RUNS, wind={"mean": None, "from_history": True})
