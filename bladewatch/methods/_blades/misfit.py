"""How well some wear, by turbine and block, explains the weeks.

A view's value is what the farm shares, if that was taken off, less the wear. A level's is less the
mean wear. All are linear, so only a few products are kept.
"""

from collections.abc import Sequence

import numpy as np
from numpy.typing import NDArray

from bladewatch.methods._blades.evidence import Blocks, Series, block_of
from bladewatch.methods._statistics.libraries import linalg
from bladewatch.methods._weekly.drift import FREE_PCT

_Floats = NDArray[np.float64]


class Misfit:
    """Given what is shared, a turbine's log likelihood is its wear times its pull, less half of
    the square that its `precisions` give."""

    def __init__(self, blocks: Sequence[Blocks], levels: Sequence[Series], week_count: int) -> None:
        count = len(blocks[0].ages)
        worn = np.vstack([np.eye(count)] * 2)
        precisions = np.array([each.precision for each in blocks])
        is_relative = np.array([each.is_relative for each in blocks])
        weighted = np.einsum("tab,tb->ta", precisions, [each.values for each in blocks])
        self.precisions = (worn.T @ precisions @ worn).astype(np.float32)
        self._pulls, self._shared_pull = -weighted @ worn, (weighted * is_relative).sum(axis=0)
        self._crossed = worn.T @ precisions * is_relative[:, None]
        shared = (precisions * is_relative[:, None] * is_relative[..., None]).sum(axis=0)
        root = linalg.cholesky(shared + np.eye(2 * count) / FREE_PCT**2, lower=True)
        self._shared_root = linalg.lapack.dtrtri(root, lower=True)[0].T
        self._level_pull, self._level_precision = np.zeros(count), np.zeros((count, count))
        for level in levels:
            within = block_of(week_count)[level.weeks] == np.arange(count)[:, None]
            seen = within.any(axis=1)
            shares = within[seen] / within[seen].sum(axis=1, keepdims=True)
            precision = np.linalg.inv(shares @ level.covariance @ shares.T)
            self._level_pull[seen] -= precision @ shares @ level.values
            self._level_precision[np.ix_(seen, seen)] += precision

    def draw_pulls(self, wear: _Floats, random: np.random.Generator) -> _Floats:
        """Each turbine's, after a draw of what the farm shares."""
        mean = self._whitened_shared(wear)
        shared = self._shared_root @ (mean + random.normal(size=len(mean)))
        return np.asarray(self._pulls + self._crossed @ shared)

    def of_levels(self, wear: _Floats) -> float:
        """Less the log likelihood, but for a constant."""
        mean = wear.mean(axis=0)
        return float(mean @ (self._level_precision @ mean / 2 - self._level_pull))

    def of_all(self, wear: _Floats) -> float:
        """The same of the views too, whatever the farm shares."""
        own = np.einsum("tab,tb->ta", self.precisions, wear) / 2 - self._pulls
        shared = self._whitened_shared(wear)
        return float(np.sum(own * wear) - shared @ shared / 2) + self.of_levels(wear)

    def _whitened_shared(self, wear: _Floats) -> _Floats:
        pull = self._shared_pull + np.tensordot(wear, self._crossed)
        return np.asarray(pull @ self._shared_root)
