"""No answer is ignored: each flow runs again with every answer changed, and a number must change.

That the numbers are right is the business of the other tests and of the sessions.
"""

import itertools
import re
import shutil
import tempfile
from pathlib import Path

import numpy as np
import pytest

from life2_tui.menus.main import MAIN
from life2_tui.recording.session_file import Reply, read_session
from life2_tui.reports.render.model import Grid
from life2_tui.workspace import kinds
from tests import scripts as s
from tests.analysis.made_up import POINT, analysis
from tests.support import SESSIONS, TABLES, converse

DATA = SESSIONS / "data"
SETUP = (
    s.wind(8.5, "") + "|store=y|store.name=site",
    s.power_law(3, 400, rule="sn.rule=1|sn.reference=300|sn.compression=2")
    + "|store=y|store.name=other",
    s.power_law(rule="sn.rule=1|sn.reference=400"),
    f"{s.CRACK_MENU}|fracture-material=1|library.name=al-2024-t3",
    (
        f"{s.START_STOP}|start-stop=2|measure=2|event.name=stop|counts=- 9; 0 "
        "5|store=y|store.name=other"
    ),
    "start-stop=13|unload=y",
    s.typed_matrix(0, 9) + "|store=y|store.name=other",
    s.typed_matrix(counts="- 10 40; 20 300 1"),
    s.operation(more="operation.scf=1.5|operation.fracture=2"),
    s.LIFE,
)
SPECTRUM = f"{s.OPERATIONAL}|operational=4|operational.rainflow=2|operational.spectrum=1"
SERIES = s.NEW_SERIES.removesuffix("|measure=2")
TOOLS = f"{s.OPERATIONAL}|operational=4|operational.rainflow=4"
CAMPAIGN = "main=6|loads=1"
ANALYSIS = "main=6|loads=10"
MOMENTS = "main=6|loads=3|load-moments=2"
# The way to each flow, and the answers by which it differs from USUAL.
FLOWS = {
    "wind table": ("main=1|wind=2", ""),
    "wind formula": ("main=1|wind=3", ""),
    "wind class": ("main=1|wind=3", "wind.form=3"),
    "wind records": ("main=1|wind=4", f"series.file={TABLES / 'two-winters.csv'}|wind.method=2"),
    "units": ("main=1|wind=6", "change.unit=Bft"),
    "s-n curve": (f"{s.SN_MENU}|fatigue-material=2", "sn.rule=4"),
    "s-n table": (f"{s.SN_MENU}|fatigue-material=2", "sn.form=2"),
    "power law": (f"{s.SN_MENU}|fatigue-material=3", "sn.rule=2"),
    "dnv": (f"{s.SN_MENU}|fatigue-material=14", "dnv.class=6|dnv.thickness=40"),
    "curves by R": (f"{s.COMPOSITES}|composites=1", ""),
    "msu/doe": (f"{s.COMPOSITES}|composites=2", ""),
    "linear": (f"{s.COMPOSITES}|composites=3", "diagram.amplitude=200"),
    "shifted": (f"{s.COMPOSITES}|composites=4", ""),
    "coupons": (f"{s.COMPOSITES}|composites=5", "coupons.file=coupons.csv|coupons.ratio=0.1"),
    "reversed coupons": (
        f"{s.COMPOSITES}|composites=5",
        "coupons.file=ratios.csv|coupons.ratios=-1|coupons.measure=3",
    ),
    "growth law": (f"{s.CRACK_MENU}|fracture-material=3", "growth.law=4"),
    "walker": (f"{s.CRACK_MENU}|fracture-material=3", "growth.law=3"),
    "flagro": (f"{s.CRACK_MENU}|fracture-material=4", ""),
    "growth curve": (f"{s.CRACK_MENU}|fracture-material=2", ""),
    "growth table": (f"{s.CRACK_MENU}|fracture-material=2", "growth.form=2"),
    "typed": (f"{s.OPERATIONAL}|operational=2", ""),
    "events": (f"{s.START_STOP}|start-stop=2|{s.BUFFETING}|buffeting=2|main=4|operation=2", ""),
    "event": (f"{s.START_STOP}|start-stop=2", ""),
    "narrow band": (f"{s.OPERATIONAL}|operational=3", "narrow.wind_step=5|narrow.step=1"),
    "sequence": (f"{s.START_STOP}|start-stop=3", f"series.file={DATA / 'sequence.txt'}"),
    "series": (SERIES, "series.start=1|series.end=30|count.threshold=25"),
    "sum": (SERIES, "series.combine=y"),
    "spectrum": (SPECTRUM, "second=y|rms.vary=y|count.threshold=0.5"),
    "sweep": (f"{TOOLS}|spectra=7", "sweep.vary=y|sweep.step=150"),
    "measured": (f"{TOOLS}|spectra=5", "measured.azimuth=2|measured.lines=8"),
    "fatigue": (s.LIFE, "life.design=20"),
    "crack": ("main=5|life=2", "crack.varies=y"),
    "compare": ("main=5|life=11|comparison=3", "compare.spectrum=2|compare.material=y"),
    "compare what": ("main=5|life=11", "compare.spectrum=2|compare.material=y"),
    "vary": (f"{s.STUDIES}|studies=1", "study.points=3"),
    "solve": (f"{s.STUDIES}|studies=3", "study.input=1"),
    "campaign": (CAMPAIGN, "campaign.ultimate=500|campaign.events=y,n|campaign.parked=storm.csv"),
    "campaign stresses": (f"{CAMPAIGN}|campaign=8", "campaign.another=y,n|series.channel=M,N"),
    "analysis solved": (f"{ANALYSIS}|analysis=4", ""),
    "analysis varied": (f"{ANALYSIS}|analysis=5", ""),
    "analyses compared": (f"{ANALYSIS}|analysis=6", ""),
    "analysis loaded": (f"{ANALYSIS}|analysis=8", ""),
    "analysis": (ANALYSIS, ""),
    "markov": (f"{CAMPAIGN}|campaign=5", ""),
    "rose": (f"{CAMPAIGN}|campaign=6", "sweep.step=60"),
    "campaign moments": (
        f"{CAMPAIGN}|loads=3|load-moments=3",
        "campaign.production=u*.csv|count.threshold=4",
    ),
    "distributions": (f"{CAMPAIGN}|loads=4", "campaign.production=u*.csv|count.threshold=4"),
    "moments": (MOMENTS, ""),
    "short term": (f"{MOMENTS}|loads=5", ""),
    "long term": (f"{MOMENTS}|loads=6", "site.others=y"),
    "from moments": ("main=6|loads=3|load-moments=4|loads=7", "narrow.step=0.5"),
    "factors": ("main=6|loads=8|reliability=1", ""),
    "probability": ("main=6|loads=8|reliability=1", "reliability.target=2"),
    "factored": (f"{MOMENTS}|loads=8|reliability=2", "reliability.stresses=y|narrow.step=5"),
    "failure": ("main=6|loads=8|reliability=3", ""),
    "bootstrap": (f"{MOMENTS}|loads=8|reliability=4", "bootstrap.draws=20"),
    "blade from stresses": ("main=7|blade-spectrum=3", ""),
    "blade tables": ("main=7|blade-spectrum=2", ""),
    "blade test": ("main=7|blade-spectrum=2|blade-spectrum=4", "blade.position=12"),
    "settings": ("main=8|workspace=1", ""),
}
USUAL = """
measure=2|wind.table=0 1; 9 0.4; 30 0|wind.form=1|wind.mean=7|wind.class=2|change.factor=1.5
wind.shape=2.2|spectrum.factor=1.2|second.factor=1.3|growth.ratio_exponent=0.5|sweep.material=y
sn.curve=10 1e9; 100 1e6|sn.table=- 10 100; 0 1e9 1e6; 90 1e8 1e5|sn.rule=5|sn.reference=400
sn.exponent=3|sn.stress=100|sn.cycles=1e6|sn.ultimate=500|diagram.tensile=600
diagram.compressive=500|diagram.curves=-1 1 400; -1 1e6 100|coupons.measure=1|coupons.ratio=-1
coupons.low=1e3|coupons.high=1e8|coupons.runout=1e8|growth.c=1e-10|growth.exponent=3
growth.walker_exponent=0.6|growth.toughness=60|growth.curve=5 1e-9; 50 1e-6
growth.table=- 5 50; 0 1e-9 1e-6; 9 2e-9 2e-6|flagro.yield_stress=350|flagro.ak=1|flagro.bk=1
flagro.plane_strain_toughness=35|flagro.c=1e-10|flagro.exponent=3|flagro.threshold_exponent=0.5
flagro.toughness_exponent=0.5|flagro.threshold=3|flagro.co=0.5|flagro.d=1|flagro.alpha=2
flagro.thickness=0.005|wind.low=3|wind.high=25|duration=600|counts=- 10; 20 300|event.name=stop
operation.cut_in=3|operation.cut_out=25|operation.parked=0.01|operation.events=50
narrow.rms=0 0; 25 9|narrow.mean=20|narrow.frequency=1|sequence.zero=25|sequence.peak=0.4
sequence.months=2|series.file=u08.csv|series.channel=M|series.factor=2|series.terms=M 1; N 2
spectrum.file=a.ffq|second.file=a.ffq|spectrum.step=0.1|second.angle=30|spectrum.mean=3
second.mean=4|spectrum.change_mean=y|second.change_mean=y|spectrum.scaled=y|second.scaled=y
spectrum.deterministic=y|second.deterministic=y|spectrum.azimuth=a.azm|second.azimuth=a.azm
rms.variation=0.4|rms.steps=2|records=10|sweep.factors=0 1 1; 180 2 3|measured.rpm=5
measured.channel=Azimuth|crack.initial=0.001|crack.final=0.01|crack.shape=0 1; 0.1 2
library.name=other|campaign.production=u08.csv u16.csv|campaign.event=stop.csv
campaign.edges=3 12 25 40|campaign.slopes=4|rose.first=M|rose.second=N|site.rate=1|site.means=6 9
moments.table={}|reliability.probability=0.001|blade.direction=1|blade.station=2|blade.factor=3
blade.cases=0 50 20 1e7; 5 30 10 1e7|analysis.file=a.toml|analysis.other=a.toml
""".format(
    "; ".join(
        f"{v} {i} {v * i * (1 + n % 3 / 50):.4g} 0.8 1.5 {1 + v / 50}"
        for n, (v, i) in enumerate(itertools.product((4, 9, 16, 24), (0.1, 0.2)))
    )
)
# Where a tenth less would not do. Each choice of a list is tried, but for those named here.
OTHERS = {
    "unit.wind_speed": "mph",
    "unit.stress": "ksi",
    "unit.stress_or_strain": "ksi",
    "unit.load": "N-m",
    "unit.length_in_the_stress_intensity": "mm",
    "unit.length_in_the_growth_rate": "mm",
    "unit.crack_length": "mm",
    "unit.bending_moment": "N-m",
    "unit.span": "ft",
    "change.unit": "mph",
    "series.channel": "N",
    "campaign.wind": "Wind2",
    "rose.first": "N",
    "rose.second": "M",
    "series.start": "3",
    "campaign.start": "3",
    "campaign.end": "30",
    "campaign.event_start": "3",
    "campaign.event_end": "30",
    "campaign.edges": "3 13 25 40",
    "count.threshold": "6",
    "operation.cut_in": "4",
    "blade.slope": "3",
    "wind.table": "0 1; 9 0.3; 30 0",
    "coupons.low": "2e4",
    "coupons.high": "5e5",
    "coupons.runout": "5e5",
    "coupons.ratios": "-1 0.1",
    "coupons.stress": "3",
    "coupons.cycles": "4",
    "records": "20",
    "rms.steps": "5",
    "seed": "9",
    "measured.lines": "4",
    "study.points": "4",
    "study.input": "2",
    "crack.steps": "30",
    "bootstrap.draws": "21",
    "blade.ratio": "0.2",
    "settings.oversampling": "2",
    "dnv.class": "7",
    "moments.wind_step": "9",
    "moments.turbulence_step": "0.5",
    "moments.bin": "2",
    "operation.fracture": "2",
    "campaign.ultimate": "400",
    "campaign.production": "u08.csv",
    "campaign.parked": "none",
    "campaign.event": "u12.csv",
    "spectrum.file": "b.ffq",
    "second.file": "b.ffq",
    "spectrum.azimuth": "b.azm",
    "second.azimuth": "b.azm",
    "analysis.file": "b.toml",
    "analysis.other": "b.toml",
    "analysis.input": "4",
}
NO_EFFECT = {
    "sum": ["series.channel"],  # it only starts the table of terms
    "distributions": ["moments.detrend"],  # it only sorts the records into bins
    "reversed coupons": ["coupons.measure"],  # at R = −1 the peak is the amplitude
    "measured": ["unit.stress", "series.offset"],  # it compares ranges, in any unit
}
# These name, file, draw or confirm, and change no number.
CLERICAL = """
title notes note store store.name store.replace library.name use_current delete unload undo continue
event.name export.file export.kind import.file session.file session.watched series.file coupons.file
intervals interval remove count.find_peaks campaign.replace campaign.skip result.load_inputs
settings.workers measured.spectrum_file measured.azimuth_file wind.plot life.plot growth.plot
crack.plot moments.plot campaign.plot blade.plot sn.means growth.ratios growth.means diagram.lives
diagram.overlay study.another analysis.table analysis.subject analysis.plot analysis.keep
"""
# These ask for more of the same, or only after a fault. Their own tests answer them both ways.
ELSEWHERE = """
another count.another campaign.another campaign.events blade.has blade.add series.skip_gaps
operation.by_wind change.wind_unit change.length_unit change.rate_unit measured.channel
analysis.another moments.rated reading.where reading.gaps
"""
# The browser, the form and a new analysis, whose own tests check every answer against its value.
BOARDS = ("open.", "browser", "form", "analyses", "analysis.name", "table.name")
BOARDS += ("outside/", "new.", "tube.", "part.", "case.", "history.", "duration.")


def parsed(text):
    pairs = (pair.split("=") for pair in re.split(r"[|\n]", text) if pair)
    return {id: answer.split(",") for id, answer in pairs}


def is_varied(id):
    return not (id in (CLERICAL + ELSEWHERE).split() or id.startswith(("plot.", *BOARDS)))


def write_run(path, wind, seed):
    rng, time = np.random.default_rng(seed), np.arange(120.0)
    gusts = wind + (1 + seed % 3) * (rng.normal(0, 0.3, 120) + (time - 60) / 90)
    loads = 20 + wind * rng.standard_t(5, (2, 120))
    table = np.column_stack([time, gusts, gusts + 4.5, *loads, time * 37 % 360])
    heading = "Time (s),Wind (m/s),Wind2 (m/s),M (kN-m),N (kN-m),Azimuth (deg)"
    np.savetxt(path, table, "%.6g", ",", header=heading, comments="")


@pytest.fixture(scope="module")
def prepared(tmp_path_factory):
    folder = tmp_path_factory.mktemp("prepared")
    winds = {
        "u05": 5,
        "u08": 8.5,
        "u09": 9,
        "u12": 12.5,
        "u16": 16.5,
        "u17": 17,
        "storm": 30,
        "stop": 9,
    }
    for seed, (name, wind) in enumerate(winds.items()):
        write_run(folder / f"{name}.csv", wind, seed)
    for name, text in {
        "a.ffq": "5 3 2 1",
        "b.ffq": "5 1 4 1",
        "a.azm": "1 0 -1 0",
        "b.azm": "3 0 -3 0",
    }.items():
        (folder / name).write_text(text.replace(" ", "\n") + "\n")
    tests = [
        (s, 10 ** (27 - 10 * np.log10(s) + d))
        for s in (200, 160, 125)
        for d in (-0.3, -0.1, 0.1, 0.3)
    ]
    rows = [f"{s},{n:.0f},{s * 1.1:.0f},{n * 2:.0f}" for s, n in tests]
    (folder / "coupons.csv").write_text("\n".join(["Stress,Cycles,Local,Total", *rows]))
    rated = (f"{row},{ratio}" for ratio in (-1, 0.1) for row in rows)
    (folder / "ratios.csv").write_text("\n".join(["Stress,Cycles,Local,Total,R", *rated]))
    for name, mean in (("a", 7), ("b", 9)):
        parts = [POINT, POINT | {"name": "Q", "stress": {"N": 2}}]
        analysis(folder, {"files": "u*.csv"}, wind={"mean": mean}, parts=parts).save(
            folder / f"{name}.toml"
        )
    converse(folder, *SETUP)
    for name in ("journal", "trash", "summaries"):
        shutil.rmtree(folder / "life2-workspace" / name)
    return folder


def numbers_of(run):
    """What a flow has made and shown, without anything that only repeats an answer in words."""
    found = [run.figures, run.workspace.settings.replace(seed=0)]
    for kind in kinds.KINDS:
        if kind is not kinds.RESULT and (data := run.workspace.current(kind)):
            found.append(data.content.model_dump(exclude={"caveats"}))
    grids = (block for report in run.reports for block in report.blocks if isinstance(block, Grid))
    found += [
        [cell for cell in row if not isinstance(cell, str)] for grid in grids for row in grid.rows
    ]
    found += [row[1:] for plot in run.plots for row in list(plot.rows())[1:]]
    return repr(found)


def other_answers(question, text):
    if question.id in OTHERS:
        return [OTHERS[question.id]]
    if question.options:
        return [option.key for option in question.options if option.key != text]
    if text in ("y", "n"):
        return ["y" if text == "n" else "n"]
    head, last = re.fullmatch(r"(.* )?(\S+)", text).groups("")
    return [f"{head}{float(last) * 0.9 or 0.5:g}"]


def run_flow(prepared, scratch, name, changed):
    route, own = FLOWS[name]
    folder = Path(shutil.copytree(prepared, tempfile.mkdtemp(dir=scratch), dirs_exist_ok=True))
    run = converse(folder, route, answers=parsed(USUAL) | parsed(own) | changed)
    assert ("Error" in run.err, run.stuck_at) == (False, ""), (changed, run.err)
    return run


def varied(run):
    """The questions of its last flow that are to change a number, with their answers."""
    menus = [place for place, (question, _) in enumerate(run.asked) if question.form == "menu"]
    asked = run.asked[menus[-2] + 1 : menus[-1]]
    return {question.id: (question, text) for question, text in asked if is_varied(question.id)}


@pytest.mark.parametrize("name", FLOWS)
def test_each_answer_changes_a_number(prepared, tmp_path, name):
    first, ignored = run_flow(prepared, tmp_path, name, {}), []
    for id, (question, text) in varied(first).items():
        others = other_answers(question, text)
        runs = [first, *(run_flow(prepared, tmp_path, name, {id: [other]}) for other in others)]
        if len(set(map(numbers_of, runs))) < len(runs):
            ignored.append(id)
    assert ignored == NO_EFFECT.get(name, [])


def test_every_question_of_the_sessions_is_varied_or_listed(prepared, tmp_path):
    tried = {id for name in FLOWS for id in varied(run_flow(prepared, tmp_path, name, {}))}
    steps = (step for path in SESSIONS.glob("*.session") for step in read_session(path).steps)
    recorded = {step.id for step in steps if isinstance(step, Reply) and is_varied(step.id)}
    menus = {menu.id for _, menu, _ in MAIN.walk()} | {
        "campaign",
        "analysis",
        "comparison",
        "stress-plots",
        "test-plan",
    }
    assert recorded - menus - tried == set()
