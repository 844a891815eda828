"""Gaussian-process regression on all rows, through a low-rank form of the kernel."""

from collections.abc import Iterator
from dataclasses import dataclass
from functools import cached_property

import numpy as np
from numpy.typing import ArrayLike, NDArray

from bladewatch.methods._statistics.libraries import linalg
from bladewatch.methods._studies.comparisons.kernel import Kernel, fit_kernel
from bladewatch.methods._studies.weather_records import WeatherRecords

_Floats = NDArray[np.float64]

# A judgement: about a week of records. Fewer leave much of a power curve unseen.
MIN_FIT_RECORDS = 1000

# Judgements, which bound memory and time. benchmarks/studies/gaussian_processes.py measures both,
# and the error of the predictions.
_CHUNK_ROWS = 1000
_MAX_CANDIDATES = 12_500
_TEMP_GP_RANK = 400
# As many rows as DSWE's tempGP predicts from.
_TEMP_GP_CANDIDATES = 5000
# Set on DSWE's data: at 1e-12, predictions miss DSWE's by more than 1e-6 on some processors.
_MAX_MISSED_VARIANCE = 1e-13


class Basis:
    """Features whose inner products reproduce the kernel, from a pivoted Cholesky factorisation.

    It stops when no candidate's variance is missed by more than 1e-13, or at `max_rank`.
    """

    def __init__(self, kernel: Kernel, candidates: _Floats, max_rank: int) -> None:
        self.kernel = kernel
        points = kernel.points(candidates[:: -(-len(candidates) // _MAX_CANDIDATES)])
        self._centre = points.mean(axis=0)
        points = points - self._centre
        missed, columns = np.ones(len(points)), np.ascontiguousarray(points.T)
        factor = np.empty((min(max_rank, len(points)), len(points)))
        pivots: list[int] = []
        while len(pivots) < len(factor) and missed.max() > _MAX_MISSED_VARIANCE:
            rank, pivot = len(pivots), int(missed.argmax())
            column = np.exp(-((columns - columns[:, [pivot]]) ** 2).sum(axis=0) / 2)
            factor[rank] = (column - factor[:rank, pivot] @ factor[:rank]) / np.sqrt(missed[pivot])
            missed -= factor[rank] ** 2
            pivots.append(pivot)
        self._pivots = np.vstack(
            [columns[:, pivots], _half_squares(points[pivots]), np.ones(len(pivots))]
        )
        self._factor = np.tril(factor[: len(pivots), pivots].T) / kernel.signal_sd

    def features(self, inputs: _Floats) -> _Floats:
        solved = linalg.blas.dtrmm(
            1.0, self._inverse_factor, self._to_pivots(inputs).T, lower=True, overwrite_b=True
        )
        return np.asarray(solved.T)

    def combine(self, inputs: _Floats, weights: _Floats) -> tuple[_Floats, _Floats]:
        """`features(inputs) @ weights` and their `total`, without forming the features."""
        on_pivots = linalg.solve_triangular(self._factor, weights, lower=True, trans="T")
        parts, sums = [], np.zeros(len(weights))
        for rows in _chunks(len(inputs)):
            near = self._to_pivots(inputs[rows])
            parts.append(near @ on_pivots)
            sums += np.ones(len(near)) @ near
        return np.concatenate(parts), linalg.solve_triangular(self._factor, sums, lower=True)

    def total(self, inputs: _Floats) -> _Floats:
        """The sum of the features over the rows."""
        return self.combine(inputs, np.zeros(len(self._factor)))[1]

    def residual_sums(self, records: WeatherRecords, weights: _Floats) -> _Floats:
        """For each block in order, the sum of the features times what `weights` leave of power."""
        on_pivots = linalg.solve_triangular(self._factor, weights, lower=True, trans="T")
        _, block = np.unique(records.block, return_inverse=True)
        sums = np.zeros((block.max() + 1, len(weights)))
        for rows in _chunks(len(records)):
            near, own = self._to_pivots(records.inputs[rows]), np.unique(block[rows])
            left = records.power[rows] - self.kernel.mean - near @ on_pivots
            sums[own] += ((own[:, None] == block[rows]) * left) @ near
        return np.asarray(linalg.solve_triangular(self._factor, sums.T, lower=True).T)

    @cached_property
    def _inverse_factor(self) -> _Floats:
        """A product with it takes a third of the time of solving with the factor."""
        identity = np.eye(len(self._factor))
        return np.asfortranarray(linalg.solve_triangular(self._factor, identity, lower=True))

    def _to_pivots(self, inputs: _Floats) -> _Floats:
        """The correlations. One product gives the three terms of each squared distance."""
        points = self.kernel.points(inputs) - self._centre
        exponents = (
            np.column_stack([points, np.ones(len(points)), _half_squares(points)]) @ self._pivots
        )
        return np.asarray(np.exp(exponents, out=exponents))


def _half_squares(points: _Floats) -> _Floats:
    return np.asarray(np.einsum("ij,ij->i", points, points) / -2)


def _chunks(count: int) -> Iterator[slice]:
    return (slice(start, start + _CHUNK_ROWS) for start in range(0, max(count, 1), _CHUNK_ROWS))


@dataclass(frozen=True)
class Regression:
    """The posterior mean of power. `gram` is F'F, and `inverse` that of F'F plus the noise."""

    basis: Basis
    records: WeatherRecords
    gram: _Floats
    inverse: _Floats
    weights: _Floats

    @classmethod
    def fit(cls, basis: Basis, records: WeatherRecords) -> "Regression":
        rank = basis.features(records.inputs[:1]).shape[1]
        gram, projected = np.zeros((rank, rank)), np.zeros(rank)
        for rows in _chunks(len(records)):
            features = basis.features(records.inputs[rows])
            gram += features.T @ features
            projected += features.T @ (records.power[rows] - basis.kernel.mean)
        factor = linalg.cho_factor(gram + basis.kernel.noise_sd**2 * np.eye(rank))
        inverse = linalg.cho_solve(factor, np.eye(rank))
        return cls(basis, records, gram, inverse, linalg.cho_solve(factor, projected))

    def predict(self, inputs: _Floats) -> _Floats:
        return self.basis.kernel.mean + self.basis.combine(inputs, self.weights)[0]

    def influences(self, target: _Floats) -> dict[int, float]:
        """By how much counting each block once more would move `target @ weights`."""
        pulls = self._residual_sums @ (self.inverse @ target)
        return dict(zip(np.unique(self.records.block).tolist(), pulls.tolist(), strict=True))

    @cached_property
    def _residual_sums(self) -> _Floats:
        return self.basis.residual_sums(self.records, self.weights)


def shared_basis(
    kernel: Kernel, sets: list[WeatherRecords], max_rank: int = _TEMP_GP_RANK
) -> Basis:
    inputs = np.vstack([records.inputs for records in sets])
    return Basis(kernel, inputs[:: -(-len(inputs) // _TEMP_GP_CANDIDATES)], max_rank)


class TempGP:
    """The lasting part of tempGP's power model: a kernel fitted on thinned records, then applied
    to all of them. Its part in time, which fades within hours, plays no role in comparing periods.
    """

    def __init__(
        self, records: WeatherRecords, kernel: Kernel | None = None, max_rank: int = _TEMP_GP_RANK
    ) -> None:
        records = records.with_power()
        self.kernel = kernel or fit_kernel([records])
        self._regression = Regression.fit(shared_basis(self.kernel, [records], max_rank), records)

    def predict(self, inputs: ArrayLike) -> _Floats:
        values = np.asarray(inputs, dtype=float)
        return self._regression.predict(values.reshape(len(values), -1))
