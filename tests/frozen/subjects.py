"""The analyses and the campaigns whose outputs are frozen, and the files that they read."""

import shutil

import numpy as np

from life2_tui.analysis import copy_example
from tests.analysis.made_up import write, write_records
from tests.support import SESSIONS

SITE = """
[wind]
mean = 8.5
channel = "Wind"
edges = [3, 8, 12, 18, 25]
"""
RUNS = '[[case]]\nname = "Production"\nfiles = "runs"\n'
PARKED = '[[case]]\nname = "Idling"\nfiles = "parked.outb"\nstate = "parked"\n'
STOPS = '[[case]]\nname = "Stops"\nfiles = "stop.outb"\nevents_per_year = 100\n'
FLAP = '[[load]]\nchannel = "Flap"\nslopes = [4, 10]\n'
ROOT = """
[[part]]
name = "Root"
material = "dnv-d-air"
tube = { diameter = "1.2 m", wall = "30 mm", moments = ["Edge", "Flap"], points = 4 }
scf = 1.15
safety_factor = 1.05
"""
SHELL = """
[[part]]
name = "Shell"
material = { slope = 10, tensile = 160, compressive = 110, unit = "MPa" }
stress = { Flap = 0.012, Edge = -0.004 }
offset = 5
allowed_damage = 0.5
"""
SPOTS_AND_BOLT = """
[[part]]
name = "Hub"
points = "spots.csv"
material = { stress = [400, 120, 60], cycles = [1e4, 1e6, 1e7], measure = "range", unit = "MPa" }
scf = 0.9

[[part]]
name = "Bolt"
stress = { Flap = 1 }
transfer = "bolt.csv"
[part.material]
slope = 3
second_slope = 5
stress = 50
cycles = 2e6
measure = "range"
unit = "MPa"
ultimate = 330
mean_rule = "goodman"
"""
SQUARE = """
[[load]]
channel = "M"
slopes = [3]
ultimate = 900
fixed_mean = 50
duration_step = 50
speed = "Rotor"

[[part]]
name = "Point"
material = { slope = 3, stress = 1, cycles = 1e15, measure = "range", unit = "MPa" }
stress = { M = 1 }
"""
HISTORY = '[history]\nfiles = "records.csv"\nchannel = "Wind"\n'

ANALYSES = {
    "default-bins": '[wind]\nclass = "I"\nchannel = "Wind"\n' + RUNS + PARKED + FLAP + ROOT,
    "kinds-of-parts": SITE + RUNS + STOPS + SHELL + SPOTS_AND_BOLT,
    "shares": SITE
    + "[operation]\ncut_in = 2\ncut_out = 27\navailability = 0.9\n"
    + '[[case]]\nname = "Straight"\nfiles = "runs/wind?[1359].outb"\nshare = 0.7\n'
    + '[[case]]\nname = "Yawed"\nfiles = "runs/wind?[267].outb"\nshare = 0.3\n'
    + '[[case]]\nname = "Fault"\nfiles = "stop.outb"\nhours_per_year = 30\n'
    + PARKED
    + FLAP
    + ROOT,
    "table": SITE
    + '[operation]\ncut_in = 3\ncut_out = 25\n[[case]]\ntable = "cases.csv"\n'
    + PARKED
    + FLAP
    + ROOT,
    "table-on-top": SITE
    + '[[case]]\nfiles = "runs/wind0*"\n[[case]]\ntable = "extra.csv"\n'
    + '[[load]]\nname = "Skew"\nchannels = { Flap = 0.8, Edge = 0.6 }\nslopes = 5\n',
    "counting": "skip_bad = true\n"
    + SITE
    + '[counting]\nstart = 5\nthreshold = 12\nresidue = "repeat"\n[units]\nFlap = "N-m"\n'
    + '[[case]]\nfiles = ["runs", "lost.outb"]\nexclude = "runs/wind22.outb"\nend = 500\n'
    + STOPS
    + 'residue = "drop"\n'
    + FLAP
    + ROOT,
    "joined-case": SITE + RUNS + "join_files = true\n" + STOPS + FLAP + ROOT + SHELL,
    "history": SITE
    + "[operation]\navailability = 0.95\n"
    + RUNS
    + PARKED
    + STOPS
    + FLAP
    + ROOT
    + HISTORY
    + 'running = "Power"\nstops = "Stops"\nin_service = 2020-11-15\n',
    "joined-history": SITE + RUNS + STOPS + FLAP + ROOT + SHELL + HISTORY + "join_files = true\n",
    "turbulence": '[wind]\nmean = 9\nchannel = "Wind"\nedges = [3, 10, 25]\n'
    + '[[case]]\nfiles = "levels"\n'
    + SQUARE
    + HISTORY,
    "doubtful-files": "[wind]\nspeeds = [0, 10, 20, 30]\nexceedances = [1, 0.3, 0.02, 0]\n"
    + 'channel = "Wind"\nedges = [3, 10, 25]\n[[case]]\nfiles = "odd"\n'
    + SQUARE,
}
CAMPAIGN = (
    "campaign runs --channel Flap:4,10 --channel Edge:5 --wind-channel Wind "
    "--wind-edges 3,8,12,18,25 --mean-wind 7.5 --years 25 --equivalent-cycles 1e7"
)
CAMPAIGNS = {
    "campaign": CAMPAIGN,
    "campaign-with-events": f"{CAMPAIGN} --parked parked.outb --event Stops:100:stop.outb "
    "--goodman Flap:9000,500 --availability 0.9 --cut-out 22 --shape 2.2 --start 5 --threshold 20",
}
STUDIES = {
    "solve-wall": "run default-bins.toml --solve Root.wall",
    "solve-wind": "run joined-case.toml --solve wind.mean",
    "vary-wind": "run history.toml --vary wind.mean=7,9",
    "vary-factor": "run kinds-of-parts.toml --vary Shell.scf=1,1.2",
    "compare": "compare default-bins.toml shares.toml table.toml",
}
TABLES = {
    "cases.csv": "file,hours_per_year,events_per_year,remark\nruns/wind05.outb,3000,,calm\n"
    "runs/wind11.outb,3500,,\nruns/wind19.outb,400,,\nruns/wind22.outb,0,,\nstop.outb,,80,\n",
    "extra.csv": "file,hours_per_year\nruns/wind16.outb,40\nruns/wind22.outb,10\n",
    "spots.csv": "name,Flap (MPa/kNm),Edge,offset\nA,0.02,0.01,3\nB,-0.015,0.02,0\nC,0.01,0,-4\n",
    "bolt.csv": "Load (kN-m),Stress (MPa)\n0,200\n1500,210\n3000,260\n",
}


def _write_history(folder):
    """Seventy days with a gap, a storm and stops."""
    steps = np.arange(70 * 144)
    wind = (9 + 6 * np.sin(steps / 97) + 2.5 * np.sin(steps / 13) + 9 * (steps > 9900)).round(2)
    deviation = ((0.13 + 0.04 * np.sin(steps / 7)) * (0.75 * wind + 5.6)).round(2)
    power = (wind > 3) * (steps % 500 > 20) * 1500
    wind[3000:3600] = np.nan
    write_records(folder / "records.csv", wind, WindStd=deviation, Power=power)


def write_inputs(folder):
    copy_example(folder / "example.toml")
    shutil.copytree(SESSIONS / "data/runs", folder / "runs")
    for name in ("parked.outb", "stop.outb"):
        shutil.copy(SESSIONS / "data" / name, folder)
    for name, text in TABLES.items():
        (folder / name).write_bytes(text.encode())
    for name, text in ANALYSES.items():
        (folder / f"{name}.toml").write_bytes(text.encode())
    _write_history(folder)
    for wind in (7, 15):
        for level, intensity in enumerate((0.1, 0.16)):
            deviation = intensity * (0.75 * wind + 5.6)
            path = folder / f"levels/{wind}-{level}.csv"
            write(path, wind, 20 * wind * (1 + level), 100, deviation=deviation)
    write(folder / "odd/a.csv", 6, 100)
    write(folder / "odd/b.csv", 7, 120_000, unit="N-m", seconds=100)
    write(folder / "odd/c.csv", 14, 0, 30)
    write(folder / "odd/d.csv", 28, 1500, 200)
