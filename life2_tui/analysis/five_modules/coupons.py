"""From a file of coupon tests to design curves, and to a material built from them."""

import math
from collections.abc import Iterable
from dataclasses import dataclass
from typing import Any, NamedTuple, get_args

import numpy as np
from numpy.typing import ArrayLike, NDArray

from life2_tui.base.caveats import Caveat, Caveats
from life2_tui.base.errors import InputError
from life2_tui.base.summaries import as_columns, summary
from life2_tui.base.units import unit_factor
from life2_tui.base.values import Columns, FloatArray, finite_vector, require_positive
from life2_tui.engine.materials.constant_life import (
    ConstantLifeDiagram,
    RatioCurve,
    highest_peak,
    ratio_direction,
)
from life2_tui.engine.materials.coupons import CouponFit, fit_coupons
from life2_tui.engine.materials.sn import SNCurve
from life2_tui.files.coupons import CouponFile, CouponMeasure, open_coupons
from life2_tui.files.options import NO_OPTIONS
from life2_tui.files.text import FileError, FilePath

_KNOTS = (10.0 ** np.arange(0, 12.1, 0.5)).tolist()  # cycles
_USUAL_SLOPES, _MOST_SCATTER = (2.0, 100.0), 1.0  # the scatter is that of log10 N


class CouponTests(NamedTuple):
    """One entry for each fatigue test. `peaks` is the size of its larger peak, in `unit`.

    `strengths` are the means of the static tests in tension and in compression, if there are any.
    """

    ratios: FloatArray
    peaks: FloatArray
    cycles: FloatArray
    runouts: NDArray[np.bool_]
    unit: str
    caveats: Caveats = ()
    strengths: tuple[float | None, float | None] = (None, None)


def read_tests(
    file: CouponFile,
    stress: int,
    cycles: int,
    measure: CouponMeasure,
    unit: str,
    ratio: float | None = None,
    stopped_at: float | None = None,
) -> CouponTests:
    """The tests of a file, each with the size of its larger peak.

    Parameters
    ----------
    file : from `open_coupons`.
    stress, cycles : the columns that hold them, counted from 0.
    measure : what the column of stress holds.
    unit : the unit wanted for the stresses or strains.
    ratio : the R of all tests, if the file has no column for it.
    stopped_at : the cycles from which a test ran out, if the file does not say which did.
    """
    file = file.complete(stress, cycles)
    if not file.rows:
        raise InputError("the file holds no fatigue test")
    lives = file.cycles(cycles)
    if "ratio" in file.columns:
        ratios = file.numbers(file.columns["ratio"])
    elif ratio is None:
        raise InputError("the file has no column of R, so give the R of its tests")
    else:
        ratios = np.full(lives.size, ratio)
    runouts = file.runouts(stress, cycles)
    if runouts is None:
        runouts = lives >= (stopped_at or math.inf)
    amplitudes = np.array([ratio_direction(r)[1] for r in ratios.tolist()])  # of a peak of 1
    shares = {"peak": np.ones(lives.size), "amplitude": amplitudes, "range": 2 * amplitudes}
    factor = unit_factor(file.table.headings[stress][1], unit)
    peaks = np.abs(file.numbers(stress)) * factor / shares[measure]
    caveats = tuple(file.table.caveats)
    if measure == "peak":
        smaller = file.true_maxima(stress) & (np.abs(ratios) > 1)
        if smaller.any():
            peaks = np.where(smaller, peaks * np.abs(ratios), peaks)
            heading = file.names[stress]
            text = f'"{heading}" is a true maximum, so the larger peak is |R| times it if |R| > 1.'
            caveats += (Caveat.note(text, "true maximum"),)
    static = [factor * strengths for strengths in file.strengths(stress)]
    tensile, compressive = (float(f"{side.mean():.4g}") if side.size else None for side in static)
    if file.static:
        means = [
            f"{tests.mean():.4g} {unit} in {side}, from {tests.size}"
            for side, tests in zip(("tension", "compression"), static, strict=True)
            if tests.size
        ]
        text = f"{len(file.static)} static tests are not part of the fit."
        if means:
            text += f" Their mean strength is {', and '.join(means)}."
        caveats += (Caveat.note(text, "static tests"),)
    return CouponTests(ratios, peaks, lives, runouts, unit, caveats, (tensile, compressive))


def fit_by_ratio(
    tests: CouponTests, ratios: Iterable[float], low: float = 0.0, high: float = math.inf
) -> dict[float, CouponFit]:
    """A fit to `tests` at each of `ratios`. `low` and `high` are as in `fit_coupons`."""
    fits = {}
    for ratio in ratios:
        rows = tests.ratios == ratio
        peaks, cycles, runouts = tests.peaks[rows], tests.cycles[rows], tests.runouts[rows]
        try:
            fits[ratio] = fit_coupons(peaks, cycles, runouts, low, high)
        except InputError as error:
            raise InputError(f"at R = {ratio:g}, {error}") from None
    return fits


def _fit_caveats(ratio: float, fit: CouponFit) -> Caveats:
    if _USUAL_SLOPES[0] <= fit.slope <= _USUAL_SLOPES[1] and fit.scatter <= _MOST_SCATTER:
        return ()
    text = (
        f"At R = {ratio:g} the slope is {fit.slope:.3g} and the scatter {fit.scatter:.2g} decades, "
        "which is not the behaviour of one material. Check the columns, and whether the tests are "
        "of several materials."
    )
    return (Caveat.warning(text, "absurd fit"),)


@dataclass(frozen=True, repr=False)
class CouponDesign:
    """Design curves from coupon tests. `fit_coupon_file` gives it.

    Attributes
    ----------
    fits : the `engine.CouponFit` at each stress ratio.
    survival, confidence : the share of parts that outlast the curves, and how sure that share is.
    caveats : those of the file and of the fits. A material made from it keeps them.

    Methods
    -------
    diagram, sn_curve, peaks, to_dict
    """

    tests: CouponTests
    fits: dict[float, CouponFit]
    survival: float
    confidence: float

    def __repr__(self) -> str:
        return summary(self, f"slopes {self.slopes_text}", self.caveats)

    @property
    def slopes_text(self) -> str:
        return ", ".join(f"{fit.slope:.3g} at R = {ratio:g}" for ratio, fit in self.fits.items())

    def _fit(self, ratio: float) -> CouponFit:
        if ratio not in self.fits:
            known = ", ".join(f"{fitted:g}" for fitted in self.fits)
            raise InputError(f"there is no fit at R = {ratio}; it has those at {known}")
        return self.fits[ratio]

    def peaks(self, ratio: float, cycles: ArrayLike) -> FloatArray:
        """The size of the larger peak on a design curve, in the unit of the tests.

        Parameters
        ----------
        ratio : the R of one of its fits.
        cycles : one number or many.
        """
        fit = self._fit(ratio)
        try:
            return fit.stress(cycles, self.survival, self.confidence)
        except InputError as error:
            doubt = "".join(f" {caveat}" for caveat in _fit_caveats(ratio, fit))
            raise InputError(f"at R = {ratio:g}, {error}.{doubt}".rstrip(".")) from None

    def curve(self, ratio: float, highest: float = math.inf) -> RatioCurve:
        """The design curve at the stress ratio `ratio`, with a point at every half decade.

        Straight lines between the points lie just below the true curve. Before the shortest test it
        has only those points whose peak is below `highest`.
        """
        first, last = span = self._fit(ratio).span
        points = dict(zip(span, self.peaks(ratio, span).tolist(), strict=True))
        for cycles in _KNOTS:
            if min(abs(math.log10(cycles / end)) for end in (first, last)) > 0.05:
                try:
                    peak = float(self.peaks(ratio, cycles))
                except InputError:
                    break  # no longer life can be promised, and a life that needs one warns
                if cycles > first or peak < highest:
                    points[cycles] = peak
        lives = sorted(points)
        return RatioCurve(ratio=ratio, cycles=lives, peaks=[points[life] for life in lives])

    @property
    def caveats(self) -> Caveats:
        """Those of the tests, and what the curves stand for. The material keeps them."""
        text = (
            f"The S-n curves are fitted for {self.survival * 100:g}% survival with "
            f"{self.confidence * 100:g}% confidence."
        )
        if any(fit.runouts for fit in self.fits.values()):
            text += " With run-outs that is approximate."
        absurd: Caveats = ()
        for ratio, fit in self.fits.items():
            absurd += _fit_caveats(ratio, fit)
        return (*self.tests.caveats, *absurd, Caveat.note(text, "survival"))

    @property
    def _recorded(self) -> dict[str, Any]:
        ends = [cycles for fit in self.fits.values() for cycles in fit.span]
        span = min(ends), max(ends)
        return {"unit": self.tests.unit, "caveats": self.caveats, "data_span": span}

    def sn_curve(self) -> SNCurve:
        """The design curve at R = −1 as an `engine.SNCurve`, without a rule for the mean stress."""
        curve = self.curve(-1)
        return SNCurve(
            stress=curve.peaks, cycles=curve.cycles, measure="amplitude", **self._recorded
        )

    def diagram(self, tensile: float, compressive: float) -> ConstantLifeDiagram:
        """All design curves as an `engine.ConstantLifeDiagram`.

        Parameters
        ----------
        tensile, compressive : the ultimate strengths, both positive, in the unit of the tests.
        """
        require_positive(tensile=tensile, compressive=compressive)
        curves = [self.curve(r, highest_peak(r, tensile, compressive)[1]) for r in self.fits]
        return ConstantLifeDiagram(
            curves=curves, tensile=tensile, compressive=compressive, **self._recorded
        )

    def to_dict(self) -> Columns:
        """A row for each `ratio`: `slope`, `intercept`, `scatter`, `failures` and `runouts`."""
        names = "slope", "intercept", "scatter", "failures", "runouts"
        rows = []
        for ratio, fit in self.fits.items():
            rows.append({"ratio": ratio} | {name: getattr(fit, name) for name in names})
        return as_columns(rows)


def _column(file: CouponFile, key: str, heading: str | None) -> int:
    if heading is None and key in file.columns:
        return file.columns[key]
    names = [name.casefold() for name in file.names]
    if heading is None or heading.casefold() not in names:
        cause = f"give {key} as one of its headings: {', '.join(file.names)}"
        raise FileError(file.table.source.name, cause)
    return names.index(heading.casefold())


def fit_coupon_file(
    path: FilePath,
    survival: float = 0.95,
    confidence: float = 0.95,
    *,
    stress: str | None = None,
    cycles: str | None = None,
    measure: CouponMeasure | None = None,
    unit: str = "",
    ratios: ArrayLike | None = None,
    stopped_at: float | None = None,
    low: float = 0.0,
    high: float = math.inf,
    **options: Any,
) -> CouponDesign:
    """Read a file of fatigue tests, and fit a design curve at each of its stress ratios.

    The columns are found by their headings. Static tests are not part of the fit.

    Parameters
    ----------
    path : a text file or a workbook with one test a row.
    survival : the share of parts that are to outlast the curves. With 0.5 for both it is the
        median.
    confidence : how sure that share is to be.
    stress, cycles : the headings of these columns, if they are not found.
    measure : whether the stress is the "peak", the "amplitude" or the "range", if its heading does
        not say.
    unit : the unit of stress wanted; by default that of the heading. The menus offer MPa.
    ratios : the values of R to fit; by default all. For a file without a column of R, the one R of
        its tests.
    stopped_at : the cycles at which unbroken tests were stopped, if the file does not say which ran
        out.
    low, high : as in `engine.fit_coupons`.
    **options : the reading options of `files.open_loads`.

    Returns
    -------
    A `CouponDesign`.
    """
    file = open_coupons(path, NO_OPTIONS.adding(**options))
    of_stress, of_cycles = _column(file, "stress", stress), _column(file, "cycles", cycles)
    measure = measure or file.measure(of_stress)
    if measure not in get_args(CouponMeasure):
        cause = f'say what "{file.names[of_stress]}" is: measure is "peak", "amplitude" or "range"'
        raise FileError(path, cause)
    assert measure is not None
    chosen = [] if ratios is None else finite_vector(ratios, "the ratios").tolist()
    if "ratio" not in file.columns and len(chosen) != 1:
        raise FileError(path, "it has no column of R, so give the R of its tests as ratios")
    unit = unit or file.table.headings[of_stress][1]
    only = chosen[0] if chosen else None
    tests = read_tests(file, of_stress, of_cycles, measure, unit, only, stopped_at)
    fits = fit_by_ratio(tests, chosen or sorted(set(tests.ratios.tolist())), low, high)
    for fit in fits.values():
        fit.tolerance_factor(survival, confidence)  # refuses a bad one at once
    return CouponDesign(tests, fits, survival, confidence)
