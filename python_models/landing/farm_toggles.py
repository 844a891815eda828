import pyarrow as pa
from duckdb import DuckDBPyConnection

from bladewatch._farm.folder import FarmFolder
from bladewatch._warehouse.context import Dbt
from bladewatch._warehouse.landing.farm_tables import toggles_table


def model(dbt: Dbt, session: DuckDBPyConnection) -> pa.Table:
    dbt.config(materialized="cached")
    dbt.ref("landed_files")  # The turbines must have landed.
    return toggles_table(session, FarmFolder.from_environment())
