"""Which of many possible jumps happened, as a sum of single effects (Wang et al. 2020).

No jump is ever decided on. Each keeps a probability, so one that the weeks leave in doubt, or
cannot date, widens whatever is read from them.
"""

from collections.abc import Sequence
from dataclasses import dataclass

import numpy as np
from numpy.typing import NDArray

_Floats = NDArray[np.float64]

# Judgements: in standard deviations of a week's noise, far below what moves a result. A fit that is
# still moving after so many rounds only trades a jump between two effects.
_TOLERANCE, _MAX_ROUNDS = 0.01, 30


@dataclass
class SingleEffect:
    """At most one of some candidates. The last three are filled in by `find_jumps`.

    Attributes:
        columns: The candidates' places among all.
        chances: That each is the one, beforehand. With the chance of none, they add up to 1.
        sizes: The standard deviation of each one's size, beforehand.
    """

    columns: slice
    chances: _Floats
    sizes: _Floats

    def __post_init__(self) -> None:
        self.probabilities, self.means, self.variances = np.zeros((3, len(self.chances)))

    @property
    def expected(self) -> _Floats:
        return np.asarray(self.probabilities * self.means)

    def update(self, pulls: _Floats, information: _Floats) -> None:
        self.variances = 1 / (information + 1 / self.sizes**2)
        self.means = self.variances * pulls
        odds = np.log(self.chances * np.sqrt(self.variances) / self.sizes) + self.means * pulls / 2
        total = np.logaddexp.reduce(np.r_[odds, np.log1p(-self.chances.sum())])
        self.probabilities = np.exp(odds - total)

    def covariance(self, readings: _Floats) -> _Floats:
        """Of some readings, given a row for each with what a candidate of size 1 adds to it."""
        own = readings[:, self.columns]
        mean = own @ self.expected
        squares = self.probabilities * (self.means**2 + self.variances)
        return np.asarray(own * squares @ own.T - np.outer(mean, mean))


def find_jumps(values: _Floats, shapes: _Floats, effects: Sequence[SingleEffect]) -> _Floats:
    """Fits the effects, from where they stand, and returns each candidate's expected size.

    `values` have independent noise of variance 1, and `shapes` has a row per candidate.
    """
    information = np.einsum("ij,ij->i", shapes, shapes)
    parts = [each.expected @ shapes[each.columns] for each in effects]
    rest = values - np.sum(parts, axis=0)
    for _ in range(_MAX_ROUNDS):
        earlier = rest
        for place, effect in enumerate(effects):
            own, without = shapes[effect.columns], rest + parts[place]
            effect.update(own @ without, information[effect.columns])
            parts[place] = effect.expected @ own
            rest = without - parts[place]
        if np.abs(rest - earlier).max() < _TOLERANCE:
            break
    expected = np.zeros(len(shapes))
    for effect in effects:
        expected[effect.columns] += effect.expected
    return expected
