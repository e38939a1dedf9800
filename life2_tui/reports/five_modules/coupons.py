"""A fit to coupon tests as a report and a plot."""

import numpy as np

from life2_tui.analysis.five_modules.coupons import CouponDesign
from life2_tui.charts.composites import fit_chart
from life2_tui.charts.model import Chart, with_unit
from life2_tui.engine.materials.constant_life import RatioCurve
from life2_tui.reports.render.model import Grid, Report

_SHOWN_CYCLES = 1e6


def coupon_report(design: CouponDesign) -> Report:
    rows: list[list[str | float]] = []
    for ratio, fit in design.fits.items():
        median, peak = float(fit.stress(_SHOWN_CYCLES)), float(design.peaks(ratio, _SHOWN_CYCLES))
        rows.append([f"{ratio:g}", fit.failures, fit.runouts, fit.slope, fit.scatter, median, peak])
    peaks = (with_unit(f"{kind} peak at 1e6", design.tests.unit) for kind in ("Median", "Design"))
    grid = Grid("", ["R", "Failures", "Run-outs", "Slope", "Scatter in log N", *peaks], rows)
    figures = {f"fit.slope.{ratio:g}": fit.slope for ratio, fit in design.fits.items()}
    headline = f"Slopes: {design.slopes_text}."
    return Report("Fit to coupon tests", headline, [grid], design.caveats, figures)


def coupon_chart(design: CouponDesign) -> Chart:
    tests, fits = design.tests, design.fits
    lines = {}
    for ratio, fit in fits.items():
        lives = np.geomspace(*fit.span, 12)
        curve = RatioCurve(ratio=ratio, cycles=lives, peaks=design.peaks(ratio, lives))
        lines[f"design, R = {ratio:g}"] = curve
    if len(fits) == 1:
        ((ratio, fit),) = fits.items()
        lines["median"] = RatioCurve(ratio=ratio, cycles=fit.span, peaks=fit.stress(fit.span))
    groups = {f"R = {ratio:g}": (tests.ratios == ratio) & ~tests.runouts for ratio in fits}
    groups["run-outs"] = np.isin(tests.ratios, list(fits)) & tests.runouts
    points = {name: (tests.cycles[rows], tests.peaks[rows]) for name, rows in groups.items()}
    return fit_chart("Coupon tests and their curves", points, lines, tests.unit)
