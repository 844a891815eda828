"""La Haute Borne, and the simulated farm beside it."""

import shutil
from dataclasses import asdict

import duckdb
import numpy as np
import pandas as pd
import pytest
from farms import bladewatch, build, build_only, kelmarsh, plain_dbt_build, shared_data, write_farm
from shared_farms import only

from bladewatch._farm.studies import METHODS
from bladewatch.methods import bin_records, iec_binning
from bladewatch.simulation import measure_noise

pytestmark = pytest.mark.slow

SCADA = "la-haute-borne-data-2014-2015.csv.gz"
NORMAL = (
    "select turbine_id, interval_start, power_kw, normalised_wind_speed_ms from turbine_records "
    "where exclusion_reason is null"
)


def test_every_row_is_accounted_for(real):
    assert real.rows(
        "select rows_read, rows_landed, rows_set_aside from source_files where source = 'scada'"
    ) == [(420_480, 420_480, 0)]
    assert real.rows("select count(*) from turbine_records") == [(420_480,)]
    assert real.rows("select verdict from study_verdicts") == [("no_detectable_change",)]


def test_air_density_agrees_with_that_in_openoas_file(real):
    theirs = pd.read_csv(shared_data("la_haute_borne/era5_wind_la_haute_borne.csv.gz"))
    at_ground = theirs[theirs.datetime.str[:4].isin(["2014", "2015"])].dens_100m.mean()
    [(ours,)] = real.rows("select avg(air_density_kgm3) from turbine_records")
    # Theirs is for the surface. Air thins by about 0.96 % in 100 m, and the hub is at 80.
    assert ours == pytest.approx(at_ground * (1 - 0.0096 * 0.8), rel=0.002)


def test_kelmarsh_builds_with_the_keys_that_init_proposes(tmp_path):
    built = build_only(kelmarsh(tmp_path), "turbine_records", "int_scale_findings")
    assert built.rows(
        "select turbine_id, count(pitch_deg) > 51_000, avg((air_density_source = 'era5')::int), "
        "avg((shear_source is not distinct from 'era5')::int) > 0.999 "
        "from turbine_records group by all order by all"
    ) == [(f"Kelmarsh {number}", True, 1, True) for number in (2, 3, 6)]
    era5 = pd.read_parquet(next((tmp_path / "era5").iterdir())).loc["2020"]
    shear = np.log10(era5["100_m_hws_mean_mps"] / era5["10_m_hws_mean_mps"])
    [(ours,)] = built.rows("select median(shear_exponent) from turbine_records")
    assert ours == pytest.approx(shear.median(), abs=0.005)
    assert built.rows("from preparation.int_scale_findings") == []


def with_scada(real, root, query):
    """A copy of the built farm. `query` makes its SCADA from the table `scada`, which has the
    stamps as text."""
    shutil.copytree(real.root, root)
    scada = duckdb.read_csv(str(real.root / "scada" / SCADA), dtype={"Date_time": "varchar"})
    scada.query("scada", query).write_csv(str(root / "scada" / SCADA), compression="none")
    return root


def planted_in_2015(real, root, column, factor, where="Wind_turbine_name = 'R80721'"):
    planted = f"if(Date_time >= '2015' and {where}, {factor}, 1) * {column} as {column}"
    return with_scada(real, root, f"select * replace ({planted}) from scada")


def estimates(built):
    return built.frame("from uplift_estimates").set_index("method")


def test_a_planted_loss_moves_the_estimate_by_its_size_under_plain_dbt(real, tmp_path):
    before = estimates(real)
    root = planted_in_2015(real, tmp_path / "farm", "P_avg", 0.97)
    after = estimates(plain_dbt_build(only(root, *METHODS, trial_count=0)))
    own_pct = before.own_change_pct.fillna(before.uplift_pct)
    errors = (after.uplift_pct - before.uplift_pct) + 3 * (1 + own_pct / 100)
    limits = {"iec_binning": 0.3, "energy_decomposition": 0.4, "gaussian_process": 0.4}
    assert set(errors.index) == set(METHODS)
    for method, error in errors.items():
        assert abs(error) < limits.get(method, 0.5), method


def test_a_shifted_anemometer_fools_binning_but_not_the_pairs_or_the_verdict(real, tmp_path):
    root = planted_in_2015(real, tmp_path / "farm", "Ws_avg", 1.03)
    only(root, "iec_binning", "power_vs_power", "kernel_plus", "neighbour_model")
    shifted = build_only(root, "uplift_estimates", "study_verdicts", "anemometer_offsets")
    moved = estimates(shifted).uplift_pct - estimates(real).uplift_pct
    assert moved["iec_binning"] < -5
    assert abs(moved["power_vs_power"]) < 0.5
    assert abs(moved["kernel_plus"]) < 0.5
    assert abs(moved["neighbour_model"]) < 0.1
    [was], [now] = (each.frame("from study_verdicts").itertuples() for each in (real, shifted))
    assert abs(now.uplift_pct - was.uplift_pct) < 0.3
    assert "set aside" in now.explanation
    query = "select avg(offset_ms) from anemometer_offsets where bin_ms = 8"
    assert shifted.rows(query)[0][0] - real.rows(query)[0][0] == pytest.approx(0.03 * 7.6, abs=0.02)


@pytest.fixture(scope="module")
def untouched(tmp_path_factory):
    """Its three files as they are, through `init` and `build` with no editing."""
    source, root = shared_data("la_haute_borne"), tmp_path_factory.mktemp("untouched")
    files = {
        "farm.yml": None,
        "turbines.csv": source / "la-haute-borne_asset_table.csv",
        f"scada/{SCADA}": source / SCADA,
        "era5/era5.csv.gz": source / "era5_wind_la_haute_borne.csv.gz",
    }
    assert bladewatch("init", write_farm(root, files)).returncode == 0
    return build(root)


def test_its_columns_need_no_mapping(real, untouched):
    signals = "select source, signals from source_files order by source"
    assert untouched.rows(signals) == real.rows(signals)
    assert untouched.rows("select min(interval_start)::varchar, count(*) from turbine_records") == [
        ("2014-01-01 00:00:00", 420_480)
    ]


def test_its_clock_is_reported_only_when_the_written_offsets_are_trusted(real, untouched):
    query = "select message from data_findings where kind = 'clock_offset'"
    [(message,)] = untouched.rows(query)
    assert "timezone to UTC and sources.scada.ignore_offsets to true" in message
    assert real.rows(query) == []


def test_the_jump_in_direction_is_found_and_the_turbines_then_agree(real):
    [(started_at,)] = real.rows(
        "select min(started_at) from data_findings "
        "where kind = 'northing_step' and turbine_id = 'R80790'"
    )
    assert abs(started_at - pd.Timestamp("2015-06-09")) < pd.Timedelta("3D")
    directions = (
        real.frame(
            "pivot (from turbine_records where exclusion_reason is null "
            "and year(interval_start) < 2016) "
            "on turbine_id using first(wind_direction_deg) group by interval_start"
        )
        .set_index("interval_start")
        .dropna()
    )
    apart = ((directions.sub(directions.R80721, axis=0) + 180) % 360 - 180).resample("MS").median()
    assert (apart.max(axis=1) - apart.min(axis=1)).max() < 5


def test_most_records_stay_in_normal_operation(real):
    [(share,)] = real.rows("select avg((exclusion_reason is null)::int) from turbine_records")
    assert share >= 0.6


def test_the_long_term_wind_agrees_with_a_regression_on_era5(real):
    path = shared_data("la_haute_borne/era5_wind_la_haute_borne.csv.gz")
    era5 = pd.read_csv(path, index_col="datetime", parse_dates=True)
    site = real.frame(
        "select interval_start, normalised_wind_speed_ms from turbine_records "
        "where turbine_id = 'R80711' and minute(interval_start) = 0"
    ).dropna()
    terms = np.c_[np.ones(len(era5)), era5.ws_100m, era5.ws_100m**2, era5.u_100, era5.v_100]
    concurrent = terms[era5.index.get_indexer(site.interval_start)]
    fitted = pd.Series(terms @ np.linalg.lstsq(concurrent, site.normalised_wind_speed_ms)[0])
    expected = fitted.groupby(era5.index.month).mean().mean()
    [(long_term,)] = real.rows(
        "select sum(bin_ms * frequency_pct) / 100 from long_term_wind where turbine_id = 'R80711'"
    )
    assert expected > 1.01 * site.normalised_wind_speed_ms.mean()
    assert long_term == pytest.approx(expected, rel=0.005)


def test_a_loss_below_rated_survives_the_filters(real, tmp_path):
    below_rated = "Wind_turbine_name = 'R80736' and P_avg between 0 and 0.95 * 2050"
    root = planted_in_2015(real, tmp_path / "farm", "P_avg", 0.95, below_rated)
    query = "from turbine_records where turbine_id = 'R80736' and year(interval_start) = 2015"
    clean = real.frame(f"{query} order by 2")
    planted = build_only(root, "turbine_records").frame(f"{query} order by 2")
    was_kept, is_kept = clean.exclusion_reason.isna(), planted.exclusion_reason.isna()
    assert 100 * abs(is_kept.mean() - was_kept.mean()) < 0.5

    week = clean.interval_start.dt.day_of_year // 7
    measured = iec_binning(
        *(
            bin_records(rows.normalised_wind_speed_ms[kept], rows.power_kw[kept], week[kept])
            for rows, kept in ((clean, was_kept), (planted, is_kept))
        )
    )
    true_pct = 100 * (planted.power_kw[is_kept].sum() / clean.power_kw[is_kept].sum() - 1)
    assert measured.uplift_pct == pytest.approx(true_pct, abs=0.2)


def test_without_era5_impossible_and_stuck_temperatures_do_not_reach_air_density(real, tmp_path):
    root = with_scada(real, tmp_path / "farm", "from scada where Date_time < '2014-07'")
    shutil.rmtree(root / "era5")
    days = build_only(root, "turbine_records").frame(
        "from turbine_records where interval_start between '2014-06-08' and '2014-06-11'"
    )
    own = days[days.turbine_id == "R80721"]
    is_bad = own.temperature_c.isna() | own.is_signal_stuck
    assert own.is_signal_stuck.sum() > 100
    assert set(own.air_density_source[is_bad]) == {"standard_atmosphere"}
    assert set(own.air_density_source[~is_bad]) == {"nacelle"}
    assert days.air_density_kgm3.between(1.05, 1.2).all()


def test_the_simulated_farm_is_no_easier(real, simulated):
    changed = set(pd.read_csv(simulated.root / "truth" / "changes.csv").turbine_id)
    records = simulated.frame(NORMAL)
    ours = asdict(measure_noise(records[~records.turbine_id.isin(changed)]))
    for name, figure in asdict(measure_noise(real.frame(NORMAL))).items():
        assert ours[name] >= figure, name


def test_no_verdict_on_the_simulated_farm_is_confidently_wrong(simulated):
    truth = pd.read_csv(simulated.root / "truth" / "studies.csv", index_col="study_id").uplift_pct
    verdicts = simulated.frame("from study_verdicts where verdict <> 'inconclusive'")
    gains = set(verdicts.query("verdict == 'gain'").study_id)
    assert {"erosion-repair", "controller-toggle"} <= gains
    for study in verdicts.itertuples():
        assert study.lower_pct <= truth[study.study_id] <= study.upper_pct, study.study_id


def test_the_examples_erosion_was_worth_a_look_in_its_first_year(simulated):
    looks = simulated.rows(
        "select is_worth_a_look from turbine_health "
        "where turbine_id = 'T02' and week_start between '2021-07-01' and '2022-07-01'"
    )
    assert set(looks) == {(True,)}


def test_an_example_does_not_overwrite_a_farm(simulated):
    done = bladewatch("example", "simulated", simulated.root)
    assert done.returncode == 1
    assert "is not empty" in done.stdout
