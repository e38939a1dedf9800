"""Files whose reading may need an option: typed after the name, or asked for when it is needed."""

from collections.abc import Callable, Hashable, Sequence
from functools import partial
from pathlib import Path
from typing import Generic, NamedTuple, TypeVar

from life2_tui.base.errors import InputError
from life2_tui.dialogue import questions as q
from life2_tui.dialogue.talk import Talk
from life2_tui.files.findings import Doubt, DoubtError
from life2_tui.files.options import NO_OPTIONS, OPTION_NAMES, ReadOptions, flag

T = TypeVar("T")

KEEP = "keep"  # the answer that leaves a doubt as a warning
OPTIONS_HELP = (
    "Reading options can follow the name, as in: loads.xlsx --sheet Data. They are "
    f"{', '.join(map(flag, OPTION_NAMES))}."
)
_PROMPTS = {
    "sheet": "Which sheet or file is to be read?",
    "heading_row": "Enter the line of the headings, or 0 for none.",
    "decimal": "Is the decimal mark a point or a comma?",
    "time_column": "Enter the column of the time.",
    "time_format": "Enter the format of the time.",
    "time_unit": "Enter the unit of the time.",
    "sample_rate": "Enter the samples a second.",
    "gaps": "Enter the marker for a gap.",
    "where": "Which rows are to be read?",
}


class Attempt(NamedTuple, Generic[T]):
    """What reading with `options` gave. If a doubt has stopped it, there is no `result`."""

    options: ReadOptions
    doubts: Sequence[Doubt]
    result: T | None = None


Reader = Callable[[ReadOptions], tuple[T, Sequence[Doubt]]]


def attempt(read: Reader[T], options: ReadOptions) -> Attempt[T]:
    try:
        result, doubts = read(options)
    except DoubtError as error:
        place = Path(error.source).name + (f", line {error.line}" if error.line else "")
        return Attempt(options, [error.doubt._replace(text=f"{place}: {error.cause}.")])
    return Attempt(options, doubts, result)


def _ask_option(
    talk: Talk, doubt: Doubt, last: Attempt[T], again: Callable[[ReadOptions], Attempt[T]]
) -> Attempt[T]:
    """A file that can be read as it is never holds up a pipe."""
    stopped = last.result is None

    def parse(text: str) -> Attempt[T]:
        if text.lower() == KEEP and not stopped:
            return last
        # A choice of rows can be given by its value alone.
        same = [
            key for key, _ in doubt.choices if key.partition("=")[2].casefold() == text.casefold()
        ]
        options = last.options.adding(**{doubt.option: same[0] if text and same else text})
        if doubt in (tried := again(options)).doubts:
            raise InputError(f'with "{text}" the same doubt remains; give another answer')
        return tried

    options = [q.Option(*choice) for choice in doubt.choices]
    if not stopped:
        options.append(q.Option(KEEP, "Go on as it was read, with this warning"))
    help = (
        f"The answer is the reading option {flag(doubt.option)}. Pick one with the arrow keys, or "
        f"type another. {OPTIONS_HELP}"
    )
    question = q.Question(
        f"reading.{doubt.option}",
        _PROMPTS[doubt.option],
        parse,
        help,
        None if stopped else KEEP,
        intro=doubt.text,
        options=options,
        form="search",
        only=None if stopped else "person",
    )
    return talk.ask(question)


def settled(
    talk: Talk,
    key: Hashable,
    read: Reader[T],
    last: Attempt[T] | ReadOptions,
    check: Callable[[T], object] = lambda result: None,
) -> tuple[T, ReadOptions]:
    """The result of `read` and its options, after a question for each doubt that is new.

    `last` is a first attempt, or the options for one. `key` tells this reading from others.
    """

    def again(options: ReadOptions) -> Attempt[T]:
        tried = talk.run("Reading", (key, options), lambda _: attempt(read, options))
        if tried.result is not None:
            check(tried.result)
        return tried

    last = again(last) if isinstance(last, ReadOptions) else last
    asked = {answer.question.intro for answer in talk.answers}
    while True:
        new = [doubt for doubt in last.doubts if last.result is None or doubt.text not in asked]
        if not new:
            assert last.result is not None
            return last.result, last.options
        asked.add(new[0].text)
        last = _ask_option(talk, new[0], last, again)


def ask_and_read(
    talk: Talk,
    id: str,
    prompt: str,
    help: str,
    reader: Callable[[Path, ReadOptions], tuple[T, Sequence[Doubt]]],
    check: Callable[[T], object] = lambda result: None,
) -> T:
    """Ask for a file and read it. `reader` gives its contents, and what is in doubt."""

    def parse(text: str) -> tuple[Path, Attempt[T]]:
        name, flags = talk.context.places.split(text)
        options = NO_OPTIONS.adding_flags(flags)
        path, first = talk.read_input(
            name, (id, options), lambda path: (path, attempt(partial(reader, path), options))
        )
        if first.result is not None:
            check(first.result)
        return path, first

    path, first = talk.ask(q.Question(id, prompt, parse, f"{help} {OPTIONS_HELP}", form="input"))
    key = id, talk.inputs, tuple(answer.text for answer in talk.answers)
    return settled(talk, key, partial(reader, path), first, check)[0]
