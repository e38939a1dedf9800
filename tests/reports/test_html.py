import base64
from html.parser import HTMLParser

from life2_tui import __version__
from tests.support import converse, replayed

TITLE = "</title><script>alert(1)</script> & $x^{ =1+1"


class Page(HTMLParser):
    def __init__(self, text):
        super().__init__()
        self.tags, self.text = [], ""
        self.feed(text)

    def handle_starttag(self, tag, attributes):
        self.tags.append((tag, dict(attributes)))

    def handle_data(self, data):
        self.text += data


def test_the_report_is_whole_safe_and_reproduces_its_result(tmp_path):
    inputs = (
        f"1|3||2|m/s|7|0|n|9|2|1|1|en-71||9|9|3|1|2|{TITLE}|ksi|2|m/s|5|9|600|- 9|0 3||n|1|<img "
        "src=x>|n|9|9|4|2||m/s|3|25|1|1|1|y|none|0|n|9"
    )
    run = converse(tmp_path, f"{inputs}|5|1|20|1||6|report")
    page = Page((tmp_path / "report.html").read_text(encoding="utf-8"))
    for text in (
        TITLE,
        "<img src=x>",
        "upper bound",
        "converted from ksi to MPa",
        "EN 1993-1-9",
        "Margin",
        __version__,
    ):
        assert text in page.text
    links = [
        value
        for _, attributes in page.tags
        for name, value in attributes.items()
        if name in ("src", "href")
    ]
    assert len(links) > 4
    assert all(link.startswith("data:") for link in links)
    assert "script" not in {tag for tag, _ in page.tags}
    (tmp_path / "again.session").write_bytes(base64.b64decode(links[-1].partition(",")[2]))
    outcome = replayed(tmp_path / "again.session")
    assert (outcome.failures, outcome.checked) == ([], len(run.figures))
