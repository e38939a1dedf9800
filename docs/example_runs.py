"""Makes the runs and the history of the shipped example: `python -m docs.example_runs`.

They are made up, from a thrust curve, a few resonances and filtered noise. Their sizes are those of
a 5 MW turbine, but they are no simulation of one.
"""

import numpy as np
from scipy.signal import lfilter

from life2_tui.analysis.browsing.starter import EXAMPLE
from tests.files.writers import write_outb

STEP, HUB_HEIGHT, TOWER_HZ, RATED = 0.25, 90.0, 0.32, 11.4


def noise(rng, size, shape):
    """With a standard deviation of 1, and the amplitude `shape(frequency)`."""
    amplitudes = shape(np.fft.rfftfreq(size, STEP))
    amplitudes[0] = 0
    series = np.fft.irfft(amplitudes * np.exp(2j * np.pi * rng.random(amplitudes.size)), size)
    return series / series.std()


def resonance(damping):
    return lambda f: 1 / np.hypot(1 - (f / TOWER_HZ) ** 2, 2 * damping * f / TOWER_HZ)


def run(seed, speed, seconds=600, running=np.ones_like, roughness=1.0):
    """`running(time)` goes from 0 while the rotor idles to 1 at full speed."""
    rng, time = np.random.default_rng(seed), np.arange(0, seconds + STEP / 2, STEP)
    size, on, deviation = time.size, running(time), 0.14 * (0.75 * speed + 5.6)
    wind = speed + deviation * noise(rng, size, lambda f: (1 + 2040 * f / speed) ** (-5 / 6))
    felt = np.convolve(np.pad(wind, 20, "edge"), np.ones(41) / 41, "valid")
    producing = np.interp(felt, [0, 3, 8, RATED, 13, 18, 30], [60, 150, 450, 700, 560, 400, 300])
    thrust = on * producing + (1 - on) * 0.09 * felt**2
    rpm = on * np.interp(felt, [3, RATED], [7, 12.1]) + (1 - on) * 0.5
    azimuth = np.cumsum(rpm) * STEP * 2 * np.pi / 60
    gusts = roughness * deviation * (0.3 + 0.7 * on)
    blade = noise(rng, size, lambda f: 1 / (1 + (f / 0.4) ** 2))
    fore_aft = 1900 * noise(rng, size, resonance(0.07)) + 500 * on * np.sin(3 * azimuth)
    sideways = 1100 * gusts * noise(rng, size, resonance(0.015))
    return {
        "Wind1VelX": ("m/s", wind),
        "RootMxb1": ("kN-m", 3600 * np.sin(azimuth) + 1.1 * on * thrust + 90 * gusts * blade),
        "RootMyb1": ("kN-m", 13 * thrust + gusts * (330 * blade + 260 * on * np.cos(azimuth))),
        "TwrBsMxt": ("kN-m", 4200 * on * np.minimum(felt / RATED, 1) ** 2 + sideways),
        "TwrBsMyt": ("kN-m", HUB_HEIGHT * thrust + gusts * fore_aft),
        "TwrBsFzt": ("kN", -6900 + 4 * gusts * blade),
    }


def scada(days=42):
    """Ten-minute records of a site that is less turbulent than the runs, with one gap."""
    rng, size, memory = np.random.default_rng(7), days * 144, 0.994
    drifts = lfilter([np.sqrt(1 - memory**2)], [1, -memory], rng.normal(size=(2, size + 1000)))
    wind = (6.9 * np.hypot(*drifts[:, 1000:])).round(1)
    deviation = rng.lognormal(np.log(0.108), 0.14, size) * (0.75 * wind + 5.6)
    power = np.where((wind > 3) & (wind <= 25), 5000 * np.minimum(wind / RATED, 1) ** 3, 0)
    times = np.datetime64("2026-03-01T00:00") + 10 * np.arange(size)
    rows = [
        f"{str(time).replace('T', ' ')},{v:g},{sigma:.2f},{p:.0f}\n"
        for time, v, sigma, p in zip(times, wind, deviation, power, strict=True)
    ]
    del rows[2500:2800]
    return "".join(["Time,WindMean (m/s),WindStd (m/s),Power (kW)\n", *rows])


def main():
    (EXAMPLE.parent / "example-runs/scada.csv").write_text(scada(), newline="")
    runs = {f"production/wind{v:02}": run(v, v) for v in range(4, 25, 2)}
    runs |= {f"idling/wind{v:02}": run(100 + v, v, running=np.zeros_like) for v in (2, 28, 32)}
    runs["yaw-fault"] = run(200, 14, roughness=1.5)
    runs["start"] = run(201, 6, 100, lambda time: np.clip((time - 20) / 40, 0, 1))
    runs["stop"] = run(202, 12, 100, lambda time: np.clip((50 - time) / 10, 0, 1))
    for name, channels in runs.items():
        path = EXAMPLE.parent / "example-runs" / f"{name}.outb"
        path.parent.mkdir(parents=True, exist_ok=True)
        write_outb(path, channels, step=STEP)


if __name__ == "__main__":
    main()
