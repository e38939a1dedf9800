import json

import pytest

from life2_tui import engine as life2
from life2_tui import files
from life2_tui.analysis import Analysis, BadFiles
from life2_tui.analysis.count import all_files
from life2_tui.analysis.five_modules.from_analysis import stress_sets
from life2_tui.analysis.results.cycles import Binning, cycles_of, group_matrices, lifetime_ranges
from life2_tui.jobs.task import Control
from life2_tui.workspace import kinds
from tests import scripts as s
from tests.analysis.made_up import printed
from tests.support import SESSIONS, command, converse, shared

YEAR = 31_557_600
WIND = life2.Rayleigh(8.5, "m/s")
OPTIONS = [
    "--wind-edges",
    "3,10,15,25",
    "--mean-wind",
    8.5,
    "--years",
    20,
    "--equivalent-cycles",
    1e7,
    "--json",
]
MADE_UP = [
    "campaign",
    SESSIONS / "data/runs",
    "--channel",
    "Flap:4,10",
    "--wind-channel",
    "Wind",
    *OPTIONS,
]


def write(path, wind, size, unit="kN-m", mean=0):
    """Two cycles of one range in four seconds."""
    rows = (f"{t},{wind},{mean + size * (t % 2 - 0.5)}\n" for t in range(5))
    path.write_text(f"Time (s),Wind (m/s),M ({unit})\n" + "".join(rows))
    return path


def run(*files, cases=(), load=None, options=None, **operation):
    """A campaign of production `files` and further `cases`, for one cycle in one year."""
    analysis = Analysis(
        design_life=1,
        wind={"mean": 8.5, "channel": "Wind", "edges": [0, 10, 30]},
        operation=operation,
        cases=[{"files": files}, *cases],
        loads=[{"channel": "M", "slopes": 3, "equivalent_cycles": 1, **(load or {})}],
        skip_bad=True,
    )
    return analysis.run(**options or {"cache": False})


def test_the_reference_values_of_single_files(tmp_path):
    expected = [
        (841, 4717.565, 4871.46, 27156.014),
        (854.5, 6058.797, 6169.28, 32148.38),
        (801.5, 5915.406, 5940.18, 39456.824),
    ]
    for number, values in enumerate(expected, 1):
        path = shared(f"data/openfast/Test{number}.outb")
        root, tower = (files.read_channel(path, name).values for name in ("RootMyc1", "TwrBsMyt"))
        found = [
            life2.rainflow(s, residue=r).equivalent_range(m, 600)
            for s, r, m in ((root, "half", 10), (root, "repeat", 10), (tower, "half", 4))
        ]
        assert [life2.rainflow(root).total, *found] == pytest.approx(values, rel=1e-6)
    for residue, value in (("half", 63.3455), ("repeat", 64.1206)):
        arguments = (
            "--channel",
            "TwrBsFyt",
            "--slope",
            3,
            "--equivalent-cycles",
            60,
            "--residue",
            residue,
            "--json",
        )
        done = command("count", shared("data/openfast/DLC2.3_1.out"), *arguments, cwd=tmp_path)
        assert json.loads(done.stdout)["equivalent_range"] == pytest.approx(value, abs=5e-5)


def test_the_reference_campaign_by_command(tmp_path):
    pattern = shared("data/openfast") / "Test?.outb"
    done = command(
        "campaign",
        pattern,
        "--channel",
        "RootMyc1:10",
        "--channel",
        "TwrBsMyt:4",
        "--wind-channel",
        "WindVxi",
        *OPTIONS,
        cwd=tmp_path,
    )
    root, tower = json.loads(done.stdout)["channels"]
    assert (root["name"], root["slope"], root["lifetime_equivalent_range"]) == (
        "RootMyc1",
        10,
        pytest.approx(8290.34, abs=0.01),
    )
    assert tower["file_ranges_1hz"] == pytest.approx([27156.014, 32148.38, 39456.824], rel=1e-6)


def test_the_reference_campaign_by_menus_and_its_life(tmp_path):
    pattern = shared("data/openfast") / "Test?.outb"
    found = converse(
        tmp_path,
        s.wind(8.5),
        s.power_law(10, 82.9034, 1e7),
        f"main=6|loads=1|campaign.production={pattern}|series.channel=RootMyc1",
        "campaign.slopes=10|campaign.edges=3 10 15 25",
        "campaign=8|series.factor=0.01|count.mean_step=20|count.alternating_step=0.02",
        s.LIFE,
    ).figures
    assert found["campaign.range.1"] == pytest.approx(8290.34, abs=0.01)
    assert found["life.years_at_centres"] == pytest.approx(20, rel=2e-3)


def test_weights_by_hand_and_the_data_sets_agree(tmp_path):
    production = [("a.csv", 6, 10), ("b.csv", 10, 20), ("c.csv", 14, 30_000, "N-m")]
    parked = write(tmp_path / "p.csv", 26, 40), write(tmp_path / "q.csv", 4, 5)
    stops = write(tmp_path / "s.csv", 9, 500), write(tmp_path / "t.csv", 9, 700)
    result = run(
        *(write(tmp_path / name, *rest) for name, *rest in production),
        cases=[{"files": parked, "state": "parked"}, {"files": stops, "events_per_year": 50}],
        cut_in=3,
        cut_out=25,
        availability=0.9,
    )
    load, failures, notes = result.loads["M"], result.count.failures, result.count.caveats
    p = WIND.probability
    running = 0.9 * (p(3, 10) * (10**3 + 20**3) / 2 + p(10, 25) * 30**3)
    parked = (p(0, 3) + 0.1 * p(3, 10)) * 5**3 + (0.1 * p(10, 25) + p(25, 30)) * 40**3
    total = (running + parked) * YEAR / 2 + 50 * (500**3 + 700**3)
    assert load.equivalent_range() == pytest.approx(total ** (1 / 3))
    assert failures == []
    assert [note.text for note in notes] == ["c.csv: M was converted from N-m to kN-m."]
    matrices = group_matrices(result, cycles_of(result, load.check, Control()), Binning(1, 1))
    *states, operation = stress_sets(result, matrices, "", None)
    material = life2.SNCurve(stress=[1, 10], cycles=[1e15, 1e12], measure="range")
    assert life2.fatigue_life(WIND, material, operation, *states).years == pytest.approx(
        1e15 / total
    )
    assert lifetime_ranges(load, Control()).equivalent_range(3, 1) == pytest.approx(
        total ** (1 / 3), rel=1e-3
    )


def test_goodman_corrects_to_the_fixed_mean(tmp_path):
    path = write(tmp_path / "a.csv", 6, 10, mean=-60)
    load = run(path, load={"ultimate": 100, "fixed_mean": 20}).loads["M"]
    assert load.run_ranges(3)[0] == pytest.approx(20 * 0.5 ** (1 / 3))
    with pytest.raises(BadFiles, match="beyond the ultimate load"):
        run(path, load={"ultimate": 50})


def test_empty_bins_stray_files_and_foreign_units_are_reported(tmp_path):
    paths = (
        write(tmp_path / "a.csv", 6, 10),
        write(tmp_path / "b.csv", 33, 10),
        write(tmp_path / "c.csv", 6, 10, "MPa"),
    )
    result = run(*paths)
    (failure,) = result.count.failures
    empty, stray = (c.text for c in result.weighting_caveats if c.level == "bound")
    assert "bin 10 to 30 has no file" in empty
    assert "b.csv has a mean wind of 33, outside" in stray
    assert "c.csv: the unit of M" in failure


def test_finished_files_are_not_counted_again_even_after_a_cancel(tmp_path, monkeypatch):
    paths = [write(tmp_path / f"{n:02}.csv", 6, n + 1) for n in range(30)]
    kept, control, counted, real = {"workspace": tmp_path}, Control(), [], all_files.count_files
    control.report = lambda progress: progress.fraction > 0.49 and control.cancel.set()
    with pytest.raises(life2.Cancelled):
        run(*paths, options=kept | {"control": control})
    expected = run(*paths).loads["M"].equivalent_range()
    monkeypatch.setattr(
        all_files,
        "count_files",
        lambda new, how: counted.extend(r.path.stem for r in new) or real(new, how),
    )
    assert run(*paths, options=kept).loads["M"].equivalent_range() == expected
    assert counted == [f"{n:02}" for n in range(30 - len(counted), 30)]
    again = len(counted)
    assert again <= 15
    write(tmp_path / "03.csv", 6, 444)
    torn = max((tmp_path / "cache").iterdir(), key=lambda path: path.stat().st_mtime_ns)
    torn.write_bytes(torn.read_bytes()[:-8])
    assert run(*paths, options=kept).loads["M"].sums.records["largest_range"][3] == 444
    assert len(counted) == again + 2


def test_a_bad_file_is_named_and_fails_the_command_unless_it_is_skipped(tmp_path):
    (tmp_path / "bad.outb").write_bytes(b"\2\0\1")
    failed, skipped = (
        command(*MADE_UP, "bad.outb", *extra, cwd=tmp_path) for extra in ([], ["--skip-bad"])
    )
    assert (failed.returncode, failed.stdout, "bad.outb" in failed.stderr) == (1, "", True)
    assert list((tmp_path / "life2-workspace/cache").iterdir())
    assert (skipped.returncode, "bad.outb" in skipped.stderr) == (0, True)
    assert "bad.outb" in json.loads(skipped.stdout)["skipped"][0]


def test_processes_and_a_dask_cluster_give_identical_results(tmp_path):
    from distributed import LocalCluster

    local = command(*MADE_UP, "--no-cache", cwd=tmp_path).stdout
    assert len(json.loads(local)["files"]) == 8
    assert command(*MADE_UP, "--no-cache", "--processes", 2, cwd=tmp_path).stdout == local
    with LocalCluster(
        n_workers=2,
        threads_per_worker=1,
        host="127.0.0.1",
        dashboard_address=None,
        scheduler_kwargs={"dashboard_address": "127.0.0.1:0"},
        worker_dashboard_address="127.0.0.1:0",
    ) as cluster:
        assert (
            command(
                *MADE_UP, "--no-cache", "--scheduler", cluster.scheduler_address, cwd=tmp_path
            ).stdout
            == local
        )
        assert cluster.scheduler.n_tasks == 8
        tube = "run", SESSIONS / "data/root.toml", "--no-cache"
        on_cluster = printed(tmp_path, *tube, "--scheduler", cluster.scheduler_address)
        assert (on_cluster, cluster.scheduler.n_tasks) == (printed(tmp_path, *tube), 17)


def test_wind_from_records(tmp_path):
    from scipy.stats import weibull_min

    path = shared("data/wind/campbell_scientific_demo_data1.csv")
    speeds = files.read_channel(path, "Spd80mN").values
    shape, _, scale = weibull_min.fit(speeds, floc=0)
    fitted = converse(tmp_path, f"main=1|wind=4|series.file={path}|campaign.wind=Spd80mN")
    wind = fitted.content(kinds.WIND)
    assert (wind.shape, wind.scale) == pytest.approx((shape, scale), rel=1e-4)
    assert "only 1.3 days" in fitted.err
    assert life2.tabulate_wind(speeds, 2).exceedance(10) == pytest.approx((speeds > 10).mean())
