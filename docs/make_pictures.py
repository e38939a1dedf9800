"""Makes the manual's pictures from the real app: `uv run python -m docs.make_pictures`.

It follows each page that has a picture, and takes the screen where the page shows it.
"""

import asyncio
import re
import tempfile
from pathlib import Path

from textual.app import App

from tests.ui.manual import follow

DOCS = Path(__file__).resolve().parent


def take_picture(app: App[None], path: Path) -> None:
    picture = app.export_screenshot(title="life2", simplify=True)
    # The picture should load nothing from the web.
    picture = re.sub(r"\s*@font-face \{.*?\}|\s*<!--.*?-->", "", picture, flags=re.DOTALL)
    picture = picture.replace(
        "Fira Code, monospace", "DejaVu Sans Mono, Menlo, Consolas, monospace"
    )
    path.write_text(picture, encoding="utf-8")


async def main() -> None:
    for page in sorted(DOCS.glob("*.md")):
        if "](pictures/" in page.read_text(encoding="utf-8"):
            with tempfile.TemporaryDirectory() as folder:
                await follow(page, Path(folder), take_picture)


if __name__ == "__main__":
    asyncio.run(main())
