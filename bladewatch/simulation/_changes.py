"""What can be planted on a turbine, and the condition that it leaves the turbine in."""

from abc import ABC, abstractmethod
from collections.abc import Callable, Iterable
from dataclasses import KW_ONLY, dataclass, field, fields
from datetime import date, timedelta
from functools import partial
from typing import ClassVar, Literal

import numpy as np

from bladewatch.simulation._timeline import INTERVAL_S, INTERVALS_PER_DAY, Floats, Timeline
from bladewatch.simulation._wear import OverTime, Wear
from bladewatch.simulation._work_descriptions import DESCRIPTIONS

INSPECTION_HOURS = 2


@dataclass
class Condition:
    """How a turbine differs from new in each interval. Factors are 1 when nothing changed."""

    timeline: Timeline
    rain_years: OverTime
    blade_factor: Floats
    gearbox_factor: Floats
    electrical_factor: Floats
    anemometer_factor: Floats
    torque_factor: Floats
    pitch_shift_deg: Floats
    meter_factor: Floats
    vane_error_deg: Floats
    shelters: list[Callable[[Floats], Floats]] = field(default_factory=list)
    """Each gives the share of the wind that is left, from its direction in each interval."""
    erosions: list[OverTime] = field(default_factory=list)
    """Functions of time, because a repair may look at a day before the simulation starts."""
    wears: list[list[tuple[Wear, OverTime]]] = field(default_factory=list)
    """Per `RainErosion`, the blades when new and after each repair, and how far each applies."""

    @property
    def erosion(self) -> Floats:
        """The share of the power coefficient that `Erosion` has taken, alike in every wind."""
        intact = np.ones(self.timeline.count)
        for loss in self.erosions:
            intact *= 1 - loss(self.timeline.elapsed_days)
        return 1 - intact

    @property
    def rain_erosion(self) -> Floats:
        """The share of power below rated that `RainErosion` has taken."""
        days = self.timeline.elapsed_days
        intact = np.ones(self.timeline.count)
        for (new, planted), *repairs in self.wears:
            loss = new.loss(days)
            for wear, strength in repairs:
                done = strength(days)
                loss = (1 - done) * loss + done * wear.loss(days)
            intact *= 1 - planted(days) * loss
        return 1 - intact


@dataclass(frozen=True)
class Change(ABC):
    """Something that happens to one turbine. Plant one of its subclasses.

    Attributes:
        turbine_id: `T01`, `T02` and so on.
        start: The first day of the work, or of the effect when there is no work.
        work_days: Days on which a crew stops the turbine. The effect begins the day after them.
        ramp_days: Days over which the effect grows to its full size; 0 is a step.
        end: The first day without the effect, or None if it stays.
        logged_as: The maintenance log's category for the start, or None to leave it out.
        end_logged_as: The same for the end.
        date_source: With `billing`, the log gives the date of the invoice, weeks after the work.
    """

    kind: ClassVar[str]
    _is_to_the_turbine: ClassVar[bool] = True
    """Otherwise it is there in the unchanged run too, and no part of a study's uplift."""
    _hours_a_day: ClassVar[int] = 9

    turbine_id: str
    start: date
    _: KW_ONLY
    work_days: int = 0
    ramp_days: int = 0
    end: date | None = None
    logged_as: str | None = None
    end_logged_as: str | None = None
    date_source: Literal["field", "billing"] = "field"

    def __post_init__(self) -> None:
        self._require(min(self.work_days, self.ramp_days) >= 0, "days cannot be negative")
        self._require(
            self.end is None or self.end > self.effective_from,
            f"end must be after {self.effective_from}, when the effect begins",
        )
        self._require(self.date_source in ("field", "billing"), "date_source is field or billing")
        for category in (self.logged_as, self.end_logged_as):
            self._require(
                category is None or category in DESCRIPTIONS,
                f"{category!r} is no maintenance category; use one of {', '.join(DESCRIPTIONS)}",
            )
        for name in (f.name for f in fields(self) if f.name.endswith("_pct")):
            self._require(abs(getattr(self, name)) <= 50, f"{name} must be between -50 and 50")

    @property
    def effective_from(self) -> date:
        """The first day of the effect."""
        return self.start + timedelta(days=self.work_days)

    def _require(self, holds: bool, advice: str) -> None:
        if not holds:
            raise ValueError(f"{type(self).__name__} on {self.turbine_id}: {advice}.")

    def _strength(self, timeline: Timeline, days: Floats | None = None) -> Floats:
        """From 0 before the change to 1 at its full size: per interval, or at the days given."""
        days = timeline.elapsed_days if days is None else days
        since = days - timeline.day_number(self.effective_from)
        grown = since / self.ramp_days if self.ramp_days else np.sign(since)
        strength = np.clip(grown, 0, 1)
        if self.end is not None:
            strength[days > timeline.day_number(self.end)] = 0
        return strength

    @abstractmethod
    def _alter(self, condition: Condition, timeline: Timeline) -> None: ...


@dataclass(frozen=True, kw_only=True)
class Erosion(Change):
    """Rough leading edges, which take `loss_pct` off the rotor's power coefficient."""

    kind = "erosion"
    loss_pct: float

    def __post_init__(self) -> None:
        super().__post_init__()
        self._require(self.loss_pct >= 0, "loss_pct cannot be negative")

    def _alter(self, condition: Condition, timeline: Timeline) -> None:
        condition.erosions.append(lambda days: self.loss_pct / 100 * self._strength(timeline, days))


@dataclass(frozen=True, kw_only=True)
class RainErosion(Change):
    """Blades that are new at `start`, and wear with the rain that they meet.

    Attributes:
        incubation_years: They lose nothing until they have met the rain of so many average years.
        loss_pct_per_year: Then they lose about this much power below rated in an average year: less
            in the first, and most in the wind just below rated.
    """

    kind = "rain_erosion"
    incubation_years: float
    loss_pct_per_year: float

    def __post_init__(self) -> None:
        super().__post_init__()
        self._require(0 <= self.incubation_years <= 100, "incubation_years is between 0 and 100")
        self._require(0 <= self.loss_pct_per_year <= 5, "loss_pct_per_year is between 0 and 5")

    def _alter(self, condition: Condition, timeline: Timeline) -> None:
        new = Wear(
            rain_years=condition.rain_years,
            incubation_years=self.incubation_years,
            loss_per_year=self.loss_pct_per_year / 100,
            since_day=timeline.day_number(self.effective_from),
            coating_years=self.incubation_years,
        )
        condition.wears.append([(new, partial(self._strength, timeline))])


@dataclass(frozen=True, kw_only=True)
class BladeInspection(Change):
    """A further inspection, which stops the turbine for about two hours and logs a grade."""

    kind = "blade_inspection"
    _is_to_the_turbine = False
    _hours_a_day = INSPECTION_HOURS
    work_days: int = 1
    logged_as: str | None = "blade_inspection"

    def _alter(self, condition: Condition, timeline: Timeline) -> None:
        """Looking changes nothing."""


@dataclass(frozen=True, kw_only=True)
class BladeRepair(Change):
    """Removes `repaired_share` of the erosion so far. An `Erosion` that is still growing goes on.

    A `RainErosion` gets back as large a share of its incubation, and then wears again.
    Afterwards the nacelle anemometer reads `anemometer_shift_pct` higher.
    """

    kind = "blade_repair"
    repaired_share: float = 1.0
    work_days: int = 5
    logged_as: str | None = "blade_repair"
    anemometer_shift_pct: float = 0.0

    def __post_init__(self) -> None:
        super().__post_init__()
        self._require(0 <= self.repaired_share <= 1, "repaired_share must be between 0 and 1")

    def _alter(self, condition: Condition, timeline: Timeline) -> None:
        last_worked = np.array([timeline.day_number(self.effective_from) - 1e-6])

        def repaired(loss: OverTime) -> OverTime:
            removed = self.repaired_share * loss(last_worked)
            return lambda days: np.maximum(loss(days) - removed * self._strength(timeline, days), 0)

        condition.erosions = [repaired(loss) for loss in condition.erosions]
        for stages in condition.wears:
            latest, _ = stages[-1]
            wear = latest.repaired(timeline.day_number(self.effective_from), self.repaired_share)
            stages.append((wear, partial(self._strength, timeline)))
        shift = self.anemometer_shift_pct / 100
        condition.anemometer_factor *= 1 + shift * self._strength(timeline)


@dataclass(frozen=True, kw_only=True)
class VortexGenerators(Change):
    """Add `gain_pct` to the power coefficient, and alter the flow at the nacelle anemometer."""

    kind = "vortex_generators"
    gain_pct: float = 3.0
    anemometer_shift_pct: float = -1.5
    work_days: int = 3
    logged_as: str | None = "blade_enhancement"

    def _alter(self, condition: Condition, timeline: Timeline) -> None:
        strength = self._strength(timeline)
        condition.blade_factor *= 1 + self.gain_pct / 100 * strength
        condition.anemometer_factor *= 1 + self.anemometer_shift_pct / 100 * strength


@dataclass(frozen=True, kw_only=True)
class ControllerUpdate(Change):
    """Moves the fine pitch and the torque at a given speed. The defaults gain energy."""

    kind = "controller_update"
    pitch_shift_deg: float = -1.0
    torque_shift_pct: float = -10.0
    logged_as: str | None = "controller_update"

    def __post_init__(self) -> None:
        super().__post_init__()
        self._require(abs(self.pitch_shift_deg) <= 4, "pitch_shift_deg must be between -4 and 4")

    def _alter(self, condition: Condition, timeline: Timeline) -> None:
        strength = self._strength(timeline)
        condition.pitch_shift_deg += self.pitch_shift_deg * strength
        condition.torque_factor *= 1 + self.torque_shift_pct / 100 * strength


@dataclass(frozen=True, kw_only=True)
class ToggledControllerUpdate(ControllerUpdate):
    """A controller update that is switched on and off by turns, until `end`.

    Attributes:
        minutes: The length of each spell, in whole records. The first is on, from 00:00 UTC.
        given_as: Where the farm's files give the state: as a `schedule` in the study that tests
            it, in a `log`, or as a column of `scada`.
    """

    kind = "toggled_controller_update"
    minutes: int = 50
    given_as: Literal["schedule", "log", "scada"] = "schedule"
    logged_as: str | None = None

    def __post_init__(self) -> None:
        super().__post_init__()
        self._require(
            self.minutes * 60 > INTERVAL_S and self.minutes * 60 % INTERVAL_S == 0,
            "minutes must be a multiple of 10, from 20",
        )
        self._require(
            self.given_as in ("schedule", "log", "scada"), "given_as is schedule, log or scada"
        )

    def _state(self, timeline: Timeline) -> Floats:
        """Per interval 1 for on, 0 for off, and NaN outside the campaign."""
        first = timeline.day_number(self.effective_from) * INTERVALS_PER_DAY
        spell = (np.arange(timeline.count) - first) * INTERVAL_S // (self.minutes * 60)
        return np.where(super()._strength(timeline) > 0, 1.0 - spell % 2, np.nan)

    def _strength(self, timeline: Timeline, days: Floats | None = None) -> Floats:
        strength: Floats = super()._strength(timeline) * (self._state(timeline) == 1)
        return strength

    def _left_on(self) -> ControllerUpdate:
        return ControllerUpdate(**{f.name: getattr(self, f.name) for f in fields(ControllerUpdate)})


@dataclass(frozen=True, kw_only=True)
class AnemometerShift(Change):
    """The nacelle anemometer reads `shift_pct` higher: a step, or a drift with `ramp_days`."""

    kind = "anemometer_shift"
    shift_pct: float
    end_logged_as: str | None = "wind_sensor_replacement"

    def _alter(self, condition: Condition, timeline: Timeline) -> None:
        condition.anemometer_factor *= 1 + self.shift_pct / 100 * self._strength(timeline)


@dataclass(frozen=True, kw_only=True)
class GearboxLoss(Change):
    """Friction turns a further `loss_pct` of the transmitted power into heat."""

    kind = "gearbox_loss"
    loss_pct: float
    end_logged_as: str | None = "gearbox_replacement"

    def _alter(self, condition: Condition, timeline: Timeline) -> None:
        condition.gearbox_factor *= 1 - self.loss_pct / 100 * self._strength(timeline)


@dataclass(frozen=True, kw_only=True)
class ElectricalLoss(Change):
    """A further `loss_pct` is lost between the generator's shaft and the power meter."""

    kind = "electrical_loss"
    loss_pct: float
    end_logged_as: str | None = "generator_repair"

    def _alter(self, condition: Condition, timeline: Timeline) -> None:
        condition.electrical_factor *= 1 - self.loss_pct / 100 * self._strength(timeline)


@dataclass(frozen=True, kw_only=True)
class MeterError(Change):
    """Recorded power is `error_pct` too high at every load. The turbine makes what it made."""

    kind = "meter_error"
    error_pct: float

    def _alter(self, condition: Condition, timeline: Timeline) -> None:
        condition.meter_factor *= 1 + self.error_pct / 100 * self._strength(timeline)


@dataclass(frozen=True, kw_only=True)
class VaneError(Change):
    """The nacelle points `error_deg` further anticlockwise of the wind, unseen by its vane.

    Power below rated follows the square of the cosine of the whole yaw error.
    """

    kind = "vane_error"
    error_deg: float
    end_logged_as: str | None = "wind_sensor_replacement"

    def __post_init__(self) -> None:
        super().__post_init__()
        self._require(abs(self.error_deg) <= 30, "error_deg must be between -30 and 30")

    def _alter(self, condition: Condition, timeline: Timeline) -> None:
        condition.vane_error_deg += self.error_deg * self._strength(timeline)


@dataclass(frozen=True, kw_only=True)
class ChangedSurroundings(Change):
    """Something upwind takes `wind_loss_pct` of the wind that comes from `direction_deg`.

    The loss fades to nothing at `half_width_deg` to either side. A negative one is a felled wood.
    The turbine itself is as it was, so this is no part of a study's true uplift.
    """

    kind = "changed_surroundings"
    _is_to_the_turbine = False
    wind_loss_pct: float
    direction_deg: float
    half_width_deg: float = 30.0

    def __post_init__(self) -> None:
        super().__post_init__()
        self._require(0 <= self.direction_deg <= 360, "direction_deg must be between 0 and 360")
        self._require(0 < self.half_width_deg <= 180, "half_width_deg is above 0, up to 180")

    def _alter(self, condition: Condition, timeline: Timeline) -> None:
        deepest = self.wind_loss_pct / 100 * self._strength(timeline)

        def left(direction_deg: Floats) -> Floats:
            apart_deg = np.abs((direction_deg - self.direction_deg + 180) % 360 - 180)
            outwards = np.minimum(apart_deg / self.half_width_deg, 1)
            share: Floats = 1 - deepest * (1 + np.cos(np.pi * outwards)) / 2
            return share

        condition.shelters.append(left)


def condition_after(
    changes: Iterable[Change], timeline: Timeline, rain_years: OverTime
) -> Condition:
    """The condition of a turbine that undergoes `changes`, in whatever order they are listed."""
    condition = Condition(
        timeline=timeline,
        rain_years=rain_years,
        blade_factor=np.ones(timeline.count),
        gearbox_factor=np.ones(timeline.count),
        electrical_factor=np.ones(timeline.count),
        anemometer_factor=np.ones(timeline.count),
        torque_factor=np.ones(timeline.count),
        pitch_shift_deg=np.zeros(timeline.count),
        meter_factor=np.ones(timeline.count),
        vane_error_deg=np.zeros(timeline.count),
    )
    for change in sorted(changes, key=lambda change: change.effective_from):
        change._alter(condition, timeline)
    return condition
