"""High-frequency samples against a literal reading: fill every second, then average."""

import handmade
import numpy as np
import pandas as pd
import pytest
from scipy import stats

EVEN, UNEVEN = handmade.samples()


def every_second(samples):
    seconds = samples.drop(columns="turbine_id").set_index("timestamp").reindex(EVEN.timestamp)
    held = seconds.ffill(limit=599)
    intervals = held.index.floor("10min")
    is_reporting = seconds.notna().any(axis=1).groupby(intervals).transform("any")
    is_covered = held.notna().groupby(intervals).transform("sum") >= 300
    return held.where(is_covered).where(is_reporting, axis=0).groupby(intervals)


@pytest.mark.parametrize(("turbine_id", "samples"), [("EVEN", EVEN), ("UNEVEN", UNEVEN)])
def test_statistics_are_weighted_by_time(made, turbine_id, samples):
    found = made.frame(f"from turbine_records where turbine_id = '{turbine_id}' order by 2")
    seconds = every_second(samples)
    direction = seconds.wind_direction_deg

    def circular(statistic):
        return direction.apply(lambda deg: statistic(deg.dropna(), 360) if deg.count() else np.nan)

    expected = {
        "power_kw": seconds.power_kw.mean(),
        "power_std_kw": seconds.power_kw.std(ddof=0),
        "power_min_kw": seconds.power_kw.min(),
        "power_max_kw": seconds.power_kw.max(),
        "wind_speed_ms": seconds.wind_speed_ms.mean(),
        "wind_speed_std_ms": seconds.wind_speed_ms.std(ddof=0),
        "wind_direction_deg": circular(stats.circmean),
        "wind_direction_std_deg": circular(stats.circstd),
        "pitch_deg": (seconds.pitch_a_deg.mean() + 0.3 - 0.9) / 3,
    }
    # The first interval of EVEN also has a 10-minute record.
    compared = slice(int(turbine_id == "EVEN"), None)
    for name, values in expected.items():
        np.testing.assert_allclose(found[name][compared], values[compared], atol=1e-5, err_msg=name)
    assert found.power_kw.count() >= 9


def test_every_way_of_summing_is_exercised(made):
    ways = made.frame(
        "select distinct is_whole, first_at is not null as is_run from staging.stg_sample_counts "
        "left join staging.stg_sample_runs using (turbine_id, interval_start, signal) "
        "where turbine_id = 'UNEVEN' and not is_even",
        database="warehouse",
    )
    assert {(True, True), (False, True), (False, False)} <= {*map(tuple, ways.to_numpy())}
    counts = made.frame(
        "select turbine_id, avg(is_even::int) as even from staging.stg_sample_counts group by 1",
        database="warehouse",
    ).set_index("turbine_id")
    assert counts.even["EVEN"] == 1
    assert 0 < counts.even["UNEVEN"] < 1


def test_a_ten_minute_record_goes_before_samples_which_fill_in_what_it_lacks(made):
    first = made.frame("from turbine_records where turbine_id = 'EVEN' order by 2").iloc[0]
    assert (first.power_kw, first.sample_count) == (777, 600)
    assert first.power_max_kw == EVEN.power_kw[:600].max()


def test_samples_that_disagree_are_reported(made):
    [(turbine_id, started_at, message)] = made.rows(
        "select turbine_id, started_at, message from data_findings "
        "where kind = 'conflicting_duplicate' and turbine_id like '%EVEN'"
    )
    assert (turbine_id, started_at) == ("UNEVEN", pd.Timestamp("2021-01-01"))
    assert "disagree on pitch_b_deg in 1 interval" in message
