"""At most one change among the candidates, each of which may be a fall or a rise.

It is the single effect of Wang et al. (2020), with a half-normal prior for either sign.
"""

from dataclasses import dataclass, replace
from functools import cached_property

import numpy as np
from numpy.typing import NDArray

from bladewatch.methods._statistics.libraries import special
from bladewatch.methods._statistics.rounding import NEGLIGIBLE

_Floats = NDArray[np.float64]
SIGNS = np.array([[-1.0], [1.0]])


@dataclass(frozen=True)
class Effect:
    """Arrays of two rows have the falls first.

    Attributes:
        pulls: Each candidate's product with the whitened weeks.
        information: Its product with itself.
        sizes: The root mean square of its size, beforehand.
        chances: The odds of each against no change, beforehand.
    """

    pulls: _Floats
    information: _Floats
    sizes: _Floats
    chances: _Floats

    @cached_property
    def _errors(self) -> _Floats:
        return np.asarray((self.information + self.sizes**-2.0) ** -0.5)

    @cached_property
    def _sigmas(self) -> _Floats:
        return np.asarray(SIGNS * self.pulls * self._errors)

    @cached_property
    def _log_within(self) -> _Floats:
        return np.asarray(special.log_ndtr(self._sigmas))

    @cached_property
    def log_factors(self) -> _Floats:
        """How much better than no change each explains the weeks."""
        return np.asarray(
            np.log(2 * self._errors / self.sizes) + self._sigmas**2 / 2 + self._log_within
        )

    @cached_property
    def unmoved(self) -> "Effect":
        """Had the weeks lain exactly on the level."""
        return replace(self, pulls=np.zeros_like(self.pulls))

    @cached_property
    def probabilities(self) -> _Floats:
        logs = np.where(self.chances > 0, self.log_factors, -np.inf)
        top = max(logs.max(), 0)
        odds = self.chances * np.exp(logs - top)
        return np.asarray(odds / (odds.sum() + np.exp(-top)))

    @cached_property
    def expected(self) -> _Floats:
        """Each candidate's size times its probability."""
        mills = np.exp(-(self._sigmas**2) / 2 - self._log_within) / np.sqrt(2 * np.pi)
        return np.asarray(
            (self.probabilities * SIGNS * (self._sigmas + mills)).sum(0) * self._errors
        )

    def chance_of_falling(self, reached: _Floats, by: float) -> float:
        """By more than `by`, if each candidate has `reached` so much of its size."""
        needed = by / np.maximum(reached * self._errors, NEGLIGIBLE)
        beyond = np.exp(special.log_ndtr(self._sigmas[0] - needed) - self._log_within[0])
        return float(self.probabilities[0] @ beyond)

    def draw(self, uniforms: _Floats) -> tuple[NDArray[np.int64], _Floats]:
        """A candidate and its size for each column of two uniform numbers. No change has size 0."""
        drawn = np.searchsorted(self.probabilities.cumsum(), uniforms[0])
        row, which = np.divmod(np.minimum(drawn, self.chances.size - 1), len(self.pulls))
        below = special.ndtri_exp(np.log(uniforms[1]) + self._log_within[row, which])
        sizes = SIGNS[row, 0] * (self._sigmas[row, which] - below) * self._errors[which]
        return which, sizes * (drawn < self.chances.size)
