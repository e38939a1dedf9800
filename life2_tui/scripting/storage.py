"""The workspace of the menus, for a script: its library, its loaded data, and single files."""

import os
import warnings
from collections.abc import Iterable
from dataclasses import replace
from pathlib import Path
from typing import Any

from life2_tui.analysis.five_modules.life_inputs import FIELDS, LifeInputs
from life2_tui.analysis.five_modules.lives import (
    Case,
    CrackResult,
    FatigueResult,
    calculate,
    in_use,
    with_caveats,
)
from life2_tui.base.caveats import OUT_OF_DATE, merged
from life2_tui.base.errors import InputError
from life2_tui.base.summaries import summary
from life2_tui.base.values import Columns
from life2_tui.base.writing import write_atomically
from life2_tui.files.text import FilePath
from life2_tui.recording.results import stored_from_script
from life2_tui.reports.changes import source_caveats
from life2_tui.reports.describe import describe
from life2_tui.reports.five_modules.lives import life_report
from life2_tui.reports.five_modules.stored import Review, other_figures
from life2_tui.reports.five_modules.studies import stored_results_report
from life2_tui.scripting.documents import Document
from life2_tui.workspace import kinds, workspace
from life2_tui.workspace.exchange import read_any_data_set
from life2_tui.workspace.kinds import KINDS, DataSet, Kind
from life2_tui.workspace.results import StoredResult
from life2_tui.workspace.standards import built_in


def _as_data_set(subject: Any, title: str, notes: Iterable[str]) -> tuple[Kind[Any], DataSet[Any]]:
    notes = (notes,) if isinstance(notes, str) else tuple(map(str, notes))
    if isinstance(subject, FatigueResult | CrackResult):
        title = title or life_report(subject).title
        return kinds.RESULT, DataSet(title, stored_from_script(subject), notes)
    if (kind := kinds.kind_of(subject)) is None:
        raise InputError(
            f"a {type(subject).__name__} cannot be stored. A data set can, and so can a result "
            "of LifeInputs"
        )
    return kind, DataSet(title or describe(subject).brief, subject, notes)


def _content(data: DataSet[Any], home: workspace.Workspace) -> Any:
    """With a warning if its files have changed. A result is calculated again from its inputs."""
    stored = data.content
    if not isinstance(stored, StoredResult):
        return stored.with_caveats(source_caveats([data], home))
    case = Case.of(stored)
    changes = source_caveats(case.data.values(), home)
    today = calculate(case, stored.calculation)
    differing = other_figures(stored, life_report(today).figures)
    exported = (caveat for caveat in stored.caveats or () if caveat.topic == OUT_OF_DATE)
    caveats = merged(changes, differing, exported)
    if not caveats:
        return today
    return calculate(replace(case, data=with_caveats(case.data, caveats)), stored.calculation)


def _kinds(name: str | None) -> list[Kind[Any]]:
    if matches := [kind for kind in KINDS if name in (None, kind.id)]:
        return matches
    raise InputError(f'there is no kind "{name}"; there are {", ".join(k.id for k in KINDS)}')


class Workspace:
    """The library and the loaded data of the menus, for a script.

    What a script stores, the menus and every analysis can use, and the other way round. Main Menu 8
    can put back whatever it replaces or deletes.

    The kinds of data set are "wind", "fatigue-material", "fracture-material", "operational",
    "buffeting", "start-stop", "operation", "load-moments", "blade-spectrum" and "result".

    Parameters
    ----------
    folder : it is made at the first write. `Analysis.run` takes either the folder or this object.

    Methods
    -------
    store, retrieve, library, delete, load, current, inputs, compare

    Examples
    --------
    >>> workspace = scripting.Workspace()
    >>> workspace.store(engine.Weibull(7.8, 2.1, "m/s"), "ridge", title="Ridge, 80 m")
    >>> workspace.retrieve("ridge")
    Weibull(mean=7.8, shape=2.1, unit='m/s')
    >>> workspace.retrieve("al-2024-t3").toughness
    71.3
    """

    def __init__(self, folder: FilePath = workspace.DEFAULT_FOLDER) -> None:
        self._home = workspace.Workspace(Path(folder))

    def __fspath__(self) -> str:
        return os.fspath(self._home.root)

    def __repr__(self) -> str:
        return summary(self, os.fspath(self))

    def _find(self, name: str, kind_id: str | None) -> tuple[Kind[Any], DataSet[Any]]:
        matches = []
        for kind in _kinds(kind_id):
            if data := self._home.stored(kind, name):
                matches.append((kind, data))
        if not matches:
            raise InputError(f'the library in {self._home.root} has no "{name}"')
        if len(matches) > 1:
            listed = " or ".join(f'"{kind.id}"' for kind, _ in matches)
            raise InputError(f'several data sets are called "{name}"; give the kind, {listed}')
        return matches[0]

    def library(self, kind: str | None = None, standard: bool = False) -> Columns:
        """List the library, in the columns `kind`, `name`, `title` and `notes`.

        A file that cannot be opened gives a `UserWarning`.

        Parameters
        ----------
        kind : list only this kind.
        standard : also list the built-in materials.
        """
        rows = []
        for listed in _kinds(kind):
            stored, problems = self._home.library(listed)
            for problem in problems:
                warnings.warn(problem, stacklevel=2)
            stored += built_in(listed).values() if standard else ()
            rows += [(listed.id, data.name, data.title, " ".join(data.notes)) for data in stored]
        names = "kind", "name", "title", "notes"
        return {name: [row[number] for row in rows] for number, name in enumerate(names)}

    def store(
        self,
        subject: object,
        name: str,
        title: str = "",
        notes: Iterable[str] = (),
        overwrite: bool = False,
    ) -> None:
        """Add a data set or a result to the library.

        Parameters
        ----------
        subject : a wind, a material, a stress state, an operation, load moments, a blade spectrum,
            or a result of `LifeInputs`. Its caveats are stored with it.
        name : of up to 64 characters, in any letter case.
        title : by default a short description.
        notes : lines of text to keep with it.
        overwrite : replace one of that kind and name. Otherwise that is an error.
        """
        kind, data = _as_data_set(subject, title, notes)
        if workspace.check_name(name).casefold() in built_in(kind):
            raise InputError(f'"{name}" is built in, and cannot be replaced')
        with self._home.store.locked():
            if not overwrite and self._home.stored(kind, name):
                raise InputError(f'the library has "{name}" already; overwrite=True replaces it')
            self._home.add(kind, name, data)

    def retrieve(self, name: str, kind: str | None = None) -> Any:
        """Take a data set or a result from the library, or a built-in material.

        It has a warning if a file that it was made from has changed since. A result is calculated
        again from its own inputs, with a warning if that gives another number.

        Parameters
        ----------
        name : as it was stored, or such as "dnv-d-air" or "steel-air".
        kind : it is needed only if several kinds have that name.
        """
        return _content(self._find(name, kind)[1], self._home)

    def delete(self, name: str, kind: str | None = None) -> None:
        """Take a data set or a result out of the library.

        Parameters
        ----------
        name, kind : as in `retrieve`.
        """
        its_kind, _ = self._find(name, kind)
        if not self._home.library_path(its_kind, name).exists():
            raise InputError(f'"{name}" is built in, and cannot be deleted')
        self._home.delete(its_kind, name)

    def load(self, subject: object, title: str = "") -> None:
        """Make something the current data of the menus.

        Parameters
        ----------
        subject : what `store` takes, or a `LifeInputs`. That replaces all of Main Menu 1 to 4, and
            the setting of the peak period.
        title : by default a short description.
        """
        if not isinstance(subject, LifeInputs):
            self._home.set_current(*_as_data_set(subject, title, ()))
            return
        data = subject.replace(title=title or subject.title).data
        with self._home.store.locked():
            for kind in FIELDS:
                self._home.set_current(kind, data.get(kind))
            self._home.change_settings(peak_period=subject.peak_period)

    def current(self, kind: str) -> Any:
        """What the menus have loaded of one kind, or None.

        Parameters
        ----------
        kind : such as "wind".
        """
        data = self._home.current(_kinds(str(kind))[0])
        return data and _content(data, self._home)

    def inputs(self) -> LifeInputs:
        """What is loaded in Main Menu 1 to 4, as a `LifeInputs`."""
        data = {kind: in_use(self._home, kind) for kind in FIELDS}
        for kind in (kind for kind in (kinds.WIND, kinds.OPERATION) if data[kind] is None):
            raise InputError(f"{self._home.root} has no {kind.label} loaded")
        changes = source_caveats(filter(None, data.values()), self._home)
        return LifeInputs.of(data, peak_period=self._home.settings.peak_period, caveats=changes)

    def compare(self, *names: str) -> Document:
        """A `Document` with stored results side by side, and the inputs in which they differ.

        Parameters
        ----------
        *names : of two results in the library, or more.
        """
        if len(names) < 2:
            raise InputError("a comparison needs the names of two results or more")
        results = (self._find(name, kinds.RESULT.id)[1] for name in names)
        return Document(stored_results_report([Review.of(data, self._home) for data in results]))


def write_data_set(
    subject: object, path: FilePath, title: str = "", notes: Iterable[str] = ()
) -> None:
    """Write one data set as a JSON file, as Main Menu 8 exports it.

    Any workspace can import it, and an analysis can name it as its wind or a material.

    Parameters
    ----------
    subject, title, notes : as in `Workspace.store`.
    path : ending in .json. A file that exists is replaced.

    Examples
    --------
    >>> scripting.write_data_set(engine.msu_doe(unit="%"), "laminate.json")
    >>> scripting.read_data_set("laminate.json") == engine.msu_doe(unit="%")
    True
    """
    kind, data = _as_data_set(subject, title, notes)
    if Path(path).suffix.lower() != ".json":
        raise InputError("the name of a data set's file must end in .json")
    write_atomically(Path(path), kind.to_text(data).encode(errors="replace"))


def read_data_set(path: FilePath) -> Any:
    """Read a data set's JSON file, from `write_data_set`, Main Menu 8 or any workspace.

    Parameters
    ----------
    path : the file.

    Returns
    -------
    The data set or the result, as `Workspace.retrieve` gives it.
    """
    beside = workspace.Workspace(Path(path).parent / workspace.DEFAULT_FOLDER)
    return _content(read_any_data_set(Path(path))[1], beside)
