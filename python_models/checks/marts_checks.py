import pyarrow as pa
from duckdb import DuckDBPyConnection

from bladewatch._build.gates import run_gate
from bladewatch._warehouse.context import Dbt


def model(dbt: Dbt, session: DuckDBPyConnection) -> pa.Table:
    dbt.config(materialized="cached")
    return run_gate(
        "marts",
        turbine_records=dbt.ref("turbine_records"),
        exclusion_funnel=dbt.ref("exclusion_funnel"),
        power_curve_bins=dbt.ref("power_curve_bins"),
        annual_energy=dbt.ref("annual_energy"),
        uplift_estimates=dbt.ref("uplift_estimates"),
        pair_estimates=dbt.ref("pair_estimates"),
        energy_decompositions=dbt.ref("energy_decompositions"),
        turbine_verdicts=dbt.ref("turbine_verdicts"),
        weekly_estimates=dbt.ref("weekly_estimates"),
        study_verdicts=dbt.ref("study_verdicts"),
        turbine_health=dbt.ref("turbine_health"),
        performance_changes=dbt.ref("performance_changes"),
        event_category_tests=dbt.ref("event_category_tests"),
        energy_losses=dbt.ref("energy_losses"),
        availability=dbt.ref("availability"),
        operating_limits=dbt.ref("operating_limits"),
        rain_exposure=dbt.ref("rain_exposure"),
        study_checks=dbt.ref("study_checks"),
        toggle_estimates=dbt.ref("toggle_estimates"),
        blade_plan=dbt.ref("blade_plan"),
        blade_forecasts=dbt.ref("blade_forecasts"),
    )
