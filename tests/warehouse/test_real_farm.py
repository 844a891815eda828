"""La Haute Borne, and the simulated farm beside it."""

import shutil
from dataclasses import asdict

import pandas as pd
import pytest
from farms import bladewatch, build, plain_dbt_build, shared_data, write_farm

from bladewatch.simulation import measure_noise

SCADA = "la-haute-borne-data-2014-2015.csv.gz"
NORMAL = (
    "select turbine_id, interval_start, power_kw, normalised_wind_speed_ms from turbine_records "
    "where exclusion_reason is null"
)


def example(name, root, *options):
    done = bladewatch("example", name, root, *options)
    assert done.returncode == 0, done.stdout
    return root


@pytest.fixture(scope="module")
def real(tmp_path_factory):
    source = shared_data("la_haute_borne")
    return build(example("la-haute-borne", tmp_path_factory.mktemp("real"), "--from", source))


@pytest.fixture(scope="module")
def simulated(tmp_path_factory):
    return build(example("simulated", tmp_path_factory.mktemp("simulated")))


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


def test_a_planted_loss_moves_the_estimate_by_its_size_under_plain_dbt(real, tmp_path):
    root = shutil.copytree(real.root, tmp_path / "farm")
    scada = pd.read_csv(root / "scada" / SCADA)
    planted = (scada.Wind_turbine_name == "R80721") & scada.Date_time.str.startswith("2015")
    scada.loc[planted, "P_avg"] *= 0.97
    scada.to_csv(root / "scada" / SCADA, index=False, compression=None)
    query = "select uplift_pct, own_change_pct from uplift_estimates"
    [(before, own)], [(after, _)] = real.rows(query), plain_dbt_build(root).rows(query)
    assert after - before == pytest.approx(-3 * (1 + own / 100), abs=0.3)


def test_its_files_as_they_are_go_through_init_and_build(real, tmp_path):
    source = shared_data("la_haute_borne")
    files = {
        "farm.yml": None,
        "turbines.csv": source / "la-haute-borne_asset_table.csv",
        f"scada/{SCADA}": source / SCADA,
        "era5/era5.csv.gz": source / "era5_wind_la_haute_borne.csv.gz",
    }
    assert bladewatch("init", write_farm(tmp_path, files)).returncode == 0
    built = build(tmp_path)
    signals = "select source, signals from source_files order by source"
    assert built.rows(signals) == real.rows(signals)
    assert built.rows("select min(interval_start)::varchar, count(*) from turbine_records") == [
        ("2014-01-01 00:00:00", 420_480)
    ]


def test_the_simulated_farm_is_no_easier(real, simulated):
    changed = set(pd.read_csv(simulated.root / "truth" / "changes.csv").turbine_id)
    records = simulated.frame(NORMAL)
    ours = asdict(measure_noise(records[~records.turbine_id.isin(changed)]))
    for name, figure in asdict(measure_noise(real.frame(NORMAL))).items():
        assert ours[name] >= figure, name


def test_no_verdict_on_the_simulated_farm_is_confidently_wrong(simulated):
    truth = pd.read_csv(simulated.root / "truth" / "studies.csv", index_col="study_id").uplift_pct
    verdicts = simulated.frame("from study_verdicts where verdict <> 'inconclusive'")
    assert "erosion-repair" in set(verdicts.query("verdict == 'gain'").study_id)
    for study in verdicts.itertuples():
        assert study.lower_pct <= truth[study.study_id] <= study.upper_pct, study.study_id


def test_an_example_does_not_overwrite_a_farm(simulated):
    done = bladewatch("example", "simulated", simulated.root)
    assert done.returncode == 1
    assert "is not empty" in done.stdout
