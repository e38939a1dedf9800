"""Analyses of made-up files that have a history."""

import numpy as np
import pytest

from tests.analysis.made_up import analysis

NAN = np.nan


def record(size):
    """The damage on CUBIC of ten minutes of a file with that range."""
    return 300 * size**3 / 1e15


def near(value, rel=1e-9):
    return pytest.approx(value, rel=rel, abs=0)


def made(folder, *cases, history=None, **keys):
    table = {"files": "scada.csv", "channel": "Wind", **(history or {})}
    return analysis(folder, *(cases or [{"files": "runs"}]), history=table, **keys)


def past(folder, *cases, **keys):
    return made(folder, *cases, **keys).run(cache=False)
