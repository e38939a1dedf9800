"""One known series in awkward forms. The result is right, or the doubt is named."""

import csv
import gzip
import io
import random
import zipfile
from datetime import datetime, timedelta

import numpy as np
import pytest

from life2_tui import files
from tests.support import SERIES_FORMS, by_tier, doubts, saved

with (SERIES_FORMS / "expected.csv").open() as table:
    EXPECTED = list(csv.reader(table))[1:]


@pytest.mark.parametrize(("name", "duration", "largest", "outcome"), EXPECTED)
def test_the_samples(name, duration, largest, outcome):
    channel = files.read_channel(SERIES_FORMS / name)
    options = {"comma_quoted_3dec.csv": {"decimal": "comma"}, "sentinel.csv": {"gaps": -9999}}
    assert channel.notes or outcome == "read"
    if name in options:
        assert f"--{next(iter(options[name]))}" in doubts(channel)
        channel = files.read_channel(SERIES_FORMS / name, skip_gaps=True, **options[name])
    assert (channel.name, np.ptp(channel.time)) == ("Flap", pytest.approx(float(duration)))
    assert np.ptp(channel.values) == pytest.approx(float(largest))
    assert outcome != "read" or not doubts(channel)


def _since(origin, unit, decimals):
    return lambda moment, _: f"{(moment - origin).total_seconds() / unit:.{decimals}f}"


def _elapsed(unit, decimals):
    return lambda _, seconds: f"{seconds / unit:.{decimals}f}"


def _stamp(pattern):
    return lambda moment, _: moment.strftime(pattern)


def _end_of_day(moment, _):
    midnight = moment.time() == datetime.min.time()
    return (
        f"{moment - timedelta(1):%Y-%m-%d} 24:00:00" if midnight else f"{moment:%Y-%m-%d %H:%M:%S}"
    )


UNIX, EXCEL = datetime(1970, 1, 1), datetime(1899, 12, 30)
PATTERNS = (
    *("%Y-%m-%dT%H:%M:%SZ", "%Y-%m-%d %H:%M:%S+01:00", "%Y/%m/%d %H:%M:%S.%f", "%d.%m.%Y %H:%M:%S"),
    *("%m/%d/%y %I:%M:%S %p", "%d-%b-%Y %H:%M:%S", "%a %b %d %H:%M:%S %Y", "%Y%m%d_%H%M%S"),
    *("%Y%m%d%H%M%S", "%d/%m/%Y %H.%M.%S", "%H:%M:%S", "%d %B %Y %H:%M:%S UTC"),
)
# The headings of the time, and what writes each of their cells.
TIMES = [
    *(
        {name: _elapsed(1, 2)}
        for name in ("Time (s)", "t_s", "Time/s", "Elapsed Time [sec]", "Zeit (s)")
    ),
    *({name: _elapsed(1e-3, 0)} for name in ("Time [msec]", "time_ms", "Rel. Time (ms)")),
    {"Time (min)": _elapsed(60, 9)},
    {"timestamp": _since(UNIX, 1, 0)},
    {"epoch": _since(UNIX, 1e-3, 0)},
    {"Date": _since(EXCEL, 86_400, 8)},
    {"Timestamp": _end_of_day},
    *({"Timestamp": _stamp(pattern)} for pattern in PATTERNS),
    {"Date": _stamp("%d/%m/%Y"), "Time": _stamp("%H:%M:%S")},
    {"Datum": _stamp("%Y%m%d"), "Uhrzeit": _stamp("%I:%M:%S %p")},
    {
        name: _stamp(f"%{code}")
        for name, code in zip(
            ("Year", "Month", "Day", "Hour", "Minute", "Second"), "YmdHMS", strict=True
        )
    },
]
PREAMBLES = (
    [["Blade test, 12 March"]],
    [["Serial", "4711"], ["Rate", "20.5"], ["Site", "Ridge"]],
    [["# a remark"]],
)
CLOSINGS = ("Total", "Mean", "Max:", "Std dev", "Mittelwert", "SUM", "Average of all")


class Form:
    """A series written with choices that `seed` makes. `set_aside` says that lines must be."""

    def __init__(self, seed):
        self.random = pick = random.Random(seed)
        size, step = pick.choice([12, 30, 200]), pick.choice([1, 2, 600])
        self.values = [round(pick.gauss(1500, 700), 2) for _ in range(size)]
        self.duration, self.set_aside, self.marker = step * (size - 1), False, None
        self.separator = pick.choice([",", ";", "\t", "  ", "|"])
        self.mark = "." if self.separator == "," else pick.choice(".,")
        day = datetime(2024, pick.choice([1, 3, 8]), pick.choice([1, 2, 13, 28]))
        start = day - timedelta(seconds=step * pick.choice([0, 5, -7]))
        writers = pick.choice(TIMES)
        self.headings = [[*writers, "Wind (m/s)", "Flap (kN-m)"]]
        self.rows = [
            [
                *(
                    write(start + timedelta(seconds=step * i), step * i)
                    for write in writers.values()
                ),
                f"{pick.uniform(3, 20):.1f}",
                f"{value:.2f}",
            ]
            for i, value in enumerate(self.values)
        ]

    def sometimes(self, share=0.25):
        return self.random.random() < share

    def _spoil_rows(self):
        pick, rows, middle = self.random, self.rows, len(self.rows) // 2
        if self.sometimes(0.1):
            self.marker = rows[3][-1] = pick.choice(["-9999", "-999", "-99999", "99999"])
        if self.sometimes(0.15):
            rows.reverse()
        elif self.sometimes(0.15):
            rows[middle:middle] = rows[middle - 3 : middle]
            self.set_aside = True
        if self.sometimes():
            rows[middle:middle] = self.headings
            self.set_aside = True
        for label in pick.sample(CLOSINGS, pick.choice([0, 0, 1, 3])):
            rows.append([label, *["0"] * (len(rows[0]) - 3), "11.5", "98765.43"])
            self.set_aside = True
        if self.sometimes():
            rows += [[], ["End of data"]]
            self.set_aside = True

    def _top(self):
        if self.sometimes():
            names = [
                name.removesuffix(" (m/s)").removesuffix(" (kN-m)") for name in self.headings[0]
            ]
            if "(" not in names[0] and "[" not in names[0] and self.separator != "  ":
                self.headings = [names, [*[""] * (len(names) - 2), "m/s", "kN-m"]]
        top = self.random.choice(PREAMBLES) if self.sometimes(0.4) else []
        return [*top, *self.headings]

    def _cell(self, cell, quoted):
        if cell.lstrip("-").replace(".", "", 1).isdigit():
            cell = cell.replace(".", self.mark)
        return f'"{cell}"' if quoted else cell

    def write(self, folder):
        top, quoted = self._top(), self.sometimes(0.15)
        self._spoil_rows()
        lines = (
            self.separator.join(self._cell(c, quoted and row in self.rows) for c in row)
            for row in (*top, *self.rows)
        )
        end = self.random.choice(["\n", "\r\n"])
        data = (end.join(lines) + end).encode(self.random.choice(["utf-8", "utf-8-sig", "utf-16"]))
        if self.sometimes(0.1):
            return saved(folder, gzip.compress(data), "a.csv.gz")
        if self.sometimes(0.1):
            with zipfile.ZipFile(packed := io.BytesIO(), "w") as archive:
                archive.writestr("a.csv", data)
            return saved(folder, packed.getvalue(), "a.zip")
        return saved(folder, data)


def is_among(marker, values):
    """With real values on both sides and close by, nothing tells it from one of them."""
    is_close = min(abs(value - marker) for value in values) < 0.01 * np.ptp(values)
    return min(values) < marker < max(values) and is_close


def check_form(folder, seed):
    form = Form(seed)
    path, values = form.write(folder), form.values
    channel = files.read_channel(path, "Flap")
    if form.marker:
        values = values[:3] + values[4:]
        is_named = f"--gaps={form.marker}" in doubts(channel)
        assert is_named or is_among(float(form.marker), values), seed
        channel = files.read_channel(path, "Flap", skip_gaps=True, gaps=form.marker)
    assert (channel.values.tolist(), channel.unit) == (values, "kN-m"), seed
    assert channel.time is not None, (seed, channel.notes)
    assert np.ptp(channel.time) == pytest.approx(form.duration), (seed, channel.notes)
    assert "set aside" in " ".join(channel.notes) or not form.set_aside, seed
    assert form.marker or not doubts(channel), seed


def test_a_marker_beside_a_real_value_is_a_gap_once_it_is_declared(tmp_path):
    check_form(tmp_path, 10681)  # it has −999 as a marker and −1008.2 as a load


@pytest.mark.seeded
@pytest.mark.parametrize("batch", range(by_tier(6, 200)))
def test_random_combinations_are_right_and_say_what_they_must(tmp_path, batch):
    for seed in range(100 * batch, 100 * batch + 100):
        check_form(tmp_path, seed)
