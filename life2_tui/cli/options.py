"""Options that several commands have."""

from enum import StrEnum
from typing import Annotated

import typer


class Residue(StrEnum):
    half = "half"
    repeat = "repeat"
    drop = "drop"


ResidueOption = Annotated[Residue, typer.Option(help="What becomes of open cycles.")]
ThresholdOption = Annotated[float, typer.Option(metavar="X", help="Drop smaller ranges.")]
StartOption = Annotated[float | None, typer.Option(metavar="S", help="Start time in seconds.")]
EndOption = Annotated[float | None, typer.Option(metavar="S", help="End time in seconds.")]
SkipGapsOption = Annotated[bool, typer.Option("--skip-gaps", help="Skip missing samples.")]
JsonOption = Annotated[bool, typer.Option("--json", help="Print JSON.")]
