"""What the weekly model reads for a study, and how that errs together with the methods."""

from dataclasses import dataclass, replace

import numpy as np
from numpy.typing import NDArray

from bladewatch.methods._statistics.estimates import InsufficientDataError
from bladewatch.methods._weekly.turbine_model import TurbineModel, TurbineWeeks

_Floats = NDArray[np.float64]

# As for the methods' bootstrap: a period needs four weeks.
_MIN_WEEKS = 4
# A judgement: dates are not exact, so a change of efficiency this near is taken as the work's.
_NEAR_WEEKS = 2
# A judgement: the jumps are fitted one at a time, which overlooks other accounts of the same weeks.
# So what is taken off for them may be wrong by this share of it, and by twice that if it makes a
# larger change than the plain means show.
_CORRECTION_DOUBT = 0.3
# Judgements: a jump is named if it is this likely to lie within so many weeks either way.
_NAMED_PROBABILITY, _DATING_WEEKS = 0.8, 4


@dataclass(frozen=True)
class Jump:
    """`member` is 0 for the turbine, and counts its references from 1."""

    member: int
    state: str
    week: int
    size_pct: float


@dataclass(frozen=True)
class WeeklyReading:
    """In per cent of power below rated. A view that has too few weeks is NaN throughout.

    Attributes:
        changes_pct: By the own curve, and by the power against the references.
        offsets_pct: What jumps that do not count add to each view's plain period means.
        covariance: Of the errors of the two changes, and then of those means less their offsets.
        prior_shares: For each view, how much of the doubt about its drift the weeks left.
        jumps: Those at other dates that are all but sure.
        levels: By view and week, against the period before, without the references' jumps.
    """

    changes_pct: _Floats
    offsets_pct: _Floats
    covariance: _Floats
    prior_shares: _Floats
    jumps: list[Jump]
    levels: _Floats


def read_weeks(
    weeks: TurbineWeeks, is_compared: NDArray[np.bool_], has_mast: bool = False
) -> WeeklyReading:
    """The change at time 0. Weeks that are not `is_compared` only show how the farm behaves.

    A gradual change of the turbine's efficiency counts as it does in the periods' means. Jumps at
    other dates do not count, nor does anything that happened to a reference. If it `has_mast`,
    that is the last reference.
    """
    periods = np.array([is_compared & (weeks.times < 0), is_compared & (weeks.times > 0)])
    is_usable = (np.isfinite(weeks.values) @ periods.T.astype(int)).min(axis=2) >= _MIN_WEEKS
    is_control = is_usable & (np.arange(is_usable.shape[1]) < is_usable.shape[1] - has_mast)
    # Beside a single control, a step of the mast would be laid on that control.
    is_usable = np.where(is_control.sum(axis=1, keepdims=True) > 1, is_usable, is_control)
    if not is_usable.any():
        raise InsufficientDataError(f"A period has under {_MIN_WEEKS} weeks beside a control.")
    values = np.where(is_usable[:, :, None], weeks.values, np.nan)
    model = TurbineModel(TurbineWeeks(weeks.times, values, weeks.weights))

    in_period = periods[:, model.week] * weeks.weights[model.view, model.reference, model.week]
    means = np.zeros(model.steps.shape)
    for row, view in enumerate(model.views):
        for reference in np.flatnonzero(is_control[view]):
            own = in_period * (model.view == view) * (model.reference == reference)
            means[row] += [-1, 1] @ (own / own.sum(axis=1, keepdims=True)) / is_control[view].sum()
    readings = np.vstack([model.steps, means])

    candidates, count = model.candidates, len(model.candidates.rates)
    weeks_away = candidates.first_weeks - np.searchsorted(weeks.times, 0)
    is_near = np.abs(weeks_away) <= _NEAR_WEEKS
    counts = (candidates.states == "efficiency") & (candidates.is_ramp | is_near)
    misleading = readings @ model.shapes.T
    misleading[:, :count] -= counts * np.tile(means @ model.shapes[:count].T, (2, 1))
    corrections = misleading @ model.expected
    misled, offsets = np.split(corrections, 2)
    changes = model.steps @ model.values - misled
    covariance = readings @ model.covariance @ readings.T
    is_enlarged = abs(changes.sum()) > abs((means @ model.values).sum())
    covariance += (_CORRECTION_DOUBT * (1 + is_enlarged)) ** 2 * np.outer(corrections, corrections)
    covariance += sum(effect.covariance(misleading) for effect in model.effects)

    found = WeeklyReading(
        np.full(2, np.nan),
        np.full(2, np.nan),
        np.full((4, 4), np.nan),
        np.full(2, np.nan),
        _sure_jumps(model, counts, is_compared),
        _levels(model, periods[0]),
    )
    places = np.r_[model.views, 2 + model.views]
    found.changes_pct[model.views], found.covariance[np.ix_(places, places)] = changes, covariance
    found.offsets_pct[model.views] = offsets
    found.prior_shares[model.views] = [noise.prior_share for noise in model.noises.values()]
    return found


def _sure_jumps(
    model: TurbineModel, counts: NDArray[np.bool_], is_compared: NDArray[np.bool_]
) -> list[Jump]:
    """Where the weeks leave its state in doubt, a jump gets none."""
    candidates, jumps = model.candidates, []
    for effect in model.effects:
        member = effect.columns.start // len(counts)
        chances = effect.probabilities * ~candidates.is_ramp * ~(counts & (member == 0))
        best = chances.argmax()
        week, state = candidates.first_weeks[best], candidates.states[best]
        near = chances * (np.abs(candidates.first_weeks - week) <= _DATING_WEEKS)
        if near.sum() > _NAMED_PROBABILITY and is_compared[week - 1]:
            is_known = near[candidates.states == state].sum() > _NAMED_PROBABILITY
            size = near @ effect.means / near.sum()
            jumps.append(Jump(member, state if is_known else "undetermined", week, size))
    merged: list[Jump] = []
    for jump in sorted(jumps, key=lambda jump: (jump.member, jump.week)):
        last = merged[-1] if merged else None
        # One in the middle of a week is fitted in two parts.
        if last and last.member == jump.member and jump.week - last.week <= 1:
            merged[-1] = replace(last, size_pct=last.size_pct + jump.size_pct)
        else:
            merged.append(jump)
    return merged


def _levels(model: TurbineModel, is_before: NDArray[np.bool_]) -> _Floats:
    count = len(model.candidates.rates)
    values = np.full(model.weeks.values.shape, np.nan)
    theirs = model.expected[count:] @ model.shapes[count:]
    values[model.view, model.reference, model.week] = model.values - theirs
    known = np.ma.masked_invalid(values)
    before = np.ma.average(known, 2, np.nan_to_num(model.weeks.weights) * is_before, keepdims=True)
    return np.asarray((known - before).mean(axis=1).filled(np.nan))
