import base64
from html.parser import HTMLParser

from life2_tui import __version__
from tests import scripts as s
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
    run = converse(
        tmp_path,
        s.wind(),
        f"{s.SN_MENU}|fatigue-material=1|library.name=en-71",
        f"{s.OPERATIONAL}|operational=2|title={TITLE}|unit.stress=ksi|measure=2",
        "wind.low=5|wind.high=9|duration=600|counts=- 9; 0 3|notes=1|note=<img src=x>",
        s.operation(),
        f"{s.CHECKED_LIFE}|life=6|export.file=report",
    )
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
