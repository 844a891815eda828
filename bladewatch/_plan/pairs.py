"""How many pairs of turbines a trial of before and after needs."""

from dataclasses import dataclass

from bladewatch._errors import FarmError
from bladewatch._farm.folder import FarmFolder
from bladewatch._results import open_results
from bladewatch.methods import pairs_needed, trial_power


@dataclass(frozen=True)
class Goal:
    effect_pct: float
    power: float
    alpha: float
    two_sided: bool

    def __post_init__(self) -> None:
        if not 0 < abs(self.effect_pct) <= 100:
            raise FarmError("--effect is the change to find in per cent, such as 3, and not 0.")
        if not 0 < self.power < 1:
            raise FarmError("--power is a chance between 0 and 1, such as 0.9.")
        if not 0 < self.alpha <= 0.5:
            raise FarmError("--alpha is a chance above 0 and up to 0.5, such as 0.05.")

    @property
    def test(self) -> str:
        return f"{'two' if self.two_sided else 'one'}-sided test at {100 * self.alpha:g} %"


def plan_with_spread(goal: Goal, spread_pct: float) -> list[str]:
    if not 0 < spread_pct <= 100:
        raise FarmError("--spread is the standard deviation between pairs in per cent, above 0.")
    count, chance = _size(goal, spread_pct)
    return [
        f"{count} pairs ({goal.test})",
        f"They find a change of {goal.effect_pct:g} % with a chance of {100 * chance:.1f} %, if "
        f"the change varies between pairs by a standard deviation of {spread_pct:g} %.",
    ]


def plan_for_farm(goal: Goal, farm: FarmFolder) -> list[str]:
    if not farm.results.exists():
        raise FarmError(f"{farm.root} has no results yet. Run bladewatch build, or give --spread.")
    with open_results(farm) as results:
        measured = results.sql(
            "select study_id, method, pair_count, spread_pct from site_averages "
            "where spread_pct > 0 order by all"
        ).fetchall()
        plans = results.table("trial_plans")
        # Results of the first release have no spread for blade repairs.
        repair = "blade_repair_spread_pct" if "blade_repair_spread_pct" in plans.columns else "null"
        columns = f"months, spread_pct, interval_basis <> 'trials', {repair}"
        lengths = plans.select(columns).distinct().order("all").fetchall()
    lines = [
        f"To find {goal.effect_pct:g} % with a chance of {100 * goal.power:g} % ({goal.test}):"
    ]
    lines += [
        f"  {_size(goal, spread)[0]} pairs for {months} months before and after, at a spread of "
        f"{spread:.2f} % from no-change trials{' and the stated prior' * leans}"
        for months, spread, leans, _ in lengths
    ]
    if repairs := [(months, spread) for months, _, _, spread in lengths if spread]:
        lines.append("For a blade repair or other work that leaves the anemometer as it was:")
    lines += [
        f"  {_size(goal, spread)[0]} pairs over {months} months a side, at a spread of "
        f"{spread:.2f} %"
        for months, spread in repairs
    ]
    if measured:
        lines.append("By the spread between the pairs of a study, which its work adds to:")
    return lines + [
        f"  {_size(goal, spread)[0]} pairs at a spread of {spread:.2f} %, which {method} "
        f"measured on {count} pairs of the study {study_id}"
        for study_id, method, count, spread in measured
    ]


def _size(goal: Goal, spread_pct: float) -> tuple[int, float]:
    effect, alpha, both = goal.effect_pct, goal.alpha, goal.two_sided
    try:
        count = pairs_needed(effect, spread_pct, goal.power, alpha=alpha, two_sided=both)
    except ValueError as error:
        raise FarmError(str(error)) from None
    return count, trial_power(effect, spread_pct, count, alpha=alpha, two_sided=both)
