import pyarrow as pa
from duckdb import DuckDBPyConnection

from bladewatch._warehouse.context import Dbt
from bladewatch._warehouse.watch.described_changes import describe_changes


def model(dbt: Dbt, session: DuckDBPyConnection) -> pa.Table:
    dbt.config(materialized="cached")
    return describe_changes(
        dbt.ref("int_watch_residuals"),
        dbt.ref("int_watches"),
        dbt.ref("int_lasting_work"),
        dbt.ref("int_charts"),
        dbt.ref("int_direction_jumps"),
        dbt.ref("int_high_load_records"),
    )
