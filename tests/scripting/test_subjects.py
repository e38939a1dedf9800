"""Every result and data set has a short repr, a report, and where it is a table its columns."""

import re

import numpy as np
import pandas as pd
import pytest
from matplotlib.figure import Figure

from life2_tui import analysis, engine
from life2_tui.scripting import plot, plot_kinds, report
from tests.scripting import subjects
from tests.support import by_hand

# These have the plots of what they hold, which is among the subjects too.
REPEATED = "Solution AnalysisResult FatigueResult CrackResult BuffetingStresses StartStopStresses"


def test_every_subject(tmp_path):
    drawn = 0
    for subject in subjects.everything(tmp_path):
        name, document = type(subject).__name__, report(subject)
        assert len(repr(subject)) < 400 and str(subject) == repr(subject), name
        assert document.title in repr(document) and len(repr(document)) < 12_000, name
        assert document._repr_html_().startswith("<div"), name
        for table in document.tables.values():
            assert not pd.DataFrame(table).empty, name
        if hasattr(subject, "to_dict"):
            assert not pd.DataFrame(subject.to_dict()).empty, name
        for kind in plot_kinds(subject)[: 1 if name in REPEATED.split() else None]:
            axes = Figure().add_subplot(projection="3d" if "3-d" in kind else None)
            assert plot(subject, kind, ax=axes).has_data(), (name, kind)
            drawn += 1
    assert drawn > 100


def test_the_repr_of_a_life_leads_with_it_and_says_if_damage_is_missing():
    inputs = by_hand()
    assert repr(engine.fatigue_life(**inputs)) == "<FatigueLife: 53.32 years>"
    doubted = inputs["operational"].with_caveats([engine.Caveat.bound("No storms.")])
    life = engine.fatigue_life(**inputs | {"operational": doubted})
    assert repr(life) == "<FatigueLife: at most 53.32 years; 1 bound in its caveats>"


def test_the_table_of_a_life_has_the_damage_that_was_worked_by_hand():
    table = pd.DataFrame(engine.fatigue_life(**by_hand()).to_dict())
    assert list(table.state) == ["operational", "operational", "buffeting", "start/stop"]
    by_matrix = [3.887885e-3, 1.452176e-2, 3.594608e-5, 3.089930e-4]
    assert list(table.damage) == pytest.approx(by_matrix, rel=1e-6)


def test_the_tables_of_cycles_have_the_example_of_astm_e1049():
    cycles = engine.rainflow([-2, 1, -3, 5, -1, 3, -4, 4, -2])
    published = {3: 0.5, 4: 1.5, 6: 0.5, 8: 1, 9: 0.5}
    assert pd.DataFrame(cycles.to_dict()).groupby("range")["count"].sum().to_dict() == published
    cells = pd.DataFrame(engine.CycleMatrix.from_cycles(cycles, 1, 1).to_dict())
    by_bin = cells.groupby("range")["count"].sum().to_dict()
    assert by_bin == {size - 0.5: count for size, count in published.items()}


def test_a_stress_state_has_one_measure_in_its_table():
    first, second = by_hand()["operational"].intervals
    mixed = engine.OperationalStresses(
        [first, second.replace(matrix=second.matrix.as_measure("range"))]
    )
    assert list(mixed.to_dict()["amplitude"]) == [5, 10, 5, 10, 10, 20, 10, 20]


def test_a_grid_keeps_each_value_with_its_row_and_column():
    table = engine.SNTable([0, 90], [10, 100], [[1e9, 1e6], [1e8, 1e5]], "amplitude")
    cells = table.to_dict()
    assert table.cycles_to_failure(cells["mean"], cells["amplitude"]) == pytest.approx(
        cells["cycles"]
    )
    growth = engine.GrowthTable([5, 50], [[1e-9, 1e-6], [2e-9, 2e-6]], means=[0, 9])
    cells = growth.to_dict()
    assert growth.growth_rate(cells["mean"], cells["range"]) == pytest.approx(
        cells["rate"], 1e-9, 0
    )


def test_the_repr_of_a_large_analysis_stays_short(tmp_path):
    own = subjects.example(tmp_path)
    loads = [analysis.Load("TwrBsMyt", np.arange(3, 13), name=f"L{n}") for n in range(9)]
    result = own.replace(loads=loads, history=None).run(cache=False)
    assert re.match(r"<AnalysisResult: Blade root, [\d.]+ years, passes; ", repr(result))
    assert len(repr(result)) < 400
