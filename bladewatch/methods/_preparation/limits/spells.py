"""From held hours to episodes, and from episodes at one level to standing limits."""

from collections.abc import Iterator
from dataclasses import dataclass, field, replace
from functools import cache
from statistics import median_high

import numpy as np
import pandas as pd

from bladewatch.methods._preparation.limits.conditions import READINGS, Condition, best_condition
from bladewatch.methods._preparation.limits.reduced_curves import reduced_hours

_INTERVAL, _HOUR, _DAY = pd.Timedelta(minutes=10), pd.Timedelta(hours=1), pd.Timedelta(days=1)
# Judgements: an episode is half an hour at least, and outlasts a lull of two.
_EPISODE_RECORDS = 3
_LULL = pd.Timedelta(hours=3)
# Steady wind gives La Haute Borne's and Kelmarsh's turbines a flat half hour every few weeks, but
# not an hour of it this far below their best curves.
_CLEAR_SHORTFALL = 0.15
# Judgements: lulls keep a held hour's top this near its limit, and one this far above is free.
_SAME_LOAD, _FREE_LOAD = 0.025, 0.03
# A judgement: lulls lower the tops of many held hours, and a gust raises a few.
_LIMIT_QUANTILE = 0.75
# A judgement: a controller keeps this near its limit.
_AT_LIMIT_LOAD = 0.004
# Judgements: gusts keep a mean this far below a cap, and wind that allows this much more than the
# cap would have passed it.
_GUST_LOAD, _PASSING_LOAD = 0.05, 0.05
# Judgements: lulls pass for episodes down to this load below a limit, and in the many days of a
# standing one, down to this share of it.
_LULL_LOAD, _STANDING_LULL_SHARE = 0.1, 0.5
# A judgement: a limit that holds on so many days, with none free between, is one limit. Two days on
# which the top only meets it make up for one of them.
_MIN_DAYS, _MIN_HELD_DAYS, _MIN_MET_DAYS = 3, 2, 4
# Judgements: steady wind adds stray hours to a chain, so these shares are cut off its ends.
_STRAY_SHARES = (0, 0.1, 0.2)
# A judgement: a limit has the pitch, or the log, that most of its hours have.
_MOST = 0.5
# A judgement: a shorter limit costs a study little when all of its time is left out.
_STANDING = pd.Timedelta(days=21)
# A judgement: a pattern is looked for among episodes with no longer gap than this.
_CHAIN_GAP = pd.Timedelta(days=45)
# A judgement: a clock is exact and a sensor is not, so it takes this many free hours in a day to
# end a pattern.
_FREE_HOURS = {"hour_of_day": 1, "direction": 3, "temperature": 3}


@dataclass(frozen=True)
class Spell:
    started_at: pd.Timestamp
    ended_at: pd.Timestamp
    load: float  # NaN for a reduced curve
    evidence: str
    is_logged: bool
    is_ongoing: bool
    condition: Condition = field(default_factory=Condition)

    # Whether it is left out by its conditions, rather than by its time.
    is_standing: bool = False

    def covers(self, hours: pd.DataFrame) -> np.ndarray:
        within = (hours.index > self.started_at - _HOUR) & (hours.index < self.ended_at)
        return np.asarray(within & self.condition.holds(hours))


def find_limits(hours: pd.DataFrame) -> list[Spell]:
    """`hours` are one turbine's, indexed by their start and in order."""
    held = hours[hours["held_count"] > 0]
    spells: list[Spell] = []
    remaining = held[_episodes(held)["held_count"].transform("sum") > 1]
    unexplained = held
    while len(remaining):
        level = _commonest_level(remaining)
        is_at_level = (remaining["held_load"] - level).abs() <= _SAME_LOAD
        if remaining.index[is_at_level].normalize().nunique() < _MIN_HELD_DAYS:
            break
        for spell in _spells_at(level, remaining[is_at_level], hours):
            spells.append(spell)
            # Below the limit, its pitch and its lulls pass for episodes of their own.
            lowest = level * _STANDING_LULL_SHARE if spell.is_standing else level - _LULL_LOAD
            is_own = unexplained["held_load"] > lowest
            unexplained = unexplained[~(spell.covers(unexplained) & is_own)]
        remaining = remaining[~is_at_level & remaining.index.isin(unexplained.index)]
    for mode in reduced_hours(hours):
        spells = _with_mode(spells, mode.condition, mode.first_day, mode.last_day + _DAY, hours)
        unexplained = unexplained[~spells[-1].covers(unexplained)]
    spells += [_spell(rows, hours) for _, rows in _episodes(_standing_alone(unexplained))]
    return sorted(spells, key=lambda spell: spell.started_at)


def _episodes(held: pd.DataFrame) -> "pd.api.typing.DataFrameGroupBy":
    is_new = held.index.to_series().diff() > _LULL
    return held.groupby(is_new.cumsum())


def _standing_alone(held: pd.DataFrame) -> pd.DataFrame:
    """The episodes that prove a limit with no others like them."""
    kinds = {kind: held["evidence"] == kind for kind in ("setpoint", "pitch")}
    episodes = _episodes(held.assign(**kinds))
    needed = _EPISODE_RECORDS * np.where(episodes["pitch"].transform("any"), 1, 2)
    is_long = episodes["held_count"].transform("sum") >= needed
    is_clear = episodes["shortfall_load"].transform("max") > _CLEAR_SHORTFALL
    return held[episodes["setpoint"].transform("any") | (is_long & is_clear)]


def _commonest_level(held: pd.DataFrame) -> float:
    """The load at which the turbine was held on most days."""
    bins = (held["held_load"] / _SAME_LOAD).round()
    days = pd.Series(held.index.normalize(), held.index).groupby(bins).nunique()
    near = (held["held_load"] - days.idxmax() * _SAME_LOAD).abs() <= _SAME_LOAD
    return float(median_high(held["held_load"][near]))


def _spell(held: pd.DataFrame, hours: pd.DataFrame) -> Spell:
    ended_at = held["last_held_at"].iloc[-1] + _INTERVAL
    return Spell(
        held["first_held_at"].iloc[0],
        ended_at,
        held["held_load"].quantile(_LIMIT_QUANTILE, interpolation="higher"),
        held["evidence"].mode().iloc[0],
        is_logged=bool(held["logged_count"].sum() > _MOST * held["held_count"].sum()),
        is_ongoing=bool(ended_at > hours.index[-1]),
    )


def _spells_at(level: float, held: pd.DataFrame, hours: pd.DataFrame) -> Iterator[Spell]:
    is_free = (hours["top_load"] > level + _FREE_LOAD) & ~hours.index.isin(held.index)
    free, meeting = hours.loc[is_free, READINGS], _meeting(level, hours)
    chains = held.groupby((held.index.to_series().diff() > _CHAIN_GAP).cumsum())
    # Most chains have the same condition, which is none.
    runs = cache(lambda condition: [*_runs(level, condition, held, free, meeting, hours)])
    found: list[Spell] = []
    for chain in sorted((rows for _, rows in chains), key=len, reverse=True):
        for spell in found:
            chain = chain[~spell.covers(chain)]
        if _is_clear_cut(level, chain):
            for spell in runs(_condition_of(chain, free)):
                own = spell.covers(chain)
                if own.any() and not any(other.covers(chain)[own].any() for other in found):
                    found.append(spell)
    yield from found


def _is_clear_cut(level: float, held: pd.DataFrame) -> bool:
    """Near rated power, half of what the limit can take is enough."""
    return bool(held["shortfall_load"].max() > min(_CLEAR_SHORTFALL, (1 - level) / 2))


def _condition_of(chain: pd.DataFrame, free: pd.DataFrame) -> Condition:
    """One stray hour, weeks before a limit, would count all the free time between against it."""
    for strays in sorted({int(share * len(chain)) for share in _STRAY_SHARES}):
        inner = chain.iloc[strays : len(chain) - strays]
        if condition := best_condition(inner, free[inner.index[0] : inner.index[-1]]):
            return condition
    return Condition()


def _runs(
    level: float,
    condition: Condition,
    held: pd.DataFrame,
    free: pd.DataFrame,
    meeting: pd.DataFrame,
    hours: pd.DataFrame,
) -> Iterator[Spell]:
    """Runs of held hours that no free hour in the same conditions interrupts."""
    inside, breaks = held[condition.holds(held)], free.index[condition.core().holds(free)]
    if condition.pattern != "always":
        days = pd.Series(breaks.normalize())
        is_clear = days.map(days.value_counts()) >= _FREE_HOURS[condition.pattern]
        is_clear &= ~days.isin(inside.index.normalize())
        breaks = breaks[is_clear.to_numpy()]
    met = meeting.index[condition.holds(meeting)]
    # Power that passes a level also crosses it, on the way up and down.
    met = met[breaks.searchsorted(met - _DAY) == breaks.searchsorted(met + _DAY)]
    places = breaks.searchsorted(inside.index)
    day_counts = pd.Series(inside.index.normalize()).groupby(places).nunique()
    for place, days in day_counts[day_counts >= _MIN_HELD_DAYS].items():
        if not _is_clear_cut(level, run := inside[places == place]):
            continue
        seen = run.index.union(met[breaks.searchsorted(met) == place])
        if days < _MIN_DAYS and seen.normalize().nunique() < _MIN_MET_DAYS:
            continue
        spell = _spell(run, hours)
        before = breaks[place - 1] + _HOUR if place else None
        after = breaks[place] if place < len(breaks) else None
        started_at, ended_at = spell.started_at, spell.ended_at
        is_exact = spell.evidence == "setpoint"
        span = ended_at - started_at if is_exact else seen[-1] - seen[0]
        is_standing = condition.pattern != "always" or span >= _STANDING
        if is_standing and not is_exact:
            # It began somewhere between the last wind that passed it and the first that met it.
            started_at = started_at if seen[0] in run.index else seen[0]
            ended_at = ended_at if seen[-1] in run.index else seen[-1] + _HOUR
            started_at = _midway(before, started_at) if before else started_at
            ended_at = _midway(ended_at, after) if after else hours.index[-1] + _HOUR
        yield replace(
            spell,
            started_at=started_at,
            ended_at=ended_at,
            condition=condition.widened(held[run.index[0] : run.index[-1]]),
            is_standing=is_standing,
            is_ongoing=after is None and (is_standing or spell.is_ongoing),
        )


def _meeting(level: float, hours: pd.DataFrame) -> pd.DataFrame:
    """Hours that show a limit, though they prove nothing alone: the top is at it, or stays just
    below it in wind that would pass it."""
    below = level - hours["top_load"]
    is_kept_below = below.between(-_AT_LIMIT_LOAD, _GUST_LOAD) & (
        hours["top_allowed_load"] > level + _PASSING_LOAD
    )
    return hours.loc[is_kept_below | (below.abs() < _AT_LIMIT_LOAD), READINGS]


def _midway(earlier: pd.Timestamp, later: pd.Timestamp) -> pd.Timestamp:
    return (earlier + (later - earlier) / 2).floor(_INTERVAL)


def _with_mode(
    spells: list[Spell],
    condition: Condition,
    started_at: pd.Timestamp,
    ended_at: pd.Timestamp,
    hours: pd.DataFrame,
) -> list[Spell]:
    """The mode comes last. Caps in its hours are part of it."""
    last_at = hours.index[-1] + _HOUR
    own = hours[started_at:ended_at]
    own = own[condition.holds(own)]
    is_ongoing = last_at - ended_at < _MIN_DAYS * _DAY
    mode = Spell(
        started_at,
        last_at if is_ongoing else ended_at,
        np.nan,
        "pitch" if own["early_pitched_share"].mean() > _MOST else "reduced_curve",
        bool(own["is_logged"].mean() > _MOST),
        is_ongoing,
        condition,
        is_standing=True,
    )
    others = []
    for spell in spells:
        is_within = spell.started_at < mode.ended_at and spell.ended_at > mode.started_at
        if not is_within or (spell.condition.pattern != "hour_of_day" and spell.is_standing):
            others.append(spell)
        elif spell.condition.pattern == "hour_of_day" and spell.load > np.nan_to_num(mode.load):
            # A top shows only in strong wind, so it extends the mode only as far as it was seen.
            seen = hours[spell.covers(hours) & (hours["held_count"] > 0)].index
            mode = replace(
                mode,
                started_at=min([mode.started_at, *seen[:1]]),
                ended_at=max([mode.ended_at, *(seen[-1:] + _HOUR)]),
                load=spell.load,
            )
    return [*others, mode]
