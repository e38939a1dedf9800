"""Arithmetic, ranges and names as answers."""

import math

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from life2_tui.base.errors import InputError
from life2_tui.dialogue.arithmetic import typed_number, typed_numbers
from life2_tui.dialogue.questions import Option, pick
from life2_tui.workspace import kinds
from tests import scripts as s
from tests.support import by_tier, converse, replayed
from tests.ui.driving import running


@pytest.mark.parametrize(
    ("text", "value"),
    [
        ("0.001/0.8356", 0.001 / 0.8356),
        ("2 + 3*4", 14),
        ("-2^2", -4),
        ("2**-1", 0.5),
        ("2^3^2", 512),
        ("=(30-2)/1e3", 0.028),
        ("pi/32*(6^4-5.94^4)/6", math.pi / 32 * (6**4 - 5.94**4) / 6),
        ("1,5×sqrt(4)", 3),
        ("007/2", 3.5),
        ("1e-3", 0.001),
        ("1.234-100", 1.234e-100),
    ],
)
def test_arithmetic(text, value):
    assert typed_number(text) == pytest.approx(value, rel=1e-14, abs=0)


@pytest.mark.parametrize(
    ("text", "message"),
    [
        ("1/0", "divides by 0"),
        ("9^9^9^9", "no finite value"),
        ("1e308*10", "no finite value"),
        ("(-8)^0.5", "no finite value"),
        ("1,234*2", "could be"),
        ("1 1/2", "not a number"),
        ("7//2", "not a number"),
        ("2(3)", "not a number"),
        ("__import__('os').getpid()", "not a number"),
        ("(" * 300 + "1" + ")" * 300, "not a number"),
    ],
)
def test_what_is_no_arithmetic_is_refused(text, message):
    with pytest.raises(InputError, match=message):
        typed_number(text)


@settings(max_examples=by_tier(300, 3000), derandomize=True, deadline=None)
@given(st.lists(st.sampled_from([*"0129.,e+-*/^():= ", "pi", "sqrt"]), max_size=12).map("".join))
def test_any_text_gives_finite_numbers_or_a_message(text):
    for parse in (lambda: [typed_number(text)], lambda: typed_numbers(text)):
        try:
            assert all(map(math.isfinite, parse()))
        except InputError as error:
            assert str(error)


@pytest.mark.parametrize(
    ("text", "values"),
    [
        ("3:25:2", list(range(3, 26, 2))),
        ("0 3 : 6, 50/2", [0, 3, 4, 5, 6, 25]),
        ("-0.3:0.3:0.1", [-0.3, -0.2, -0.1, 0, 0.1, 0.2, 0.3]),
        ("10:5:-2", [10, 8, 6]),
    ],
)
def test_ranges(text, values):
    assert typed_numbers(text) == values


@pytest.mark.parametrize("text", ["3:2:25", "1:2:10", "3:25:0", "25-3", "0:1e9", "1:2:3:4"])
def test_a_range_that_could_be_meant_otherwise_is_refused(text):
    with pytest.raises(InputError, match=r"range|more than"):
        typed_numbers(text)


def test_arithmetic_is_echoed_and_replays(tmp_path):
    run = converse(tmp_path, s.wind("17/2"), s.operation(more="operation.scf=a = 3/2; b = 2"))
    assert run.content(kinds.WIND).mean == 8.5
    assert run.content(kinds.OPERATION).total_scf == 3
    assert "= 8.5 m/s" in run.out
    assert replayed(run.journal.path).failures == []


def test_a_table_takes_arithmetic_only_after_an_equals_sign(tmp_path):
    run = converse(tmp_path, "main=1|wind=2|wind.table=0 1; 9 1/2|wind.table=0 1; 9 =1/2; 30 0")
    assert '"1/2" is not a number' in run.err
    assert run.content(kinds.WIND).exceedances == (1, 0.5, 0)


async def test_the_app_shows_the_value_in_answers_and_in_cells(tmp_path):
    async with running(tmp_path) as user:
        await user.answer("1|3||2|m/s|17/2")
        assert "17/2 = 8.5 m/s" in user.screen
        await user.answer("0|n|2||m/s|1/8")
        assert "0.125" in user.screen


def test_choices_are_typed_by_name_and_recorded_by_number(tmp_path):
    way = "main=constitutive|constitutive=s-n|fatigue-material=DNV"
    run = converse(tmp_path, way, "dnv.class=d|dnv.environment=cathodic")
    title = run.workspace.current(kinds.FATIGUE).title
    assert title.startswith("DNV-RP-C203 D in seawater with cathodic protection")
    assert "main = 2\n" in run.journal.path.read_text()
    assert "dnv.environment = 2\n" in run.journal.path.read_text()


@pytest.mark.parametrize("text", ["plot", "3", "n", "no", "?"])
def test_a_name_that_fits_several_choices_or_may_be_a_slip_is_refused(text):
    options = [Option("1", "Plot 3 to 5 m/s"), Option("2", "Plot n, with no mean")]
    with pytest.raises(InputError, match=r"fits 2 choices|is not one of 1, 2"):
        pick(text, options)


def test_a_range_in_words_is_told_its_form():
    with pytest.raises(InputError, match="first:last:step"):
        typed_numbers("40 to 80 in steps of 10")
