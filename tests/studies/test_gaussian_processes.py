import json

import numpy as np
import pandas as pd
import pytest
from farms import shared_data
from hypothesis import given, settings
from hypothesis import strategies as st
from scipy import optimize, signal

from bladewatch.methods import (
    InsufficientDataError,
    Kernel,
    TempGP,
    WeatherRecords,
    compare_power_curves,
    decompose_energy,
    match_covariates,
    net_uplift,
    select_inputs,
    thinning_number,
)
from bladewatch.methods._studies.comparisons.curve_comparison import compare_on_grid
from bladewatch.methods._studies.comparisons.kernel import _negative_log_likelihood

TWO, FIVE = ["V", "air.density"], ["V", "D", "air.density", "I", "S_b"]
TRAINING_ROWS = 42_542


def table(name):
    return pd.read_csv(shared_data(f"dswe/{name}.csv.gz"), engine="pyarrow")


def dswes_kernel(name):
    given = json.loads(shared_data(f"dswe/{name}.json").read_text())["estimatedParams"]
    return Kernel(
        length_scales=tuple(given["theta"]),
        signal_sd=given["sigma_f"],
        noise_sd=given["sigma_n"],
        mean=given["beta"],
    )


@pytest.fixture(scope="module")
def data():
    return [table(f"data{number}").set_index("Data.point") for number in (1, 2)]


def records(frame, columns, circular=()):
    return WeatherRecords(frame[columns], frame.Y, circular=circular)


def test_matched_rows_equal_dswes(data):
    reference = table("covmatch_V_rho_ids")
    found = match_covariates(*(records(frame, TWO) for frame in data))
    for number, (frame, rows) in enumerate(zip(data, found, strict=True), 1):
        assert list(frame.index[rows]) == sorted(reference[reference.set == number]["Data.point"])
    on_five = match_covariates(*(records(frame, FIVE) for frame in data))
    assert list(map(len, on_five)) == [46_418, 46_595]


def test_given_dswes_kernel_and_rows_the_grid_equals_its_own(data):
    drawn, grid = (
        table("cpc_full_seed1_subsample").query("stage != 'optim'"),
        table("cpc_full_seed1_grid"),
    )
    fitted = [
        records(frame.loc[drawn[drawn.set == number]["Data.point"]], TWO)
        for number, frame in enumerate(data, 1)
    ]
    axes = np.array([grid[name].unique() for name in TWO])
    whole = [records(frame, TWO) for frame in data]
    found = compare_on_grid(fitted, whole, axes, dswes_kernel("cpc_full_seed1"))
    assert found.first == pytest.approx(grid.mu1, abs=1e-6)
    assert found.second == pytest.approx(grid.mu2, abs=1e-6)
    assert found.band / 3.28 == pytest.approx(grid.sd_diff, abs=1e-6)
    assert found.weight == pytest.approx(grid.weight, rel=0.003)
    assert found.change.change_pct == pytest.approx(-6.153, abs=0.005)
    # DSWE's own draws move this by about 0.07.
    assert found.statistical_difference_pct == pytest.approx(-3.43, abs=0.15)


def test_given_dswes_kernel_and_rows_temp_gp_predicts_as_it_does(data):
    name = "tempgp_exact_N42542_seed1"
    active = data[0].loc[table(f"{name}_active")["Data.point"]]
    model = TempGP(records(active, FIVE), dswes_kernel(name), max_rank=5000)
    predicted = model.predict(data[0][FIVE][TRAINING_ROWS:])
    assert predicted == pytest.approx(table(f"{name}_pred").pred, abs=1e-6)


def test_fitted_freely_the_comparison_agrees_with_dswe_whatever_the_seed(data):
    found = compare_power_curves(*(records(frame, TWO) for frame in data))
    assert -6.2 < found.change.change_pct < -5.4
    assert found.grid[[0, -1], 0] == pytest.approx([3.95, 14.62])
    assert len({net_uplift(found.change, seed=seed).uplift_pct for seed in (1, 2, 3)}) == 1


def test_fitted_freely_temp_gp_is_no_worse_than_dswes(data):
    training, held_out = data[0][:TRAINING_ROWS], data[0][TRAINING_ROWS:]
    assert thinning_number(training[FIVE]) == 19
    predicted = TempGP(records(training, FIVE, circular=(1,))).predict(held_out[FIVE])
    assert np.sqrt(np.mean((predicted - held_out.Y) ** 2)) <= 9.05


def test_the_decomposition_agrees_with_dswes(data):
    found = decompose_energy(
        *(records(frame, FIVE, circular=(1,)) for frame in data),
        cut_in_ms=5,
        rated_ms=12,
        cut_out_ms=25,
        trimming="lowest_wind",
    )
    assert found.turbine_pct == pytest.approx(-4.57, abs=1)
    assert found.weather_pct + found.turbine_pct == pytest.approx(found.estimated_pct)


def pair_literally(reference, candidates, limits):
    free, pairs = set(range(len(candidates))), []
    for row, values in enumerate(reference):
        gaps = np.abs(candidates - values)
        gaps[:, 1] = np.minimum(gaps[:, 1] % 360, 360 - gaps[:, 1] % 360)
        distance = (gaps / limits).max(axis=1)
        if offers := [(distance[other], other) for other in free if distance[other] < 1]:
            pairs.append((row, min(offers)[1]))
            free.remove(min(offers)[1])
    return [row for row, _ in pairs], [other for _, other in pairs]


@settings(max_examples=25)
@given(st.integers(0, 1000), st.floats(0.05, 1))
def test_matching_equals_the_literal_rule_with_ties_and_across_north(seed, tolerance):
    rng = np.random.default_rng(seed)
    one, two = (
        WeatherRecords(
            np.c_[rng.integers(4, 9, n), rng.integers(-4, 4, n) * 10 % 360],
            np.ones(n),
            circular=(1,),
        )
        for n in (150, 220)
    )
    a_two, a_one = pair_literally(two.inputs, one.inputs, tolerance * two.spreads())
    b_one, b_two = pair_literally(one.inputs, two.inputs, tolerance * one.spreads())
    found = match_covariates(one, two, tolerance)
    assert [rows.tolist() for rows in found] == [sorted({*a_one, *b_one}), sorted({*a_two, *b_two})]


def test_359_degrees_matches_1_and_90_does_not_match_275():
    one = WeatherRecords([[8, 359], [8, 90]], [1, 1], circular=(1,))
    two = WeatherRecords([[8, 275], [8, 1]], [1, 1], circular=(1,))
    assert [rows.tolist() for rows in match_covariates(one, two)] == [[0], [1]]


def test_the_likelihoods_gradient():
    rng = np.random.default_rng(0)
    x = rng.normal(size=(2, 30))
    groups = [((x[:, :, None] - x[:, None, :]) ** 2, rng.normal(size=30))]
    at = np.array([0.1, 0.5, -0.2, -1.0])
    numeric = optimize.approx_fprime(at, lambda logs: _negative_log_likelihood(logs, groups)[0])
    assert _negative_log_likelihood(at, groups)[1] == pytest.approx(numeric, rel=1e-4)


def weather(seed, gain=1.0, windiness=1.0, weeks=8, weekly_noise=0.0):
    """Power depends on wind, density and direction, and not on the last input."""
    rng = np.random.default_rng(seed)
    count = 1008 * weeks
    wind = windiness * (3 + rng.rayleigh(3.5, count))
    density, direction = rng.normal(1.2, 0.04, count), rng.uniform(0, 360, count)
    power = 2000 / (1 + np.exp(4.5 - wind / 2)) * density / 1.2
    power *= gain * (1 - 0.08 * np.cos(np.radians(direction)))
    power *= 1 + weekly_noise * rng.standard_normal(weeks).repeat(1008)
    inputs = np.c_[wind, density, direction, rng.normal(size=count)]
    return WeatherRecords(inputs, power * rng.normal(1, 0.02, count), circular=(2,))


def test_selection_finds_the_inputs_that_matter():
    assert select_inputs(weather(0)) == [0, 2, 1]


def test_selection_is_not_fooled_by_an_input_that_only_marks_the_time():
    rng = np.random.default_rng(0)
    wander, marker = signal.lfilter([1], [1, -0.99], rng.normal(size=(2, 5000)))
    wind = rng.uniform(4, 12, 5000)
    assert select_inputs(WeatherRecords(np.c_[wind, marker], 100 * wind + 5 * wander)) == [0]


def test_both_methods_tell_a_planted_gain_from_a_windier_period():
    first, second = (w.columns([0, 1, 2]) for w in (weather(1), weather(2, 1.03, 1.1)))
    assert compare_power_curves(first, second).change.change_pct == pytest.approx(3, abs=0.3)
    found = decompose_energy(first, second, cut_in_ms=3, cut_out_ms=25)
    assert found.change.change_pct == pytest.approx(3, abs=0.1)
    true_weather = 200 * (second.power.sum() / 1.03 - first.power.sum()) * 1.015
    true_weather /= first.power.sum() + second.power.sum()
    assert found.weather_pct == pytest.approx(true_weather, abs=0.2)


def with_loss_at_part_load(records, rated):
    """3 %, fading out from 82 to 97 % of rated. Also the true change in energy."""
    power = records.power * (1 - 0.03 * np.clip((0.97 - records.power / rated) / 0.15, 0, 1))
    true_pct = 100 * (power.sum() / records.power.sum() - 1)
    return WeatherRecords(records.inputs, power, circular=records.circular), true_pct


def decompose(first, second, kernel=None):
    return decompose_energy(first, second, cut_in_ms=3, cut_out_ms=25, kernel=kernel)


@pytest.mark.parametrize("compare", [compare_power_curves, decompose])
def test_a_loss_at_part_load_is_found_as_it_was_felt_in_a_windier_period(compare):
    first, second = (w.columns([0, 1, 2]) for w in (weather(1), weather(2, windiness=1.25)))
    lossy, true_pct = with_loss_at_part_load(second, 2000)
    plain = compare(first, second)
    planted = compare(first, lossy, plain.kernel)
    moved = planted.energy_change.change_pct - plain.energy_change.change_pct
    assert moved == pytest.approx(true_pct, rel=0.03)
    assert planted.change.change_pct - plain.change.change_pct < 1.05 * true_pct


@pytest.mark.slow
@pytest.mark.parametrize("compare", [compare_power_curves, decompose])
def test_a_loss_at_part_load_is_recovered_on_la_haute_borne(compare):
    scada = pd.read_csv(next(shared_data("la_haute_borne").glob("la-haute-borne-data-2014*")))
    scada = scada.query("Wind_turbine_name == 'R80711' and P_avg > 0 and Ot_avg > -30")
    scada = scada.query("Ba_avg < 3 or P_avg > 1500").sort_values("Date_time")
    first, second = (
        WeatherRecords(year[["Ws_avg", "Ot_avg"]], year.P_avg)
        for _, year in scada.groupby(scada.Date_time >= "2015")
    )
    lossy, true_pct = with_loss_at_part_load(second, 2050)
    plain = compare(first, second)
    planted = compare(first, lossy, plain.kernel)
    ratio = (100 + planted.energy_change.change_pct) / (100 + plain.energy_change.change_pct)
    assert 100 * (ratio - 1) == pytest.approx(true_pct, rel=0.02)


def test_wind_that_only_one_period_saw_is_weather():
    first, second = weather(1).columns([0, 1, 2]), weather(2).columns([0, 1, 2])
    found = decompose_energy(first.rows(first.inputs[:, 0] < 9), second, cut_in_ms=3, cut_out_ms=25)
    assert found.estimated_pct == pytest.approx(found.observed_pct, abs=0.1)
    assert found.turbine_pct == pytest.approx(0, abs=0.5)


def test_stops_are_imputed_and_lengths_are_made_equal():
    first, second = weather(1).columns([0, 1, 2]), weather(2, weeks=10).columns([0, 1, 2])
    power = np.where(np.arange(len(first)) % 5, first.power, 0)
    stopped = WeatherRecords(first.inputs, power, circular=(2,))
    found = decompose_energy(stopped, second, cut_in_ms=4, rated_ms=15, cut_out_ms=17)
    wind, imputed = first.inputs[:, 0], found.observed[0]
    assert len(found.observed[1]) == len(first)
    assert not imputed[(wind < 4) | (wind > 17)].any()
    below = (power == 0) & (wind >= 4) & (wind <= 15)
    assert imputed[below] == pytest.approx(first.power[below], rel=0.1)
    above = (wind > 15) & (wind <= 17)
    assert imputed[above & (power == 0)] == pytest.approx(power[above & (power > 0)].mean())


def test_the_interval_follows_the_scatter_between_weeks():
    first, second = (weather(s, weeks=60, weekly_noise=0.03).columns([0]) for s in (1, 2))
    closed_form = 1.645 * 3 * np.sqrt(2 / 60)
    for change in (
        compare_power_curves(first, second).change,
        decompose_energy(first, second, cut_in_ms=3, cut_out_ms=25).change,
    ):
        alone, paired = net_uplift(change), net_uplift(change, {"C": change})
        assert alone.upper_pct - alone.uplift_pct == pytest.approx(closed_form, rel=0.2)
        assert (paired.lower_pct, paired.upper_pct) == (0, 0)


def test_periods_with_no_weather_in_common_are_refused():
    first = weather(1).columns([0, 1])
    second = WeatherRecords(first.inputs + np.array([0, 0.5]), first.power)
    with pytest.raises(InsufficientDataError, match="Only 0 records"):
        compare_power_curves(first, second)
    with pytest.raises(InsufficientDataError, match="no weather in common"):
        decompose_energy(first, second, cut_in_ms=3, cut_out_ms=25)
