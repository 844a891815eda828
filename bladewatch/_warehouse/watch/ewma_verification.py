"""The thesis's verification of the published chart, for the turbines that ask for it."""

from collections.abc import Mapping
from contextlib import suppress
from itertools import product
from typing import get_args

import pyarrow as pa
from duckdb import DuckDBPyRelation

from bladewatch._incremental.splitting import fit_turbines
from bladewatch._warehouse.watch.ewma_charts import KEYS, each_signal, in_days, read_chart
from bladewatch.methods import EwmaChart, InsufficientDataError, verify_chart
from bladewatch.methods._watch.chart_verification import NoiseModel

# The sweep of Gertsen (2021, section 7.4), up to no smoothing at all. The steps are a judgement.
_SWEPT_SMOOTHINGS = (0.05, 0.1, 0.2, 0.3, 0.5, 1)
_SCHEMA = pa.schema(
    KEYS
    | dict.fromkeys(("noise_model", "shape"), pa.string())
    | dict.fromkeys(("smoothing", "loss_pct", "detected_pct", "out_of_control_pct"), pa.float64())
    | {"detection_days": pa.list_(pa.float64())}
)


def verify_ewma_charts(
    residuals: DuckDBPyRelation, turbines: DuckDBPyRelation, settings: Mapping[str, float]
) -> pa.Table:
    asked = residuals.filter("is_reference").join(turbines, "turbine_id")
    return fit_turbines(_ewma_verification, asked, read_chart(settings))


def _ewma_verification(asked: DuckDBPyRelation, chart: EwmaChart) -> pa.Table:
    found = []
    for (keys, rows), model in product(each_signal(asked), get_args(NoiseModel)):
        values, per_pct = rows[["residual", "residual_per_pct"]].to_numpy().T
        days = in_days(rows["interval_start"].to_numpy())
        with suppress(InsufficientDataError):
            results = verify_chart(
                chart, days, values, per_pct, model, smoothings=_SWEPT_SMOOTHINGS
            )
            found += [keys | {"noise_model": model} | vars(each) for each in results]
    return pa.Table.from_pylist(found, schema=_SCHEMA)
