import pyarrow as pa
from duckdb import DuckDBPyConnection

from bladewatch._warehouse.context import Dbt
from bladewatch._warehouse.studies.verdicts.weekly_cases import model_weeks


def model(dbt: Dbt, session: DuckDBPyConnection) -> pa.Table:
    dbt.config(materialized="cached")
    return model_weeks(dbt.ref("int_cases"), dbt.ref("int_steady_hours"))
