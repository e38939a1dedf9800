import numpy as np
import pytest

from life2_tui import engine as life2
from life2_tui.engine.synthesis.spectral_damage import estimates_from_variances
from tests.support import nps


@pytest.mark.parametrize(
    ("slope", "damages"),
    [(4, (1645.8497, 1459.9575, 1387.4241)), (8, (5.0560504e6, 4.3896284e6, 3.7124448e6))],
)
def test_a_flat_band_has_its_closed_form(slope, damages):
    middles = 1 + (np.arange(40_000) + 0.5) * 1e-4
    found = estimates_from_variances(middles, np.full(middles.size, 2e-4), slope)
    assert [(value / 2) ** slope for value in found[:3]] == pytest.approx(damages, rel=1e-7)


@pytest.mark.parametrize("slope", [3, 10])
def test_agrees_with_flife(slope):
    import FLife

    spectrum = nps("npsflp.rfq")
    density = np.append(0, spectrum.amplitudes[1:] ** 2 / 2 / spectrum.frequency_step)
    data = FLife.SpectralData({"PSD": density, "f": spectrum.frequencies})
    methods = (FLife.Narrowband, FLife.Dirlik, FLife.TovoBenasciutti)
    expected = [2 * method(data).get_life(C=1, k=slope) ** (-1 / slope) for method in methods]
    assert life2.spectral_estimates(spectrum, slope)[:3] == pytest.approx(expected, rel=1e-6)


def test_the_estimates_say_when_they_are_out_of_range():
    assert life2.spectral_estimates(nps("npsflp.rfq"), 4).caveats == ()
    axis = life2.BendingAxis(spectrum=nps(), azimuth=[1, 2])
    caveats = " ".join(
        life2.spectral_estimates(life2.Signal(first=axis, rms_variation=0.5), 4).caveats
    )
    assert all(word in caveats for word in ("8 lines have fixed phases", "azimuth", "RMS"))


def test_a_single_line_is_narrow_band():
    found = life2.spectral_estimates(life2.Spectrum(amplitudes=[0, 2], frequency_step=1), 2)
    assert found[:3] == pytest.approx([4, 4, 4])


def test_a_density_keeps_its_variance():
    assert life2.Spectrum.from_density([9, 2, 2, 2], 0.5, mean=4).rms ** 2 == pytest.approx(3)


def test_the_spectrum_of_a_synthesized_series_is_its_input():
    signal = life2.Signal(first=life2.BendingAxis(spectrum=nps()))
    found = life2.amplitude_spectrum(signal.series(3), signal.time_step, 1024)
    assert found.amplitudes == pytest.approx(nps().amplitudes, abs=1e-6)
    assert found.frequency_step == pytest.approx(nps().frequency_step)


def test_the_azimuth_average_recovers_a_periodic_part():
    azimuth = np.arange(36_000) * 10.0 + 50
    noise = np.random.default_rng(0).standard_normal(azimuth.size)
    average, rest = life2.azimuth_average(
        5 + 3 * np.sin(np.radians(azimuth)) + noise, azimuth % 360
    )
    assert average == pytest.approx(5 + 3 * np.sin(np.radians(np.arange(36) * 10)), abs=0.12)
    assert rest == pytest.approx(noise, abs=0.12)


def test_the_worst_angle_of_two_loads_in_phase():
    flap, edge = (
        life2.BendingAxis(
            spectrum=life2.Spectrum(amplitudes=[0, a], phases=[0, 0], frequency_step=1)
        )
        for a in (3, 3 * 3**0.5)
    )
    signal, angles = life2.Signal(first=flap, second=edge), np.arange(0, 360, 15)
    sweep = life2.sweep_section(signal, angles, 100, 4)
    assert sweep.worst_angle == 60
    assert sweep.equivalent_ranges == pytest.approx(
        12 * np.abs(np.cos(np.radians(angles - 60))), rel=3e-3, abs=1e-9
    )
    factors = life2.GeometricFactors(angles=[0, 180], flap=[1, 3], edge=[0, 0])
    assert life2.sweep_section(signal, angles, 100, 4, factors=factors).worst_angle == 180
