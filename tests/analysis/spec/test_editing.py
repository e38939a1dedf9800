"""W5 and W7: an edit changes only its own lines, however the file is laid out."""

import copy
import difflib
import tomllib
from pathlib import Path

import pytest
from hypothesis import given
from hypothesis import strategies as st

from life2_tui.analysis import Analysis
from life2_tui.analysis.spec.document import edited
from life2_tui.engine import InputError

INTERLEAVED = (Path(__file__).parent / "samples/interleaved.toml").read_text(encoding="utf-8")
AWKWARD = """\
title = '''A [[part]]
# of no = "table"'''  # two lines
operation.cut_in = 3
load = [{ channel = "A", slopes = [4] },  # the first ]
  { channel = "B#", slopes = 10 }]

  [ wind ]  # indented
  "class" = 'II'

[[part]]
name = "One"
# within
tube.wall = "30 mm"
tube . diameter = "6 m"

[[case]]
files = [
  "a]",  # [
  "b\\"",
]

# The second part
[[part]]
name = "Two"
[part.material]
slope = 3
[part.stress]
"My.1" = 2
"""


def changed_lines(before, after):
    lines = difflib.ndiff(before.splitlines(), after.splitlines())
    return [line for line in lines if line[0] in "+-" and line[1:].strip()]


def test_a_wall_among_interleaved_tables():
    after = Analysis.from_text(INTERLEAVED).edited({("part", 0, "tube", "wall"): "35 mm"})
    assert after.text == INTERLEAVED.replace('"30 mm"', '"35 mm"')


def test_a_part_is_removed_and_the_comments_of_the_others_stay():
    after = Analysis.from_text(INTERLEAVED).edited({("part", 0): None})
    start, end = INTERLEAVED.index("[[part]]"), INTERLEAVED.index("# Tower DEL")
    assert after.text == INTERLEAVED[:start] + INTERLEAVED[end:]


def test_a_new_key_or_table_only_adds_lines():
    changes = {
        ("part", 0, "scf"): 1.2,
        ("operation", "cut_in"): 3,
        ("design_life",): 25,
        ("case", 1): {"files": "idling", "state": "parked"},
    }
    after = Analysis.from_text(INTERLEAVED).edited(changes)
    assert {line[0] for line in changed_lines(INTERLEAVED, after.text)} == {"+"}
    assert (after.parts[0].scf, after.cases[1].state, after.design_life) == (1.2, "parked", 25)
    assert "# Tower DEL for the foundation designer\n[[load]]" in after.text


KEYS = [
    ("title",),
    ("design_life",),
    ("operation", "cut_in"),
    ("operation", "cut_out"),
    ("counting", "start"),
    ("wind", "class"),
    ("wind", "mean"),
    ("load", 1, "slopes"),
    ("load", -1, "ultimate"),
    ("case", 0, "files"),
    ("case", 0, "share"),
    ("part", 0, "tube", "wall"),
    ("part", 0, "tube", "axial"),
    ("part", 0, "scf"),
    ("part", -1, "scf"),
    ("part", 1, "material", "slope"),
    ("part", 1, "stress", "My.1"),
    ("part", 1, "stress", "M x"),
]
WHOLE_TABLES = [("wind",), ("operation",), ("part", 0, "tube"), ("part", 1, "material")]


def without_empty_tables(value):
    if isinstance(value, list):
        return [without_empty_tables(entry) for entry in value]
    if isinstance(value, dict):
        pairs = ((key, without_empty_tables(entry)) for key, entry in value.items())
        return {key: entry for key, entry in pairs if entry != {}}
    return value


@given(
    st.dictionaries(st.sampled_from(KEYS), st.sampled_from([None, 2.5, 'a "#" ]', [1, 2]])),
    st.dictionaries(st.sampled_from(WHOLE_TABLES), st.sampled_from([None, {"new": 1}])),
)
def test_edits_of_the_text_are_those_of_its_values(values, tables):
    changes = tables | {key: value for key, value in values.items() if key[1:] or value != [1, 2]}
    expected = tomllib.loads(AWKWARD)
    for (*way, last), value in changes.items():
        table = expected
        for step in way:
            table = table[step] if isinstance(step, int) else table.setdefault(step, {})
        table.pop(last, None)
        if value is not None:
            table[last] = copy.deepcopy(value)
    text = edited(AWKWARD, changes)
    assert without_empty_tables(tomllib.loads(text)) == without_empty_tables(expected)
    assert "# The second part\n[[part]]" in text


@pytest.mark.parametrize("form", ["{} = 1", "[{}]", "a = {{ {} = 1 }}"])
def test_a_key_of_endless_dots_is_refused_before_it_is_parsed(form):
    with pytest.raises(InputError, match="line 2: a key has at most 32 parts"):
        Analysis.from_text('title = "a.b"\n' + form.format('a."b".' * 10_000 + "c"))
