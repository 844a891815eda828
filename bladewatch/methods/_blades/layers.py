"""The paths among which the sampler chooses, for one spell between repairs of each turbine."""

from collections.abc import Sequence

import numpy as np
from numpy.typing import NDArray

from bladewatch.methods._blades.evidence import Blades, Blocks
from bladewatch.methods._blades.grades import loss_bins
from bladewatch.methods._blades.paths import Kinds, Paths

_Floats = NDArray[np.float64]
_Ints = NDArray[np.int64]


class Layer:
    """One spell of each turbine that has so many. Given all else, they are independent."""

    def __init__(self, spell: int, farm: Sequence[Blades], blocks: Sequence[Blocks]) -> None:
        self.turbines = [i for i, each in enumerate(farm) if len(each.repairs) >= spell]
        self.is_first = np.array([len(farm[i].repairs) == spell for i in self.turbines])
        self.within = np.array([blocks[i].spells == spell for i in self.turbines])
        self._ages = np.array([blocks[i].ages for i in self.turbines])
        graded = [
            (row, age, grade)
            for row, blades in enumerate(farm[i] for i in self.turbines)
            for week, grade in blades.grades
            for weeks in [np.array([week])]
            for age in blades.age_at(weeks)[blades.spell_of(weeks) == spell]
        ]
        rows, self._graded_ages, self.grades = np.array(graded).reshape(-1, 3).T
        self.graded_rows = rows.astype(int)
        self.owners = (np.arange(len(self.turbines))[:, None] == rows).astype(np.float32)

    def outcome(self, paths: Paths) -> tuple[_Floats, _Ints]:
        """With a path for each turbine: their wear by block, and the loss's bin at each grade."""
        older, rows = (paths.first_age * self.is_first)[:, None], self.graded_rows
        graded = paths[rows].losses(older[rows] + self._graded_ages[:, None])
        return paths.losses(older + self._ages) * self.within, loss_bins(graded[:, 0])

    def renew(self, held: Paths, pool: Paths, kinds: Kinds, precisions: _Floats) -> None:
        """Place 0 of each row is for the path that it holds."""
        self.held, self.pool, self.chosen = held, pool, np.zeros(len(self.turbines), int)
        places = len(pool.first_age) + 1
        self.losses = np.zeros((len(self.turbines), places, self.within.shape[1]), np.float32)
        self.bins = np.zeros((len(self.grades), places), np.intp)
        self.losses[:, 0], self.bins[:, 0] = self.outcome(held)
        for row, within in enumerate(self.within):
            older, own = pool.first_age[:, None] * self.is_first[row], self.graded_rows == row
            self.losses[row, 1:][:, within] = pool.losses(older + self._ages[row, within])
            self.bins[own, 1:] = loss_bins(pool.losses(older + self._graded_ages[own])).T
        self.squares = np.sum(self.losses @ precisions[self.turbines] * self.losses, axis=2)
        self.held_ratios = kinds.densities(held)

    def paths(self) -> Paths:
        return Paths(np.where(self.chosen, self.pool[self.chosen - 1].traits, self.held.traits))

    def ratios(self, of_pool: _Floats) -> _Floats:
        return np.where(self.chosen, of_pool[:, self.chosen - 1], self.held_ratios)

    def wear(self, chosen: _Ints) -> _Floats:
        return np.asarray(self.losses[np.arange(len(chosen)), chosen])
