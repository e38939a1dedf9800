"""A campaign beside pCrunch."""

import os
import tempfile
from functools import partial
from pathlib import Path

import pCrunch

from life2_tui import engine
from life2_tui.engine.campaign import Load, Role, Usage
from life2_tui.jobs.campaign import CampaignJob
from life2_tui.jobs.file_counts import CountCache
from life2_tui.jobs.pools import open_pool
from life2_tui.jobs.task import Control
from tests.benchmarks.timing import best_times, in_new_process, remark, verdict
from tests.support import ROOT

RUNS = [ROOT.parent / f"shared/data/openfast/Test{n}.outb" for n in (1, 2, 3)]
CHANNELS = [f"Root{load}c{blade}" for load in ("Mx", "My", "Fx") for blade in (1, 2, 3)] + [
    "TwrBsMyt"
]


def copies(folder, count):
    """Links to three real ten-minute runs of 112 channels."""
    folder.mkdir()
    for number in range(count):
        path = folder / f"run{number}.outb"
        if number < 3:
            path.write_bytes(RUNS[number].read_bytes())
        else:
            os.link(folder / f"run{number % 3}.outb", path)
    return sorted(folder.iterdir())


def ours(paths):
    loads = [Load(name=name, terms=[(name, 1)], slopes=[10]) for name in CHANNELS]
    with tempfile.TemporaryDirectory() as cache, open_pool() as pool:
        usage, roles = Usage(edges=[3, 10, 15, 25]), dict.fromkeys(paths, Role())
        job = CampaignJob(
            roles, loads, "WindVxi", engine.Rayleigh(8.5), usage, {}, CountCache(Path(cache))
        )
        campaign = job.run(pool, Control()).campaign
    return campaign.record_range(0, campaign.records[0])


def theirs(paths):
    """In its streaming mode, which is the one that can take a campaign of any size."""
    crunch = pCrunch.Crunch(
        lean=True, fatigue_channels={name: pCrunch.FatigueParams(slope=10) for name in CHANNELS}
    )
    for path in paths:
        crunch.add_output(pCrunch.read(str(path)))
    return crunch.dels[CHANNELS[0]].iloc[0]


def campaign(folder):
    paths = copies(folder / "200", 200)
    assert abs(ours(paths[:3]) / theirs(paths[:3]) - 1) < 0.05  # pCrunch bins its cycles
    mine, peer = best_times(partial(ours, paths), partial(theirs, paths), rounds=3)
    yield verdict(
        (
            f"200 files, 10 channels: {peer / mine:.1f} × pCrunch ({mine:.2f} against {peer:.1f} "
            "s); target 5"
        ),
        peer >= 5 * mine,
    )
    copies(folder / "2000", 2000)
    options = (
        "--wind-channel WindVxi --wind-edges 3,10,15,25 --mean-wind 8.5 --years 20 "
        "--equivalent-cycles 1e7 --json"
    )
    arguments = [*options.split(), *(f"--channel={name}:10" for name in CHANNELS)]
    setup = "import contextlib, io\nfrom life2_tui.cli import app"
    call = "with contextlib.redirect_stdout(io.StringIO()): app({!r}, standalone_mode=False)"
    small, large = (
        in_new_process(
            setup,
            call.format(
                ["--workspace", str(folder / "w"), "campaign", str(folder / name), *arguments]
            ),
        )[1]
        for name in ("200", "2000")
    )
    yield verdict(
        f"peak memory: {small:.0f} MB at 200 files, {large:.0f} MB at 2,000", large < 1.5 * small
    )


def run():
    if not all(path.exists() for path in RUNS):
        remark("the campaign needs Test1.outb to Test3.outb of pCrunch in ../shared/data/openfast")
        return
    with tempfile.TemporaryDirectory() as name:
        yield from campaign(Path(name))
