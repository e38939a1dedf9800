"""The session that does a stored result's calculation again."""

from pathlib import Path

from life2_tui.analysis.five_modules.lives import Case, LifeResult
from life2_tui.dialogue.talk import Talk
from life2_tui.recording.journal import answer_lines
from life2_tui.recording.session_file import VERSION, block_lines, expect_line
from life2_tui.reports.five_modules.lives import life_report
from life2_tui.reports.five_modules.stored import to_stored
from life2_tui.reports.render.model import Report
from life2_tui.workspace import documents, kinds
from life2_tui.workspace.results import StoredResult


def calculation_steps(talk: Talk, case: Case, report: Report) -> list[str]:
    """The lines that lead from the Main Menu through this calculation to its results."""
    lines = [f"{menu} = {key}" for menu, key in zip(("main", "life"), talk.route, strict=True)]
    for answer in talk.answers:
        # Without an S-n material among the inputs, a replay is not asked about initiation.
        if answer.question.id != "crack.initiation" or kinds.FATIGUE in case.data:
            lines += answer_lines(answer, Path())
    return lines + [expect_line(name, value) for name, value in report.figures.items()]


def _script_answers(result: LifeResult) -> list[str]:
    """What the Life Calculation Menu would have been told for the same calculation."""
    options = result.case.options
    if result.calculation == "sides":
        return ["life = 10"]
    if result.calculation == "fatigue":
        lines = ["life = 1"]
        if years := options.get("design_life"):
            lines += [f"life.design = {years!r}", f"life.allowed = {options['allowed_damage']!r}"]
        return lines
    lines = ["life = 2", f"unit.crack_length = {options['length_unit']}".rstrip()]
    lines += [f"crack.{end} = {options[end]!r}" for end in ("initial", "final")]
    lines.append(f"crack.steps = {options['steps_per_decade']}")
    if shape := options["shape"]:
        rows = (f"{a!r} {y!r}" for a, y in zip(shape["lengths"], shape["factors"], strict=True))
        lines += ["crack.varies = y", *block_lines("crack.shape", "\n".join(rows))]
    return [*lines, "crack.initiation = y"] if kinds.FATIGUE in result.case.data else lines


def stored_from_script(result: LifeResult) -> StoredResult:
    """A result that no dialogue led to, with the steps of one that would."""
    expected = (expect_line(name, value) for name, value in life_report(result).figures.items())
    steps = ["main = 5", *_script_answers(result), *expected]
    return to_stored(result.calculation, result, steps)


def session_text(result: StoredResult) -> str:
    """A session that needs no other file: it starts from the result's own copy of the inputs."""
    lines = [f"life2 session {VERSION}"]
    start = {"settings": {"peak_period": result.options["peak_period"]}}
    start |= {f"current/{kind}": fields for kind, fields in result.inputs.items()}
    for key, fields in start.items():
        lines += block_lines(f"start {key}", documents.to_text(fields))
    return "\n".join([*lines, *result.steps, ""])
