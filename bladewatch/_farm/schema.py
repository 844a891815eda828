"""The keys of `farm.yml` and the values that each accepts."""

import re
from collections import Counter
from collections.abc import Sequence
from datetime import UTC, date, datetime, timedelta
from functools import cache
from typing import Annotated, Any, Literal, Self
from zoneinfo import available_timezones

from pydantic import (
    AfterValidator,
    BaseModel,
    BeforeValidator,
    ConfigDict,
    Field,
    field_validator,
    model_validator,
)

from bladewatch._errors import suggestion
from bladewatch._project import read_seed
from bladewatch._signals import sources
from bladewatch.readers._units import is_unit

METHODS = ("iec_binning", "gaussian_process", "energy_decomposition")


@cache
def _default_settings() -> dict[str, dict[str, str]]:
    return {row["name"]: row for row in read_seed("default_settings")}


@cache
def _time_zones() -> dict[str, str]:
    return {zone.lower(): zone for zone in available_timezones() - {"localtime", "Factory"}}


def time_zone(name: str) -> str:
    """The proper spelling of a zone's name. Raises `ValueError` if there is no such zone."""
    zones = _time_zones()
    if fixed := re.fullmatch(r"(?:utc|gmt)\s*([+-])0?(\d\d?)(?::?00)?", name.lower()):
        # The database of zones counts these westwards.
        name = f"Etc/GMT{'-' if fixed[1] == '+' else '+'}{fixed[2]}"
    if name.lower() not in zones:
        raise ValueError(
            f'"{name}" is not a time zone. Use a name such as UTC, UTC+1 or Europe/Paris.'
        )
    return zones[name.lower()]


def _encoding(name: str) -> str:
    try:
        "".encode(name)
    except LookupError:
        raise ValueError(f'"{name}" is not an encoding, as utf-8 and cp1250 are.') from None
    return name


def _date_format(pattern: str) -> str:
    if not re.fullmatch(r"([^%]*%[YymdbBjaA])+[^%]*", pattern):
        raise ValueError(
            f'"{pattern}" is not a date format. Describe the date alone, as in "%y/%m/%d"; the '
            "time of day is found by itself."
        )
    return pattern


def _unit(name: str) -> str:
    if not is_unit(name):
        raise ValueError(f'"{name}" is not a unit that Bladewatch knows, as W, MW and K are.')
    return name


def _day(text: object) -> date:
    try:
        return date.fromisoformat(str(text))
    except ValueError:
        raise ValueError(f'"{text}" is not a date. Write it as 2015-12-31.') from None


def _moment(text: object) -> datetime:
    try:
        moment = datetime.fromisoformat(str(text))
    except ValueError:
        raise ValueError(f'"{text}" is not a time. Write it as 2015-12-31 14:30.') from None
    return moment.astimezone(UTC).replace(tzinfo=None) if moment.tzinfo else moment


def _end_moment(text: object) -> datetime:
    return _moment(text) + timedelta(days=len(str(text)) <= len("2015-12-31"))


def _method(name: str) -> str:
    if name not in METHODS:
        raise ValueError(f'"{name}" is not a method. {suggestion(name, METHODS)}')
    return name


def _listed(value: object) -> object:
    return [value] if isinstance(value, str) else value


def _repeated(names: list[str]) -> str:
    return ", ".join(name for name, count in Counter(names).items() if count > 1)


TimeZone = Annotated[str, AfterValidator(time_zone)]
Day = Annotated[date, BeforeValidator(_day)]
Names = Annotated[list[str], BeforeValidator(_listed)]
Methods = Annotated[list[Annotated[str, AfterValidator(_method)]], BeforeValidator(_listed)]


class _Section(BaseModel):
    model_config = ConfigDict(frozen=True, allow_inf_nan=False)

    @model_validator(mode="before")
    @classmethod
    def _known_keys(cls, given: Any) -> Any:
        """Refuse unknown keys, and read a key with no value as absent."""
        if not isinstance(given, dict):
            return given
        known = [field.alias or name for name, field in cls.model_fields.items()]
        for key in given:
            if key not in known:
                raise ValueError(f'unknown key "{key}". {suggestion(str(key), known)}')
        return {key: value for key, value in given.items() if value is not None}


class SourceOptions(_Section):
    """How to read the files of one source."""

    columns: dict[str, str | None] = {}
    timezone: TimeZone | None = None
    timestamp_marks: Literal["start", "end"] | None = None
    ignore_offsets: bool = False
    units: dict[str, Annotated[str, AfterValidator(_unit)]] = {}
    defaults: dict[str, str] = {}
    encoding: Annotated[str, AfterValidator(_encoding)] | None = None
    decimal: Literal[".", ","] | None = None
    day_first: bool | None = None
    date_format: Annotated[str, AfterValidator(_date_format)] | None = None
    missing_values: Names = []


class AlarmRules(_Section):
    """Codes, messages or severities that do, or do not, take a turbine out of normal operation."""

    stopping: Names = []
    not_stopping: Names = []


class Period(_Section):
    """Whole UTC days, both ends included."""

    first: Day = Field(alias="from")
    last: Day = Field(alias="to")

    @model_validator(mode="after")
    def _in_order(self) -> Self:
        if self.last < self.first:
            raise ValueError(f"`to` ({self.last}) is earlier than `from` ({self.first}).")
        return self


class Span(_Section):
    """UTC time on some turbines, or on all. A `to` that is only a day includes that day."""

    turbines: Names = []
    start: Annotated[datetime, BeforeValidator(_moment)] = Field(alias="from")
    end: Annotated[datetime, BeforeValidator(_end_moment)] = Field(alias="to")
    reason: str | None = None

    @model_validator(mode="after")
    def _in_order(self) -> Self:
        if self.end <= self.start:
            raise ValueError("`to` must be later than `from`.")
        return self


class ClockShift(Span):
    minutes: int = Field(multiple_of=10, ge=-1440, le=1440)


class Study(_Section):
    id: str = Field(min_length=1)
    test: Names = []
    controls: Names = []
    before: Period | None = None
    after: Period | None = None
    work: dict[str, Period] = {}
    window_days: int = Field(default=365, ge=1, le=3660)
    methods: Methods = Field(default=list(METHODS), min_length=1)
    further_periods: dict[str, Period] = {}
    window_lengths: bool = False
    turbine_pairs: bool = False

    @property
    def test_turbines(self) -> list[str]:
        return self.test or list(self.work)

    def windows(self, turbine_id: str) -> dict[str, tuple[date, date]]:
        """First and last day of a test turbine's periods."""
        if self.before and self.after:
            return {
                "before": (self.before.first, self.before.last),
                "after": (self.after.first, self.after.last),
            }
        work, day, window = self.work[turbine_id], timedelta(1), timedelta(self.window_days)
        return {
            "before": (work.first - window, work.first - day),
            "after": (work.last + day, work.last + window),
        }

    @model_validator(mode="after")
    def _has_periods(self) -> Self:
        if self.work:
            if self.before or self.after:
                raise ValueError("give either `work` or `before` and `after`, not both.")
            if set(self.test_turbines) != set(self.work):
                raise ValueError("`work` must give dates for exactly the turbines in `test`.")
        elif not (self.before and self.after):
            raise ValueError("give both `before` and `after`, or each turbine's dates in `work`.")
        elif "window_days" in self.model_fields_set:
            raise ValueError("`window_days` goes with `work`, not with `before` and `after`.")
        elif self.after.first <= self.before.last:
            raise ValueError("`after` must begin later than `before` ends.")
        return self

    @model_validator(mode="after")
    def _can_compare(self) -> Self:
        if (self.further_periods or self.window_lengths) and "gaussian_process" not in self.methods:
            raise ValueError("`further_periods` and `window_lengths` need gaussian_process.")
        if {"before", "after"} & set(self.further_periods):
            raise ValueError("`further_periods` needs names other than before and after.")
        if self.turbine_pairs and len(set(self.work.values())) > 1:
            raise ValueError("`turbine_pairs` needs the same periods for every turbine.")
        if self.turbine_pairs and not {"gaussian_process", "energy_decomposition"} & {
            *self.methods
        }:
            raise ValueError("`turbine_pairs` needs gaussian_process or energy_decomposition.")
        return self

    @model_validator(mode="after")
    def _has_distinct_turbines(self) -> Self:
        if not self.test_turbines:
            raise ValueError("`test` must name at least one turbine.")
        if repeated := _repeated(self.test_turbines + self.controls):
            raise ValueError(f"{repeated} is named more than once in `test` and `controls`.")
        return self


class FarmConfig(_Section):
    name: str | None = None
    timezone: TimeZone | None = None
    sources: dict[str, SourceOptions | None] = {}
    turbine_aliases: dict[str, str] = {}
    maintenance_keywords: dict[str, Names] = {}
    alarms: AlarmRules = AlarmRules()
    exclude: list[Span] = []
    clock_shifts: list[ClockShift] = []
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
        return given

    @field_validator("maintenance_keywords")
    @classmethod
    def _known_categories(cls, given: dict[str, list[str]]) -> dict[str, list[str]]:
        known = [row["category"] for row in read_seed("event_categories")]
        for category in given:
            if category not in known:
                raise ValueError(f'unknown key "{category}". {suggestion(category, known)}')
        return given

    @field_validator("studies")
    @classmethod
    def _distinct_ids(cls, studies: list[Study]) -> list[Study]:
        if repeated := _repeated([study.id for study in studies]):
            raise ValueError(f"more than one study has the id {repeated}.")
        return studies
