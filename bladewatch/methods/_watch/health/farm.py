"""All turbines together. Each sees its neighbours with their own changes taken off, so that one's
loss is no gain of the others."""

from collections.abc import Mapping
from dataclasses import dataclass, field

import numpy as np
from numpy.typing import NDArray

from bladewatch.methods._statistics.levels import INTERVAL_TAIL, INTERVAL_UPPER_QUANTILE
from bladewatch.methods._watch.change_chart import Alarm
from bladewatch.methods._watch.health.alarms import AlarmRule, ChartPoint
from bladewatch.methods._watch.health.history import Log
from bladewatch.methods._watch.health.season import MIN_WEEKS, Season, View
from bladewatch.methods._watch.health.tracker import Tracker
from bladewatch.methods._weekly.drift import Drift
from bladewatch.methods._weekly.vintages import SEASON_WEEKS, PairSeries

_Floats = NDArray[np.float64]

# The loss whose probability is given, in per cent.
LOSS_PCT = 1
# A judgement: three years hold the longest ramp, with a year before it.
_MEMORY_WEEKS = 156
# A judgement: a week's level is revised for two years, and then stays.
_REVISED_WEEKS = 104
# A judgement: the turbine with most to explain in these last rows is revised first.
_LATEST_ROWS = 6


@dataclass(frozen=True)
class Turbine:
    """`pairs` has it less each neighbour. One that has none is set against None. Nothing is said
    before `first_week`."""

    pairs: Mapping[str | None, PairSeries]
    log: Log = field(default_factory=Log)
    first_week: int = 0


class Health:
    """A turbine's weeks, NaN where there is nothing to say.

    Attributes:
        known: Rows for the level, the ends of its 90 % interval and the probability of a loss, by
            what was known in each week.
        hindsight: The same, by later weeks too.
        quiet: The probability of a loss that time alone would have given in each week.
        series: By view, without the neighbours' changes. Zero is where no change moved it
            in the last three years.
        scatter: Their weekly standard deviation.
        drifts: Their slow noise, as last learnt.
        alarms: Also those from before its first week, which `raised` holds back until then.
    """

    def __init__(self, week_count: int) -> None:
        self.known, self.hindsight = np.full((2, 4, week_count), np.nan)
        self.series, self.scatter = np.full((2, 2, week_count), np.nan)
        self.quiet = np.full(week_count, np.nan)
        self.drifts: dict[int, Drift] = {}
        self.chart: dict[int, tuple[ChartPoint, int]] = {}
        self.alarms: list[Alarm] = []

    @property
    def raised(self) -> dict[int, Alarm]:
        """The alarms by the watched week that tells of them. A week tells of one at most."""
        raised, waiting = {}, self.alarms[:]
        for week, (point, _) in sorted(self.chart.items()):
            if waiting and waiting[0].week <= week and np.isfinite(point.change_pct):
                raised[week] = waiting.pop(0)
        return raised


def watch_farm(
    turbines: Mapping[str, Turbine], week_count: int, false_alarms_per_year: float
) -> dict[str, Health]:
    """Nothing in `known`, `chart` or `alarms` depends on a later week."""
    rule = AlarmRule(false_alarms_per_year)
    trackers = {name: Tracker(week_count, each.log, rule) for name, each in turbines.items()}
    found = {name: Health(week_count) for name in turbines}

    def theirs(name: str, weeks: range, is_sure: bool = False) -> _Floats:
        none = np.zeros((2, week_count))
        others = [n and trackers.get(n) for n in turbines[name].pairs]
        paths = [none if not t else t.sure_path if is_sure else t.path for t in others]
        return np.array([path[:, weeks.start : weeks.stop] for path in paths])

    for first in range(SEASON_WEEKS, week_count + 1, SEASON_WEEKS):
        # The week before is the first that is judged, so that a watch begins after one season.
        judged = range(first - (first == SEASON_WEEKS), min(first + SEASON_WEEKS, week_count))
        weeks, seasons = range(max(first - _MEMORY_WEEKS, 0), judged.stop), dict[str, Season]()
        for name, turbine in turbines.items():
            own = trackers[name].sure_path[:, weeks.start : weeks.stop]
            season = _season(turbine, weeks, first, own - theirs(name, weeks, is_sure=True))
            # With no new week, what it had concluded stands.
            if season and season.scatter[:, judged.start - weeks.start :].any():
                trackers[name].begin(seasons.setdefault(name, season), weeks)
        for week in judged:
            seen = [n for n, each in seasons.items() if each.scatter[:, week - weeks.start].any()]
            unexplained = {
                n: np.sum(trackers[n].surprises(week, theirs(n, weeks))[-_LATEST_ROWS:] ** 2)
                for n in seen
            }
            for name in sorted(seen, key=lambda name: -unexplained[name]):
                point, alarms = trackers[name].revise(week, theirs(name, weeks))
                found[name].alarms += alarms
                if week >= turbines[name].first_week:
                    found[name].chart[week] = point, weeks.start
                    found[name].known[:, [week]] = _summary(trackers[name], slice(week, week + 1))
                    found[name].quiet[week] = trackers[name].quiet_chance(week, LOSS_PCT)
        for name, season in seasons.items():
            _look_back(found[name], trackers[name], season, weeks, theirs(name, weeks))
    return found


def _season(turbine: Turbine, weeks: range, first: int, changes: _Floats) -> Season | None:
    """`changes` is what is known to have moved each pair."""
    pairs = np.array([pair.as_of(first, weeks) for pair in turbine.pairs.values()])
    views = {}
    for view in (0, 1):
        values, weights = pairs[:, view, 0], pairs[:, view, 1]
        steady = values - changes[:, view]
        if learnt := View.learn(view, values, weights, steady, first - weeks.start):
            views[view] = learnt
    if not any((each.scatter > 0).sum() >= MIN_WEEKS for each in views.values()):
        return None
    views = {view: each for view, each in views.items() if each.scatter.any()}
    return Season(views, np.sort(turbine.log.new_sensors).astype(int) - weeks.start)


def _summary(tracker: Tracker, weeks: slice) -> _Floats:
    draws = tracker.levels(weeks)
    ends = np.quantile(draws, [INTERVAL_TAIL, INTERVAL_UPPER_QUANTILE], axis=0)
    level = np.clip(draws.mean(axis=0), *ends)
    return np.array([level, *ends, (draws < -LOSS_PCT).mean(axis=0)])


def _look_back(
    health: Health, tracker: Tracker, season: Season, weeks: range, theirs: _Floats
) -> None:
    revised = slice(max(weeks.stop - _REVISED_WEEKS, weeks.start), weeks.stop)
    within = slice(revised.start - weeks.start, None)
    health.hindsight[:, revised] = _summary(tracker, revised)
    for old, new in zip(health.series, season.series(theirs)[:, within], strict=True):
        # Each season has a zero of its own. Left at theirs, the earlier weeks would hide slow wear.
        moves = new - old[revised]
        if len(moves := moves[np.isfinite(moves)][:SEASON_WEEKS]):
            old[: revised.start] += moves.mean()
        old[revised] = new
    health.scatter[:, revised] = season.scatter[:, within]
    health.drifts |= {view: each.usual_drift for view, each in season.views.items()}
