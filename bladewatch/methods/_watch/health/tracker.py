"""One turbine's account of its changes, revised each week. Sizes are in % of power below rated."""

from dataclasses import dataclass

import numpy as np
from numpy.typing import NDArray

from bladewatch.methods._watch.change_chart import Alarm
from bladewatch.methods._watch.health.alarms import AlarmRule, ChartPoint, repeats
from bladewatch.methods._watch.health.effects import Effect
from bladewatch.methods._watch.health.history import Changes, Log
from bladewatch.methods._watch.health.season import Season
from bladewatch.methods._weekly.turbine_model import STATES
from bladewatch.methods._weekly.vintages import SEASON_WEEKS

_Floats = NDArray[np.float64]

# A judgement: enough for a probability to a hundredth or two.
_DRAWS = 500
# Judgements: an effect that is this sure makes room for another, and one that has fallen back to
# this is dropped beside it.
_SURE, _DOUBTFUL = 0.85, 0.5
# A judgement: room for more changes than three years could make sense of.
_MOST_EFFECTS = 8
# A judgement: the noise is learnt with all but such changes left in, or it would seem too small.
_CERTAIN = 0.99
# benchmarks/watch/turbine_health.py: ice, dirt and odd weather pass within weeks, so a young step
# scatters more than the model says. This share is added to its variance, and fades in these weeks.
_PASSING_VARIANCE, _PASSING_WEEKS = 3, 3
# Likewise, to all that is judged by the noise of a single season.
_YOUNG_VARIANCE = 0.3
# A judgement: a large change varies with the weather by up to this share, which is no new change.
_WAVERING_SHARE = 0.25
# A judgement: a change with fewer weeks before it can no longer be measured, and is kept as it is.
_BASELINE_WEEKS = 20


@dataclass
class _Found:
    """`path` is what it is expected to add, by view and week."""

    path: _Floats
    uniforms: _Floats
    effect: Effect | None = None

    @property
    def probability(self) -> float:
        return float(self.effect.probabilities.sum()) if self.effect else 0


class Tracker:
    _changes: Changes

    def __init__(self, week_count: int, log: Log, rule: AlarmRule) -> None:
        self.log, self._rule, self._all_weeks = log, rule, np.arange(week_count)
        self._random = np.random.default_rng(0)
        self._past = np.zeros((2, week_count))
        self._past_draws = np.zeros((_DRAWS, week_count))
        self._wander = self._random.normal(0, STATES["efficiency"].drift.size_pct, (_DRAWS, 1))
        self._found = [self._new()]
        self.path = self.sure_path = self._past.copy()
        self._alarms: list[Alarm] = []
        self.season: Season | None = None
        self.weeks = range(0)

    def begin(self, season: Season, weeks: range) -> None:
        """Changes that are about to leave `weeks` become part of the past."""
        for found in self._found[:] if weeks.start > self.weeks.start else []:
            if found.effect and found.probability > _DOUBTFUL:
                likeliest = found.effect.probabilities.sum(axis=0).argmax()
                if self._changes.starts[likeliest] < weeks.start + _BASELINE_WEEKS:
                    self._past += found.path
                    self._past_draws += self._draws(found, slice(None))
                    self._found = [each for each in self._found if each is not found]
        self._found = self._found or [self._new()]
        for found in self._found:
            found.effect = None
        self.season, self.weeks = season, weeks
        self._changes = changes = Changes.within(weeks, self.log)
        self._shapes = changes.shapes(self._all_weeks)
        rows = self._shapes[:, weeks.start + season.week] * changes.seen_by[:, season.view]
        self._whitened = rows @ season.whitener.T
        self._information = np.cumsum(self._whitened**2, axis=1)

    def surprises(self, week: int, theirs: _Floats) -> _Floats:
        """What its changes leave unexplained up to `week`, whitened."""
        assert self.season
        count, own = self.season.row_count(week - self.weeks.start), self._within(self.path)
        rows = self.season.tamed(self.season.series(theirs) - own, count)
        return np.asarray(self.season.whitener[:count, :count] @ rows)

    def revise(self, week: int, theirs: _Floats) -> tuple[ChartPoint, list[Alarm]]:
        assert self.season
        rest, changes, season = self.surprises(week, theirs), self._changes, self.season
        count = len(rest)
        shapes, information = self._whitened[:, :count], self._information[:, count - 1]
        chances, cells = changes.chances(self.log, week), (season.view[:count], season.week[:count])
        seen_weeks = self.weeks.start + np.unique(season.week[:count])
        ages = len(seen_weeks) - np.searchsorted(seen_weeks, changes.starts)
        doubt = 1 + _PASSING_VARIANCE * np.exp(-ages / _PASSING_WEEKS)
        doubt *= 1 + _YOUNG_VARIANCE * (self.weeks.stop <= 2 * SEASON_WEEKS)
        place = 0
        while place < len(self._found):
            found = self._found[place]
            rest += season.whitener[:count, :count] @ self._within(found.path)[cells]
            found.effect = Effect(
                shapes @ rest / doubt, information / doubt, changes.sizes, chances
            )
            found.path = (found.effect.expected * changes.seen_by.T) @ self._shapes
            rest -= found.effect.expected @ shapes
            place += 1
            is_full = place == len(self._found) and all(f.probability > _SURE for f in self._found)
            if is_full and place < _MOST_EFFECTS:
                self._found.append(self._new())
        for found in [f for f in self._found[:-1] if f.probability < _DOUBTFUL]:
            self._found = [each for each in self._found if each is not found]
        self.path = self._past + sum(found.path for found in self._found)
        self.sure_path = self._past + sum(f.path for f in self._found if f.probability > _CERTAIN)
        points, alarms = [], []
        for found in self._found:
            assert found.effect
            point, alarm = self._rule.look(changes, found.effect, seen_weeks)
            standing = np.abs(self.path[:, week] - found.path[:, week]).max()
            is_apart = abs(point.change_pct) > _WAVERING_SHARE * standing
            if alarm and is_apart and not any(repeats(alarm, old) for old in self._alarms):
                alarms.append(alarm)
            if not alarm or alarm in alarms:
                points.append(point)
        self._alarms += alarms[:1]
        return max(points or [point], key=lambda each: each.nearness), alarms[:1]

    def levels(self, weeks: slice) -> _Floats:
        """Draws of its efficiency against its first weeks, with a column for each of `weeks`."""
        drawn = sum(self._draws(found, weeks) for found in self._found if found.effect)
        return np.asarray(self._past_draws[:, weeks] + self._wander + drawn)

    def quiet_chance(self, week: int, loss_pct: float) -> float:
        """The probability of a loss that time alone would give, with weeks that showed nothing."""
        effect = next(found.effect for found in reversed(self._found) if found.effect)
        reached = self._shapes[:, week] * self._changes.is_efficiency
        return effect.unmoved.chance_of_falling(reached, loss_pct)

    def _draws(self, found: _Found, weeks: slice) -> _Floats:
        assert found.effect
        which, sizes = found.effect.draw(found.uniforms)
        sizes = sizes * self._changes.is_efficiency[which]
        return np.asarray(sizes[:, None] * self._shapes[:, weeks][which])

    def _within(self, path: _Floats) -> _Floats:
        return path[:, self.weeks.start : self.weeks.stop]

    def _new(self) -> _Found:
        evenly = (np.arange(_DRAWS) + 0.5) / _DRAWS
        uniforms = np.array([self._random.permutation(evenly) for _ in range(2)])
        return _Found(np.zeros_like(self._past), uniforms)
