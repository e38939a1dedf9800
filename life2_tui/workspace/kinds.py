"""The kinds of data set. A new kind, or a new model for one, is added here and nowhere else."""

from collections.abc import Mapping
from dataclasses import dataclass
from functools import cached_property
from typing import Annotated, Any, Generic, TypeVar

from pydantic import Field, TypeAdapter

from life2_tui.base.caveats import Caveats, Qualified
from life2_tui.base.errors import InputError
from life2_tui.base.frozen import Frozen
from life2_tui.engine.blade.span import BladeSpectrum
from life2_tui.engine.climate.wind import Weibull, Wind, WindTable
from life2_tui.engine.life.operation import Operation
from life2_tui.engine.life.stresses import BuffetingStresses, OperationalStresses, StartStopStresses
from life2_tui.engine.materials.constant_life import ConstantLifeDiagram, ShiftedGoodman
from life2_tui.engine.materials.growth_laws import Flagro, FractureMaterial, GrowthLaw, GrowthTable
from life2_tui.engine.materials.sn import FatigueMaterial, SNCurve, SNTable
from life2_tui.engine.statistics.load_moments import LoadModel, MomentTable
from life2_tui.workspace import documents, kinds
from life2_tui.workspace.results import StoredResult
from life2_tui.workspace.sources import Source

Content = TypeVar("Content", bound=Frozen)


@dataclass(frozen=True)
class DataSet(Generic[Content]):
    """`name` is its name in a library, if it has one. `sources` say what it was made from."""

    title: str
    content: Content
    notes: tuple[str, ...] = ()
    name: str = ""
    sources: tuple[Source, ...] = ()

    @property
    def caveats(self) -> Caveats:
        return self.content.all_caveats if isinstance(self.content, Qualified) else ()


class _Envelope(Frozen):
    kind: str
    name: str = ""
    title: str
    notes: tuple[str, ...] = ()
    sources: tuple[Source, ...] = ()
    content: dict[str, Any]


@dataclass(frozen=True)
class Kind(Generic[Content]):
    """`id` names its files; `label` names it in menus; `models` is a union of tagged models."""

    id: str
    label: str
    models: Any

    @cached_property
    def _adapter(self) -> TypeAdapter[Content]:
        tagged: Any = Annotated[self.models, Field(discriminator="type")]
        return TypeAdapter(tagged)

    def to_fields(self, data: DataSet[Content]) -> dict[str, Any]:
        heading = {"kind": self.id, "name": data.name, "title": data.title}
        return {
            **heading,
            "notes": list(data.notes),
            "sources": [source.model_dump(mode="json") for source in data.sources],
            "content": data.content.model_dump(mode="json"),
        }

    def to_text(self, data: DataSet[Content]) -> str:
        return documents.to_text(self.to_fields(data))

    def from_text(self, text: str) -> DataSet[Content]:
        return self.from_fields(documents.from_text(text))

    def content_from(self, fields: Mapping[str, Any]) -> Content:
        return self._adapter.validate_python(fields)

    def from_fields(self, fields: dict[str, Any]) -> DataSet[Content]:
        envelope = _Envelope.model_validate(fields)
        if envelope.kind != self.id:
            raise InputError(f'it holds "{envelope.kind}" data, not "{self.id}"')
        content = self.content_from(envelope.content)
        return DataSet(envelope.title, content, envelope.notes, envelope.name, envelope.sources)


WIND: Kind[Wind] = Kind("wind", "Wind Spectrum", Weibull | WindTable)
FATIGUE: Kind[FatigueMaterial] = Kind(
    "fatigue-material", "S-n Properties", SNCurve | SNTable | ConstantLifeDiagram | ShiftedGoodman
)
FRACTURE: Kind[FractureMaterial] = Kind(
    "fracture-material", "Crack Growth Properties", GrowthLaw | Flagro | GrowthTable
)
OPERATIONAL: Kind[OperationalStresses] = Kind(
    "operational", "Operational Stresses", OperationalStresses
)
BUFFETING: Kind[BuffetingStresses] = Kind("buffeting", "Buffeting Stresses", BuffetingStresses)
START_STOP: Kind[StartStopStresses] = Kind("start-stop", "Start/Stop Stresses", StartStopStresses)
OPERATION: Kind[Operation] = Kind("operation", "Operational Parameters", Operation)
MOMENTS: Kind[MomentTable | LoadModel] = Kind(
    "load-moments", "Load Moments", MomentTable | LoadModel
)
BLADE: Kind[BladeSpectrum] = Kind("blade-spectrum", "Blade Design Spectrum", BladeSpectrum)
RESULT: Kind[StoredResult] = Kind("result", "Results", StoredResult)

MATERIALS: tuple[Kind[Any], ...] = (FATIGUE, FRACTURE)
KINDS: tuple[Kind[Any], ...] = (
    WIND,
    FATIGUE,
    FRACTURE,
    OPERATIONAL,
    BUFFETING,
    START_STOP,
    OPERATION,
    MOMENTS,
    BLADE,
    RESULT,
)
STRESS_KINDS: tuple[Kind[Any], ...] = (kinds.OPERATIONAL, kinds.BUFFETING, kinds.START_STOP)


def kind_of(content: object) -> Kind[Any] | None:
    return next((kind for kind in KINDS if isinstance(content, kind.models)), None)
