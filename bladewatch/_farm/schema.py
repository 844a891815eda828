"""The keys of `farm.yml` and the values that each accepts."""

from collections.abc import Sequence
from functools import cache
from typing import Annotated, Self

from pydantic import (
    Field,
    NonNegativeFloat,
    PositiveFloat,
    field_validator,
    model_validator,
)

from bladewatch._errors import suggestion
from bladewatch._farm.alarm_rules import AlarmRules
from bladewatch._farm.blades import Blades
from bladewatch._farm.sections import Category, Names, Section, repeated_names
from bladewatch._farm.source_options import SourceOptions
from bladewatch._farm.studies import Day, Study
from bladewatch._farm.times import Span, TimeZone
from bladewatch._project import read_seed
from bladewatch._signals import sources
from bladewatch._units import conversion

# A judgement: half of a turbine's usual design life.
_USUAL_REMAINING_YEARS = 10.0


@cache
def _default_settings() -> dict[str, dict[str, str]]:
    return {row["name"]: row for row in read_seed("default_settings")}


def _check_stretches(source: str, options: SourceOptions) -> None:
    signals = sources()[source]
    if options.stretches and not {"timestamp", "valid_time"} & signals.keys():
        raise ValueError(f"{source}.stretches: only scada, mast and era5 have stretches.")
    for index, stretch in enumerate(options.stretches):
        key = f"{source}.stretches[{index}]"
        if stretch.turbines and "turbine_id" not in signals:
            raise ValueError(f"{key}.turbines: the rows of {source} belong to no turbine.")
        for name, unit in stretch.units.items():
            if name not in signals:
                raise ValueError(
                    f'{key}.units: "{name}" is not a column of {source}. '
                    f"{suggestion(name, signals)}"
                )
            if conversion(unit, signals[name].unit) is None:
                raise ValueError(f"{key}.units: {name} cannot be in {unit}.")


class ClockShift(Span):
    minutes: int = Field(multiple_of=10, ge=-1440, le=1440)


class Economics(Section):
    """`cost_per_turbine` is by maintenance category, for the log's studies and the blade plan."""

    currency: str | None = None
    price_per_mwh: PositiveFloat | None = None
    cost_per_turbine: dict[Category, NonNegativeFloat] = {}
    # Judgements: a real rate for a farm in operation, and a day for each blade.
    discount_rate_pct: Annotated[float, Field(ge=0, le=50)] = 6
    repair_days: Annotated[float, Field(ge=0, le=365)] = 3
    remaining_years: Annotated[float, Field(ge=0, le=50)] | None = None
    end_of_life: Day | None = None

    @property
    def years_left(self) -> float | None:
        """None if `end_of_life` decides, since only the records say from when to count."""
        is_unsaid = self.remaining_years is None and self.end_of_life is None
        return _USUAL_REMAINING_YEARS if is_unsaid else self.remaining_years

    @model_validator(mode="after")
    def _one_end(self) -> Self:
        if self.remaining_years is not None and self.end_of_life is not None:
            raise ValueError("give remaining_years or end_of_life, not both.")
        return self


class Compute(Section):
    """What a build may use. None of it changes a result."""

    cores: Annotated[int, Field(ge=1, le=1024)] | None = None
    memory_gb: Annotated[float, Field(ge=2)] = 8
    scheduler: str | None = None


class FarmConfig(Section):
    name: str | None = None
    timezone: TimeZone | None = None
    sources: dict[str, SourceOptions | None] = {}
    turbine_aliases: dict[str, str] = {}
    maintenance_keywords: dict[Category, Names] = {}
    alarms: AlarmRules = AlarmRules()
    exclude: list[Span] = []
    clock_shifts: list[ClockShift] = []
    economics: Economics = Economics()
    blades: Blades = Blades()
    verify_charts: Names = []
    compute: Compute = Compute()
    settings: dict[str, float] = {}
    studies: list[Study] = []

    @property
    def spans(self) -> dict[str, Sequence[Span]]:
        return {"exclude": self.exclude, "clock_shifts": self.clock_shifts}

    def options(self, source: str) -> SourceOptions:
        return self.sources.get(source) or SourceOptions()

    def all_settings(self) -> dict[str, float]:
        defaults = {name: float(row["value"]) for name, row in _default_settings().items()}
        return defaults | self.settings

    @field_validator("sources")
    @classmethod
    def _known_sources(
        cls, given: dict[str, SourceOptions | None]
    ) -> dict[str, SourceOptions | None]:
        for source, options in given.items():
            if source not in sources():
                raise ValueError(f'unknown key "{source}". {suggestion(source, sources())}')
            options = options or SourceOptions()
            named = {f"columns.{header}": name for header, name in options.columns.items()}
            named |= {f"defaults.{name}": name for name in options.defaults}
            for key, name in named.items():
                if name is not None and name not in sources()[source]:
                    raise ValueError(
                        f'{source}.{key}: "{name}" is not a column of {source}. '
                        f"{suggestion(name, sources()[source])}"
                    )
            for name in options.units:
                if name not in sources()[source] and name not in options.columns:
                    raise ValueError(
                        f'{source}.units: "{name}" is neither a column of {source} nor in its '
                        f"`columns`. {suggestion(name, sources()[source])}"
                    )
            _check_stretches(source, options)
        return given

    @field_validator("settings")
    @classmethod
    def _known_settings(cls, given: dict[str, float]) -> dict[str, float]:
        for name, value in given.items():
            row = _default_settings().get(name)
            if row is None:
                raise ValueError(f'unknown key "{name}". {suggestion(name, _default_settings())}')
            if not float(row["minimum"]) <= value <= float(row["maximum"]):
                raise ValueError(
                    f"{name} is {value:g}, but must be from {row['minimum']} to "
                    f"{row['maximum']} ({row['unit']})."
                )
        band = [
            given.get(name, float(_default_settings()[name]["value"]))
            for name in ("tpi_band_from_pct", "tpi_band_to_pct")
        ]
        if band[1] < band[0] + 3:
            raise ValueError("tpi_band_to_pct must be at least 3 above tpi_band_from_pct.")
        return given

    @field_validator("studies")
    @classmethod
    def _distinct_ids(cls, studies: list[Study]) -> list[Study]:
        if repeated := repeated_names([study.id for study in studies]):
            raise ValueError(f"more than one study has the id {repeated}.")
        return studies
