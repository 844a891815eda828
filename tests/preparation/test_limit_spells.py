"""Limits in handmade hours, in which the wind is light but for the days that a test names."""

import numpy as np
import pandas as pd

from bladewatch.methods._preparation.limits.spells import find_limits

HOURS = pd.date_range("2021-01-01", periods=200 * 24, freq="h")
CAP = 0.6


def day(number, hour=0):
    return HOURS[0] + pd.Timedelta(days=number, hours=hour)


def light_wind():
    unknown = ["held_load", "shortfall_load", "direction_deg", "temperature_c"]
    unknown += [f"{half}_{x}" for half in ("early", "late") for x in ("ratio", "pitched_share")]
    columns = {"top_load": 0.3, "top_allowed_load": 0.3, "held_count": 0, "logged_count": 0}
    columns |= {"evidence": "flat_top", "is_logged": False} | dict.fromkeys(unknown, np.nan)
    last_at = HOURS + pd.Timedelta(minutes=50)
    return pd.DataFrame(columns | {"first_held_at": HOURS, "last_held_at": last_at}, HOURS)


def blow(hours, days, top, allowed=1.0, held_count=0, clock=(12,)):
    at = [day(number, hour) for number in days for hour in clock]
    hours.loc[at, ["top_load", "top_allowed_load", "held_count"]] = top, allowed, held_count
    if held_count:
        hours.loc[at, ["held_load", "shortfall_load"]] = top, allowed - top


def between_free_days(first, last):
    hours = light_wind()
    blow(hours, [first, last], 1)
    return hours


def standing(hours):
    return [spell for spell in find_limits(hours) if spell.is_standing]


def days_of(spell):
    return (spell.started_at - HOURS[0]).days, (spell.ended_at - HOURS[0]).days


def test_a_stray_flat_hour_weeks_before_does_not_hide_a_night_cap():
    hours = light_wind()
    blow(hours, range(20, 120), 1, clock=range(24))
    blow(hours, range(60, 100, 2), CAP, held_count=6, clock=range(6))
    blow(hours, range(61, 99, 2), 0.3, 0.3, clock=range(6))
    blow(hours, [25], CAP, 0.65, held_count=3)
    [spell] = standing(hours)
    assert (spell.condition.pattern, spell.condition.start, spell.condition.end) == (
        "hour_of_day",
        0,
        6,
    )
    assert days_of(spell) == (59, 98)


def test_a_cap_that_one_windy_week_proves_lasts_as_long_as_gusts_meet_it():
    hours = between_free_days(48, 122)
    blow(hours, [80, 82, 84], CAP, held_count=6)
    blow(hours, [50, 120], CAP, 0.62)
    [spell] = standing(hours)
    assert days_of(spell) == (49, 121)


def test_two_held_days_need_two_more_that_meet_the_cap():
    hours = between_free_days(48, 122)
    blow(hours, [50, 120], CAP, held_count=6)
    blow(hours, [70], CAP, 0.62)
    assert standing(hours) == []
    blow(hours, [90], CAP, 0.62)
    assert [days_of(spell) for spell in standing(hours)] == [(49, 121)]


def test_power_that_crosses_the_level_beside_a_free_hour_does_not_date_the_cap():
    hours = between_free_days(40, 122)
    blow(hours, [60, 90, 120], CAP, held_count=6)
    blow(hours, [40], CAP, 0.62, clock=[14])
    assert [days_of(spell) for spell in standing(hours)] == [(50, 121)]


def test_a_top_just_below_the_cap_dates_it_only_in_wind_that_would_pass_it():
    ends = []
    for allowed in (0.58, 0.7):
        hours = between_free_days(58, 160)
        blow(hours, [60, 90, 120], CAP, held_count=6)
        blow(hours, [150], 0.57, allowed)
        ends += [days_of(spell)[1] for spell in standing(hours)]
    assert ends == [140, 155]
