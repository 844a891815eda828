import pyarrow as pa
from duckdb import DuckDBPyConnection

from bladewatch._warehouse.context import Dbt, read_settings
from bladewatch._warehouse.watch.health import fit_health


def model(dbt: Dbt, session: DuckDBPyConnection) -> pa.Table:
    dbt.config(materialized="cached")
    return fit_health(
        dbt.ref("fitted_pair_vintages"),
        dbt.ref("fitted_weekly_residuals"),
        dbt.ref("int_watches"),
        dbt.ref("int_lasting_work"),
        dbt.ref("int_inspection_grades"),
        read_settings(dbt.ref("farm_settings")),
    )
