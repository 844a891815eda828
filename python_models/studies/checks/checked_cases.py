import pyarrow as pa
from duckdb import DuckDBPyConnection

from bladewatch._warehouse.context import Dbt, read_settings
from bladewatch._warehouse.studies.checks.case_checks import check_cases


def model(dbt: Dbt, session: DuckDBPyConnection) -> pa.Table:
    dbt.config(materialized="cached")
    return check_cases(
        dbt.ref("int_study_cases"),
        dbt.ref("int_neighbour_records"),
        dbt.ref("int_records_flagged"),
        dbt.ref("stg_turbines"),
        dbt.ref("int_case_energy"),
        dbt.ref("int_limit_conditions"),
        read_settings(dbt.ref("farm_settings")),
    )
