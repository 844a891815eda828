"""The keys of a study in `farm.yml`."""

from datetime import date, timedelta
from typing import Annotated, Self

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


class Study(Section):
    id: str = Field(min_length=1)
    test: Names = []
    controls: Names | None = None
    pairs: dict[str, Names] = {}
    before: Period | None = None
    after: Period | None = None
    work: dict[str, Period] = {}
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
        for name in self.test_turbines:
            if repeated := repeated_names(self.test_turbines + (self.controls_of(name) or [])):
                raise ValueError(f"{repeated} is named more than once in `test` and `controls`.")
        return self
