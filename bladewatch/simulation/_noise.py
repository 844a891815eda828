"""How hard a farm's records make it to see a change, measured alike on real and simulated farms."""

from dataclasses import dataclass

import numpy as np
import pandas as pd

_COLUMNS = ["turbine_id", "interval_start", "power_kw", "normalised_wind_speed_ms"]
_PART_LOAD_MS = (4.0, 11.0)
_BIN_MS = 0.25
_FEWEST_RECORDS_A_FORTNIGHT = 144
_FEWEST_FORTNIGHTS = 4


@dataclass(frozen=True)
class NoiseFigures:
    """The scatter of power about each turbine's own curve, from 4 to 11 m/s.

    Attributes:
        lag1_autocorrelation: Of the residuals of consecutive ten-minute records.
        seasonal_swing_pct: How far the fleet's median fortnight swings either way: half the
            distance from its 5th to its 95th percentile.
        fortnightly_noise_pct: The part of a turbine's fortnightly deviation from the median of the
            others that is new each fortnight: the standard deviation of its steps, over root 2.
        slow_drift_pct: The standard deviation of the part that persists.
    """

    lag1_autocorrelation: float
    seasonal_swing_pct: float
    fortnightly_noise_pct: float
    slow_drift_pct: float


def measure_noise(records: pd.DataFrame) -> NoiseFigures:
    """Measure the noise of turbines that are taken to be unchanged. Figures are their mean.

    Args:
        records: Ten-minute records in normal operation, with `turbine_id`, `interval_start`,
            `power_kw` and `normalised_wind_speed_ms`. The swing needs a year or more.

    Raises:
        ValueError: A column is missing, a record is repeated, or there are not two turbines with
            four fortnights in common.
    """
    if missing := [name for name in _COLUMNS if name not in records.columns]:
        raise ValueError(f"measure_noise needs the columns {', '.join(missing)}.")
    if records.duplicated(["turbine_id", "interval_start"]).any():
        raise ValueError("measure_noise needs one record per turbine and interval_start.")
    part_load = records.loc[records["normalised_wind_speed_ms"].between(*_PART_LOAD_MS), _COLUMNS]
    turbines = {
        turbine_id: _against_own_curve(own)
        for turbine_id, own in part_load.dropna().groupby("turbine_id", observed=True)
    }
    origin = part_load["interval_start"].min()
    fortnights = pd.DataFrame(
        {turbine_id: _fortnightly_pct(own, origin) for turbine_id, own in turbines.items()}
    )
    if (fortnights.count(axis=1) >= 2).sum() < _FEWEST_FORTNIGHTS:
        raise ValueError("measure_noise needs two turbines with four fortnights in common.")

    relative = pd.DataFrame(
        {
            name: own - fortnights.drop(columns=name).median(axis=1)
            for name, own in fortnights.items()
        }
    )
    noise = relative.diff().std() / np.sqrt(2)
    drift = np.sqrt((relative.var() - noise**2).clip(lower=0))
    low, high = fortnights.median(axis=1).quantile([0.05, 0.95])
    lag1 = pd.Series([_lag1_autocorrelation(own["residual_kw"]) for own in turbines.values()])
    return NoiseFigures(
        lag1_autocorrelation=float(lag1.mean()),
        seasonal_swing_pct=float(high - low) / 2,
        fortnightly_noise_pct=float(noise.mean()),
        slow_drift_pct=float(drift.mean()),
    )


def _against_own_curve(records: pd.DataFrame) -> pd.DataFrame:
    records = records.set_index("interval_start").sort_index()
    wind_ms, power_kw = records["normalised_wind_speed_ms"], records["power_kw"]
    bins = (wind_ms / _BIN_MS).round()
    expected_kw = np.interp(wind_ms, wind_ms.groupby(bins).mean(), power_kw.groupby(bins).mean())
    return pd.DataFrame({"expected_kw": expected_kw, "residual_kw": power_kw - expected_kw})


def _fortnightly_pct(residuals: pd.DataFrame, origin: pd.Timestamp) -> pd.Series:
    fortnight = (residuals.index - origin.normalize()).days // 14
    sums = residuals.groupby(fortnight).sum(min_count=_FEWEST_RECORDS_A_FORTNIGHT)
    return (100 * sums["residual_kw"] / sums["expected_kw"]).reindex(range(fortnight.max() + 1))


def _lag1_autocorrelation(residual_kw: pd.Series) -> float:
    return float(residual_kw.corr(residual_kw.shift(freq="10min")))
