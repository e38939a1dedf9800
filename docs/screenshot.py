"""Makes docs/screenshot.svg from the real app: `uv run python -m docs.screenshot`."""

import asyncio
import re
import tempfile
from pathlib import Path

from life2_tui.dialogue.places import EXAMPLES
from life2_tui.recording.session_file import Reply, read_session
from tests.ui.driving import running


async def main() -> None:
    steps = read_session(EXAMPLES / "demo.session").steps
    with tempfile.TemporaryDirectory() as folder:
        async with running(Path(folder), size=(100, 32)) as user:
            for step in (step for step in steps[:-2] if isinstance(step, Reply)):
                while user.question == "continue":
                    await user.press("enter")
                await user.paste(step.text + "\n")
                if "\n" in step.text:
                    await user.press("ctrl+s")
            await user.answer("|9|3|1|5|y|p|1|2|y")
            picture = user.app.export_screenshot(title="life2", simplify=True)
    # The picture should load nothing from the web.
    picture = re.sub(r"\s*@font-face \{.*?\}|\s*<!--.*?-->", "", picture, flags=re.DOTALL)
    picture = picture.replace(
        "Fira Code, monospace", "DejaVu Sans Mono, Menlo, Consolas, monospace"
    )
    Path(__file__).with_suffix(".svg").write_text(picture, encoding="utf-8")


if __name__ == "__main__":
    asyncio.run(main())
