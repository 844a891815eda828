"""A turbine and its references week by week, each with three hidden states that drift and jump.

| State | Moves the own curve | Moves the power against others |
| efficiency | yes | yes |
| anemometer | yes | no |
| wind at its place | no | yes |

Measured wind against the others' is the gap between those two views, so it is in them already.
It is a linear state-space model, solved in one piece: a study has few weeks, and every possible
jump is then weighed by one product. All sizes are in per cent of power below rated.
"""

from dataclasses import dataclass
from itertools import combinations

import numpy as np
from numpy.typing import NDArray

from bladewatch.methods._statistics.durations import WEEKS_PER_YEAR
from bladewatch.methods._statistics.libraries import linalg
from bladewatch.methods._weekly.drift import Drift, ViewNoise, learn_noise
from bladewatch.methods._weekly.jumps import SingleEffect, find_jumps

_Floats = NDArray[np.float64]

OWN_CURVE, POWER = 0, 1


@dataclass(frozen=True)
class _State:
    drift: Drift
    views: tuple[int, int]
    jumps_per_year: float
    jump_pct: float


# Between La Haute Borne and Kelmarsh, by benchmarks/studies/real_verdicts.py. The first has about
# one step in the own curve per turbine in two years, and the second none.
STATES = {
    "efficiency": _State(Drift(0.3, 26), (1, 1), 0.15, 3),
    "anemometer": _State(Drift(0.55, 15), (1, 0), 0.3, 3),
    "wind": _State(Drift(1.0, 6, 0.8), (0, 1), 0.05, 3),
}
# Judgements: wear, or a run of repairs, moves the efficiency from one quarter to a later one.
_RAMPS_PER_YEAR, _RAMP_PCT, _RAMP_GRID_WEEKS = 0.1, 3, 13
# Judgements: the usual size of a step at the change, and of the part that only one view sees.
_STEP_PCT, _VIEW_STEP_PCT = 3, 1.5
# A judgement: room for more jumps of one turbine than a study could make sense of.
_EFFECTS_PER_TURBINE = 4
# A judgement: jumps swell the first sizes, and the second are learnt without them.
_ROUNDS = 2


@dataclass(frozen=True)
class TurbineWeeks:
    """The turbine less each reference.

    Attributes:
        times: The middle of each week, in weeks from a date at which the turbine may have changed.
        values: By view, reference and week. NaN where there is none.
        weights: How much each value rests on.
    """

    times: _Floats
    values: _Floats
    weights: _Floats


@dataclass(frozen=True)
class Candidates:
    """The changes that any one turbine could have had: a row of `shapes` each, by week."""

    states: NDArray[np.str_]
    first_weeks: NDArray[np.int64]
    is_ramp: NDArray[np.bool_]
    shapes: _Floats
    rates: _Floats
    sizes: _Floats

    @classmethod
    def within(cls, times: _Floats) -> "Candidates":
        """A jump is as likely as the time since the week before is long."""
        weeks, years = np.arange(1, len(times)), np.diff(times) / WEEKS_PER_YEAR
        rows = [
            (name, week, False, times >= times[week], state.jumps_per_year * span, state.jump_pct)
            for name, state in STATES.items()
            for week, span in zip(weeks, years, strict=True)
        ]
        ends = times[[0, -1]] / _RAMP_GRID_WEEKS
        knots = _RAMP_GRID_WEEKS * np.arange(np.floor(ends[0]), np.ceil(ends[1]) + 1)
        ramps = list(combinations(knots, 2))
        rate = _RAMPS_PER_YEAR * years.sum() / len(ramps)
        rows += [
            (
                *("efficiency", np.searchsorted(times, first), True),
                *(np.interp(times, [first, last], [0, 1]), rate, _RAMP_PCT),
            )
            for first, last in ramps
        ]
        return cls(*map(np.array, zip(*rows, strict=True)))


class TurbineModel:
    """Fitted on creation. Each view may step at time 0 by any amount.

    Values are kept in one row, without the missing ones. Candidates are repeated for each member:
    the turbine, and then its references.

    Attributes:
        steps: A row per view, whose product with the values is that view's step.
        shapes: A row per member and candidate: what it adds to the values, at a size of 1.
        expected: The expected size of each of those.
    """

    def __init__(self, weeks: TurbineWeeks) -> None:
        self.weeks, self.candidates = weeks, Candidates.within(weeks.times)
        self.view, self.reference, self.week = np.nonzero(np.isfinite(weeks.values))
        self.values = weeks.values[self.view, self.reference, self.week]
        self.views = np.unique(self.view)
        self.shapes, self.effects = self._lay_out()
        self.expected = np.zeros(len(self.shapes))
        pairs = np.unique(np.c_[self.view, self.reference], axis=0, return_inverse=True)[1]
        after = (self.view[:, None] == self.views) * (weeks.times[self.week, None] > 0)
        levels = np.c_[np.eye(count := pairs.max() + 1)[pairs], after]
        for _ in range(_ROUNDS):
            self.noises = {view: self._learn(view) for view in self.views}
            self.covariance = self._covariance()
            root = linalg.cholesky(
                self.covariance + after @ self._likely_steps() @ after.T, lower=True
            )
            whitener = linalg.lapack.dtrtri(root, lower=True)[0]
            basis, upper = np.linalg.qr(whitener @ levels)
            along = basis.T @ whitener
            self.steps = np.linalg.solve(upper, along)[count:]
            whitener -= basis[:, :count] @ along[:count]
            shapes = self._times_shapes(whitener)
            self.expected = find_jumps(whitener @ self.values, shapes, self.effects)

    def _likely_steps(self) -> _Floats:
        """The steps' covariance beforehand, which is used only to weigh the jumps.

        If any step were as likely as a small one, a few bad weeks before the change would pass
        for a jump and a large step back.
        A step as large as the plain means show is always likely.
        """
        is_after = self.weeks.times[self.week] > 0
        plain = [
            self.values[own & is_after].mean() - self.values[own & ~is_after].mean()
            for own in self.view == self.views[:, None]
        ]
        apart = max(_VIEW_STEP_PCT, np.ptp(plain)) ** 2 * np.eye(len(plain))
        return np.asarray(max(_STEP_PCT, *np.abs(plain)) ** 2 + apart)

    def _lay_out(self) -> tuple[_Floats, list[SingleEffect]]:
        candidates, count = self.candidates, len(self.candidates.rates)
        seen_by = np.array([STATES[name].views for name in candidates.states])
        own = candidates.shapes[:, self.week] * seen_by[:, self.view]
        references = range(self.weeks.values.shape[1])
        shapes = np.vstack([own, *(-own * (self.reference == each) for each in references)])
        total = candidates.rates.sum()
        chances = candidates.rates / max(total + 1, _EFFECTS_PER_TURBINE)
        return shapes, [
            SingleEffect(slice(first, first + count), chances, candidates.sizes)
            for _ in range(_EFFECTS_PER_TURBINE)
            for first in range(0, len(shapes), count)
        ]

    def _times_shapes(self, matrix: _Floats) -> _Floats:
        """`shapes @ matrix.T`, but cheaper, since each reference has its own values."""
        count = len(self.candidates.rates)
        parts = [
            self.shapes[:count, kept] @ matrix[:, kept].T
            for kept in self.reference == np.arange(self.weeks.values.shape[1])[:, None]
        ]
        return np.vstack([np.sum(parts, axis=0), *(-part for part in parts)])

    def _learn(self, view: int) -> ViewNoise:
        values, times = self.weeks.values.copy(), self.weeks.times
        values[self.view, self.reference, self.week] -= self.expected @ self.shapes
        usual = STATES["anemometer" if view == OWN_CURVE else "wind"].drift
        known = STATES["efficiency"].drift.covariance(times)
        return learn_noise(values[view], self.weeks.weights[view], times, usual, known)

    def _covariance(self) -> _Floats:
        """Every value holds the turbine's own part, and those of one reference share its part.

        Two pairs share no more than the quieter one has, or a noisy reference would seem able to
        cancel the turbine's own noise.
        """
        times = self.weeks.times
        total = STATES["efficiency"].drift.covariance(times)[self.week][:, self.week]
        for view, noise in self.noises.items():
            own = slice(*np.searchsorted(self.view, [view, view + 1]))
            week, reference = self.week[own], self.reference[own]
            drift = noise.drift.covariance(times)
            # The wind differs more from that at a reference whose weeks scatter more.
            factors = noise.pair_factors[reference] ** (view == POWER)
            weekly = noise.weekly[reference, week]
            total[own, own] += drift[week][:, week] * np.minimum.outer(factors, factors) ** 2
            total[own, own] += (week[:, None] == week) * np.minimum.outer(weekly, weekly) ** 2
        return np.asarray(total * (1 + (self.reference[:, None] == self.reference)))
