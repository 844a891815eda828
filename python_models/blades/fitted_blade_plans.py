import pyarrow as pa
from duckdb import DuckDBPyConnection

from bladewatch._warehouse.blades.plans import fit_plans
from bladewatch._warehouse.blades.worn_farm import Inputs
from bladewatch._warehouse.context import Dbt


def model(dbt: Dbt, session: DuckDBPyConnection) -> pa.Table:
    dbt.config(materialized="cached")
    inputs = Inputs(
        dbt.ref("int_watch_residuals").filter("signal like '%power'"),
        dbt.ref("int_watches"),
        dbt.ref("int_lasting_work"),
        dbt.ref("fitted_changes"),
        dbt.ref("int_signal_weeks"),
        dbt.ref("int_inspection_grades"),
        dbt.ref("int_blade_scale"),
        dbt.ref("int_blade_rain"),
    )
    return fit_plans(inputs, dbt.ref("int_blade_terms"))
