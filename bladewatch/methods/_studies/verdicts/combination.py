"""One estimate from several methods, with an error measured on trials in which nothing changed."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass
from itertools import combinations

import numpy as np
from numpy.typing import NDArray

from bladewatch.methods._statistics.estimates import InsufficientDataError
from bladewatch.methods._statistics.levels import INTERVAL_UPPER_QUANTILE, TEST_POWER
from bladewatch.methods._statistics.libraries import optimize, stats
from bladewatch.methods._statistics.rounding import NEGLIGIBLE
from bladewatch.methods._studies.cases.designs import Design, error_correlations, independent_count

_Floats = NDArray[np.float64]

# The weekly model's readings, which stand among the methods' results under these names.
WEEKLY_VIEWS = ("weekly_own_curve", "weekly_neighbours")
# A judgement: the weekly model takes a change for a step of one size, which the methods do not. So
# they keep this much of the weight, however much sharper it is. From 0.25 to 0.4 makes little
# difference to benchmarks/studies/real_verdicts.py.
_LEAST_METHODS_WEIGHT = 0.3

# The prior's variance, in parts. Judgements, which benchmarks/studies/verdicts.py checks as a
# whole: all methods see a turbine's real drift.
_COMMON = 0.45
# Judgements: those on its anemometer share that sensor's drift, and the others share the drift of
# the wind between turbines.
_ANEMOMETER, _NEIGHBOURS = 0.40, 0.50
# The part that a method shares with no other. Judgements: the methods of pairs are the noisier.
_OWN = {"power_vs_power": 0.4, "kernel_plus": 0.4, "logistic_pair": 0.1}
_USUAL_OWN = 0.05
# Per cent of energy for 1 % of wind. A judgement, between the cube law's 3 and none at rated power.
ENERGY_PER_WIND = 2.2
# A judgement: seven methods make 21 pairs, and chance should seldom part any of them this far.
_MAX_DISAGREEMENT_SIGMAS = 3.5
# A judgement: methods weight the winds differently, and so differ by a share of the effect too.
_ALLOWED_EFFECT_SHARE = 0.1
# A judgement: turbines of one farm share some error, even with other controls and other days.
_MIN_POOLED_CORRELATION = 0.25


@dataclass(frozen=True)
class MethodResult:
    """`scatter_pct` is the standard error that the method's own bootstrap gives."""

    uplift_pct: float
    scatter_pct: float = 0
    trusts_anemometer: bool = False


@dataclass(frozen=True)
class Trial:
    """What each method read where nothing was done. Costly methods may be missing."""

    design: Design
    errors_pct: Mapping[str, float]
    has_moved_anemometer: bool = False


@dataclass(frozen=True)
class MeasuredError:
    """A standard error, and the degrees of freedom of Student's t that go with it."""

    error_pct: float
    freedom: float
    independent_trials: float
    leans_on_prior: bool

    @property
    def margin_pct(self) -> float:
        """Half the 90 % interval."""
        return float(stats.t.ppf(INTERVAL_UPPER_QUANTILE, self.freedom) * self.error_pct)

    @property
    def detectable_pct(self) -> float:
        """The effect for which that interval excludes zero four times in five."""
        quantiles = [INTERVAL_UPPER_QUANTILE, TEST_POWER]
        return float(stats.t.ppf(quantiles, self.freedom).sum() * self.error_pct)


@dataclass(frozen=True)
class Combination:
    """What `ErrorModel.combine` finds.

    Attributes:
        anemometer_pct: The part of the error that stands for an unseen shift of the anemometer.
        trial_errors_pct: What the same rule reads on each trial, with weights from the others.
        disagreement: The two methods that differ by more than their errors allow, if any do.
    """

    uplift_pct: float
    error: MeasuredError
    anemometer_pct: float
    weights: Mapping[str, float]
    trial_errors_pct: Sequence[float | None]
    disagreement: tuple[str, str] | None


@dataclass(frozen=True)
class ErrorModel:
    """What is assumed where trials cannot tell.

    Attributes:
        prior_pct: The standard error of a year against a year, with three controls.
        min_trials: With fewer independent trials, the prior stands in for the missing ones.
        anemometer_pct: The standard deviation of what work does to a measured wind speed unnoticed.
            No trial shows it, since no work is done in one.

    The defaults are the warehouse's where it has no weekly model and the work is of unknown kind.
    The prior is about La Haute Borne's error by any one method, and the other two are judgements.
    """

    prior_pct: float = 1.5
    min_trials: float = 10
    anemometer_pct: float = 1.0

    def measure(
        self, design: Design, readings: Sequence[tuple[Design, float]], prior_share: float = 1
    ) -> MeasuredError:
        """The error of `design`, from readings of no change. It is never below their own."""
        count = independent_count([trial for trial, _ in readings])
        scaled = [error * _scale(design, trial) for trial, error in readings]
        measured = float(np.mean(np.square(scaled))) if scaled else 0
        missing = max(self.min_trials - count, 0)
        prior = (prior_share * design.prior_error_pct(self.prior_pct)) ** 2
        variance = max(measured, (count * measured + missing * prior) / (count + missing))
        # One of the design's own controls that moved shifts the result by its share.
        moved = [
            abs(error) / len(design.controls)
            for trial, error in readings
            if trial.turbine_id in design.controls
            and (trial.before, trial.after) == (design.before, design.after)
        ]
        return MeasuredError(
            max([variance**0.5, *moved]), count + missing, count, missing > NEGLIGIBLE
        )

    def combine(
        self,
        design: Design,
        results: Mapping[str, MethodResult],
        trials: Sequence[Trial],
        modelled: _Floats | None = None,
    ) -> Combination:
        """The weighted mean with the least error, given how the methods err together.

        No weight is negative. The covariance is that of the trials, drawn towards the prior's.
        `modelled` is a covariance of the results' errors that was measured on this very case. It
        takes the prior's place, and trials can then only widen the interval.
        """
        if not results:
            raise InsufficientDataError("No method gave a result.")
        names = list(results)
        uplifts = np.array([result.uplift_pct for result in results.values()])
        scatter = np.array([result.scatter_pct for result in results.values()])
        trusts = np.array([result.trusts_anemometer for result in results.values()])
        is_method = ~np.isin(names, WEEKLY_VIEWS)
        unit = _COMMON + np.diag(own_shares(names))
        unit += _ANEMOMETER * np.outer(trusts, trusts) + _NEIGHBOURS * np.outer(~trusts, ~trusts)
        usual_pct = design.prior_error_pct(self.prior_pct)
        prior = unit * usual_pct**2 if modelled is None else modelled
        unseen = ENERGY_PER_WIND * self.anemometer_pct * trusts

        errors = np.array([[t.errors_pct.get(name, np.nan) for name in names] for t in trials])
        errors = errors.reshape(len(trials), len(names))
        squares = [
            _expected_square(row * _scale(design, trial.design), prior)
            for row, trial in zip(errors, trials, strict=True)
        ]
        worth = independent_count([trial.design for trial in trials]) / max(len(trials), 1)

        def covariance(without: int | None) -> _Floats:
            kept = [square for index, square in enumerate(squares) if index != without]
            summed = self.min_trials * prior + worth * sum(kept, np.zeros_like(prior))
            return summed / (self.min_trials + worth * len(kept)) + np.outer(unseen, unseen)

        readings: list[float | None] = []
        for index, (row, trial) in enumerate(zip(errors, trials, strict=True)):
            used = np.isfinite(row) & ~(trusts & trial.has_moved_anemometer)
            own = covariance(index)[np.ix_(used, used)]
            is_read = is_method[used].any()
            readings.append(float(_weigh(own, is_method[used]) @ row[used]) if is_read else None)

        whole = covariance(None)
        whole += np.diag(np.maximum(scatter**2 - whole.diagonal(), 0))
        weights = _weigh(whole, is_method)
        read = [(t.design, e) for t, e in zip(trials, readings, strict=True) if e is not None]
        expected_pct = float(weights @ prior @ weights) ** 0.5
        error = self.measure(design, read, expected_pct / usual_pct)
        least_pct = max(weights @ scatter, 0 if modelled is None else expected_pct)
        seen_pct = max(error.error_pct, least_pct)
        total, freedom = float(np.hypot(seen_pct, weights @ unseen)), error.freedom
        if modelled is not None and seen_pct:
            # Satterthwaite: only the part that was estimated makes the tails longer.
            freedom *= (total / seen_pct) ** 4
        return Combination(
            uplift_pct=float(weights @ uplifts),
            error=MeasuredError(total, freedom, error.independent_trials, error.leans_on_prior),
            anemometer_pct=float(weights @ unseen),
            weights=dict(zip(names, weights.tolist(), strict=True)),
            trial_errors_pct=readings,
            disagreement=_disagreement(names, uplifts, scatter, whole),
        )


def pool_turbines(
    turbines: Sequence[tuple[Design, Combination]], energies: Sequence[float]
) -> tuple[float, MeasuredError]:
    """The uplift of several test turbines, each counting by its energy, and its error.

    Errors average down only as far as the turbines differ in their controls and days, and the
    anemometers' part not at all, since the same work shifts them all alike.
    """
    shares = np.asarray(energies) / sum(energies)
    found = [combination for _, combination in turbines]
    errors = [each.error for each in found]
    unseen = np.array([each.anemometer_pct for each in found])
    rest = shares * np.sqrt(np.maximum([e.error_pct**2 for e in errors] - unseen**2, 0))
    correlations = error_correlations([design for design, _ in turbines])
    variance = rest @ np.maximum(correlations, _MIN_POOLED_CORRELATION) @ rest
    error = MeasuredError(
        float(np.sqrt(variance + (shares @ unseen) ** 2)),
        min(each.freedom for each in errors),
        min(each.independent_trials for each in errors),
        any(each.leans_on_prior for each in errors),
    )
    return float(shares @ [each.uplift_pct for each in found]), error


def own_shares(names: Sequence[str]) -> _Floats:
    """The part of the prior's variance that each method shares with no other."""
    return np.array([_OWN.get(name, _USUAL_OWN) for name in names])


def _scale(design: Design, trial: Design) -> float:
    """A trial may have had fewer controls to choose from, or fewer gaps in its data."""
    return design.prior_error_pct(1) / trial.prior_error_pct(1)


def _expected_square(errors: _Floats, prior: _Floats) -> _Floats:
    """A trial's products of errors. A method that did not run follows the others, by the prior."""
    known = np.isfinite(errors)
    slopes = np.linalg.solve(prior[np.ix_(known, known)], prior[known]).T
    filled = slopes @ errors[known]
    return np.asarray(np.outer(filled, filled) + prior - slopes @ prior[known])


def _weigh(covariance: _Floats, is_method: NDArray[np.bool_]) -> _Floats:
    weights = least_variance(covariance)
    if (share := weights[is_method].sum()) < _LEAST_METHODS_WEIGHT:
        added = (_LEAST_METHODS_WEIGHT - share) / (1 - share)
        weights *= 1 - added
        weights[is_method] += added * least_variance(covariance[np.ix_(is_method, is_method)])
    return weights


def least_variance(covariance: _Floats) -> _Floats:
    root = np.linalg.cholesky(covariance)
    weights = optimize.nnls(root.T, np.linalg.solve(root, np.ones(len(root))))[0]
    return np.asarray(weights / weights.sum())


def _disagreement(
    names: list[str], uplifts: _Floats, scatter: _Floats, covariance: _Floats
) -> tuple[str, str] | None:
    """Methods weight the winds differently, so a tenth of the effect is allowed as well."""

    def distance(pair: tuple[int, int]) -> float:
        one, other = pair
        usual = covariance[one, one] + covariance[other, other] - 2 * covariance[one, other]
        variance = max(usual, max(scatter[one], scatter[other]) ** 2)
        allowed = _ALLOWED_EFFECT_SHARE * min(abs(uplifts[one]), abs(uplifts[other]))
        return float(abs(uplifts[one] - uplifts[other]) / np.sqrt(variance + allowed**2))

    worst = max(combinations(range(len(names)), 2), key=distance, default=None)
    if worst is None or distance(worst) <= _MAX_DISAGREEMENT_SIGMAS:
        return None
    return names[worst[0]], names[worst[1]]
