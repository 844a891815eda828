"""High-frequency samples, aggregated month by month as their files come and go."""

from dataclasses import replace

import handmade
import pandas as pd
import pytest
from farms import SCADA, write_farm

from bladewatch._incremental.ledger import Ledger
from bladewatch._incremental.months import Months
from bladewatch._incremental.parts import build_parts

STEPS = ("counts", "runs", "holds", "intervals", "steps")


def over_midnight(day, minutes_before):
    even, uneven = handmade.samples()
    rows = pd.concat([even.assign(turbine_id="T1"), uneven.assign(turbine_id="T2")])
    shift = pd.Timestamp(day) - pd.Timedelta(minutes=minutes_before) - rows.timestamp.min()
    return rows.assign(timestamp=rows.timestamp + shift)


@pytest.fixture(params=[600, 86400])
def staged(made, landed, request):
    """A landing, and what aggregates it with this hold limit and gives the months it counted."""
    landing = landed({"scada/records.csv": SCADA})
    con, limit = landing.con, f"({request.param}.0::double)"
    con.execute("create schema warehouse.state; create schema warehouse.staging")
    models = [
        (replace(each.model, code=each.model.code.replace("(600.0::double)", limit)), each.reach)
        for each in (made.models[f"stg_sample_{step}"] for step in STEPS)
    ]
    assert limit in models[2][0].code

    def months_counted(**files):
        write_farm(landing.root, {f"scada/{name}.parquet": rows for name, rows in files.items()})
        assert not landing.again().errors
        ledger, counts = Ledger(con), []
        for model, reach in models:
            months = Months(con, ledger, model, reach, batch_rows=1)
            counts.append(build_parts(con, ledger, model, "", months))
            found, whole = (
                con.sql(query).order("all").df() for query in (f"from {model.relation}", model.code)
            )
            assert len(whole)
            pd.testing.assert_frame_equal(found, whole, rtol=1e-9, obj=model.relation)
        return counts[0]

    return landing, months_counted, request.param


def test_only_a_files_months_are_counted_and_the_result_is_that_of_all_at_once(staged):
    landing, months_counted, _ = staged
    rows = over_midnight("2021-02-01", minutes_before=101)
    is_january = rows.timestamp < "2021-02-01"
    assert (months_counted(a=rows[is_january]), months_counted()) == (1, 0)
    assert months_counted(b=rows[~is_january]) == 1
    assert months_counted(c=over_midnight("2021-07-01", minutes_before=40)) == 2
    assert months_counted(b=rows[~is_january].assign(pitch_b_deg=1.0)) == 1
    (landing.root / "scada" / "b.parquet").unlink()
    assert months_counted() == 0  # February's rows are only deleted.


@pytest.mark.parametrize("silence", ["2021-01-31 23:20", "2021-01-31 23:50"])
def test_a_silent_interval_is_bridged_only_by_a_hold_that_reaches_its_end(staged, silence):
    landing, months_counted, limit_s = staged
    rows = over_midnight("2021-02-01", minutes_before=60).query("turbine_id == 'T1'")
    months_counted(a=rows[rows.timestamp.dt.floor("10min") != silence])
    bridged = f"from warehouse.staging.stg_sample_intervals where interval_start = '{silence}'"
    last_kw = rows.power_kw[rows.timestamp < silence].iloc[-1]
    assert list(landing.con.sql(bridged).df().power_kw) == pytest.approx(
        [last_kw] * (limit_s > 600)
    )
