"""What may have happened to a turbine, and how likely each thing is beforehand."""

from collections.abc import Sequence
from dataclasses import dataclass
from itertools import product
from typing import Self

import numpy as np
from numpy.typing import NDArray

from bladewatch.methods._statistics.durations import WEEKS_PER_YEAR
from bladewatch.methods._weekly.turbine_model import STATES

_Floats = NDArray[np.float64]

# The row of falls, in arrays that have one for either sign.
FALL = 0
# A judgement: without logged work, four in five steps in efficiency are down. Sensors and
# surroundings go either way.
_EFFICIENCY_FALL_SHARE = 0.8
# Gradual changes a year, and the share of them that fall. Judgements: wear only ever takes, and
# sets in about as often as a step does.
_RAMPS = {"efficiency": (0.2, 1.0), "anemometer": (0.1, 0.5)}
# Their weeks and usual size in %. Judgements, from the 1 to 5 % that erosion is known to cost.
_RAMP_PCT = {26: 3.0, 52: 3.5, 104: 4.5}
# A judgement: ramps that begin closer together are nearly the same, and only cost time.
_RAMP_SPACING_WEEKS = 6
# A judgement: logged work changes the efficiency about one time in three, either way.
_WORK_CHANCE = 0.3
# A judgement: each grade above the neighbours' makes wear by then three times as likely, and
# grades alone never make it certain.
_ODDS_PER_GRADE, _GRADE_RANGE = 3.0, (-1, 2.5)


@dataclass(frozen=True)
class Log:
    """By week.

    Attributes:
        repairs: The first week after each job that restored the blades.
        work: The first week after any lasting job, but those on the anemometer.
        new_sensors: Weeks from which the anemometer may read otherwise.
        grades: Each inspection, with how far its grade lay above that of the neighbours.
    """

    repairs: Sequence[int] = ()
    work: Sequence[int] = ()
    new_sensors: Sequence[int] = ()
    grades: Sequence[tuple[int, float]] = ()


@dataclass(frozen=True)
class Changes:
    """The candidates that begin within some weeks, with a row of `shapes` each over those weeks.

    Attributes:
        seen_by: For each, whether the own curve sees it, and whether the neighbours' power does.
        rates: A row for falls and one for rises: how often each happens, were nothing logged.
    """

    starts: NDArray[np.int64]
    ramp_weeks: NDArray[np.int64]
    ends: _Floats
    seen_by: _Floats
    sizes: _Floats
    rates: _Floats

    @classmethod
    def within(cls, weeks: range, log: Log) -> Self:
        rows = [
            (week, 0, np.inf, state.views, state.jump_pct, state.jumps_per_year, share)
            for (name, state), week in product(STATES.items(), weeks[1:])
            for share in [_EFFICIENCY_FALL_SHARE if name == "efficiency" else 0.5]
        ]
        for name, (rate, share) in _RAMPS.items():
            undone = log.repairs if name == "efficiency" else log.new_sensors
            each = rate * _RAMP_SPACING_WEEKS / len(_RAMP_PCT)
            rows += [
                (week, length, end, STATES[name].views, size, each, share)
                for week, (length, size) in product(weeks, _RAMP_PCT.items())
                if week % _RAMP_SPACING_WEEKS == 0
                for end in [min((at for at in undone if at > week), default=np.inf)]
            ]
        starts, lengths, ends, seen_by, sizes, rates, falls = map(np.array, zip(*rows, strict=True))
        by_sign = rates / WEEKS_PER_YEAR * np.array([falls, 1 - falls])
        return cls(starts, lengths, ends, seen_by.astype(float), sizes.astype(float), by_sign)

    @property
    def is_efficiency(self) -> NDArray[np.bool_]:
        return np.asarray(self.seen_by.all(axis=1))

    def shapes(self, weeks: NDArray[np.int64]) -> _Floats:
        grown = (weeks - self.starts[:, None] + 1) / np.maximum(self.ramp_weeks, 1)[:, None]
        return np.asarray(np.clip(grown, 0, 1) * (weeks < self.ends[:, None]))

    def chances(self, log: Log, now: int) -> _Floats:
        """The rates, with what the log says up to the week `now`."""
        is_step, is_wear = (self.is_efficiency & ((self.ramp_weeks > 0) == r) for r in (0, 1))
        chances = self.rates + _WORK_CHANCE / 2 * (is_step & np.isin(self.starts, log.work))
        # Inspections of the same wear are no new evidence, so the most telling one counts.
        if known := [(week, grade) for week, grade in log.grades if week <= now]:
            weeks, grades = map(np.array, zip(*known, strict=True))
            shown = self.shapes(weeks) * np.clip(grades, *_GRADE_RANGE)
            telling = shown.max(axis=1).clip(0) + shown.min(axis=1).clip(max=0)
            chances = chances * _ODDS_PER_GRADE ** (is_wear * telling)
        return np.asarray(chances * (self.starts <= now))
