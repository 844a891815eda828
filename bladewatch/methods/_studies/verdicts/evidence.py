"""The methods' results and the weekly model's side by side, with how their errors go together."""

from collections.abc import Mapping
from dataclasses import dataclass, replace
from typing import Self

import numpy as np
from numpy.typing import NDArray

from bladewatch.methods._statistics.libraries import special
from bladewatch.methods._studies.verdicts.combination import (
    ENERGY_PER_WIND,
    WEEKLY_VIEWS,
    MethodResult,
    least_variance,
    own_shares,
)
from bladewatch.methods._weekly.turbine_model import OWN_CURVE, POWER

_Floats = NDArray[np.float64]

# The methods allow for less of the weather than the weekly views do. The variance that this adds
# to all methods of a view, over that of the view's period means, by
# benchmarks/studies/real_verdicts.py.
_LESS_WEATHER = 0.5
# A judgement: views and methods weight the winds differently, by this share of the effect.
_EFFECT_SHARE = 0.05
# Judgements: whatever the work, one visit in twenty knocks, cleans or resets the anemometer, and
# moves its reading by about this many per cent.
_KNOCK_PROBABILITY, _KNOCK_PCT = 0.05, 2


@dataclass(frozen=True)
class WeeklyResult:
    """As `WeeklyReading`, in per cent of energy."""

    changes_pct: _Floats
    offsets_pct: _Floats
    covariance: _Floats
    prior_shares: _Floats

    def read(self, allowance_pct: float | None) -> tuple[float, float, float] | None:
        """The best mean of the views, its error, and the further error from the anemometer's
        allowance. With none, the anemometer is not read."""
        if np.isnan(self.changes_pct[POWER]):
            return None
        if allowance_pct is None or np.isnan(self.changes_pct[OWN_CURVE]):
            return self.changes_pct[POWER], self.covariance[POWER, POWER] ** 0.5, 0
        unseen, covariance = np.array([ENERGY_PER_WIND * allowance_pct, 0]), self.covariance[:2, :2]
        weights = least_variance(covariance + np.outer(unseen, unseen))
        error_pct = float(weights @ covariance @ weights) ** 0.5
        return float(weights @ self.changes_pct), error_pct, float(weights @ unseen)


@dataclass(frozen=True)
class Evidence:
    """`covariance` is None if the weekly model has not the view of some method."""

    results: Mapping[str, MethodResult]
    covariance: _Floats | None = None

    @classmethod
    def gather(
        cls,
        methods: Mapping[str, MethodResult],
        weekly: WeeklyResult | None,
        usual_pct: float,
        *,
        joins: bool,
    ) -> Self:
        """The weekly model `joins` with the views that some method takes, and the jumps that it
        found are then taken off the methods. Otherwise they only add to the error.

        `usual_pct` is the design's prior error.
        """
        views = [OWN_CURVE if each.trusts_anemometer else POWER for each in methods.values()]
        if not methods or weekly is None:
            return cls(methods)
        # A view that is missing may have seen what the other did.
        offsets = np.nan_to_num(weekly.offsets_pct, nan=np.nansum(weekly.offsets_pct))[views]
        has_views = not np.isnan(weekly.changes_pct[views]).any()
        if not (joins and has_views):
            methods = {
                name: replace(each, scatter_pct=np.hypot(each.scatter_pct, offset))
                for (name, each), offset in zip(methods.items(), offsets, strict=True)
            }
        if not has_views:
            return cls(methods)
        added = sorted(set(views)) if joins else []
        results = {
            name: replace(each, uplift_pct=each.uplift_pct - joins * offset)
            for (name, each), offset in zip(methods.items(), offsets, strict=True)
        } | {
            WEEKLY_VIEWS[view]: MethodResult(weekly.changes_pct[view], 0, view == OWN_CURVE)
            for view in added
        }
        places = np.r_[2 + np.array(views), np.array(added, int)]
        covariance = weekly.covariance[np.ix_(places, places)]
        own = covariance[: len(views), : len(views)]
        own += _LESS_WEATHER * own * np.equal.outer(views, views)
        own += np.diag(own_shares(list(methods)) * usual_pct**2)
        own += (not joins) * np.outer(offsets, offsets)
        effect_pct = np.median([each.uplift_pct for each in results.values()])
        return cls(results, covariance + (_EFFECT_SHARE * effect_pct) ** 2 * np.eye(len(places)))

    def without_anemometer(self) -> "Evidence":
        kept = [not each.trusts_anemometer for each in self.results.values()]
        return Evidence(
            {name: each for name, each in self.results.items() if not each.trusts_anemometer},
            None if self.covariance is None else self.covariance[np.ix_(kept, kept)],
        )


@dataclass(frozen=True)
class AnemometerDoubt:
    """
    Attributes:
        shift_pct: The standard deviation of the shift in wind that has to be allowed for.
        knock_probability: That it moved by more than the kind of work explains.
        undecided_pct: What not knowing which adds to the verdict's error, in energy.
    """

    shift_pct: float
    knock_probability: float = 0
    undecided_pct: float = 0


def doubt_anemometer(allowance_pct: float, weekly: WeeklyResult | None) -> AnemometerDoubt:
    """The further the two views part, the less the allowance for the kind of work is believed."""
    if weekly is None or np.isnan(weekly.changes_pct).any():
        return AnemometerDoubt(allowance_pct)
    apart = np.array([1, -1])
    gap, covariance = apart @ weekly.changes_pct, weekly.covariance[:2, :2]
    noise = apart @ covariance @ apart
    shifts = ENERGY_PER_WIND**2 * (allowance_pct**2 + np.array([0, _KNOCK_PCT**2]))
    likelihoods = -(np.log(shifts + noise) + gap**2 / (shifts + noise)) / 2
    chances = special.softmax(likelihoods + np.log([1 - _KNOCK_PROBABILITY, _KNOCK_PROBABILITY]))
    # The one allowance that blames the anemometer for as much of the gap as the two do on average.
    blamed = chances @ (shifts / (shifts + noise))
    readings = gap * (covariance[POWER] @ apart) / (shifts + noise)
    return AnemometerDoubt(
        float(np.sqrt(noise * blamed / (1 - blamed)) / ENERGY_PER_WIND),
        float(chances[1]),
        float(np.sqrt(chances.prod()) * np.ptp(readings)),
    )
