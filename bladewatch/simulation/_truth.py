"""What the planted changes really did, from running the same turbine again without them."""

from collections.abc import Iterable, Mapping, Sequence
from dataclasses import dataclass, field, replace

import numpy as np
import pandas as pd

from bladewatch.simulation._changes import BladeInspection, Change, Condition, condition_after
from bladewatch.simulation._scenario import Period, Study
from bladewatch.simulation._timeline import (
    DAY_S,
    INTERVALS_PER_DAY,
    INTERVALS_PER_HOUR,
    Flags,
    Floats,
    Timeline,
)
from bladewatch.simulation._toggles import toggled
from bladewatch.simulation._turbines.rotor import RATED_POWER_KW
from bladewatch.simulation._turbines.turbine import Surroundings, loss_below_rated

_CHANGE_COLUMNS = {
    "turbine_id": "str",
    "kind": "str",
    "started_at": "datetime64[us]",
    "ended_at": "datetime64[us]",
    "ramp_days": "int64",
    "logged_as": "str",
    "energy_change_mwh": "float64",
    "energy_change_pct": "float64",
}


@dataclass(frozen=True, eq=False)
class Truth:
    """The answers. Energy counts only intervals with no stop and no limit, unless it is lost.

    Attributes:
        daily_energy: Per turbine and day, `energy_kwh` and `unchanged_energy_kwh`, which the
            turbine would have made with none of its changes. Jumps and changed surroundings are
            in both.
        changes: Per change, the energy it added from `started_at` to `ended_at`, against a run with
            all the other changes.
        studies: Per study, `uplift_pct` over all its test turbines.
        study_turbines: The same per study and test turbine.
        curtailment: Every limit on power, and whether it was `logged`.
        lost_energy: Per turbine, month and `cause`, the `lost_mwh` against a run in the same wind
            with no stop and no limit. The causes are `downtime`, `logged_curtailment` and
            `unlogged_curtailment`. Storms, and intervals whose record was lost, do not count.
        jumps: Every unlogged jump: its `sensor`, and its `size` in the `unit` given.
        toggled_energy: Per turbine and day on which an update is toggled, `on_energy_kwh` with it
            on all day, and `off_energy_kwh` with it off.
        blade_loss: Per turbine and day, what erosion of either kind takes. `loss_pct` is of power
            below rated, in a fixed wind, so it moves only with the blades. `lost_mwh` and
            `produced_mwh` are of the day's own wind, and count every interval.
    """

    daily_energy: pd.DataFrame
    changes: pd.DataFrame
    studies: pd.DataFrame
    study_turbines: pd.DataFrame
    curtailment: pd.DataFrame
    lost_energy: pd.DataFrame = field(default_factory=pd.DataFrame)
    jumps: pd.DataFrame = field(default_factory=pd.DataFrame)
    toggled_energy: pd.DataFrame = field(default_factory=pd.DataFrame)
    blade_loss: pd.DataFrame = field(default_factory=pd.DataFrame)

    def uplift_pct(self, study: Study) -> float:
        """The true uplift of any study of this farm, whether or not its scenario lists it.

        It is the test turbines' energy over their unchanged energy, after against before. What
        happened to the controls does not count, nor do jumps and changed surroundings. For a
        toggle study it is their energy with the update always on, against always off.
        """
        return _study_uplift_pct(self.daily_energy, self.toggled_energy, study, _tested(study))


def turbine_truth(
    turbine_id: str,
    changes: Sequence[Change],
    jumps: Sequence[Change],
    power_kw: Floats,
    surroundings: Surroundings,
    timeline: Timeline,
) -> tuple[pd.DataFrame, list[dict[str, object]]]:
    """One turbine's daily energy, and a row for each of its changes."""
    normal = _is_normal(surroundings)

    def daily_kwh_with(only: Iterable[Change]) -> Floats:
        return _daily_kwh_with([*only, *jumps], surroundings, timeline)

    actual_kwh = _daily_kwh(power_kw, surroundings)
    around = [change for change in changes if not change._is_to_the_turbine]
    unchanged_kwh = daily_kwh_with(around) if changes else actual_kwh
    rows = []
    for index, change in enumerate(changes):
        others = [*changes[:index], *changes[index + 1 :]]
        if isinstance(change, BladeInspection):
            without_kwh = actual_kwh
        else:
            without_kwh = unchanged_kwh if others == around else daily_kwh_with(others)
        rows.append(_change_row(change, actual_kwh, without_kwh, timeline))
    daily = pd.DataFrame(
        {
            "turbine_id": turbine_id,
            "day": timeline.timestamps(np.arange(timeline.days) * DAY_S),
            "normal_intervals": normal.reshape(-1, INTERVALS_PER_DAY).sum(axis=1),
            "energy_kwh": actual_kwh.round(3),
            "unchanged_energy_kwh": unchanged_kwh.round(3),
        }
    )
    return daily, rows


def toggled_energy(
    turbine_id: str,
    changes: Sequence[Change],
    jumps: Sequence[Change],
    surroundings: Surroundings,
    timeline: Timeline,
) -> pd.DataFrame:
    """One turbine's days of toggling, with its other changes in place."""
    updates = toggled(changes)
    is_toggled = np.zeros(timeline.days, dtype=bool)
    for update in updates:
        is_toggled |= ~np.isnan(update._state(timeline)[::INTERVALS_PER_DAY])
    on_kwh = off_kwh = np.zeros(timeline.days)
    if updates:
        others = [change for change in (*changes, *jumps) if change not in updates]
        left_on = [update._left_on() for update in updates]
        on_kwh = _daily_kwh_with([*others, *left_on], surroundings, timeline)
        off_kwh = _daily_kwh_with(others, surroundings, timeline)
    days = pd.DataFrame(
        {
            "turbine_id": turbine_id,
            "day": timeline.timestamps(np.arange(timeline.days) * DAY_S),
            "on_energy_kwh": on_kwh.round(3),
            "off_energy_kwh": off_kwh.round(3),
        }
    )
    return days[is_toggled]


def lost_energy(
    turbine_id: str,
    power_kw: Floats,
    surroundings: Surroundings,
    condition: Condition,
    under_logged_limit: Flags,
    is_counted: Flags,
    timeline: Timeline,
) -> pd.DataFrame:
    """One turbine's losses. Under a logged limit, a stop counts as that limit's."""
    free = replace(
        surroundings,
        stopped_s=np.zeros_like(surroundings.stopped_s),
        setpoint_kw=np.full_like(surroundings.setpoint_kw, RATED_POWER_KW),
    )
    lost_kw = is_counted * (free.run(condition).mean_power_kw() - power_kw)
    is_stopped = surroundings.stopped_s > 0
    causes = {
        "downtime": is_stopped & ~under_logged_limit,
        "logged_curtailment": under_logged_limit,
        "unlogged_curtailment": ~is_stopped & ~under_logged_limit,
    }
    lost = pd.DataFrame({cause: flags * lost_kw for cause, flags in causes.items()})
    lost["month_start"] = timeline.interval_starts.astype("datetime64[M]").astype("datetime64[us]")
    monthly = (lost.groupby("month_start").sum() / INTERVALS_PER_HOUR / 1000).round(3).reset_index()
    monthly.insert(0, "turbine_id", turbine_id)
    return monthly.melt(["turbine_id", "month_start"], var_name="cause", value_name="lost_mwh")


def blade_loss(
    turbine_id: str, power_kw: Floats, surroundings: Surroundings, condition: Condition
) -> pd.DataFrame:
    """One turbine's days, against a run with blades that never erode and the same stops."""
    timeline = condition.timeline
    loss, smooth_kw = np.zeros(timeline.days), power_kw
    if condition.erosions or condition.wears:
        noon = slice(INTERVALS_PER_DAY // 2, None, INTERVALS_PER_DAY)
        loss = loss_below_rated(condition.erosion[noon], condition.rain_erosion[noon])
        smooth_kw = surroundings.run(replace(condition, erosions=[], wears=[])).mean_power_kw()

    def daily_mwh(each_kw: Floats) -> Floats:
        total: Floats = each_kw.reshape(-1, INTERVALS_PER_DAY).sum(axis=1)
        return (total / INTERVALS_PER_HOUR / 1000).round(6)

    return pd.DataFrame(
        {
            "turbine_id": turbine_id,
            "day": timeline.timestamps(np.arange(timeline.days) * DAY_S),
            "loss_pct": (100 * loss).round(4),
            "lost_mwh": daily_mwh(smooth_kw - power_kw),
            "produced_mwh": daily_mwh(power_kw),
        }
    )


def farm_truth(
    daily_energy: pd.DataFrame,
    change_rows: list[dict[str, object]],
    studies: Sequence[Study],
    curtailment: pd.DataFrame,
    losses: pd.DataFrame,
    jumps: pd.DataFrame,
    on_and_off: pd.DataFrame,
    blade_losses: pd.DataFrame,
) -> Truth:
    per_turbine = [
        (study.id, turbine_id, _study_uplift_pct(daily_energy, on_and_off, study, [turbine_id]))
        for study in studies
        for turbine_id in _tested(study)
    ]
    pooled = [
        (study.id, _study_uplift_pct(daily_energy, on_and_off, study, _tested(study)))
        for study in studies
    ]
    return Truth(
        daily_energy=daily_energy,
        changes=pd.DataFrame(change_rows, columns=list(_CHANGE_COLUMNS)).astype(_CHANGE_COLUMNS),
        studies=pd.DataFrame(pooled, columns=["study_id", "uplift_pct"]),
        study_turbines=pd.DataFrame(per_turbine, columns=["study_id", "turbine_id", "uplift_pct"]),
        curtailment=curtailment,
        lost_energy=losses,
        jumps=jumps,
        toggled_energy=on_and_off,
        blade_loss=blade_losses,
    )


def _is_normal(surroundings: Surroundings) -> Flags:
    normal: Flags = (surroundings.stopped_s == 0) & (surroundings.setpoint_kw == RATED_POWER_KW)
    return normal


def _daily_kwh(power_kw: Floats, surroundings: Surroundings) -> Floats:
    total: Floats = (_is_normal(surroundings) * power_kw).reshape(-1, INTERVALS_PER_DAY).sum(axis=1)
    return total / INTERVALS_PER_HOUR


def _daily_kwh_with(
    changes: Iterable[Change], surroundings: Surroundings, timeline: Timeline
) -> Floats:
    run = surroundings.run(condition_after(changes, timeline, surroundings.rain_years))
    return _daily_kwh(run.mean_power_kw(), surroundings)


def _change_row(
    change: Change, actual_kwh: Floats, without_kwh: Floats, timeline: Timeline
) -> dict[str, object]:
    """The effect lasts to the change's own end, or until a repair has left nothing of it."""
    first = max(timeline.day_number(change.effective_from), 0)
    end = timeline.day_number(change.end) if change.end else timeline.days
    felt = np.flatnonzero(np.abs(actual_kwh - without_kwh) > 1e-6)
    if change.kind == "erosion" and len(felt):
        end = int(felt[-1]) + 1
    span = slice(first, max(end, 0))
    added_kwh, base_kwh = (actual_kwh - without_kwh)[span].sum(), without_kwh[span].sum()
    return {
        "turbine_id": change.turbine_id,
        "kind": change.kind,
        "started_at": change.effective_from,
        "ended_at": timeline.timestamps(np.array([end * DAY_S]))[0]
        if end < timeline.days
        else None,
        "ramp_days": change.ramp_days,
        "logged_as": change.logged_as,
        "energy_change_mwh": round(added_kwh / 1000, 3),
        "energy_change_pct": round(100 * added_kwh / base_kwh, 4) if base_kwh else np.nan,
    }


def _tested(study: Study) -> list[str]:
    return list(dict.fromkeys(study.test or study.work))


def _study_uplift_pct(
    daily: pd.DataFrame, on_and_off: pd.DataFrame, study: Study, turbine_ids: Sequence[str]
) -> float:
    if not study.toggle:
        return _uplift_pct(daily, {name: study.windows[name] for name in turbine_ids})
    first, last = map(pd.Timestamp, study.toggle)
    rows = on_and_off[
        on_and_off["turbine_id"].isin(turbine_ids) & on_and_off["day"].between(first, last)
    ]
    if len(rows) != len(turbine_ids) * ((last - first).days + 1):
        raise ValueError(
            f"{', '.join(turbine_ids)}: no update was toggled on every day from {study.toggle[0]} "
            f"to {study.toggle[1]}."
        )
    on_kwh, off_kwh = float(rows["on_energy_kwh"].sum()), float(rows["off_energy_kwh"].sum())
    return round(100 * (on_kwh / off_kwh - 1), 4) if off_kwh else float("nan")


def _uplift_pct(daily: pd.DataFrame, windows: Mapping[str, tuple[Period, Period]]) -> float:
    def energy_kwh(turbine_id: str, period: Period) -> tuple[float, float]:
        first, last = map(pd.Timestamp, period)
        rows = daily[(daily["turbine_id"] == turbine_id) & daily["day"].between(first, last)]
        if len(rows) != (last - first).days + 1:
            raise ValueError(f"{turbine_id} was not simulated from {period[0]} to {period[1]}.")
        return float(rows["energy_kwh"].sum()), float(rows["unchanged_energy_kwh"].sum())

    made_kwh = as_before_kwh = 0.0
    for turbine_id, (before, after) in windows.items():
        before_kwh, before_unchanged_kwh = energy_kwh(turbine_id, before)
        after_kwh, after_unchanged_kwh = energy_kwh(turbine_id, after)
        if not (before_unchanged_kwh and after_unchanged_kwh):
            return float("nan")
        made_kwh += after_kwh
        as_before_kwh += after_unchanged_kwh * (before_kwh / before_unchanged_kwh)
    return round(100 * (made_kwh / as_before_kwh - 1), 4)
