"""Every turbine's wear, what is usual on the farm and what a grade costs, drawn together.

Neighbours show only how turbines differ. What they share comes from the farm's level, from the
grades, from what repairs gave back, and from wear never being less than none.

It is a Gibbs sampler. A spell's path is drawn from a pool that holds its present one and is
otherwise renewed now and then. Twice the wear with twice the cost of each grade explains the grades
as well, and no single draw can go there. So at each renewal, all of them are rescaled together.
"""

from collections.abc import Sequence
from dataclasses import dataclass

import numpy as np
from numpy.typing import NDArray

from bladewatch.methods._blades.evidence import Blades, Blocks, Series
from bladewatch.methods._blades.grades import Scale, in_whole_bins, rescaled
from bladewatch.methods._blades.layers import Layer
from bladewatch.methods._blades.misfit import Misfit
from bladewatch.methods._blades.paths import Kinds, Paths

_Floats = NDArray[np.float64]
_Ints = NDArray[np.int64]

# A judgement: with these, other seeds move a loss by about a tenth of its interval.
_POOL, _POOLS, _SWEEPS_PER_POOL, _WARMING_POOLS = 512, 80, 10, 16
# The rescalings that are tried at each renewal: their logarithms' standard deviations. In place of
# one of zero, the grid of the kinds of farm is laid anew.
_RESCALINGS = (0, 1, 0.5, 0.2) * 3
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


class _Chain:
    def __init__(
        self,
        farm: Sequence[Blades],
        scale: Scale,
        levels: Sequence[Series],
        random: np.random.Generator,
    ) -> None:
        blocks = [Blocks.of(each) for each in farm]
        self.scale, self.table, self.random = scale, scale.first_table(), random
        self.misfit = Misfit(blocks, levels, len(farm[0].ages) - 1)
        spells = range(1 + max(len(each.repairs) for each in farm))
        self.layers = [Layer(spell, farm, blocks) for spell in spells]
        self.grades = np.unique(np.concatenate([layer.grades for layer in self.layers]))
        self.wear = np.zeros((len(farm), len(blocks[0].ages)))
        self.farm_kind, self.kinds = 0, Kinds.anywhere(random)
        self.is_started = False

    def renew(self) -> None:
        if self.is_started:
            held = self._rescale([layer.paths() for layer in self.layers])
        else:
            held = [Paths.spread_out(len(layer.turbines), self.random) for layer in self.layers]
        self.pool, self.is_started = Paths.spread_out(_POOL, self.random), True
        self.ratios, self.log_prior = self.kinds.densities(self.pool), self.kinds.log_prior()
        for layer, paths in zip(self.layers, held, strict=True):
            layer.renew(paths, self.pool, self.kinds, self.misfit.precisions)

    def _rescale(self, held: list[Paths]) -> list[Paths]:
        """Metropolis steps, over every kind of farm and whatever it shares."""
        merit, _ = self._merit(held, self.table, self.kinds)
        for size in _RESCALINGS:
            factor = in_whole_bins(size * self.random.normal())
            paths, table = [each.faster(factor) for each in held], rescaled(self.table, factor)
            kinds = self.kinds.faster(factor) if size else Kinds.anywhere(self.random)
            if all(each.is_within_reach for each in paths):
                found, wear = self._merit(paths, table, kinds)
                if found - merit > -self.random.exponential():
                    held, merit = paths, found
                    self.table, self.kinds, self.wear = table, kinds, wear
        return held

    def _merit(self, held: list[Paths], table: _Floats, kinds: Kinds) -> tuple[float, _Floats]:
        """The log posterior but for a constant, and the wear."""
        wear, by_kind = np.zeros_like(self.wear), kinds.log_prior()
        merit, chances = self.scale.log_prior(table), self.scale.chances(table, self.grades)
        for layer, paths in zip(self.layers, held, strict=True):
            own, bins = layer.outcome(paths)
            wear[layer.turbines] += own
            merit += np.log(chances[np.searchsorted(self.grades, layer.grades), bins]).sum()
            by_kind += np.log(kinds.densities(paths)).sum(axis=1)
        return float(merit + np.logaddexp.reduce(by_kind) - self.misfit.of_all(wear)), wear

    def sweep(self) -> None:
        pulls = self.misfit.draw_pulls(self.wear, self.random)
        chances = np.log(self.scale.chances(self.table, self.grades)).astype(np.float32)
        counts = np.zeros(chances.shape)
        for layer in self.layers:
            kinds = np.searchsorted(self.grades, layer.grades)
            self._revise(layer, pulls, layer.owners @ chances[kinds[:, None], layer.bins])
            np.add.at(
                counts, (kinds, layer.bins[range(len(kinds)), layer.chosen[layer.graded_rows]]), 1
            )
        self.table = self.scale.revised(self.table, self.grades, counts, self.random)

    def _revise(self, layer: Layer, pulls: _Floats, graded: _Floats) -> None:
        """The kind of farm with all of the layer's paths. The farm's level may refuse them."""
        own = layer.turbines
        rest = self.wear[own] * ~layer.within
        pull = pulls[own] - np.einsum("tab,tb->ta", self.misfit.precisions[own], rest)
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
        if (
            self.misfit.of_levels(wear) - self.misfit.of_levels(self.wear)
            < self.random.exponential()
        ):
            self.farm_kind, layer.chosen, self.wear = kind, chosen, wear


def pick(weights: _Floats, random: np.random.Generator) -> _Ints:
    """One place in each row."""
    totals = weights.cumsum(axis=1)
    return np.asarray((totals < random.random((len(totals), 1)) * totals[:, -1:]).sum(axis=1))


def draw_wear(
    farm: Sequence[Blades],
    scale: Scale,
    levels: Sequence[Series] = (),
    seed: int = 0,
) -> Draws:
    """`levels` are the mean turbine's, each against a reference of its own."""
    chain = _Chain(farm, scale, levels, random := np.random.default_rng(seed))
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
