import threading

import numpy as np
import pytest

from life2_tui import engine as life2
from life2_tui import files
from life2_tui.engine.synthesis import synthesis
from life2_tui.files.names import EXAMPLES
from tests.support import NPS_STEP, nps, shared

GUIDE = {
    "rms_variation": 0.5,
    "rms_steps": 10,
    "threshold": 0.1,
    "mean_step": 0.5,
    "alternating_step": 0.5,
}


def edgewise():
    return life2.BendingAxis(
        spectrum=nps("npsflp.rfq"), azimuth=files.read_azimuth(EXAMPLES / "npsedg.azm")
    )


def signal(spectrum, azimuth=(), factor=1, **options):
    axis = life2.BendingAxis(spectrum=spectrum, azimuth=azimuth, geometric_factor=factor)
    return life2.Signal(first=axis, **options)


def test_the_shipped_files_are_the_printed_ones():
    for name, rms in (("npsflp.ffq", 1.5190), ("npsflp.rfq", 1.3612)):
        assert nps(name).rms == pytest.approx(rms, abs=5e-5)
        assert nps(name) == files.read_spectrum(shared(f"data/nps/{name}"), NPS_STEP, lines=1024)
    assert np.mean(edgewise().azimuth) == pytest.approx(10.882, abs=5e-4)


def test_the_flap_reference_case():
    result = life2.synthesize(nps(), 4690, seed=1, **GUIDE)
    assert result.duration == pytest.approx(4690 / NPS_STEP)
    assert result.statistics[2:] == pytest.approx((22.033, 1.5945), abs=1e-4)
    assert 100 * result.matrix.total / result.duration == pytest.approx(211, abs=1)
    assert result.equivalent_range(4, result.duration) == pytest.approx(4.185, abs=0.02)
    assert result.equivalent_range(10, result.duration) == pytest.approx(7.60, abs=0.12)


def test_the_biaxial_reference_case():
    result = life2.synthesize(nps(), 4690, seed=1, second=edgewise(), angle=45, **GUIDE)
    series = result.plan.signal.series(1000)
    assert (series.mean(), series.std()) == pytest.approx((23.198, 3.006), abs=0.01)
    assert 100 * result.matrix.total / result.duration == pytest.approx(122, abs=1)
    assert result.equivalent_range(4, result.duration) == pytest.approx(8.39, abs=0.03)
    assert result.plan.signal.rotor_speed == pytest.approx(72, abs=0.01)


def test_fixed_phases_give_the_sum_of_cosines_and_only_they_are_scaled():
    spectrum = life2.Spectrum(
        amplitudes=[-3, 2, 0, 1, 0.5], phases=[None, 0, None, 1.2, 4], frequency_step=0.5
    )
    made = signal(spectrum, [1, 2, 6], factor=2, rms_variation=0.5, rms_steps=3)
    angle = 2 * np.pi * 0.5 * np.arange(16) / 8
    waves = 2 * np.cos(angle) + np.cos(3 * angle + 1.2) + 0.5 * np.cos(4 * angle + 4)
    records = [2 * (-3 + r * waves + np.resize([1, 2, 6], 16)) for r in (0.5, 1, 1.5)] * 4
    assert made.series(12) == pytest.approx(np.concatenate(records))


@pytest.mark.parametrize(
    ("variation", "steps", "expected"),
    [(1.1, 1, [2.1]), (1.1, 2, [0.05, 2.1]), (0.2, 3, [0.8, 1, 1.2])],
)
def test_rms_steps(variation, steps, expected):
    assert signal(nps(), rms_variation=variation, rms_steps=steps).rms_factors == pytest.approx(
        expected
    )


def test_random_phases_are_uniform_and_new_in_every_record():
    spectrum = life2.Spectrum(amplitudes=[0, 1, 1], frequency_step=1)
    phasors = (
        np.fft.rfft(signal(spectrum).series(4000).reshape(4000, -1), norm="forward")[:, 1:3] * 2
    )
    assert np.abs(phasors) == pytest.approx(1, abs=1e-6)
    pairs = (
        phasors[:, 0],
        phasors[:, 0] ** 2,
        phasors[:, 0] / phasors[:, 1],
        phasors[10:] / phasors[:-10],
    )
    assert max(abs(values.mean()) for values in pairs) < 0.05


def test_coarse_sampling_is_flagged_and_oversampling_cures_it():
    fine = nps()
    coarse = life2.Spectrum(
        amplitudes=nps().amplitudes[:256], phases=nps().phases[:256], frequency_step=NPS_STEP
    )
    runs = [
        life2.synthesize(s, 200, oversampling=k, **GUIDE)
        for s, k in ((fine, 1), (coarse, 1), (coarse, 4))
    ]
    assert [bool(run.warnings) for run in runs] == [False, True, False]
    assert runs[1].equivalent_range(4, 1) / runs[0].equivalent_range(4, 1) == pytest.approx(
        0.96, abs=0.01
    )
    assert runs[2].matrix == runs[0].matrix


def test_oversampling_keeps_the_rotor_speed_and_the_azimuth_values():
    axis = edgewise()
    finer = life2.Signal(first=axis, oversampling=3)
    assert finer.rotor_speed == pytest.approx(life2.Signal(first=axis).rotor_speed)
    assert finer.revolution[::3] == pytest.approx(axis.azimuth)


@pytest.mark.parametrize(("records", "steps"), [(7, 1), (403, 1), (399, 7), (490, 49)])
def test_any_number_of_threads_counts_the_whole_joined_series(records, steps):
    options = {**GUIDE, "rms_steps": steps, "second": edgewise(), "angle": -30}
    results = [life2.synthesize(nps(), records, 5, workers=n, **options) for n in (1, 2, 5)]
    cycles = life2.rainflow(results[0].plan.signal.series(records), 0.1)
    for result in results:
        assert result.matrix == life2.CycleMatrix.from_cycles(cycles, 0.5, 0.5)
        assert result.state == results[0].state
    for slope in (1, 4, 10, 25):
        assert results[0].equivalent_range(slope, 1) == pytest.approx(
            cycles.equivalent_range(slope, 1), rel=1e-3
        )


def test_a_batch_has_the_cycles_that_it_closes_and_the_change_in_the_open_ones():
    result = life2.synthesize(nps(), 300, 3, rms_variation=0.5, rms_steps=3)
    counter, batches, totals, closed = life2.RainflowCounter(), result.state.batches, [0], 0
    for piece in np.split(result.plan.signal.series(300), 10):
        closed += batches.damage(counter.feed(piece).range).sum()
        totals.append(closed + batches.damage(counter.finish().range).sum() / 2)
    damages = np.diff(totals)
    assert batches.damages == pytest.approx(damages)


def test_cancel_stop_and_resume(monkeypatch):
    monkeypatch.setattr(synthesis, "_REPORT_SECONDS", 0)
    whole, seen, cancel = life2.synthesize(nps(), 1000, **GUIDE), [], threading.Event()

    def progress(interim):
        seen.append(interim)
        cancel.set()

    with pytest.raises(life2.Cancelled):
        life2.synthesize(nps(), 1000, progress=progress, cancel=cancel, **GUIDE)
    assert 0 < seen[-1].records < 1000
    assert life2.synthesize(nps(), 1000, resume=seen[-1].state, **GUIDE).state == whole.state
    with pytest.raises(ValueError, match="other inputs"):
        life2.synthesize(nps(), 1000, seed=9, resume=seen[-1].state, **GUIDE)
    stopped = life2.synthesize(nps(), 1000, stop=cancel, **GUIDE)
    assert stopped.records < 1000
    assert stopped.matrix == life2.synthesize(nps(), stopped.records, **GUIDE).matrix


def test_a_tolerance_ends_the_run_at_a_batch_after_enough_batches():
    options = {**GUIDE, "rms_steps": 4, "slope": 4}
    loose, tight = (life2.synthesize(nps(), 10**6, tolerance=t, **options) for t in (0.9, 0.005))
    assert loose.records == 50 * 20
    assert loose.records < tight.records < 10**5
    assert tight.records == 20 * tight.state.batches.moments.rounds
    assert tight.stability.uncertainty <= 0.02


@pytest.mark.parametrize("slope", [4, 10])
def test_the_interval_covers_the_long_run_value_about_as_often_as_it_claims(slope):
    spectrum = life2.Spectrum(amplitudes=np.append(0, nps().amplitudes[1:32:2]), frequency_step=1)
    options = {**GUIDE, "slope": slope, "workers": 1}
    truth = life2.synthesize(spectrum, 400_000, 10**6, **options).stability.equivalent_range
    runs = [life2.synthesize(spectrum, 1500, seed, **options).stability for seed in range(150)]
    assert 0.88 <= np.mean([run.low <= truth <= run.high for run in runs]) <= 0.99


@pytest.mark.parametrize(
    "call",
    [
        lambda: life2.synthesize(nps(), 25, **GUIDE),
        lambda: life2.synthesize(nps(), 0),
        lambda: life2.synthesize(nps(), 10, angle=45),
        lambda: life2.synthesize(nps(), 10, workers=0),
        lambda: life2.synthesize(nps(), 10, mean_step=1e-9, alternating_step=1e-9),
        lambda: life2.synthesize(nps(), 10, azimuth=[1, 2], second=edgewise()),
        lambda: life2.synthesize(nps(), 10, second=nps().replace(frequency_step=1)),
        lambda: life2.Spectrum(amplitudes=[1, -1], frequency_step=1),
        lambda: life2.Spectrum(amplitudes=[1, 1], frequency_step=0),
    ],
)
def test_bad_values_raise_value_error(call):
    with pytest.raises(ValueError):
        call()


def test_a_flat_signal_has_no_cycles():
    result = life2.synthesize(life2.Spectrum(amplitudes=[5, 0], frequency_step=1), 30)
    assert (result.matrix.total, result.equivalent_range(4, 1)) == (0, 0)
