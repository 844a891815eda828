from datetime import date

import pandas as pd
import pytest
import yaml

from bladewatch.simulation import Scenario, Study, default_scenario, simulate


def test_the_folder_reads_back_as_the_frames(tmp_path):
    first, new_year, last = date(2020, 12, 27), date(2021, 1, 1), date(2021, 1, 5)
    studies = [
        Study("fixed", ["T01"], ["T02"], (first, first), (last, last)),
        Study("by-work", work={"T02": (new_year, new_year)}, window_days=3),
    ]
    farm = simulate(
        Scenario(turbine_count=2, start=first, days=10, studies=studies, one_hertz=(last, last))
    )
    farm.write(tmp_path)

    years = [pd.read_parquet(tmp_path / "scada" / f"{year}.parquet") for year in (2020, 2021)]
    scada = pd.concat(years).sort_values(["turbine_id", "timestamp"], ignore_index=True)
    pd.testing.assert_frame_equal(scada, farm.scada)
    samples = pd.read_parquet(tmp_path / "scada" / "1hz_T02.parquet")
    pd.testing.assert_frame_equal(samples, farm.one_hertz_samples("T02"))
    era5 = pd.read_csv(tmp_path / "era5" / "era5.csv", parse_dates=["valid_time"])
    pd.testing.assert_frame_equal(era5, farm.era5)
    text = (tmp_path / "farm.yml").read_text()
    assert "&" not in text
    assert yaml.safe_load(text) == {
        "name": "Simulated farm",
        "timezone": "UTC",
        "studies": [
            {
                "id": "fixed",
                "test": ["T01"],
                "controls": ["T02"],
                "before": {"from": first, "to": first},
                "after": {"from": last, "to": last},
            },
            {
                "id": "by-work",
                "work": {"T02": {"from": new_year, "to": new_year}},
                "window_days": 3,
            },
        ],
    }


@pytest.mark.parametrize("seed", range(3))
def test_a_single_turbine_day_is_written_with_every_header(tmp_path, seed):
    farm = simulate(Scenario(seed=seed, turbine_count=1, days=1))
    farm.write(str(tmp_path / "new" / "farm"))
    for name in ("alarms", "curtailment", "maintenance"):
        written = pd.read_csv(tmp_path / "new" / "farm" / name / f"{name}.csv")
        assert list(written.columns) == list(getattr(farm, name).columns)


def test_someone_elses_farm_is_not_overwritten(tmp_path):
    (tmp_path / "scada").mkdir()
    (tmp_path / "scada" / "export.csv").write_text("mine")
    with pytest.raises(FileExistsError, match="scada exists"):
        simulate(Scenario(turbine_count=1, days=1)).write(tmp_path)
    assert [path.name for path in tmp_path.rglob("*")] == ["scada", "export.csv"]


@pytest.mark.slow
def test_the_default_farm_has_the_effects_its_studies_are_named_for(tmp_path):
    simulate(default_scenario()).write(tmp_path)
    uplift_pct = pd.read_csv(tmp_path / "truth" / "studies.csv", index_col="study_id")["uplift_pct"]
    assert 4 < uplift_pct["erosion-repair"] < 5
    assert 1.5 < uplift_pct["vortex-generators"] < 3
    assert 0.5 < uplift_pct["controller-update"] < 1.5
    assert 1 < uplift_pct["controller-toggle"] < 1.5
    assert uplift_pct["no-change"] == 0
    last_month = pd.read_csv(tmp_path / "truth" / "blade_loss.csv").query("day >= '2023-12'")
    eroded = last_month.query("loss_pct > 0")
    assert set(eroded["turbine_id"]) == {"T09"}
    assert 4 < eroded["loss_pct"].iloc[-1] < 5
    assert eroded["loss_pct"].iloc[0] < eroded["loss_pct"].iloc[-1]


@pytest.mark.parametrize("count", [8, 16])
def test_a_distant_turbine_leaves_the_others_records_as_they_were(count):
    near = simulate(Scenario(turbine_count=count, days=30))
    farm = simulate(Scenario(turbine_count=count + 1, distant_count=1, days=30))
    pd.testing.assert_frame_equal(farm.mast, near.mast, check_exact=True)
    own, others = (each.scada.drop(columns="turbine_id") for each in (farm, near))
    pd.testing.assert_frame_equal(own[: len(others)], others, check_exact=True)
