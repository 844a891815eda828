"""What to simulate: the farm, its planted changes and the studies to write into farm.yml."""

import math
from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field
from datetime import date, timedelta
from typing import Literal

from bladewatch.simulation._changes import Change, ToggledControllerUpdate
from bladewatch.simulation._toggles import toggled
from bladewatch.simulation._work_descriptions import DESCRIPTIONS

Period = tuple[date, date]
"""Whole UTC days, both ends included."""


@dataclass(frozen=True)
class Study:
    """A comparison of before and after, or of on and off.

    Give either `test`, `before` and `after`, or `work`: the days of work on each test turbine,
    which is then compared over the `window_days` on either side. A period is a pair of dates, with
    both ends included. `further_periods`, `window_lengths` and `turbine_pairs` ask for the
    comparisons of the same names in farm.yml.

    Or give `test` and `toggle`: the days on which to compare on with off, while each test turbine
    has a `ToggledControllerUpdate`.

    `cost_per_turbine` is what the work cost on each test turbine.
    """

    id: str
    test: Sequence[str] = ()
    controls: Sequence[str] = ()
    before: Period | None = None
    after: Period | None = None
    work: Mapping[str, Period] = field(default_factory=dict)
    window_days: int = 365
    further_periods: Mapping[str, Period] = field(default_factory=dict)
    window_lengths: bool = False
    turbine_pairs: bool = False
    toggle: Period | None = None
    cost_per_turbine: float | None = None

    def __post_init__(self) -> None:
        if self.cost_per_turbine is not None and not 0 <= self.cost_per_turbine < math.inf:
            raise ValueError(f"Study {self.id}: cost_per_turbine cannot be negative.")
        fixed = (self.test, self.before, self.after)
        if self.toggle:
            further = (self.further_periods, self.window_lengths, self.turbine_pairs)
            if not self.test or any((self.before, self.after, self.work, *further)):
                raise ValueError(f"Study {self.id}: with toggle, give only test and controls.")
        elif any(fixed) if self.work else not all(fixed):
            raise ValueError(f"Study {self.id}: give either test, before and after, or work.")
        periods = [period for pair in self.windows.values() for period in pair]
        periods += [self.toggle] if self.toggle else []
        if any(first > last for first, last in (*periods, *self.work.values())):
            raise ValueError(f"Study {self.id}: a period ends before it starts.")

    @property
    def windows(self) -> dict[str, tuple[Period, Period]]:
        """The periods before and after, for each test turbine. A toggle study has none."""
        if self.before and self.after:
            return dict.fromkeys(self.test, (self.before, self.after))
        day, window = timedelta(days=1), timedelta(days=self.window_days)
        return {
            turbine_id: ((first - window, first - day), (last + day, last + window))
            for turbine_id, (first, last) in self.work.items()
        }


@dataclass(frozen=True, kw_only=True)
class Economics:
    """The prices to write into farm.yml. `cost_per_turbine` is by maintenance category."""

    price_per_mwh: float
    currency: str | None = None
    cost_per_turbine: Mapping[str, float] = field(default_factory=dict)

    def __post_init__(self) -> None:
        _require(0 < self.price_per_mwh < math.inf, "price_per_mwh must be positive")
        for category, cost in self.cost_per_turbine.items():
            _require(
                category in DESCRIPTIONS,
                f"{category!r} is no maintenance category; use one of {', '.join(DESCRIPTIONS)}",
            )
            _require(0 <= cost < math.inf, f"the cost of {category} cannot be negative")


@dataclass(frozen=True, kw_only=True)
class Scenario:
    """A farm to simulate. With the defaults it is healthy.

    Attributes:
        seed: Decides the weather and all else that is random.
        turbine_count: The turbines are called `T01`, `T02` and so on.
        start: The first UTC day.
        days: The number of days.
        changes: What is planted.
        studies: What goes into farm.yml, and gets a true uplift.
        name: The farm's name in farm.yml.
        controller: `torque` is the plain torque law; `anemometer` also steers by measured wind.
        mean_wind_speed_ms: The long-term mean at hub height, before wakes.
        wind_factor_by_year: Multiplies the wind of calendar years: `{2021: 1.1}`.
        turbulence_intensity: The ambient level at 8 m/s in neutral air, as a fraction.
        one_hertz: First and last day for which there are also 1 Hz samples.
        site: `default` is a little harder than La Haute Borne; `quiet` is like Kelmarsh.
        jumps_per_year: How often one of a turbine's anemometer, vane and meter jumps, unlogged.
        terrain_pct: Rough terrain: the standard deviation over directions of a further speed-up at
            each spot. The anemometer's gain follows the slope.
        correlation_km: The distance at which the gusts of two spots correlate by 1/e. None takes
            the site's: `math.inf` for `default`, and 10 for `quiet`.
        economics: The prices in farm.yml. They change no record.
        distant_count: So many of the last turbines stand in a row of their own, beyond the reach of
            wakes, and leave the others' records as they would be without them.
    """

    seed: int = 0
    turbine_count: int = 8
    start: date = date(2020, 1, 1)
    days: int = 1461
    changes: Sequence[Change] = ()
    studies: Sequence[Study] = ()
    name: str = "Simulated farm"
    controller: Literal["torque", "anemometer"] = "torque"
    mean_wind_speed_ms: float = 7.2
    wind_factor_by_year: Mapping[int, float] = field(default_factory=dict)
    turbulence_intensity: float = 0.11
    one_hertz: Period | None = None
    site: Literal["default", "quiet"] = "default"
    jumps_per_year: float = 0.0
    terrain_pct: float = 0.0
    correlation_km: float | None = None
    economics: Economics | None = None
    distant_count: int = 0

    def __post_init__(self) -> None:
        _require(self.seed >= 0, "seed cannot be negative")
        _require(min(self.turbine_count, self.days) >= 1, "turbine_count and days start at 1")
        _require(
            0 <= self.distant_count <= self.turbine_count,
            "distant_count is from 0 to turbine_count",
        )
        _require(self.controller in ("torque", "anemometer"), "controller is torque or anemometer")
        _require(
            all(
                value > 0 for value in (self.mean_wind_speed_ms, *self.wind_factor_by_year.values())
            ),
            "mean_wind_speed_ms and wind_factor_by_year must be positive",
        )
        _require(0 < self.turbulence_intensity <= 0.3, "turbulence_intensity is above 0, up to 0.3")
        _require(self.site in ("default", "quiet"), "site is default or quiet")
        _require(0 <= self.jumps_per_year <= 52, "jumps_per_year must be between 0 and 52")
        _require(0 <= self.terrain_pct <= 10, "terrain_pct must be between 0 and 10")
        km = self.correlation_km
        _require(
            km is None or 0 < km <= 1000 or km == math.inf,
            "correlation_km is above 0 and up to 1000, or math.inf for the same gusts everywhere",
        )
        for change in self.changes:
            self._require_turbine(change.turbine_id, type(change).__name__)
        ids = [study.id for study in self.studies]
        _require(len(set(ids)) == len(ids), "each study needs an id of its own")
        for study in self.studies:
            for turbine_id in (*study.test, *study.work, *study.controls):
                self._require_turbine(turbine_id, f"study {study.id}")
            for before, after in study.windows.values():
                self._require_simulated(before, f"study {study.id}")
                self._require_simulated(after, f"study {study.id}")
            if study.toggle:
                self._require_simulated(study.toggle, f"study {study.id}")
                self._update_of(study, study.toggle)
        if self.one_hertz:
            self._require_simulated(self.one_hertz, "one_hertz")

    @property
    def turbine_ids(self) -> list[str]:
        """The turbines' names, in the order of the layout."""
        return [f"T{number:02}" for number in range(1, self.turbine_count + 1)]

    def _update_of(self, study: Study, days: Period) -> ToggledControllerUpdate:
        """The update of a toggle study's first test turbine, which speaks for the others."""
        updates = [
            change
            for change in toggled(self.changes)
            if change.turbine_id in study.test
            and change.effective_from <= days[0]
            and (change.end is None or days[1] < change.end)
        ]
        _require(
            sorted(change.turbine_id for change in updates) == sorted(study.test),
            f"study {study.id} needs one ToggledControllerUpdate on each test turbine, lasting "
            f"from {days[0]} to {days[1]}",
        )
        first = updates[0]
        _require(
            all(change.given_as == first.given_as for change in updates),
            f"the updates of study {study.id} need the same given_as",
        )
        _require(
            first.given_as != "schedule"
            or all(
                (each.minutes, each.effective_from) == (first.minutes, days[0]) for each in updates
            ),
            f"the schedule of study {study.id} needs updates with the same minutes, which begin on "
            f"{days[0]}",
        )
        return first

    def _require_turbine(self, turbine_id: str, named_by: str) -> None:
        ids = self.turbine_ids
        _require(turbine_id in ids, f"{named_by} names {turbine_id}; the farm has T01 to {ids[-1]}")

    def _require_simulated(self, period: Period, named_by: str) -> None:
        last = self.start + timedelta(days=self.days - 1)
        _require(
            self.start <= period[0] <= period[1] <= last,
            f"{named_by} needs {period[0]} to {period[1]}; the farm runs {self.start} to {last}",
        )


def _require(holds: bool, advice: str) -> None:
    if not holds:
        raise ValueError(f"Scenario: {advice}.")
