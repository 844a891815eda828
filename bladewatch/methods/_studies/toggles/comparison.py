"""One turbine's campaign: which records are compared, and what its stops and limits add."""

from collections.abc import Sequence
from dataclasses import dataclass
from functools import cached_property
from typing import Self

import numpy as np
from numpy.typing import NDArray

from bladewatch.methods._statistics.libraries import special, stats
from bladewatch.methods._studies.toggles.contrast import contrast
from bladewatch.methods._studies.toggles.switches import States, Sums, Switches

_Floats = NDArray[np.float64]
_Flags = NDArray[np.bool_]

# A judgement: long stops, limits or placebos stand out if chance does as much once in a hundred.
CHANCE_LEVEL = 0.01
# Most stops are brief and cost next to nothing, but their count brings every outage into the
# result, and one of those can outweigh any setting. A judgement: that takes ten times the evidence.
_ALL_STOPS_CHANCE_LEVEL = 0.001
# A judgement: a turbine that restarts by itself does so within half an hour.
_BRIEF_STOP_RECORDS = 3


@dataclass(frozen=True)
class Operation:
    """A row for every ten minutes.

    Attributes:
        power_kw: NaN where it is not known.
        expected_kw: By the controls, and NaN while none can serve. Without any, it is constant.
        is_stopped: By an alarm, or by feathered blades in wind. Its power has no say.
        is_standing: In an alarm, parked, or making nothing. It serves to count and value stops.
        is_windy: Whether a stop that begins here is not for lack of wind.
        is_limited: By a log or a set point.
        is_held: Limited, or seen to be held back.
    """

    power_kw: _Floats
    expected_kw: _Floats
    is_stopped: _Flags
    is_standing: _Flags
    is_windy: _Flags
    is_limited: _Flags
    is_held: _Flags


@dataclass(frozen=True)
class Stops:
    """A row for each, with the state in which it began and all the power that it lost.

    Attributes:
        chance: Of so uneven a count between the states, if the setting stops nothing.
        long_chance: The same, of those that are not brief.
    """

    first: NDArray[np.int64]
    is_on: _Flags
    lost_kw: _Floats
    is_within: _Flags
    chance: float
    long_chance: float


def _chance(is_on: _Flags, states_at_risk: _Floats) -> float:
    if not len(is_on):
        return 1.0
    return float(stats.binomtest(is_on.sum(), len(is_on), states_at_risk.mean()).pvalue)


@dataclass(frozen=True)
class Comparison:
    """Stops and limits are left out, unless the states differ in them. Then they count."""

    operation: Operation
    states: States

    @cached_property
    def stops(self) -> Stops:
        own, state = self.operation, self.states.is_on
        could_stop = np.r_[False, ~own.is_standing[:-1]] & own.is_windy & np.isfinite(state)
        every = np.flatnonzero(could_stop & own.is_standing)
        could_stop &= self._answers_for_stops
        first = every[could_stop[every]]
        run = np.cumsum(~own.is_standing)
        lost = np.nan_to_num(own.expected_kw - np.nan_to_num(own.power_kw)) * own.is_standing
        is_on = state[first] == 1
        is_long = np.bincount(run, own.is_standing)[run[first]] > _BRIEF_STOP_RECORDS
        return Stops(
            first,
            is_on,
            lost_kw=np.bincount(run, lost).astype(float)[run[first]],
            is_within=own.is_standing & np.isin(run, run[every]),
            chance=_chance(is_on, state[could_stop]),
            long_chance=_chance(is_on[is_long], state[could_stop]),
        )

    @property
    def _answers_for_stops(self) -> _Flags:
        """A stop just after switching off may be the setting's doing, and earns it no credit."""
        return np.asarray((self.states.is_on == 1) | self.states.is_settled)

    @property
    def stops_differ(self) -> bool:
        return self.stops.chance < _ALL_STOPS_CHANCE_LEVEL or self.stops.long_chance < CHANCE_LEVEL

    @cached_property
    def limits_differ(self) -> bool:
        own = self.operation
        if not own.is_held.any():
            return False
        switches = Switches.of(self.states, np.isfinite(own.power_kw) & ~own.is_stopped)
        found = contrast(switches.sums(own.is_held.astype(float) + 1, np.ones(len(own.is_held))))
        return found is not None and abs(found.sigmas) > -special.ndtri(CHANCE_LEVEL / 2)

    @cached_property
    def left_out(self) -> dict[str, _Flags]:
        """By each reason, in order. A record may have several."""
        own = self.operation
        return {
            "missing": np.isnan(own.power_kw),
            "stop": own.is_stopped | (self.stops.is_within & self.stops_differ),
            "limit": own.is_limited & (not self.limits_differ),
            "no_control": np.isnan(own.expected_kw),
        }

    @cached_property
    def is_usable(self) -> _Flags:
        return np.asarray(~np.any([*self.left_out.values()], axis=0))

    @cached_property
    def switches(self) -> Switches:
        return Switches.of(self.states, self.is_usable)

    @cached_property
    def stop_shares(self) -> _Floats:
        """Each stop's loss, as a share of what its state could have made."""
        stops = self.stops
        made = np.where(self.is_usable & self._answers_for_stops, self.operation.power_kw, 0)
        shares = np.zeros(len(stops.first))
        for state in (True, False):
            own = stops.is_on == state
            if (could := made[self.states.is_on == state].sum() + stops.lost_kw[own].sum()) > 0:
                shares[own] = stops.lost_kw[own] / could
        return shares

    def running_sums(self, share: _Floats | None = None) -> Sums:
        return self.switches.sums(self.operation.power_kw, self.operation.expected_kw, share)

    def sums(self, share: _Floats | None = None) -> Sums:
        return self.with_stops(self.running_sums(share), 1)

    def with_stops(self, sums: Sums, energy_share: float) -> Sums:
        """A stop is charged whole to the state in which it began, though it outlasts the spell."""
        if not self.stops_differ:
            return sums
        values, row = np.zeros((4, len(self.stops.first))), np.where(self.stops.is_on, 0, 2)
        lost = energy_share * self.stop_shares * sums.values.sum(axis=1)[row]
        values[row, np.arange(len(row))] = -lost
        return Sums.joined([sums, Sums(self.stops.first, values, sums.spell)])


@dataclass(frozen=True)
class Group:
    """Turbines whose power is added up, at the times when all run and share a state."""

    members: Sequence[Comparison]
    switches: Switches

    @classmethod
    def of(cls, members: Sequence[Comparison]) -> Self:
        is_on = np.array([each.states.is_on for each in members])
        states = States(
            np.where((is_on == is_on[0]).all(axis=0), is_on[0], np.nan),
            np.logical_and.reduce([each.states.is_settled for each in members]),
        )
        is_usable = np.logical_and.reduce([each.is_usable for each in members])
        return cls(members, Switches.of(states, is_usable))

    def running_sums(self, share: _Floats | None = None) -> Sums:
        power = np.sum([each.operation.power_kw for each in self.members], axis=0)
        expected = np.sum([each.operation.expected_kw for each in self.members], axis=0)
        return self.switches.sums(power, expected, share)

    def sums(self, share: _Floats | None = None) -> Sums:
        sums = self.running_sums(share)
        made = np.array([m.operation.power_kw[self.switches.record].sum() for m in self.members])
        for member, own in zip(self.members, made, strict=True):
            sums = member.with_stops(sums, own / made.sum() if own else 0)
        return sums
