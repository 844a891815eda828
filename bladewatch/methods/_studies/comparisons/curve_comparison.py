"""The funGP comparison of two power functions (Latiffianti et al. 2022, sections 3.1 and 4.4)."""

from dataclasses import dataclass

import numpy as np
from numpy.typing import NDArray

from bladewatch.methods._statistics.estimates import InsufficientDataError
from bladewatch.methods._statistics.libraries import stats
from bladewatch.methods._statistics.normal import IQR_PER_SIGMA
from bladewatch.methods._studies.changes import FittedChange, relative_change
from bladewatch.methods._studies.comparisons.kernel import Kernel, fit_kernel
from bladewatch.methods._studies.comparisons.low_rank import MIN_FIT_RECORDS, Basis, Regression
from bladewatch.methods._studies.comparisons.matching import match_covariates
from bladewatch.methods._studies.comparisons.second_weather import (
    NOT_FITTED,
    change_in_second_weather,
)
from bladewatch.methods._studies.weather_records import WeatherRecords

_Floats = NDArray[np.float64]

# Per input, as in the paper's section 4.4.
_GRID_POINTS = 50
# The grid covers the middle 95 % of each input, as in DSWE.
_GRID_QUANTILES = [0.025, 0.975]
# A judgement, which bounds the time: on DSWE's data, two inputs need a rank of about 80 or less.
_MAX_RANK = 300
# The published 95 % band is the largest of 1,000 random draws, which in DSWE comes to this many
# standard deviations of the difference. Using the figure keeps it from depending on a seed.
_BAND_SDS = 3.28


@dataclass(frozen=True, kw_only=True)
class CurveComparison:
    """Two power functions on a grid. Every array has one entry, or row, per grid point.

    Attributes:
        grid: Wind speed, which varies fastest, and the second input if there is one.
        first, second: Each set's power.
        band: The difference is significant beyond this, if records were independent.
        weight: The product of the inputs' densities, over both sets.
        first_share, second_share: The share of each set's records that lie nearest.
        change: The weighted difference (equation 3). The grid leaves out the strongest winds, so
            this overstates what a change below rated does to energy.
        energy_change: The change in energy over all the second set's records, in their weather.
        matched_counts: The rows of each set that matching kept.
    """

    grid: _Floats
    first: _Floats
    second: _Floats
    band: _Floats
    weight: _Floats
    first_share: _Floats
    second_share: _Floats
    change: FittedChange
    kernel: Kernel
    matched_counts: tuple[int, int]
    energy_change: FittedChange = NOT_FITTED

    @property
    def statistical_difference_pct(self) -> float:
        """The weighted difference, counting only what lies beyond the band."""
        difference = self.second - self.first
        beyond = difference - np.clip(difference, -self.band, self.band)
        return float(100 * (self.weight @ beyond) / (self.weight @ self.first))


def compare_power_curves(
    first: WeatherRecords, second: WeatherRecords, kernel: Kernel | None = None
) -> CurveComparison:
    """Match on all inputs, then compare power as a function of the first two.

    These should be wind speed, and air density or temperature. `kernel` spares a fit.
    Raises `InsufficientDataError` if under 1,000 records of a set find a match.
    """
    whole = [first.with_power(), second.with_power()]
    none = np.empty(0, dtype=np.intp)
    kept = match_covariates(whole[0], whole[1]) if min(map(len, whole)) > 1 else (none, none)
    if (count := min(map(len, kept))) < MIN_FIT_RECORDS:
        raise InsufficientDataError(
            f"Only {count} records have their like in weather in the other period; the comparison "
            f"needs {MIN_FIT_RECORDS:,}."
        )
    tested = [0, 1] if first.inputs.shape[1] > 1 and 1 not in first.circular else [0]
    whole = [records.columns(tested) for records in whole]
    matched = [records.rows(rows) for records, rows in zip(whole, kept, strict=True)]
    lows, highs = np.stack(
        [np.quantile(each.inputs, _GRID_QUANTILES, axis=0) for each in matched], 1
    )
    axes = np.linspace(lows.max(axis=0), highs.min(axis=0), _GRID_POINTS).T
    return compare_on_grid(matched, whole, axes, kernel or fit_kernel(matched))


def compare_on_grid(
    fitted: list[WeatherRecords], whole: list[WeatherRecords], axes: _Floats, kernel: Kernel
) -> CurveComparison:
    """Curves come from the `fitted` records, and the weights from the `whole` sets."""
    grid = np.stack([axis.ravel() for axis in np.meshgrid(*axes)], axis=1)
    basis = Basis(kernel, np.vstack([grid, *(each.inputs for each in fitted)]), _MAX_RANK)
    one, other = (Regression.fit(basis, records) for records in fitted)
    features = basis.features(grid)

    # The covariance of the difference if both sets came from one function.
    smoothers = [fit.inverse @ fit.gram for fit in (one, other)]
    bias = features @ (smoothers[1] - smoothers[0])
    noise = features @ (smoothers[0] @ one.inverse + smoothers[1] @ other.inverse)
    variance = kernel.noise_sd**2 * (noise * features).sum(axis=1) + (bias**2).sum(axis=1)

    pooled = np.vstack([records.inputs for records in whole])
    densities = [_density(values, axis) for values, axis in zip(pooled.T, axes, strict=True)]
    weight = np.prod(np.meshgrid(*densities), axis=0).ravel()
    weight /= weight.sum()
    first, second = (kernel.mean + features @ fit.weights for fit in (one, other))
    target = weight @ features
    return CurveComparison(
        grid=grid,
        first=first,
        second=second,
        band=_BAND_SDS * np.sqrt(np.maximum(variance, 0)),
        weight=weight,
        first_share=_shares(whole[0].inputs, axes),
        second_share=_shares(whole[1].inputs, axes),
        change=relative_change(
            (float(weight @ first), float(weight @ second)),
            (one.influences(target), other.influences(target)),
        ),
        kernel=kernel,
        matched_counts=(len(fitted[0]), len(fitted[1])),
        energy_change=change_in_second_weather([one, other], whole[1]),
    )


def _density(values: _Floats, at: _Floats) -> _Floats:
    """A Gaussian kernel density with Silverman's bandwidth, up to a constant."""
    bandwidth = _silverman_bandwidth(values)
    return np.array([np.exp(-(((values - point) / bandwidth) ** 2) / 2).sum() for point in at])


def _silverman_bandwidth(values: _Floats) -> float:
    """Silverman's rule of thumb, as DSWE applies it."""
    spread = min(values.std(ddof=1), stats.iqr(values) / IQR_PER_SIGMA) or values.std(ddof=1) or 1.0
    bandwidth: float = 0.9 * spread * len(values) ** -0.2
    return bandwidth


def _shares(inputs: _Floats, axes: _Floats) -> _Floats:
    cells = [
        np.searchsorted((axis[1:] + axis[:-1]) / 2, x)
        for axis, x in zip(axes, inputs.T, strict=True)
    ]
    point = np.ravel_multi_index(cells, [len(axis) for axis in axes], order="F")
    return np.bincount(point, minlength=axes.shape[1] ** len(axes)) / len(inputs)
