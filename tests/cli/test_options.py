"""Every option of the commands does what it says. The expected values are closed forms."""

import json
import math

import pytest
import typer

from life2_tui import cli
from life2_tui.files.checksums import checksum
from life2_tui.files.options import OPTION_NAMES, flag
from tests.analysis.test_campaigns import write
from tests.support import SESSIONS, command, in_process

YEAR = 31_557_600
USUAL = {
    "--channel": "M:4",
    "--wind-channel": "Wind",
    "--wind-edges": "3,25",
    "--mean-wind": 8.5,
    "--years": 20,
    "--equivalent-cycles": 1e7,
}
# Between the times 0 and 6: half cycles of 40, 100 and 60, and one whole cycle of 20.
SERIES = [0, 40, -60, -20, -40, 0, 0]
DAMAGE = (40**4 + 100**4 + 60**4) / 2 + 20**4
HALVES_OF_THE_START = (40**4 + 100**4) / 2


def share(low=3, high=25, mean=8.5, shape=2):
    scale = mean / math.gamma(1 + 1 / shape)
    return math.exp(-((low / scale) ** shape)) - math.exp(-((high / scale) ** shape))


def lifetime(rate=DAMAGE / 6, time=None, events=0, years=20, cycles=1e7):
    """`rate` is Σ n·range^4 a second in the share `time` of the year; `events` is that a year."""
    return ((rate * (time or share()) * YEAR + events) * years / cycles) ** 0.25


def corrected(ultimate, fixed=0):
    cycles = [(20, 40, 0.5), (10, 100, 0.5), (30, 60, 0.5), (30, 20, 1)]
    return sum(n * (size * (ultimate - fixed) / (ultimate - mean)) ** 4 for mean, size, n in cycles)


CAMPAIGN = [
    ({}, lifetime()),
    ({"--channel": "Twice:4"}, 2 * lifetime()),
    ({"--channel": "M:1"}, 120 / 6 * share() * YEAR * 20 / 1e7),
    ({"--wind-channel": "Gust", "--wind-edges": "3,12,25"}, lifetime(time=share(12))),
    ({"--wind-edges": "3,12,25"}, lifetime(time=share(3, 12))),
    ({"--mean-wind": 6}, lifetime(time=share(mean=6))),
    ({"--shape": 1.2}, lifetime(time=share(shape=1.2))),
    ({"--years": 30}, lifetime(years=30)),
    ({"--equivalent-cycles": 1e6}, lifetime(cycles=1e6)),
    ({"--cut-in": 6}, lifetime(time=share(6))),
    ({"--cut-out": 12}, lifetime(time=share(3, 12))),
    ({"--availability": 0.7}, lifetime(time=0.7 * share())),
    ({"--availability": 0.7, "--parked": "idle.csv"}, lifetime(0.7 * DAMAGE / 6 + 0.3 * 90**4 / 2)),
    ({"--goodman": "M:200"}, lifetime(corrected(200) / 6)),
    ({"--goodman": "M:200,50"}, lifetime(corrected(200, 50) / 6)),
    ({"--residue": "drop"}, lifetime(20**4 / 6)),
    ({"--residue": "repeat"}, lifetime((100**4 + 20**4) / 6)),
    ({"--threshold": 30}, lifetime((DAMAGE - 20**4) / 6)),
    ({"--start": 2}, lifetime((60**4 / 2 + 20**4) / 4)),
    ({"--end": 2}, lifetime(HALVES_OF_THE_START / 2)),
    ({"--event": "stop:1e6:idle.csv"}, lifetime(events=1e6 * 2 * 90**4)),
    ({"--event": "stop:1e6:idle.csv", "--event-start": 1}, lifetime(events=1e6 * 1.5 * 90**4)),
    ({"--event": "stop:1e6:idle.csv", "--event-end": 2}, lifetime(events=1e6 * 90**4)),
    ({"--channel": "Gappy:4", "--skip-gaps": None}, lifetime(DAMAGE / 5)),
]
COUNT = [
    ({}, (DAMAGE / 6) ** 0.25),
    ({"--channel": "Twice"}, 2 * (DAMAGE / 6) ** 0.25),
    ({"--slope": 1}, 120 / 6),
    ({"--equivalent-cycles": 2}, (DAMAGE / 2) ** 0.25),
    ({"--residue": "repeat"}, ((100**4 + 20**4) / 6) ** 0.25),
    ({"--threshold": 30}, ((DAMAGE - 20**4) / 6) ** 0.25),
    ({"--start": 2}, ((60**4 / 2 + 20**4) / 4) ** 0.25),
    ({"--end": 2}, (HALVES_OF_THE_START / 2) ** 0.25),
    ({"--channel": "Gappy", "--skip-gaps": None}, (DAMAGE / 5) ** 0.25),
]


@pytest.fixture
def folder(tmp_path):
    rows = [f"{t},8,15,{m},{2 * m},{m if t < 6 else 'nan'}" for t, m in enumerate(SERIES)]
    heading = "Time (s),Wind (m/s),Gust (m/s),M (kN-m),Twice (kN-m),Gappy (kN-m)"
    (tmp_path / "run.csv").write_text("\n".join([heading, *rows]) + "\n")
    write(tmp_path / "idle.csv", 8, 90)
    return tmp_path


def words(options):
    return [word for pair in options.items() for word in pair if word is not None]


def campaign(folder, *more, before=(), **options):
    return in_process(*before, "campaign", "run.csv", *words(USUAL | options), *more, cwd=folder)


@pytest.mark.parametrize(("options", "expected"), CAMPAIGN, ids=str)
def test_an_option_of_campaign(folder, options, expected):
    assert campaign(folder).returncode == 0  # the cache must not answer for other options
    (found,) = json.loads(campaign(folder, "--json", **options).stdout)["channels"]
    assert found["lifetime_equivalent_range"] == pytest.approx(expected)


@pytest.mark.parametrize(("options", "expected"), COUNT, ids=str)
def test_an_option_of_count(folder, options, expected):
    done = in_process(
        "count", "run.csv", *words({"--channel": "M"} | options), "--json", cwd=folder
    )
    assert json.loads(done.stdout)["equivalent_range"] == pytest.approx(expected)


def test_the_cache_lies_in_the_workspace_unless_it_is_declined(folder):
    campaign(folder, "--no-cache")
    assert not (folder / "life2-workspace").exists()
    campaign(folder, before=["--workspace", "elsewhere"])
    assert len(list((folder / "elsewhere/cache").glob("*.count"))) == 1


def test_the_export_is_what_json_prints(folder):
    printed = campaign(folder, "--json", "--export", "out.json").stdout
    assert json.loads((folder / "out.json").read_text()) == json.loads(printed)
    assert json.loads(printed)["checksums"] == {"run.csv": checksum(folder / "run.csv")}
    assert campaign(folder, "--export", "out.pdf").returncode == 1


def test_replay_shows_results_only_when_asked(tmp_path):
    quiet, shown = (
        in_process("replay", SESSIONS / "by-hand.session", *more, cwd=tmp_path).stdout
        for more in ([], ["--show"])
    )
    assert ("53.32 years" in quiet, "53.32 years" in shown) == (False, True)


def test_replay_watch_steps_through_the_session(tmp_path):
    done = command("replay", "--watch", SESSIONS / "by-hand.session", cwd=tmp_path, stdin="\n")
    assert "steps left: Enter takes the recorded answer" in done.stdout


@pytest.mark.parametrize("plain", [False, True])
def test_plain_keeps_the_app_away_from_a_terminal(tmp_path, monkeypatch, plain):
    started = []
    monkeypatch.setattr("life2_tui.ui.launch.launch", lambda *given: started.append(given[1]) or 0)
    in_process(*(["--plain"] if plain else []), cwd=tmp_path)
    assert started == [plain]


def test_no_option_is_without_a_test():
    """Those named here have theirs above, in the other modules of cli and in test_campaigns.py."""
    named = "--json --no-cache --workspace --export --show --watch --plain --record --version"
    tested = {*named.split(), "--skip-bad", "--processes", "--scheduler"}
    of_analyses = "--report --details --check --solve --vary --load-part --plot --example --save"
    tested |= {*of_analyses.split(), "--wind-channel"}
    tested |= set(map(flag, OPTION_NAMES))
    group = typer.main.get_command(cli.app)
    for name, own in {"": group, **group.commands}.items():
        tried = {
            option
            for options, _ in {"campaign": CAMPAIGN, "count": COUNT}.get(name, [])
            for option in options
        }
        assert {o for p in own.params for o in p.opts if o.startswith("--")} <= tested | tried


def test_one_failed_session_among_several_fails_the_replay(tmp_path):
    (tmp_path / "bad.session").write_text("life2 session 1\nexpect life.years 1\n")
    assert (
        in_process("replay", "bad.session", SESSIONS / "by-hand.session", cwd=tmp_path).returncode
        == 1
    )
