import pyarrow as pa
from duckdb import DuckDBPyConnection

from bladewatch._warehouse.context import Dbt, read_settings
from bladewatch._warehouse.watch.ewma_verification import verify_ewma_charts


def model(dbt: Dbt, session: DuckDBPyConnection) -> pa.Table:
    dbt.config(materialized="cached")
    return verify_ewma_charts(
        dbt.ref("int_chart_residuals"),
        dbt.ref("farm_verified_turbines"),
        read_settings(dbt.ref("farm_settings")),
    )
