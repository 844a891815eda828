"""High-frequency samples, aggregated month by month as their files come and go."""

import handmade
import pandas as pd
from farms import write_farm

from bladewatch._incremental.ledger import Ledger
from bladewatch._incremental.months import build_months

STEPS = ("counts", "runs", "holds", "intervals", "steps")


def over_midnight(day, power_factor=1):
    even, uneven = handmade.samples()
    rows = pd.concat([even.assign(turbine_id="T1"), uneven.assign(turbine_id="T2")])
    shift = pd.Timestamp(day) - pd.Timedelta(minutes=40) - rows.timestamp.min()
    return rows.assign(timestamp=rows.timestamp + shift, power_kw=power_factor * rows.power_kw)


def test_only_a_files_months_are_aggregated_and_values_hold_over_a_months_end(made, landed):
    models = [made.models[f"stg_sample_{step}"] for step in STEPS]
    landing = landed({"scada/a.parquet": over_midnight("2021-02-01")})
    con = landing.con
    con.execute("create schema warehouse.state; create schema warehouse.staging")

    def months_counted():
        assert not landing.again().errors
        ledger, counts = Ledger(con), []
        for model, reach in models:
            counts.append(build_months(con, ledger, model, "", reach, batch_rows=1))
            found, whole = (
                con.sql(query).order("all").df() for query in (f"from {model.relation}", model.code)
            )
            assert len(whole)
            pd.testing.assert_frame_equal(found, whole, rtol=1e-9, obj=model.relation)
        return counts[0]

    def write(name, rows):
        write_farm(landing.root, {f"scada/{name}.parquet": rows})

    assert (months_counted(), months_counted()) == (2, 0)
    write("b", over_midnight("2021-06-15"))
    assert months_counted() == 1
    write("b", over_midnight("2021-06-15", power_factor=0.9))
    assert months_counted() == 1
    (landing.root / "scada" / "a.parquet").unlink()
    assert months_counted() == 2
