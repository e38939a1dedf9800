"""What a command writes: its report to standard output, and the rest to standard error."""

import sys
from collections.abc import Iterable
from typing import TYPE_CHECKING

from life2_tui.base.text import one_line

if TYPE_CHECKING:
    from life2_tui.base.caveats import Caveat
    from life2_tui.reports.render.model import Report

_MOST_OF_A_TOPIC = 20


def tell(*messages: str) -> None:
    for message in messages:
        print(one_line(message), file=sys.stderr)


def tell_caveats(caveats: Iterable["Caveat"]) -> None:
    from life2_tui.reports.render.caveats import grouped, labelled

    tell(*map(labelled, grouped(caveats, _MOST_OF_A_TOPIC)))


def print_report(report: "Report") -> None:
    from life2_tui.reports.render.text import printed_width, report_lines

    lines = report_lines(report, printed_width(), _MOST_OF_A_TOPIC)
    print(*(line.text for line in lines), sep="\n")
