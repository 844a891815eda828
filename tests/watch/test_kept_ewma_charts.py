"""A chart that goes on from its kept history is the chart of all the records."""

import duckdb
import numpy as np
import pandas as pd
import pytest

from bladewatch._incremental.fits import Fits, Workshop
from bladewatch._warehouse.watch.ewma_charts import draw_ewma_charts

START = pd.Timestamp("2020-01-01")
AVERAGE_DAYS, SMOOTHING, RUN = 30, 0.05, 200
SETTINGS = {
    "ewma_lambda": SMOOTHING,
    "ewma_limit_sigmas": 3,
    "ewma_average_days": AVERAGE_DAYS,
    "ewma_detection_records": RUN,
}
ORDER = ["turbine_id", "bin_ms", "period_start"]


def residuals(seed, days=900):
    """Some bins are common and some rare, one ends early, and one turbine's reference goes on."""
    random, tables = np.random.default_rng(seed), []
    for name, reference_days in (("T1", 365), ("T'2", 880), ("late", 365)):
        steps = np.flatnonzero(random.random(days * 144) < 0.15)
        rows = pd.DataFrame({"turbine_id": name, "signal": "power"}, index=steps)
        rows["interval_start"] = START + pd.to_timedelta(10 * steps, "min")
        rows["is_reference"] = steps < reference_days * 144
        rows["bin_ms"] = random.choice([4, 5, 6, 7.0], len(steps), p=[0.7, 0.19, 0.1, 0.01])
        rows["residual"] = random.normal(size=len(steps)) + np.sin(steps / 5000 + seed) / 10
        rows["residual"] -= np.clip(steps / 144 - 780, 0, 80) / 100
        rows["residual_per_pct"] = 1.0
        is_cut = (rows.bin_ms == 6) & (steps > 600 * 144) | (name == "late") & (steps < 300 * 144)
        tables.append(rows[~is_cut])
    return pd.concat(tables, ignore_index=True)


def by_pandas(rows, period):
    averages = rows.set_index("interval_start").residual.rolling(f"{AVERAGE_DAYS}D").mean()
    warm = rows.assign(average=averages.to_numpy())
    warm = warm[warm.interval_start >= warm.interval_start.min() + pd.Timedelta(days=AVERAGE_DAYS)]
    if warm.is_reference.sum() < 18:
        return None
    limit = 3 * warm.average[warm.is_reference].std() * np.sqrt(SMOOTHING / (2 - SMOOTHING))
    started = pd.Series([warm.average[:144].mean(), *warm.average[1:]], warm.index)
    warm = warm.assign(ewma=started.ewm(alpha=SMOOTHING, adjust=False).mean())
    side = np.sign(warm.ewma) * (warm.ewma.abs() > limit)
    is_found = (side != 0) & (side.groupby((side.diff() != 0).cumsum()).cumcount() == RUN - 1)
    found_at = warm.interval_start.where(is_found) + pd.Timedelta(minutes=10)
    starts = warm.interval_start.dt.to_period(period).dt.start_time.rename("period_start")
    periods = warm.assign(under=side < 0, over=side > 0, found_at=found_at).groupby(starts)
    return periods.agg(
        is_reference=("is_reference", "first"),
        detected_at=("found_at", "min"),
        record_count=("ewma", "size"),
        under_count=("under", "sum"),
        over_count=("over", "sum"),
        ewma=("ewma", "last"),
    ).assign(control_limit=limit)


def expected(rows):
    charts = {(name, np.nan): by_pandas(own, "D") for name, own in rows.groupby("turbine_id")}
    charts |= {key: by_pandas(own, "W") for key, own in rows.groupby(["turbine_id", "bin_ms"])}
    return pd.concat(
        chart.reset_index().assign(turbine_id=name, bin_ms=bin_ms)
        for (name, bin_ms), chart in charts.items()
        if chart is not None
    ).sort_values(ORDER, ignore_index=True)


@pytest.fixture
def histories_made(tmp_path, monkeypatch):
    """Draws the charts, checks them, and says how many histories were drawn again."""
    monkeypatch.setattr(Fits, "workshop", Workshop(tmp_path))

    def draw(rows):
        drawn = draw_ewma_charts(duckdb.connect().from_df(rows), SETTINGS).to_pandas()
        wanted = expected(rows)
        assert wanted.detected_at.notna().any()
        found = drawn.sort_values(ORDER, ignore_index=True)[wanted.columns]
        pd.testing.assert_frame_equal(found, wanted, check_dtype=False, rtol=1e-8)
        return Fits.workshop.counts["ewma_histories"]["made"]

    return draw


@pytest.mark.parametrize("seed", range(3))
def test_a_history_is_drawn_again_only_for_a_new_quarter_or_a_correction(histories_made, seed):
    rows = residuals(seed)
    assert histories_made(rows[rows.interval_start < "2022-03-01"]) == 2
    assert histories_made(rows[rows.interval_start < "2022-06-10"]) == 2
    assert histories_made(rows) == 0
    rows.loc[9000, "residual"] += 5
    assert histories_made(rows) == 1
