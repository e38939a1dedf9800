"""The lines above a table's numbers, and what is said of all lines that were set aside."""

from life2_tui.base.text import shorten
from life2_tui.files.findings import Findings, Lines
from life2_tui.files.numbers import is_number, to_number
from life2_tui.files.table import body, words
from life2_tui.files.table.layout import Layout
from life2_tui.files.table.splitting import Row

HEADING, UNITS, PREAMBLE = "heading", "units", "preamble"
UNDER_HEADING, FILTERED = "under the heading", "left out by --where"
SET_ASIDE = "set aside"  # the topic of a caveat
_NEUTRAL = {"gain": 1.0, "scale": 1.0, "factor": 1.0, "offset": 0.0}
# What is said of each kind, and whether that is a warning.
_WORDING = {
    PREAMBLE: ("as a title or preamble", False),
    UNDER_HEADING: ("between the heading and the numbers", False),
    body.REPEATED: ("as a repeated heading", False),
    body.SUMMARY: ("as a summary", False),
    body.FOOTER: ("as a footer", False),
    body.REMARK: ("as a remark among the numbers", True),
    body.STRAY: ("as numbers that are no data, and not applied", True),
    body.CUT: ("as cut short, since the file ends within it", True),
    body.OTHER_TABLE: ("with all below it, as another table", True),
}


def _is_harmless(row: Row) -> bool:
    """Whether a row under the heading has no numbers that the values may depend on."""
    label, numbers = row.filled[0].lower().strip(":"), list(filter(is_number, row.cells))
    values = {to_number(cell.replace(",", "."), ".") for cell in numbers}
    return not numbers or words.mentions_summary(label) or values == {_NEUTRAL.get(label, "")}


def account_for_top(layout: Layout, findings: Findings) -> None:
    kinds = {layout.heading_line: HEADING, layout.unit_line: UNITS}
    for row in layout.above:
        if row.line in kinds:
            continue
        if layout.announced and row.line <= layout.announced.header_end:
            kind = body.HEADER
        elif words.is_rule(row.cells) or row.text.lower().startswith("sep="):
            kind = body.COMMENT
        elif row.line < (layout.heading_line or layout.first_line):
            kind = PREAMBLE
        else:
            kind = UNDER_HEADING if _is_harmless(row) else body.STRAY
        findings.account(kind, row.line, row.line, 1, row.text)
    for line, kind in kinds.items():
        if line:
            findings.account(kind, line, line)
    listed = {row.line for row in layout.above} | kinds.keys()
    for line in range(1, layout.first_line):
        if line not in listed:
            findings.account(body.COMMENT if line in layout.comments else body.BLANK, line, line)


def _sentence(lines: Lines, how: str) -> str:
    if lines.number == 1:
        return f'{lines.place} was set aside {how}: "{shorten(lines.example)}"'
    return f'{lines.place} were set aside {how}, the first "{shorten(lines.example)}"'


def tell_set_aside(layout: Layout, findings: Findings) -> None:
    """A format's own footer and repeated header go without saying."""
    for kind, lines in list(findings.lines.items()):
        if kind in _WORDING and not (layout.announced and kind in (body.FOOTER, body.REPEATED)):
            how, doubtful = _WORDING[kind]
            tell = findings.warn if doubtful else findings.note
            tell(_sentence(lines, how), SET_ASIDE)
