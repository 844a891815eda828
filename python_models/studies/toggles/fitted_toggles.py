import pyarrow as pa
from duckdb import DuckDBPyConnection

from bladewatch._warehouse.context import Dbt, read_settings
from bladewatch._warehouse.studies.toggles.toggle_studies import estimate_toggles


def model(dbt: Dbt, session: DuckDBPyConnection) -> pa.Table:
    dbt.config(materialized="cached")
    return estimate_toggles(
        dbt.ref("int_toggle_designs"),
        dbt.ref("int_toggle_marks"),
        dbt.ref("turbine_records"),
        dbt.ref("stg_turbines"),
        dbt.ref("int_wake_sectors"),
        read_settings(dbt.ref("farm_settings")),
    )
