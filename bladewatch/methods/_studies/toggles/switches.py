"""Each switch sets the spell before it against the spell after it, so that slow drift cancels."""

from collections.abc import Sequence
from dataclasses import dataclass
from typing import Self

import numpy as np
from numpy.typing import NDArray

_Floats = NDArray[np.float64]
_Flags = NDArray[np.bool_]
_Places = NDArray[np.int64]

# A judgement: the other state is near within this many usual spells. It lets spells vary in length,
# and leaves out the middle of one that got stuck.
_NEAR_SPELLS = 2


@dataclass(frozen=True)
class States:
    """A row for every ten minutes.

    Attributes:
        is_on: 1 or 0 at the record's start, and NaN where that is not known.
        is_settled: Whether the record holds neither a switch nor its settling time.
    """

    is_on: _Floats
    is_settled: _Flags

    @classmethod
    def scheduled(cls, count: int, minutes: int, settling: float, lead: int = 0) -> Self:
        """Switched on `lead` minutes before the first record, and then every `minutes`."""
        spell, within = np.divmod(10 * np.arange(count) + lead, minutes)
        return cls(1.0 - spell % 2, (within >= settling) & (within + 10 <= minutes))

    def spells(self) -> list[_Places]:
        """The records of each run of one state."""
        known = np.flatnonzero(np.isfinite(self.is_on))
        return np.split(known, np.flatnonzero(np.diff(self.is_on[known])) + 1)

    def usual_spells(self) -> tuple[float, float]:
        """The median length in records of the first spell's state, and of the other."""
        lengths = [len(each) for each in self.spells()]
        first, other = (max(float(np.median(lengths[at::2] or [0])), 1) for at in (0, 1))
        return first, other

    def rolled(self, records: int) -> Self:
        return type(self)(np.roll(self.is_on, records), np.roll(self.is_settled, records))


@dataclass(frozen=True)
class Sums:
    """A column per switch: the power and the expected power with the setting on, then off.

    `at` is the last record in each, and `spell` the usual number of records between switches.
    """

    at: _Places
    values: _Floats
    spell: float

    @classmethod
    def joined(cls, parts: Sequence[Self]) -> Self:
        at, values = np.concatenate([p.at for p in parts]), np.hstack([p.values for p in parts])
        return cls(at, values, max(part.spell for part in parts))

    def until(self, record: int) -> Self:
        return type(self)(self.at[self.at < record], self.values[:, self.at < record], self.spell)


@dataclass(frozen=True)
class Switches:
    """A row for each record and switch beside it. On and off weigh the same at every switch."""

    record: _Places
    switch: _Places
    is_on: _Flags
    weight: _Floats
    at: _Places
    spell: float

    @classmethod
    def of(cls, states: States, is_usable: _Flags) -> Self:
        spells, usual = states.spells(), states.usual_spells()
        record = np.concatenate(spells)
        spell = np.repeat(np.arange(len(spells)), [len(each) for each in spells])
        is_kept = (is_usable & states.is_settled)[record]
        # The spells before the first and after the last are endlessly far away.
        firsts = np.r_[record[np.diff(spell, prepend=-1) > 0], np.inf]
        lasts = np.r_[record[np.diff(spell, append=len(spells)) > 0], -np.inf]
        reach = _NEAR_SPELLS * np.array(usual)[spell % 2]
        before = is_kept & (firsts[spell + 1] - record <= reach)
        after = is_kept & (record - lasts[spell - 1] <= reach)
        record, switch = (
            np.r_[record[before], record[after]],
            np.r_[spell[before], spell[after] - 1],
        )
        is_on = states.is_on[record] == 1
        on, off = (np.bincount(switch, side, len(spells))[switch] for side in (is_on, ~is_on))
        # A side's weights add up to half the harmonic mean of the two counts.
        weight = np.where(is_on, off, on) / (on + off)
        record, is_on, kept = record[weight > 0], is_on[weight > 0], switch[weight > 0]
        numbers, switch = np.unique(kept, return_inverse=True)
        at = np.zeros(len(numbers), dtype=np.int64)
        np.maximum.at(at, switch, record)
        return cls(record, switch, is_on, weight[weight > 0], at, sum(usual) / 2)

    def sums(self, power: _Floats, expected: _Floats, share: _Floats | None = None) -> Sums:
        """`share` is how much each record counts, if not all alike."""
        weight = self.weight if share is None else self.weight * share[self.record]
        values = [
            np.bincount(self.switch, weight * side * each[self.record], len(self.at))
            for side in (self.is_on, ~self.is_on)
            for each in (power, expected)
        ]
        return Sums(self.at, np.array(values, dtype=float), self.spell)

    def imbalance(self, values: NDArray[np.inexact]) -> complex:
        """The mean with the setting on, less that with it off."""
        signed = np.where(self.is_on, self.weight, -self.weight)
        return complex(2 * signed @ values[self.record] / self.weight.sum())
