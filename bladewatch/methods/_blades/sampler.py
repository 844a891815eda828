"""Every turbine's wear, what is usual on the farm and what a grade costs, drawn together.

Neighbours show only how turbines differ. What they share comes from the farm's trend, from the
grades, from what repairs gave back, and from wear never being less than none.

It is a Gibbs sampler. A spell's path is drawn from a pool that holds its present one and is
otherwise renewed now and then.
"""

from collections.abc import Sequence
from dataclasses import dataclass

import numpy as np
from numpy.typing import NDArray

from bladewatch.methods._blades.evidence import Blades, Blocks
from bladewatch.methods._blades.grades import Scale, loss_bins
from bladewatch.methods._blades.paths import Paths, farm_log_prior
from bladewatch.methods._statistics.durations import WEEKS_PER_YEAR
from bladewatch.methods._statistics.libraries import linalg
from bladewatch.methods._watch.change_shapes import Measurement
from bladewatch.methods._weekly.drift import FREE_PCT

_Floats = NDArray[np.float64]
_Ints = NDArray[np.int64]

# A judgement: with these, other seeds move a loss by about a tenth of its interval.
_POOL, _POOLS, _SWEEPS_PER_POOL, _WARMING_POOLS = 512, 40, 25, 8
# Below this, single precision turns slow, and a path is never drawn anyway.
_LEAST_LOG = -50


@dataclass(frozen=True)
class Draws:
    """Each array or `Paths` has one element per draw.

    Attributes:
        present: For each turbine, the path of its blades since their last repair.
        fresh: That of other new blades on this farm.
        tables: Of the `Scale`.
    """

    present: Sequence[Paths]
    fresh: Paths
    tables: _Floats


class _Layer:
    """One spell of each turbine that has so many. Given all else, they are independent."""

    def __init__(self, spell: int, farm: Sequence[Blades], blocks: Sequence[Blocks]) -> None:
        self.turbines = [i for i, each in enumerate(farm) if len(each.repairs) >= spell]
        self.is_first = np.array([len(farm[i].repairs) == spell for i in self.turbines])
        self.within = np.array([blocks[i].spells == spell for i in self.turbines])
        self._ages = [
            blocks[i].ages[own] for i, own in zip(self.turbines, self.within, strict=True)
        ]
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

    def renew(self, held: Paths, pool: Paths, totals: _Floats, precisions: _Floats) -> None:
        """Place 0 of each row is for the path that it holds."""
        self.held, self.pool, self.chosen = held, pool, np.zeros(len(self.turbines), int)
        self.losses = np.zeros((len(self.turbines), _POOL + 1, self.within.shape[1]), np.float32)
        self.bins = np.zeros((len(self.grades), _POOL + 1), np.intp)
        for row, ages in enumerate(self._ages):
            paths, own = Paths(np.c_[held.traits[:, row], pool.traits]), self.graded_rows == row
            older = paths.first_age[:, None] * self.is_first[row]
            self.losses[row][:, self.within[row]] = paths.losses(older + ages)
            self.bins[own] = loss_bins(paths.losses(older + self._graded_ages[own])).T
        self.squares = np.sum(self.losses @ precisions[self.turbines] * self.losses, axis=2)
        self.held_ratios = held.densities() / totals

    def paths(self) -> Paths:
        return Paths(np.where(self.chosen, self.pool[self.chosen - 1].traits, self.held.traits))

    def ratios(self, of_pool: _Floats) -> _Floats:
        return np.where(self.chosen, of_pool[:, self.chosen - 1], self.held_ratios)

    def wear(self, chosen: _Ints) -> _Floats:
        return np.asarray(self.losses[np.arange(len(chosen)), chosen])


class _Chain:
    def __init__(
        self,
        farm: Sequence[Blades],
        scale: Scale,
        trends: Sequence[Measurement],
        random: np.random.Generator,
    ) -> None:
        blocks = [Blocks.of(each) for each in farm]
        self.scale, self.trends, self.random = scale, trends, random
        self.table, count = scale.first_table(), len(blocks[0].ages)
        spells = range(1 + max(len(each.repairs) for each in farm))
        self.layers = [_Layer(spell, farm, blocks) for spell in spells]
        self.grades = np.unique(np.concatenate([layer.grades for layer in self.layers]))
        self.wear = np.zeros((len(farm), count))
        # A value is what the farm shares, if that was taken off, less the wear. Both are linear, so
        # only these products are needed.
        worn = np.vstack([np.eye(count)] * 2)
        precisions = np.array([each.precision for each in blocks])
        is_relative = np.array([each.is_relative for each in blocks])
        weighted = np.einsum("tab,tb->ta", precisions, [each.values for each in blocks])
        self.precisions = (worn.T @ precisions @ worn).astype(np.float32)
        self.pulls, self.shared_pull = -weighted @ worn, (weighted * is_relative).sum(axis=0)
        self.crossed = worn.T @ precisions * is_relative[:, None]
        shared = (precisions * is_relative[:, None] * is_relative[..., None]).sum(axis=0)
        root = linalg.cholesky(shared + np.eye(2 * count) / FREE_PCT**2, lower=True)
        self.shared_root = linalg.lapack.dtrtri(root, lower=True)[0].T
        years = np.linspace(0, (len(farm[0].ages) - 1) / WEEKS_PER_YEAR, count, endpoint=False)
        self.slope = (years - years.mean()) / (np.var(years) * count or 1)
        self.farm_kind, self.log_prior = 0, farm_log_prior()
        self.held = [Paths.spread_out(len(layer.turbines), random) for layer in self.layers]
        self.is_started = False

    def renew(self) -> None:
        self.pool = Paths.spread_out(_POOL, self.random)
        densities = self.pool.densities()
        self.ratios = densities / (totals := densities.sum(axis=1, keepdims=True))
        for layer, held in zip(self.layers, self.held, strict=True):
            layer.renew(
                layer.paths() if self.is_started else held, self.pool, totals, self.precisions
            )
        self.is_started = True

    def sweep(self) -> None:
        pull = self.shared_pull + np.einsum("tb,tba->a", self.wear, self.crossed)
        shared = self.shared_root @ (pull @ self.shared_root + self.random.normal(size=len(pull)))
        pulls = self.pulls + self.crossed @ shared
        chances = np.log(self.scale.chances(self.table, self.grades)).astype(np.float32)
        counts = np.zeros(chances.shape)
        for layer in self.layers:
            kinds = np.searchsorted(self.grades, layer.grades)
            self._revise(layer, pulls, layer.owners @ chances[kinds[:, None], layer.bins])
            np.add.at(
                counts, (kinds, layer.bins[range(len(kinds)), layer.chosen[layer.graded_rows]]), 1
            )
        self.table = self.scale.revised(self.table, self.grades, counts, self.random)

    def _revise(self, layer: _Layer, pulls: _Floats, graded: _Floats) -> None:
        """The kind of farm with all of the layer's paths. The farm's trend may refuse them."""
        own = layer.turbines
        rest = self.wear[own] * ~layer.within
        pull = pulls[own] - np.einsum("tab,tb->ta", self.precisions[own], rest)
        logs = (
            (layer.losses @ pull[..., None].astype(np.float32))[..., 0] - layer.squares / 2 + graded
        )
        fits = np.exp((logs - logs.max(axis=1, keepdims=True)).clip(_LEAST_LOG))
        merits = np.log(self.ratios @ fits[:, 1:].T + layer.held_ratios * fits[:, 0]).sum(axis=1)
        merits += self.log_prior + sum(
            np.log(other.ratios(self.ratios)).sum(axis=1)
            for other in self.layers
            if other is not layer
        )
        kind = int(pick(np.exp(merits - merits.max())[None], self.random)[0])
        fits[:, 0] *= layer.held_ratios[kind]
        fits[:, 1:] *= self.ratios[kind]
        chosen, wear = pick(fits, self.random), self.wear.copy()
        wear[own] = rest + layer.wear(chosen)
        if self._trend_misfit(wear) - self._trend_misfit(self.wear) < self.random.exponential():
            self.farm_kind, layer.chosen, self.wear = kind, chosen, wear

    def _trend_misfit(self, wear: _Floats) -> float:
        rate = -float(np.median(wear, axis=0) @ self.slope)
        return sum(((rate - each.size) / each.error) ** 2 / 2 for each in self.trends)


def pick(weights: _Floats, random: np.random.Generator) -> _Ints:
    """One place in each row."""
    totals = weights.cumsum(axis=1)
    return np.asarray((totals < random.random((len(totals), 1)) * totals[:, -1:]).sum(axis=1))


def draw_wear(
    farm: Sequence[Blades],
    scale: Scale,
    trends: Sequence[Measurement] = (),
    seed: int = 0,
) -> Draws:
    """`trends` are the median turbine's, in % a year, each against a reference of its own."""
    chain = _Chain(farm, scale, trends, random := np.random.default_rng(seed))
    present, fresh, tables = [], [], []
    for pool in range(_POOLS):
        chain.renew()
        for _ in range(_SWEEPS_PER_POOL):
            chain.sweep()
            if pool >= _WARMING_POOLS:
                present.append(chain.layers[0].paths().traits)
                fresh.append(chain.pool[pick(chain.ratios[[chain.farm_kind]], random)].traits)
                tables.append(chain.table)
    return Draws(
        [Paths(each) for each in np.transpose(present)], Paths(np.hstack(fresh)), np.array(tables)
    )
