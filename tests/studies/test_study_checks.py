"""Could something else explain it? Changes are planted in the records of real farms."""

from datetime import date

import duckdb
import numpy as np
import pandas as pd
import pytest
import yaml
from farms import build_only, kelmarsh, write_farm

from bladewatch._warehouse.studies.cases.cases import Case
from bladewatch._warehouse.studies.checks.case_checks import CHECKS, run_checks
from bladewatch._warehouse.studies.checks.nacelle import ANGLE_COLUMNS
from bladewatch.methods._studies.checks.contrasts import (
    Residuals,
    carried_trend,
    change_pct,
    excesses,
)

RATED_KW = 2050


def part_load(pct):
    return lambda rows: {
        "power_kw": rows.power_kw
        * (1 + pct(rows) / 100 * ((0.98 - rows.power_kw / RATED_KW) / 0.18).clip(0, 1))
    }


def blades(pct):
    return part_load(lambda _: pct)


def meter(pct):
    return lambda rows: {"power_kw": rows.power_kw * (1 + pct / 100)}


def night(pct):
    return part_load(lambda rows: pct * ~rows.interval_start.dt.hour.between(6, 21))


def within(rows, centre_deg):
    apart = (rows.wind_direction_deg - centre_deg + 180) % 360 - 180
    return np.exp(-((apart / 20) ** 2)).fillna(0)


def upwind(centre_deg, pct):
    """Wind and power move together, along the turbine's curve."""

    def plant(rows):
        wind = rows.wind_speed_ms
        moved = wind * (1 + pct / 100 * within(rows, centre_deg))
        curve = rows.groupby((2 * wind).round())[["wind_speed_ms", "power_kw"]].median().dropna()
        old, new = (np.interp(w, *curve.to_numpy().T).clip(1) for w in (wind, moved))
        return {"wind_speed_ms": moved, "power_kw": rows.power_kw * new / old}

    return plant


def turned(degrees, pct):
    return lambda rows: (
        blades(pct)(rows)
        | {
            name: (rows[name] + degrees) % 360
            for name in ("wind_direction_deg", "nacelle_direction_deg")
        }
    )


def uprate(rows):
    return {"power_kw": rows.power_kw * (1 + 0.04 * ((rows.wind_speed_ms - 11) / 2).clip(0, 1))}


def planted(rows, hit, plant):
    changed = rows.copy()
    for column, values in plant(rows[hit]).items():
        changed.loc[hit, column] = values
    return changed


def made_up(effect):
    """Sixty days a side, in which westerlies are the stronger. `effect` is a share of power."""
    rng = np.random.default_rng(0)
    day = np.arange(120 * 48) / 48
    direction = rng.uniform(0, 360, len(day))
    load = rng.uniform(0.05, np.where(direction > 180, 1, 0.5))
    residual = load * effect(day, direction, load) + rng.normal(0, 0.002, len(day))
    return Residuals(
        day >= 60, load, residual, np.ones(len(day)), day, (day // 6).astype(int), direction
    )


def largest(rows):
    return max(excesses(rows, rows.direction_deg, [40], 10), key=lambda each: abs(each.points))


def test_a_sector_is_found_with_its_cost():
    rows = made_up(lambda day, direction, _: -0.2 * (day >= 60) * (abs(direction - 90) < 20))
    true = 100 * rows.residual[rows.is_after].sum() / rows.expected[rows.is_after].sum()
    assert largest(rows).centre_deg == 90
    assert largest(rows).points == pytest.approx(true, rel=0.1)
    assert change_pct(rows).value == pytest.approx(true, abs=0.02)


def test_an_effect_of_load_alone_is_not_put_down_to_the_side_with_light_winds():
    rows = made_up(lambda day, _, load: 0.2 * (day >= 60) * (1 - load))
    assert change_pct(rows).value > 8
    assert abs(largest(rows).points) < 0.05


def test_a_trend_is_carried_on_and_a_step_is_not():
    def fading(load):
        return np.minimum((1 - load) / 0.3, 1)

    drift = made_up(lambda day, _, load: -0.0005 * (day - 60) * fading(load))
    assert carried_trend(drift).value == pytest.approx(change_pct(drift).value, rel=0.05)
    step = made_up(lambda day, _, load: -0.03 * (day >= 60) * fading(load))
    assert abs(carried_trend(step).value) < 0.1


@pytest.fixture(scope="module")
def haute_borne(real):
    """Checks R80736, 2015 against 2014, with a change planted in its prepared records."""
    rows = real.frame(
        "select records.* exclude (limit_spans) rename (reference_wind_ms as wind_speed_ms), "
        "measured_wind_direction_deg as wind_direction_deg, yaw_error_deg, "
        "measured_nacelle_direction_deg as nacelle_direction_deg "
        "from analyses.int_neighbour_records as records "
        "join preparation.int_records_flagged using (turbine_id, interval_start)",
        "warehouse",
    )
    settings = dict(real.rows("select name, value from settings"))
    days = date(2014, 1, 1), date(2014, 12, 31), date(2015, 1, 1), date(2015, 12, 31)

    def check(
        plant,
        since="2015",
        on="R80736",
        controls=("R80711", "R80721", "R80790"),
        lacks=(),
        days=days,
    ):
        hit = rows.turbine_id.str.match(on) & (rows.interval_start >= since)
        with duckdb.connect() as con:
            con.from_df(planted(rows, hit, plant).assign(**dict.fromkeys(lacks, np.nan))).select(
                "* rename (wind_speed_ms as reference_wind_ms, "
                "wind_direction_deg as measured_wind_direction_deg, "
                "nacelle_direction_deg as measured_nacelle_direction_deg)"
            ).create("records")
            table, case = con.table("records"), Case(1, "s", "R80736", [*controls], [], 0, *days)
            places = con.sql("select 'R80736' as turbine_id, 5.6::double")
            covered = con.sql("select 1 as case_id, 1")
            caps = con.sql(
                "select '' turbine_id, null::date first_day, null::date last_day, 1 flat_top_load"
            )
            angles = table.select(*ANGLE_COLUMNS)
            found = run_checks([case], table, angles, places, covered, caps, settings)
        return pd.DataFrame(found["findings"][0].as_py()).set_index("check_name")

    return check


def suspects(found):
    return found.suspect[found.status == "failed"].to_dict()


@pytest.mark.parametrize(
    ("plant", "expected"),
    [
        (blades(3), {}),
        (blades(-20), {}),
        (turned(40, 0), {}),
        (lambda rows: {"wind_speed_ms": 1.03 * rows.wind_speed_ms}, {}),
        (upwind(210, -7), {"direction": "surroundings"}),
        (upwind(240, 7), {"direction": "surroundings"}),
        (part_load(lambda rows: -10 * within(rows, 210)), {"direction": "controller"}),
        (meter(4), {"full_load": "meter"}),
        (meter(-2), {"full_load": "meter"}),
        (night(-6), {"day_and_night": "controller"}),
        (turned(9, -3), {"nacelle": "yaw"}),
        (lambda rows: {"yaw_error_deg": rows.yaw_error_deg - 8}, {"nacelle": "yaw"}),
    ],
)
def test_only_the_check_that_fits_a_change_fails(haute_borne, plant, expected):
    assert suspects(haute_borne(plant)) == expected


def test_wear_that_began_earlier_fails_unless_the_work_ended_it(haute_borne):
    def years(rows):
        return (rows.interval_start - pd.Timestamp("2014")) / pd.Timedelta(days=365)

    worn = haute_borne(part_load(lambda rows: -8 * years(rows)), since="2014")
    assert suspects(worn) == {"trend": "earlier_change"}
    mended = haute_borne(part_load(lambda rows: -8 * years(rows) * (years(rows) < 1)), since="2014")
    assert suspects(mended) == {}
    assert "did not go on" in mended.message["trend"]


def test_a_calm_summer_borrows_storms_to_show_a_meter(haute_borne):
    summer = date(2014, 5, 1), date(2014, 7, 31), date(2014, 8, 1), date(2014, 10, 31)
    assert haute_borne(meter(0), days=summer).status["full_load"] == "passed"
    found = haute_borne(meter(4), since="2014-08-01", days=summer)
    assert found.suspect["full_load"] == "meter"
    assert "too calm" in found.message["full_load"]


def test_a_meter_counts_against_the_controls(haute_borne):
    assert suspects(haute_borne(meter(4), on="R")) == {}
    found = haute_borne(meter(4), on="R80711", controls=["R80711"])
    assert found.status["full_load"] == "failed"
    assert found.measured["full_load"] == pytest.approx(-4, abs=0.6)


@pytest.mark.parametrize(
    ("options", "skipped"),
    [
        ({"controls": []}, {"trend": "a control"}),
        ({"lacks": ["pitch_deg"]}, {}),
        ({"lacks": ["wind_speed_ms"]}, {"trend": "wind_speed_ms"}),
        (
            {
                "lacks": [
                    "direction_deg",
                    "wind_direction_deg",
                    "yaw_error_deg",
                    "nacelle_direction_deg",
                ]
            },
            {"direction": "wind_direction_deg", "nacelle": "vane_deg"},
        ),
    ],
)
def test_what_is_missing_is_named_and_a_meter_is_still_found(haute_borne, options, skipped):
    found = haute_borne(meter(4), **options)
    assert suspects(found) == {"full_load": "meter"}
    assert set(found.index[found.status == "skipped"]) == set(skipped)
    for name, words in skipped.items():
        assert words in found.message[name]


# Copies of Kelmarsh 3, each with a change from July. A loss by night would be found as a limit.
COPIES = {"BLADES": blades(3.5), "UPWIND": upwind(210, -7), "METER": meter(-4), "NIGHT": night(6)}
COPIES |= {"UPRATE": uprate, "LOW": meter(-10)}
CATEGORIES = ("", "controller_update")


@pytest.fixture(scope="module")
def built(tmp_path_factory):
    source = build_only(kelmarsh(tmp_path_factory.mktemp("kelmarsh")), "stg_scada")
    signals = "turbine_id, interval_start, power_kw, wind_speed_ms, wind_direction_deg, pitch_deg"
    scada = source.frame(f"select {signals} from staging.stg_scada order by all")
    own = scada[scada.turbine_id == "Kelmarsh 3"]
    copies = [
        planted(own, own.interval_start >= "2020-07", plant).assign(turbine_id=name)
        for name, plant in COPIES.items()
    ]
    scada = pd.concat([scada[scada.turbine_id != "Kelmarsh 3"], *copies])
    common = {
        "controls": ["Kelmarsh 2", "Kelmarsh 6"],
        "before": {"from": "2020-01-01", "to": "2020-06-30"},
        "after": {"from": "2020-07-01", "to": "2020-12-31"},
        "methods": ["iec_binning", "neighbour_model"],
    }
    studies = [
        common
        | {"id": f"{name} {kind}".strip(), "test": name}
        | ({"category": kind} if kind else {})
        for name in COPIES
        for kind in CATEGORIES
    ]
    files = {
        "scada/all.parquet": scada.rename(columns={"interval_start": "timestamp"}),
        "turbines.csv": scada[["turbine_id"]].drop_duplicates().assign(rated_power_kw=RATED_KW),
    }
    settings = {"trial_count": 0, "studies_stand_alone": 1}
    config = yaml.safe_dump({"timezone": "UTC", "settings": settings, "studies": studies})
    root = write_farm(tmp_path_factory.mktemp("checked"), files, config)
    return build_only(root, "study_verdicts", "study_checks", "study_change_parts")


@pytest.mark.slow
@pytest.mark.parametrize(
    ("study", "failed", "words"),
    [
        ("BLADES", None, "Energy changed by"),
        ("UPWIND", "direction", "a change upwind"),
        ("METER", "full_load", "Suspect a power meter."),
        ("LOW", "full_load", "which a cap would not do"),
        ("NIGHT", "day_and_night", "from 22:00 to 06:00 UTC"),
        ("UPRATE", "full_load", "a new rating"),
        ("UPWIND controller_update", "direction", "a change upwind"),
        ("METER controller_update", "full_load", "Suspect a power meter."),
        ("NIGHT controller_update", None, "Energy changed by"),
        ("UPRATE controller_update", None, "Energy changed by"),
    ],
)
def test_a_failed_check_makes_a_study_inconclusive_by_its_category(built, study, failed, words):
    own = f"where study_id = '{study}'"
    checks = dict(built.rows(f"select check_name, status from study_checks {own}"))
    assert set(checks) == set(CHECKS)
    assert [name for name, status in checks.items() if status == "failed"] == [failed] * bool(
        failed
    )
    assert (checks["nacelle"] == "not_applicable") == ("controller" in study)
    [(verdict, explanation)] = built.rows(f"select verdict, explanation from study_verdicts {own}")
    assert (verdict == "inconclusive") == bool(failed)
    assert words in explanation


@pytest.mark.slow
def test_the_parts_show_where_each_change_lies(built):
    parts = built.frame("from study_change_parts")
    assert (parts.lower_pct < parts.change_pct).all()
    shares = parts.groupby(["study_id", "reference", "split"]).energy_share_pct.sum()
    assert shares.between(99, 100.001).all()
    change = parts.pivot(index=["reference", "part"], columns="study_id", values="change_pct")
    own, beside = change.loc["own_curve"], change.loc["neighbours"]
    assert own.METER["95 to 100 % of rated"] == pytest.approx(-4, abs=0.4)
    assert own.BLADES["95 to 100 % of rated"] == pytest.approx(0, abs=0.4)
    assert (own.BLADES - own.METER)["20 to 40 % of rated"] == pytest.approx(7.5, abs=0.6)
    assert (own.NIGHT - own.UPWIND)["night"] == pytest.approx(2.8, abs=0.7)
    assert (own.NIGHT - own.UPWIND)["day"] == pytest.approx(0, abs=0.4)
    assert (beside.UPWIND - beside.UPRATE)["195 to 225 degrees"] < -6
    assert abs((beside.UPWIND - beside.UPRATE)["255 to 285 degrees"]) < 3
