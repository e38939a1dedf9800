"""The `life2` command. Each subcommand imports only what it needs, so that it starts quickly."""

import glob
import io
import os
import sys
from typing import Any

import typer
from typer.core import TyperGroup

from life2_tui.cli import campaign, compare, count, demo, info, menus, new, replay, run
from life2_tui.cli.messages import tell


class _Commands(TyperGroup):
    """`life2 PATH` stands for `life2 open PATH`, unless a command has that name."""

    def resolve_command(self, ctx: Any, args: list[str]) -> Any:
        first = args[0]
        looks_like_one = glob.has_magic(first) or any(sign in first for sign in "./\\")
        is_path = first not in self.commands and (looks_like_one or os.path.lexists(first))
        return super().resolve_command(ctx, ["open", *args] if is_path else args)


app = typer.Typer(
    cls=_Commands,
    subcommand_metavar="[PATH... | COMMAND [ARGS]...]",
    add_completion=False,
    pretty_exceptions_enable=False,
    rich_markup_mode=None,
    context_settings={"help_option_names": ["-h", "--help"]},
)

app.callback(invoke_without_command=True)(menus.menus)
app.command("open")(menus.open_paths)
for command in (
    new.new,
    run.run,
    compare.compare,
    demo.demo,
    replay.replay,
    info.info,
    count.count,
    campaign.campaign,
):
    app.command()(command)


def main() -> None:
    for stream in (sys.stdin, sys.stdout, sys.stderr):
        if isinstance(stream, io.TextIOWrapper):
            stream.reconfigure(errors="replace")  # a legacy code page lacks √ and box lines
    try:
        # On Windows it would expand quoted patterns too, and --parked would get only one file.
        app(prog_name="life2", windows_expand_args=False)
    except Exception as error:
        from life2_tui.base.errors import explain, is_defect
        from life2_tui.files.text import GapError
        from life2_tui.recording.defects import DEFECT_STATUS, report_defect

        if is_defect(error):
            tell(f"Error: {report_defect(error)}")
            sys.exit(DEFECT_STATUS)
        advice = ". --skip-gaps leaves such samples out" if isinstance(error, GapError) else ""
        tell(f"Error: {explain(error)}{advice}")
        sys.exit(1)
