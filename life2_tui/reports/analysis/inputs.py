"""What the result of an analysis rests on, as a reviewer wants to see it."""

from life2_tui import __version__
from life2_tui.analysis.plan.parts import ReadyPart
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
    counted, site = result.campaign_result, result.analysis.wind
    usage, wind = counted.campaign.usage, counted.campaign.wind
    name = f"IEC class {site.wind_class.upper()}" if site.wind_class else site.library
    name = "Fitted to the history" if site.from_history else name
    pairs = [("Wind", f"{name}: {describe(wind).brief}" if name else describe(wind).brief)]
    if any(case.by_wind for case in result.analysis.cases):
        channels = counted.job.counting.wind
        sorting = f"the magnitude of {', '.join(channels)}" if channels[1:] else channels[0]
        edges = ", ".join(f"{edge:g}" for edge in usage.edges)
        pairs.append(("Files sorted by", sorting))
        pairs.append(("Wind edges", edges if site.edges else f"{edges} (from the files' winds)"))
    cut_in, cut_out = usage.running
    pairs.append(("Cut-in to cut-out", f"{cut_in:g} to {exact(cut_out, wind.unit)}"))
    return Facts("Site and operation", [*pairs, ("Availability", f"{usage.availability:g}")])


def counting_grid(result: AnalysisResult) -> Grid:
    rows: list[list[str | float]] = []
    for case, own in result.campaign_result.job.choices.items():
        gaps = "skipped" if own.skip_gaps else "refused"
        residue = f"{own.residue}, joined" if own.keep_residues else own.residue
        rows.append([case, window_text(own), residue, own.threshold, gaps, own.reading.flags])
    columns = ["Case", "Time", "Residue", "Threshold", "Gaps", "Reading options"]
    width = len(columns) if any(row[-1] for row in rows) else -1
    return Grid("Counting", columns[:width], [row[:width] for row in rows])


def _geometry(ready: ReadyPart, point: int, units: dict[str, str]) -> list[tuple[str, str]]:
    part, points, pairs = ready.part, ready.points, []
    if tube := part.tube:
        section = tube.section
        pairs += [
            (
                "Tube",
                f"outer diameter {tube.diameter}, wall {tube.wall}, {len(ready.names)} points",
            ),
            ("Section", f"A = {digits(section.area)} m², W = {digits(section.modulus)} m³"),
            ("Stress", f"σ = {'Fz/A + ' if tube.axial else ''}(Mx·sin θ − My·cos θ)/W"),
            ("Mx, My, Fz" if tube.axial else "Mx, My", ", ".join(points.channels)),
        ]
    elif isinstance(part.points, str):
        pairs.append(("Hot spots", f"{len(ready.names):,}, from {part.points}"))
    terms = [
        f"{exact(factor)} × {with_unit(name, units[name])}"
        for name, factor in zip(points.channels, points.factors[point].tolist(), strict=True)
        if factor
    ]
    if offset := float(points.offsets[point]):
        terms.append(exact(offset))
    label = "Load into the transfer curve" if part.transfer else "Nominal stress"
    label = label if part.transfer else with_unit(label, points.material.unit)
    if len(ready.names) > 1:
        label += f" at {ready.names[point]}"
    pairs.append((label, " + ".join(terms).replace("+ -", "− ") or "0"))
    return [*pairs, ("Transfer curve", part.transfer)] if part.transfer else pairs


def part_blocks(result: AnalysisResult, name: str) -> list[Block]:
    checked = result.parts[name]
    ready, part = checked.ready, checked.ready.part
    brief, details = describe(ready.material.content)
    pairs = [
        *_geometry(ready, checked.point, result.campaign_result.job.counting.units),
        ("Stress concentration", exact(part.scf)),
        ("Safety factor", exact(part.safety_factor)),
        ("Allowed damage", exact(part.allowed_damage)),
        ("Material", f"{ready.material.title}: {brief}"),
    ]
    if ready.material.notes:
        pairs.append(("Notes", " ".join(ready.material.notes)))
    return [Facts(f"{name}: geometry and material", pairs), *details]


def checksum_grid(result: AnalysisResult) -> Grid:
    rows = [(path.name, digest) for path, digest in result.analysis.own_checksum.items()]
    rows += [(path.as_posix(), digest) for path, digest in result.checksums.items()]
    return Grid("", ["File", "SHA-256"], rows)
