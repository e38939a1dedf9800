"""samples/format-N is a workspace as it was written in format N. A sample never changes."""

import json
import shutil
from contextlib import suppress
from typing import get_args

import pytest
from pydantic import ValidationError

from life2_tui import engine
from life2_tui.base.errors import InputError
from life2_tui.jobs.checkpoints import Checkpoints
from life2_tui.recording.results import session_text
from life2_tui.workspace import documents, kinds
from life2_tui.workspace.workspace import Workspace
from tests.support import ROOT, converse, nps, replayed

SAMPLES = ROOT / "tests/workspace/samples"
EVERY = [SAMPLES / f"format-{number}" for number in range(1, documents.FORMAT + 1)]


def test_the_newest_sample_has_every_model():
    workspace = Workspace(EVERY[-1])
    for kind in kinds.KINDS:
        assert {type(data.content) for data in workspace.library(kind)[0]} == set(
            get_args(kind.models) or [kind.models]
        )


def test_the_newest_sample_opens_whole():
    for kind in kinds.KINDS:
        for path in (EVERY[-1] / "library" / kind.id).iterdir():
            text = path.read_text(encoding="utf-8")
            assert json.loads(kind.to_text(kind.from_text(text))) == json.loads(text)


@pytest.mark.parametrize("sample", EVERY, ids=lambda path: path.name)
def test_stored_results_still_come_out_the_same(sample, tmp_path):
    workspace = Workspace(sample)
    assert (workspace.problems(), workspace.settings.seed > 1, bool(workspace.discarded())) == (
        [],
        True,
        True,
    )
    results, problems = workspace.library(kinds.RESULT)
    assert (len(results), problems) == (3, [])
    for data in results:
        (tmp_path / "s.session").write_text(session_text(data.content), encoding="utf-8")
        outcome = replayed(tmp_path / "s.session")
        assert (outcome.failures, outcome.checked) == ([], len(data.content.figures))


@pytest.mark.parametrize("sample", EVERY, ids=lambda path: path.name)
def test_a_stored_checkpoint_goes_on(sample, tmp_path):
    shutil.copytree(
        sample.with_name(f"checkpoint-{sample.name[7:]}"), tmp_path / "life2-workspace/checkpoints"
    )
    ((checkpoint,), problems) = Checkpoints(Workspace(tmp_path / "life2-workspace")).unfinished()
    options = {"rms_variation": 0.5, "threshold": 0.1, "mean_step": 0.5, "alternating_step": 0.5}
    resumed = engine.synthesize(nps(), 1000, 3, resume=checkpoint.state, **options)
    assert (problems, 0 < checkpoint.state.records < 1000) == ([], True)
    assert resumed.equivalent_range(4, 1) == pytest.approx(
        engine.synthesize(nps(), 1000, 3, **options).equivalent_range(4, 1), rel=1e-6
    )


def test_a_data_set_moves_to_another_workspace(tmp_path):
    shutil.copytree(EVERY[-1], tmp_path / "life2-workspace")
    (tmp_path / "other").mkdir()
    old = converse(
        tmp_path, "main=8|workspace=5|export.kind=4|export.file=other/stresses"
    ).workspace.current(kinds.OPERATIONAL)
    new = converse(
        tmp_path / "other", "main=8|workspace=6|import.file=stresses.json"
    ).workspace.current(kinds.OPERATIONAL)
    assert (new.title, new.notes, new.content) == (old.title, old.notes, old.content)


@pytest.mark.parametrize("sample", EVERY, ids=lambda path: path.name)
def test_any_value_in_any_field_is_read_or_refused_as_damage(sample):
    for kind in kinds.KINDS:
        for path in (sample / "library" / kind.id).iterdir():
            document = json.loads(path.read_text(encoding="utf-8"))
            for field in document["content"]:
                for junk in (None, 3, "x", [None], [[1], 2], {"a": 1}):
                    changed = {**document, "content": {**document["content"], field: junk}}
                    with suppress(InputError, ValidationError):
                        assert kind.from_text(json.dumps(changed)).title == document["title"]
