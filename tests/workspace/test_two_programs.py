"""C21: what another program does to the workspace is announced, and replays."""

import pytest

from life2_tui import engine as life2
from life2_tui.workspace import kinds
from life2_tui.workspace.workspace import Workspace
from tests import scripts as s
from tests.support import converse, replayed

SITE = s.wind(7), s.power_law(), s.typed_matrix(0, 10), s.operation()


@pytest.mark.parametrize(
    ("other", "told"),
    [
        (s.wind(11), 'changed the Wind Spectrum. Now loaded: "Rayleigh, mean 11 m/s"'),
        ("main=8|workspace=1|settings.peak_period=9", "changed the settings: peak period is 9"),
        (f"{s.SN_MENU}|fatigue-material=1|library.name=en-36", "changed the S-n Properties"),
    ],
)
def test_a_change_is_told_before_the_next_life_and_the_session_replays(tmp_path, other, told):
    run = converse(tmp_path, *SITE, s.LIFE, lambda: converse(tmp_path, other), "life=1")
    assert told in run.err
    outcome = replayed(run.journal.path)
    assert run.years == converse(tmp_path, s.LIFE).years
    assert (outcome.failures, outcome.checked) == ([], 6)


def test_data_that_appear_or_go_open_and_close_an_entry_in_the_replay_too(tmp_path):
    converse(tmp_path, *SITE[1:])
    run = converse(
        tmp_path,
        "main=5",
        lambda: converse(tmp_path, s.wind(9)),
        "life=1",
        lambda: converse(tmp_path, "main=1|wind=13|unload=y"),
        "life=1|life=9",
    )
    assert ("has unloaded the Wind Spectrum" in run.err, "needs wind" in run.err) == (True, True)
    assert replayed(run.journal.path).failures == []


def test_a_flow_sees_one_state_throughout(tmp_path):
    mine, other = (Workspace(tmp_path) for _ in range(2))
    mine.set_current(kinds.WIND, kinds.DataSet("mine", life2.Rayleigh(7)))
    mine.catch_up()
    other.set_current(kinds.WIND, kinds.DataSet("other", life2.Rayleigh(9)))
    other.change_settings(residue="drop")
    mine.change_settings(seed=5)
    assert (mine.current(kinds.WIND).title, mine.settings.residue) == ("mine", "half")
    assert [change.key for change in mine.catch_up()] == ["settings", "current/wind"]
    assert (mine.current(kinds.WIND).title, mine.settings.residue) == ("other", "drop")
    assert (mine.settings.seed, mine.catch_up()) == (5, [])


def test_a_library_entry_that_another_program_replaces_replays(tmp_path):
    store = "store=y|store.name=site"
    run = converse(
        tmp_path,
        *SITE,
        s.wind(6),
        store,
        lambda: converse(tmp_path, s.wind(12), store, "store.replace=y"),
        s.wind(5),
        "wind=1|library.name=site",
        s.LIFE,
    )
    assert run.content(kinds.WIND).mean == 12
    assert replayed(run.journal.path).failures == []


def test_one_program_alone_is_told_nothing(tmp_path):
    run = converse(tmp_path, *SITE, s.LIFE, "main=8|workspace=1|settings.residue=2|workspace=3")
    assert ("Another" in run.err, "outside/" in run.journal.path.read_text()) == (False, False)
