import pyarrow as pa
from duckdb import DuckDBPyConnection

from bladewatch._warehouse.context import Dbt
from bladewatch._warehouse.gates import run_gate


def model(dbt: Dbt, session: DuckDBPyConnection) -> pa.Table:
    return run_gate(
        "preparation",
        int_records_flagged=dbt.ref("int_records_flagged"),
        int_scada_merged=dbt.ref("int_scada_merged"),
    )
