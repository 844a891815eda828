"""The keys of a study in `farm.yml`."""

from datetime import date, timedelta
from math import ceil
from typing import Annotated, Literal, Self

from pydantic import (
    AfterValidator,
    BeforeValidator,
    Field,
    NonNegativeFloat,
    PositiveFloat,
    model_validator,
)

from bladewatch._errors import suggestion
from bladewatch._farm.sections import Category, Names, Section, listed, repeated_names

METHODS = (
    "iec_binning",
    "gaussian_process",
    "energy_decomposition",
    "power_vs_power",
    "kernel_plus",
    "logistic_pair",
    "neighbour_model",
)
RECORD_MINUTES = 10
# A judgement: four weeks. Anything slower is a study of before and after.
LONGEST_SPELL_MINUTES = 28 * 24 * 60
# What wind-up's authors (RES) leave out after each switch.
SETTLING_MINUTES = 5.0
# A judgement: with this margin, a gain of 1 % is called about 19 times in 20.
WANTED_MARGIN_PCT = 0.5


_FOR_PERIODS = (
    *("before", "after", "work", "window_days", "methods", "further_periods", "window_lengths"),
    *("turbine_pairs", "expected_loss_pct"),
)


def _day(text: object) -> date:
    try:
        return date.fromisoformat(str(text))
    except ValueError:
        raise ValueError(f'"{text}" is not a date. Write it as 2015-12-31.') from None


def _method(name: str) -> str:
    if name not in METHODS:
        raise ValueError(f'"{name}" is not a method. {suggestion(name, METHODS)}')
    return name


Day = Annotated[date, BeforeValidator(_day)]
Methods = Annotated[list[Annotated[str, AfterValidator(_method)]], BeforeValidator(listed)]
WindSpeed = Annotated[float, Field(ge=0, le=70)]
Percentage = Annotated[float, Field(ge=-100, le=100)]


class Period(Section):
    """Whole UTC days, both ends included."""

    first: Day = Field(alias="from")
    last: Day = Field(alias="to")

    @model_validator(mode="after")
    def _in_order(self) -> Self:
        if self.last < self.first:
            raise ValueError(f"`to` ({self.last}) is earlier than `from` ({self.first}).")
        return self


class Toggle(Section):
    """A campaign of whole UTC days, both ends included. `minutes` makes it a schedule."""

    first: Day | None = Field(default=None, alias="from")
    last: Day | None = Field(default=None, alias="to")
    minutes: int | None = Field(default=None, ge=RECORD_MINUTES, le=LONGEST_SPELL_MINUTES)
    source: Literal["log", "scada"] | None = None
    settling_minutes: float = Field(default=SETTLING_MINUTES, ge=0, le=LONGEST_SPELL_MINUTES)
    margin_pct: PositiveFloat = WANTED_MARGIN_PCT
    group: Names = []

    @model_validator(mode="after")
    def _can_be_followed(self) -> Self:
        if self.first and self.last and self.last < self.first:
            raise ValueError(f"`to` ({self.last}) is earlier than `from` ({self.first}).")
        if self.minutes is None:
            return self
        if self.source:
            raise ValueError("give either `minutes` for a schedule or `source`, not both.")
        if not self.first:
            raise ValueError("a schedule of `minutes` needs `from`, the day on which it begins.")
        settled = ceil(self.settling_minutes / RECORD_MINUTES) * RECORD_MINUTES
        if self.minutes < settled + RECORD_MINUTES:
            raise ValueError(
                f"a switch every {self.minutes} minutes leaves no whole record after "
                f"{self.settling_minutes:g} minutes of settling. Switch less often, or lower "
                "`settling_minutes`."
            )
        return self


class Study(Section):
    id: str = Field(min_length=1)
    test: Names = []
    controls: Names | None = None
    pairs: dict[str, Names] = {}
    before: Period | None = None
    after: Period | None = None
    work: dict[str, Period] = {}
    toggle: Toggle | None = None
    window_days: int = Field(default=365, ge=1, le=3660)
    methods: Methods = Field(default=list(METHODS), min_length=1)
    category: Category | None = None
    further_periods: dict[str, Period] = {}
    window_lengths: bool = False
    turbine_pairs: bool = False
    expected_loss_pct: dict[WindSpeed, Percentage] = {}
    cost_per_turbine: NonNegativeFloat | None = None
    price_per_mwh: PositiveFloat | None = None

    @property
    def test_turbines(self) -> list[str]:
        return self.test or list(self.work or self.pairs)

    @property
    def group(self) -> list[str]:
        """The turbines that are not switched, but whose energy counts with the test turbines'."""
        return self.toggle.group if self.toggle else []

    def controls_of(self, turbine_id: str) -> list[str] | None:
        """None leaves the choice to the warehouse."""
        return self.pairs.get(turbine_id, self.controls)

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
        if self.toggle:
            if unused := ", ".join(
                f"`{key}`" for key in _FOR_PERIODS if key in self.model_fields_set
            ):
                raise ValueError(f"a study with `toggle` compares on with off, so drop {unused}.")
        elif self.work:
            if self.before or self.after:
                raise ValueError("give either `work` or `before` and `after`, not both.")
            if set(self.test_turbines) != set(self.work):
                raise ValueError("`work` must give dates for exactly the turbines in `test`.")
        elif not (self.before and self.after):
            raise ValueError(
                "give both `before` and `after`, or each turbine's dates in `work`, or `toggle`."
            )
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
        if len(self.expected_loss_pct) == 1:
            raise ValueError("`expected_loss_pct` needs at least two wind speeds.")
        if self.expected_loss_pct and "logistic_pair" not in self.methods:
            raise ValueError("`expected_loss_pct` needs logistic_pair.")
        return self

    @model_validator(mode="after")
    def _has_distinct_turbines(self) -> Self:
        if not self.test_turbines:
            raise ValueError("`test` must name at least one turbine.")
        if strangers := ", ".join(name for name in self.pairs if name not in self.test_turbines):
            raise ValueError(f"`pairs` gives controls for {strangers}, which is no test turbine.")
        keys = "`test`, `toggle.group` and `controls`" if self.group else "`test` and `controls`"
        for name in self.test_turbines:
            named = self.test_turbines + self.group + (self.controls_of(name) or [])
            if repeated := repeated_names(named):
                raise ValueError(f"{repeated} is named more than once in {keys}.")
        return self
