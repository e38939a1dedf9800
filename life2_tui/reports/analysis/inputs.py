"""What the result of an analysis rests on, as a reviewer wants to see it."""

from life2_tui import __version__
from life2_tui.analysis.results.parts import PartResult
from life2_tui.analysis.results.result import AnalysisResult
from life2_tui.base.text import digits, exact
from life2_tui.charts.model import with_unit
from life2_tui.reports.analysis.campaigns import window_text
from life2_tui.reports.describe import describe
from life2_tui.reports.render.model import Block, Facts, Grid


def record_facts(result: AnalysisResult) -> Facts:
    analysis = result.analysis
    pairs = [("Date", f"{result.date:%Y-%m-%d %H:%M %z}"), ("Program", f"life2 {__version__}")]
    if analysis.source:
        pairs.append(("Analysis", analysis.source.name))
    return Facts("", [*pairs, ("Design life", f"{analysis.design_life:g} years")])


def site_facts(result: AnalysisResult) -> Facts:
    site, usage, wind = result.analysis.wind, result.year.usage, result.year.wind
    name = f"IEC class {site.wind_class.upper()}" if site.wind_class else site.library
    name = "Fitted to the history" if site.from_history else name
    pairs = [("Wind", f"{name}: {describe(wind).brief}" if name else describe(wind).brief)]
    if any(case.by_wind for case in result.analysis.cases):
        channels = result.plan.channels.wind
        sorting = f"the magnitude of {', '.join(channels)}" if channels[1:] else channels[0]
        edges = ", ".join(f"{edge:g}" for edge in usage.edges)
        pairs.append(("Files sorted by", sorting))
        pairs.append(("Wind edges", edges if site.edges else f"{edges} (from the files' winds)"))
    cut_in, cut_out = usage.running
    pairs.append(("Cut-in to cut-out", f"{cut_in:g} to {exact(cut_out, wind.unit)}"))
    return Facts("Site and operation", [*pairs, ("Availability", f"{usage.availability:g}")])


def counting_grid(result: AnalysisResult) -> Grid:
    rows: list[list[str | float]] = []
    for case, how in result.plan.choices.items():
        gaps = "skipped" if how.skip_gaps else "refused"
        residue = f"{how.residue}, joined" if how.keep_residues else how.residue
        rows.append([case, window_text(how), residue, how.threshold, gaps, how.reading.flags])
    columns = ["Case", "Time", "Residue", "Threshold", "Gaps", "Reading options"]
    width = len(columns) if any(row[-1] for row in rows) else -1
    return Grid("Counting", columns[:width], [row[:width] for row in rows])


def _geometry(result: PartResult) -> list[tuple[str, str]]:
    part, names, check, point = (
        result.planned.part,
        result.planned.names,
        result.check,
        result.point,
    )
    units, pairs = result.whole.plan.channels.units, []
    if tube := part.tube:
        section = tube.section
        pairs += [
            ("Tube", f"outer diameter {tube.diameter}, wall {tube.wall}, {len(names)} points"),
            ("Section", f"A = {digits(section.area)} m², W = {digits(section.modulus)} m³"),
            ("Stress", f"σ = {'Fz/A + ' if tube.axial else ''}(Mx·sin θ − My·cos θ)/W"),
            ("Mx, My, Fz" if tube.axial else "Mx, My", ", ".join(check.channels)),
        ]
    elif isinstance(part.points, str):
        pairs.append(("Hot spots", f"{len(names):,}, from {part.points}"))
    terms = [
        f"{exact(factor)} × {with_unit(name, units[name])}"
        for name, factor in zip(check.channels, check.factors[point].tolist(), strict=True)
        if factor
    ]
    if offset := float(check.offsets[point]):
        terms.append(exact(offset))
    label = "Load into the transfer curve" if part.transfer else "Nominal stress"
    label = label if part.transfer else with_unit(label, check.material.unit)
    pairs.append((label + result.place, " + ".join(terms).replace("+ -", "− ") or "0"))
    return [*pairs, ("Transfer curve", part.transfer)] if part.transfer else pairs


def part_blocks(result: PartResult) -> list[Block]:
    """Its geometry, every factor that is declared for a part, and its material."""
    part, material, pairs = result.planned.part, result.planned.material, _geometry(result)
    for name, about in part.abouts().items():
        value = getattr(part, name)
        if about.kind == "number" and not about.unit and value is not None:
            pairs.append((about.full_label or about.label, exact(value)))
    brief, details = describe(material.content)
    pairs.append(("Material", f"{material.title}: {brief}"))
    if material.notes:
        pairs.append(("Notes", " ".join(material.notes)))
    return [Facts(f"{part.name}: geometry and material", pairs), *details]


def checksum_grid(result: AnalysisResult) -> Grid:
    rows = [(path.name, digest) for path, digest in result.analysis.own_checksum.items()]
    rows += [(path.as_posix(), digest) for path, digest in result.checksums.items()]
    return Grid("", ["File", "SHA-256"], rows)
