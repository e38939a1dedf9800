"""A calculation as it is stored: what it said, and all that is needed to do it again."""

from typing import Any, Literal

from life2_tui.base.caveats import Caveats, Verdict
from life2_tui.base.frozen import Frozen


class StoredResult(Frozen):
    """`inputs` holds the document of each data set used, under its kind.

    `figures` are the named results, with None for an unlimited life. `summary` is the readable
    record as it was written, whatever a later version would calculate. `steps` are the lines
    of a session that does the calculation on those inputs. `settings` are the workspace's
    counting settings at that time. `caveats` is None in a result of format 1, which kept none.
    """

    type: Literal["result"] = "result"
    calculation: str
    version: str
    headline: str
    figures: dict[str, float | None]
    options: dict[str, Any] = {}  # noqa: RUF012 (pydantic copies a default)
    inputs: dict[str, dict[str, Any]]
    summary: tuple[str, ...]
    steps: tuple[str, ...]
    settings: dict[str, str | float] = {}  # noqa: RUF012
    caveats: Caveats | None = None
    verdict: Verdict | None = None
