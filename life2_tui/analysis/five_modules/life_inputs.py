"""The data sets of Main Menu 1 to 4 as a script holds them, and the calculations of Main Menu 5."""

from collections.abc import Mapping
from dataclasses import KW_ONLY, dataclass, field, replace
from pathlib import Path
from typing import Any, Self

from life2_tui.analysis.five_modules import lives
from life2_tui.analysis.five_modules.blade_tests import with_station
from life2_tui.analysis.five_modules.from_analysis import part_data
from life2_tui.analysis.five_modules.lives import Case, with_caveats
from life2_tui.analysis.results.result import AnalysisResult
from life2_tui.base.caveats import Caveats
from life2_tui.base.errors import InputError
from life2_tui.base.summaries import summary
from life2_tui.base.values import require_positive
from life2_tui.engine.blade.span import BladeSpectrum, Direction
from life2_tui.engine.climate.wind import Wind
from life2_tui.engine.cracks.crack import STEPS_PER_DECADE
from life2_tui.engine.cracks.path import ShapeFactor
from life2_tui.engine.life.operation import Operation
from life2_tui.engine.life.stresses import BuffetingStresses, OperationalStresses, StartStopStresses
from life2_tui.engine.materials.growth_laws import FractureMaterial
from life2_tui.engine.materials.sn import FatigueMaterial
from life2_tui.jobs.task import Control
from life2_tui.workspace import kinds
from life2_tui.workspace.kinds import STRESS_KINDS, DataSet, Kind
from life2_tui.workspace.workspace import DEFAULT_FOLDER, Workspace

FIELDS: dict[Kind[Any], str] = {
    kinds.WIND: "wind",
    kinds.FATIGUE: "material",
    kinds.FRACTURE: "crack_material",
    kinds.OPERATIONAL: "operational",
    kinds.BUFFETING: "buffeting",
    kinds.START_STOP: "start_stop",
    kinds.OPERATION: "operation",
}


@dataclass(frozen=True, repr=False)
class LifeInputs:
    """The data sets of Main Menu 1 to 4, with the calculations of Main Menu 5.

    `engine.fatigue_life` gives the bare life. The results of this class also keep their inputs, so
    they can be studied, stored and reported as those of the menus are.

    Parameters
    ----------
    wind, material, operation, operational, buffeting, start_stop : as in `engine.fatigue_life`. The
        material may be None if only a crack is grown.
    crack_material : as the material of `engine.crack_life`.
    title : for reports.
    peak_period : in years. The peak that is expected once in this time is set against the ultimate
        stress and the toughness.
    caveats : any that its results are to repeat.

    Methods
    -------
    from_part, fatigue, both_sides, crack_growth, blade_spectrum, replace

    Examples
    --------
    >>> cycles = engine.CycleMatrix.from_table([0.25], [0.75], [[1]], "amplitude")
    >>> gusts = engine.StartStopStresses([engine.EventClass("gust", 1, cycles, whole_service=True)])
    >>> wind, operation = engine.Rayleigh(7), engine.Operation(3, 25, events_per_year=[10])
    >>> inputs = analysis.LifeInputs(wind, engine.msu_doe(), operation, start_stop=gusts)
    >>> inputs.both_sides()
    <FatigueResult: 69.99 years on the compression side>
    """

    wind: Wind
    material: FatigueMaterial | None
    operation: Operation
    operational: OperationalStresses | None = None
    buffeting: BuffetingStresses | None = None
    start_stop: StartStopStresses | None = None
    _: KW_ONLY
    crack_material: FractureMaterial | None = None
    title: str = ""
    peak_period: float = 1.0
    caveats: Caveats = ()
    # Data sets that came with titles, notes and sources, which hold while their content stays.
    _origins: dict[Kind[Any], DataSet[Any]] = field(default_factory=dict, init=False, compare=False)

    def __post_init__(self) -> None:
        require_positive(peak_period=self.peak_period)
        for kind, name in FIELDS.items():
            content, is_needed = getattr(self, name), kind in (kinds.WIND, kinds.OPERATION)
            if isinstance(content, str):
                raise InputError(f'{name} takes no name; give Workspace().retrieve("{content}")')
            if (content is not None or is_needed) and not isinstance(content, kind.models):
                raise InputError(f"{name} takes the {kind.label}, not {type(content).__name__}")

    def __repr__(self) -> str:
        return summary(self, ", ".join(FIELDS[kind] for kind in self.data), self.caveats)

    @classmethod
    def of(cls, data: Mapping[Kind[Any], DataSet[Any] | None], **more: Any) -> Self:
        """From data sets by kind. `more` are the other parameters of the class."""
        origins = {kind: data_set for kind, data_set in data.items() if data_set}
        contents: dict[str, Any] = dict.fromkeys(FIELDS.values())
        contents |= {FIELDS[kind]: origin.content for kind, origin in origins.items()}
        inputs = cls(**contents, **more)
        inputs._origins.update(origins)
        return inputs

    @classmethod
    def from_part(cls, result: AnalysisResult, name: str) -> Self:
        """The worst point of an analysis's part, for crack growth, studies and blade tests.

        Its stresses are nominal, and the part's factors are in the operation. They are binned, so
        the life is a few percent shorter than in the analysis. Crack growth does not use the part's
        `scf`: give the operation a `fracture_factor` that includes it.

        Parameters
        ----------
        result : an `AnalysisResult`.
        name : of one of its parts.
        """
        name, workspace = result.plan.part_named(name), Workspace(Path(DEFAULT_FOLDER))
        return cls.of(part_data(result, name, workspace, Control()).data)

    def replace(self, **changes: Any) -> Self:
        """A copy with other values.

        Parameters
        ----------
        **changes : any parameters of its class.
        """
        changed = replace(self, **changes)
        changed._origins.update(self._origins)
        return changed

    @property
    def data(self) -> dict[Kind[Any], DataSet[Any]]:
        """Those that it has, by their kind."""
        data = {}
        for kind, name in FIELDS.items():
            if (content := getattr(self, name)) is not None:
                data_set = self._origins.get(kind)
                if data_set is None or data_set.content is not content:
                    data_set = DataSet(kind.label, content)
                is_titled = self.title and kind in STRESS_KINDS
                data[kind] = replace(data_set, title=self.title) if is_titled else data_set
        return with_caveats(data, self.caveats)

    def case(self, *materials: Kind[Any]) -> Case:
        """With only these kinds of material."""
        data = self.data
        for kind in (kind for kind in materials if kind not in data):
            raise InputError(f"this calculation needs {FIELDS[kind]}, which is not given")
        used = {k: data[k] for k in data if k in materials or k not in kinds.MATERIALS}
        return Case(used, {"peak_period": self.peak_period})

    def fatigue(
        self, design_life: float | None = None, allowed_damage: float = 1.0
    ) -> lives.FatigueResult:
        """The fatigue life, as a `FatigueResult`.

        If the material differs in tension and compression, a caveat gives the life of the other
        side too.

        Parameters
        ----------
        design_life : in years. With it the result has a verdict.
        allowed_damage : the Miner sum that may be reached in that time.
        """
        case = self.case(kinds.FATIGUE)
        if design_life is not None:
            require_positive(design_life=design_life, allowed_damage=allowed_damage)
            case = case.with_options(
                design_life=float(design_life), allowed_damage=float(allowed_damage)
            )
        elif allowed_damage != 1:
            raise InputError("allowed_damage has no effect without a design_life")
        return lives.one_side(case)

    def both_sides(self) -> lives.FatigueResult:
        """The `FatigueResult` of the side that fails first, of a part in bending.

        The stresses as they are stand for the tension side. The compression side has their means
        reversed.
        """
        return lives.both_sides(self.case(kinds.FATIGUE))

    def crack_growth(
        self,
        initial: float,
        final: float,
        length_unit: str = "",
        *,
        shape: ShapeFactor | None = None,
        steps_per_decade: int = STEPS_PER_DECADE,
        initiation: bool = False,
    ) -> lives.CrackResult:
        """The time in which a crack grows in the `crack_material`, as a `CrackResult`.

        Parameters
        ----------
        initial, final, length_unit, shape, steps_per_decade : as in `engine.crack_life`.
        initiation : also give the S-n life of the `material`, and the sum of both.
        """
        require_positive(initial=initial, final=final)
        case = self.case(kinds.FRACTURE, kinds.FATIGUE) if initiation else self.case(kinds.FRACTURE)
        material = case[kinds.FRACTURE]
        case = case.with_options(
            initial=float(initial),
            final=float(final),
            length_unit=length_unit or material.length_unit or material.rate_unit,
            steps_per_decade=steps_per_decade,
            shape=shape and shape.model_dump(mode="json"),
        )
        return lives.crack_growth(case)

    def blade_spectrum(
        self,
        blade: BladeSpectrum,
        direction: Direction,
        station: float,
        factor: float,
        years: float,
    ) -> BladeSpectrum:
        """A blade's design spectrum, with these stresses as the loads of one more station.

        Parameters
        ----------
        blade : the spectrum so far. Start from `engine.BladeSpectrum([], "kN-m", "m")`.
        direction : "flap" or "lead-lag".
        station : the distance along the span, in the blade's unit.
        factor : the bending moment for each unit of nominal stress, in the blade's unit.
        years : the design life.
        """
        require_positive(factor=factor, years=years)
        return with_station(blade, self.case(), direction, station, factor, years)
