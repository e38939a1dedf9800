"""The wind and the materials that an analysis takes from a library or a data set's file."""

import difflib
from dataclasses import dataclass, field
from pathlib import Path

from life2_tui.analysis.plan.records import Records
from life2_tui.analysis.signals.wind_records import wind_from_records
from life2_tui.analysis.spec.analysis_file import as_path
from life2_tui.analysis.spec.keys import at_key
from life2_tui.analysis.spec.model import Site, Specification, is_data_file
from life2_tui.base.caveats import Caveat, merged
from life2_tui.base.errors import InputError
from life2_tui.engine.climate.wind import Weibull, Wind, WindTable, iec_wind
from life2_tui.files.checksums import Fingerprint
from life2_tui.files.text import FileError, read_text
from life2_tui.workspace import kinds
from life2_tui.workspace.cache import digest_of
from life2_tui.workspace.kinds import Content, DataSet, Kind
from life2_tui.workspace.standards import built_in
from life2_tui.workspace.store import MAX_DOCUMENT_BYTES
from life2_tui.workspace.workspace import DEFAULT_FOLDER, Workspace


def _given_unit(site: Site) -> str:
    return "m/s" if site.unit is None else site.unit


def _fitted(records: Records) -> Wind:
    wind = wind_from_records(records.wind_channel, records.unit, equal_months=True).wind
    assert isinstance(wind, Weibull)
    mean = f"{wind.mean:.4g} {wind.unit}".rstrip()
    text = f"[wind] is fitted to the history: a mean of {mean} and a shape of {wind.shape:.4g}."
    return wind.replace(
        caveats=merged([Caveat.note(text, "fitted wind")], wind.caveats, records.caveats)
    )


@dataclass
class Library:
    """That of `workspace`, and then that of a workspace in the analysis's `folder`.

    `fingerprints` are those of the files that were read, other than through `workspace`.
    """

    workspace: Workspace
    folder: Path
    fingerprints: dict[Path, Fingerprint] = field(default_factory=dict)

    def _from_file(self, kind: Kind[Content], path: Path) -> DataSet[Content]:
        self.fingerprints.setdefault(path, Fingerprint.of(path))
        text = read_text(path, MAX_DOCUMENT_BYTES)
        try:
            return kind.from_text(text)
        except ValueError as error:
            cause = error if isinstance(error, InputError) else "it is damaged"
            raise FileError(path, str(cause)) from None

    def find(self, kind: Kind[Content], name: str) -> DataSet[Content]:
        if is_data_file(name):
            return self._from_file(kind, self.folder / as_path(name, self.folder))
        if data := self.workspace.stored(kind, name):
            return data
        if (beside := Workspace(self.folder / DEFAULT_FOLDER).library_path(kind, name)).exists():
            return self._from_file(kind, beside)
        known = [*(data.name for data in self.workspace.library(kind)[0]), *built_in(kind)]
        near = difflib.get_close_matches(name.casefold(), known, 3, 0.4)
        hint = f"; the nearest are {', '.join(near)}" if near else ""
        raise InputError(f'the library in {self.workspace.root} has no "{name}"{hint}')

    def digest(self, spec: Specification) -> str:
        """Of the materials and the wind that `spec` names."""
        names = [part.material for part in spec.parts if isinstance(part.material, str)]
        texts = {
            name: self.find(kinds.FATIGUE, name).content.model_dump_json() for name in {*names}
        }
        text = "".join(texts[name] for name in names)
        if spec.wind.library:
            text += self.find(kinds.WIND, spec.wind.library).content.model_dump_json()
        return digest_of(text)

    def wind_unit(self, site: Site) -> str:
        """That of its `wind`, which a history must know before it can be fitted."""
        return _given_unit(site) if site.from_history else self.wind(site).unit

    def wind(self, site: Site, records: Records | None = None) -> Wind:
        """The distribution of `site`, in its unit. It may be fitted to the history's `records`."""
        unit = _given_unit(site)
        wind: Wind
        if site.from_history and records:
            with at_key("wind", "from_history"):
                wind = _fitted(records)
        elif site.mean is not None:
            wind = Weibull(mean=site.mean, shape=site.shape or 2.0, unit=unit)
        elif site.speeds is not None:
            wind = WindTable(speeds=site.speeds, exceedances=site.exceedances, unit=unit)
        elif site.wind_class is not None:
            wind = iec_wind(site.wind_class)
        else:
            with at_key("wind", "library"):
                wind = self.find(kinds.WIND, site.library or "").content
        if site.unit:
            with at_key("wind", "unit"):
                wind = wind.converted(unit=site.unit)
        return wind.with_caveats(site.caveats)
