"""How often the 95% interval of a synthesis holds the long-run value. It takes ten minutes."""

import numpy as np

from life2_tui.engine import Spectrum, synthesize
from tests.benchmarks.timing import verdict
from tests.support import NPS_STEP, nps

OPTIONS = {"rms_variation": 0.5, "threshold": 0.1, "mean_step": 0.5, "alternating_step": 0.5}


def run():
    spectrum = Spectrum(
        amplitudes=nps().amplitudes[:256], phases=nps().phases[:256], frequency_step=NPS_STEP
    )
    for slope, tolerance in ((4, 0.005), (10, 0.1)):
        truth = synthesize(
            spectrum, 2_000_000, 10**6, slope=slope, **OPTIONS
        ).stability.equivalent_range
        for records, until in ((500, None), (4690, None), (10**6, tolerance)):
            runs = [
                synthesize(
                    spectrum, records, seed, slope=slope, tolerance=until, **OPTIONS
                ).stability
                for seed in range(300)
            ]
            share = np.mean([run.low <= truth <= run.high for run in runs])
            length = f"until {until:.1%}" if until else f"{records} records"
            yield verdict(f"slope {slope}, {length}: {share:.0%}", 0.87 <= share <= 0.99)
