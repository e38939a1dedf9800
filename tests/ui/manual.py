"""Follows a page of the manual as its reader would: at the shell, in the real app and in Python.

On a page, a block of `sh` has commands, and a block of `text` has lines that the last of them
prints. A table with a column "Answer" has what is typed, and bold text is then on the screen.
"""

import doctest
import re
import shlex
import shutil
from contextlib import AsyncExitStack, chdir

from life2_tui.files.names import EXAMPLES
from tests.support import SESSIONS, in_process
from tests.ui.driving import running

SIZE = (100, 30)
_COMMANDS = {"new", "run", "compare", "info", "count", "campaign", "replay", "demo"}
_STEP = re.compile(
    r"^```(?P<language>\w+)\n(?P<code>(?s:.*?))^```"
    r"|^\|[^|\n]*\| Answer \|.*\n.*\n(?P<rows>(?:\|.*\n)+)"
    r"|\*\*(?P<result>[^*]+)\*\*"
    r"|^!\[.*?\]\((?P<picture>.*?)\)",
    re.MULTILINE,
)


def _one_line(text):
    return " ".join(text.split())


class Reader:
    """Someone in a clone, who does what a page says. `checked` counts the results confirmed."""

    def __init__(self, folder, stack):
        self.folder, self.stack = folder, stack
        self.user, self.printed, self.names, self.checked = None, "", {}, 0

    async def shell(self, code):
        for line in code.replace("\\\n", "").splitlines():
            words = shlex.split(line, comments=True)
            if "life2" not in words:
                continue
            arguments = words[words.index("life2") + 1 :]
            await self.stack.aclose()
            self.user = None
            if arguments and arguments[0] in _COMMANDS:
                done = in_process(*arguments, cwd=self.folder)
                assert (done.returncode, done.stderr) == (0, ""), line
                self.printed = _one_line(done.stdout)
            else:
                start = [f"O {path}" for path in arguments]
                self.user = await self.stack.enter_async_context(
                    running(self.folder, SIZE, start=start)
                )

    def read(self, output):
        for line in output.splitlines():
            assert _one_line(line) in self.printed, f"{line}\nis not in\n{self.printed}"
        self.checked += 1

    async def type(self, rows):
        for row in rows.splitlines():
            for answer, key in re.findall("`(.*?)`|<kbd>(.*?)</kbd>", row.split("|")[2]):
                if key:
                    await self.user.settle()
                    await self.user.press(key.lower().replace("esc", "escape"))
                else:
                    self.user.send_answers([answer.replace("⏎", "")])
        await self.user.settle()
        assert self.user.app.request.subject.problem is None, self.user.screen

    async def see(self, result):
        await self.user.until(lambda: _one_line(result) in _one_line(self.user.screen))
        self.checked += 1

    def python(self, code):
        test = doctest.DocTestParser().get_doctest(code, self.names, "page", None, 0)
        runner, said = doctest.DocTestRunner(optionflags=doctest.NORMALIZE_WHITESPACE), []
        with chdir(self.folder):
            outcome = runner.run(test, out=said.append, clear_globs=False)
        assert not outcome.failed, "".join(said)
        self.names = test.globs
        self.checked += sum(bool(example.want) for example in test.examples)


async def follow(page, folder, take_picture=None):
    """Do what the page says in `folder`, and give the number of its results that were confirmed.

    `take_picture(app, path)` is called where the page has a picture of the running app.
    """
    shutil.copytree(SESSIONS, folder / "sessions")
    shutil.copytree(EXAMPLES, folder / "life2_tui/examples")
    async with AsyncExitStack() as stack:
        reader = Reader(folder, stack)
        for step in _STEP.finditer(page.read_text(encoding="utf-8")):
            if step["language"] == "sh":
                await reader.shell(step["code"])
            elif step["language"] == "text":
                reader.read(step["code"])
            elif step["language"] == "pycon":
                reader.python(step["code"])
            elif step["rows"]:
                await reader.type(step["rows"])
            elif step["result"]:
                await reader.see(step["result"])
            elif step["picture"] and reader.user and take_picture:
                await reader.user.settle()
                take_picture(reader.user.app, page.parent / step["picture"])
    return reader.checked
