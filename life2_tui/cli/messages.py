"""What a command writes to standard error."""

import sys

from life2_tui.text import one_line


def tell(*messages: str) -> None:
    for message in messages:
        print(one_line(message), file=sys.stderr)
