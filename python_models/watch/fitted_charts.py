import pyarrow as pa
from duckdb import DuckDBPyConnection

from bladewatch._warehouse.context import Dbt, read_settings
from bladewatch._warehouse.watch.change_charts import draw_charts


def model(dbt: Dbt, session: DuckDBPyConnection) -> pa.Table:
    dbt.config(materialized="cached")
    return draw_charts(
        dbt.ref("fitted_weekly_residuals"),
        dbt.ref("int_watches"),
        dbt.ref("int_lasting_work"),
        dbt.ref("fitted_health"),
        read_settings(dbt.ref("farm_settings")),
    )
