"""Whole columns are read by other code than single cells. The two must never differ."""

import numpy as np
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from life2_tui import files
from life2_tui.files.cells import Cells
from life2_tui.files.number_columns import read_numbers
from life2_tui.files.numbers import is_gap, to_number
from life2_tui.files.table.splitting import Block, Splitter
from tests.support import by_tier, doubts, saved


@pytest.mark.parametrize("form", ["%r", "%.18e", "%.4f", "%.15g", "%.3E", "%+.10f", "%.25f", "%d"])
def test_numbers_have_every_digit_that_float_gives(form):
    rng = np.random.default_rng(1)
    values = rng.normal(size=20_000) * 10.0 ** rng.integers(-12, 12, 20_000)
    texts = [form % value for value in values.tolist()]
    assert read_numbers(Cells.of(texts), ".").values.tolist() == [float(text) for text in texts]
    commas = Cells.of(text.replace(".", ",") for text in texts)
    assert read_numbers(commas, ",").values.tolist() == [float(text) for text in texts]


@settings(max_examples=by_tier(300, 3000))
@given(
    st.lists(st.text("0159.,-+eD '−NaI", max_size=9), min_size=1, max_size=40),
    st.sampled_from(".,"),
)
def test_a_column_is_read_like_each_of_its_cells(texts, mark):
    read = read_numbers(Cells.of(texts), mark)
    expected = np.array([to_number(text, mark) for text in texts], dtype=float)
    np.testing.assert_array_equal(read.values, expected)
    assert read.bad.tolist() == [
        np.isnan(v) and not is_gap(t) for v, t in zip(expected, texts, strict=True)
    ]


CELLS = st.sampled_from(["1.5", " 2 ", "", "a b", '"3,5"', '"x; y"', '"a ""b"" c"', "é", '" 4"'])


@given(st.lists(st.lists(CELLS, max_size=4), min_size=1, max_size=6), st.sampled_from(",;\t"))
def test_a_block_is_split_like_each_of_its_lines(rows, separator):
    splitter, lines = Splitter(separator), [separator.join(row) for row in rows]
    block = Block("".join(f"{line}\n" for line in lines).encode(), 1, splitter)
    for index, line in enumerate(lines):
        cells = splitter.cells(line)
        assert block.counts[index] == len(cells)
        assert [block.column(j).text(index) for j in range(5)] == [*cells, *[""] * 5][:5]


@pytest.mark.parametrize("size", [700, 1000, 4099])
@pytest.mark.parametrize(
    ("encoding", "end"), [("utf-8", "\n"), ("utf-16", "\r\n"), ("cp1252", "\r")]
)
def test_the_edges_of_blocks_change_nothing(tmp_path, monkeypatch, size, encoding, end):
    monkeypatch.setattr("life2_tui.files.table.source.BLOCK_BYTES", size)
    values = np.round(np.random.default_rng(size).normal(size=1500), 3)
    rows = [f"{i / 4:.2f};{value}".replace(".", ",") for i, value in enumerate(values)]
    heading = "Time (s);Dehnung (µm/m)"
    lines = [heading, *rows[:700], "", heading, *rows[700:], "Mean;0,1", "End of data", ""]
    channel = files.read_channel(saved(tmp_path, end.join(lines).encode(encoding)))
    assert (channel.values.tolist(), channel.duration) == (values.tolist(), 1499 / 4)
    assert (channel.unit, doubts(channel)) == ("µm/m", "")
    assert [note.split(" was ")[0][-9:] for note in channel.notes] == [
        " line 703",
        "line 1504",
        "line 1505",
    ]
    lines[1200] = "299,25;1,5x"
    with pytest.raises(files.FileError, match=r'line 1201: "1,5x"'):
        files.read_channel(saved(tmp_path, end.join(lines).encode(encoding)))


def test_a_mark_that_only_a_late_row_shows_holds_for_the_whole_column(tmp_path, monkeypatch):
    monkeypatch.setattr("life2_tui.files.table.source.BLOCK_BYTES", 4096)
    path = saved(tmp_path, "A;B\n" + "1;1.500\n2;950\n" * 1000 + "3;12,5\n")
    channel = files.read_channel(path, "B")
    assert (channel.values[[0, 1, -1]].tolist(), doubts(channel)) == ([1500, 950, 12.5], "")


def test_a_long_file_that_is_replaced_after_it_was_opened_is_refused(tmp_path, monkeypatch):
    monkeypatch.setattr("life2_tui.files.table.source.BLOCK_BYTES", 4096)
    file = files.open_loads(saved(tmp_path, "Flap,Edge\n" + "1.5,2.5\n" * 3000))
    saved(tmp_path, "Edge,Flap\n" + "2.5,1.5\n" * 3000)
    with pytest.raises(files.FileError, match="has changed"):
        file.read(["Flap"])
