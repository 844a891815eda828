import pyarrow as pa
from duckdb import DuckDBPyConnection

from bladewatch._farm.folder import FarmFolder
from bladewatch._warehouse.context import Dbt
from bladewatch._warehouse.publishing import publish


def model(dbt: Dbt, session: DuckDBPyConnection) -> pa.Table:
    gates = [
        dbt.ref("landing_checks"),
        dbt.ref("staging_checks"),
        dbt.ref("preparation_checks"),
        dbt.ref("marts_checks"),
    ]
    marts = {
        "anemometer_offsets": dbt.ref("anemometer_offsets"),
        "annual_energy": dbt.ref("annual_energy"),
        "clock_lags": dbt.ref("clock_lags"),
        "data_findings": dbt.ref("data_findings"),
        "direction_offsets": dbt.ref("direction_offsets"),
        "energy_decompositions": dbt.ref("energy_decompositions"),
        "exclusion_funnel": dbt.ref("exclusion_funnel"),
        "farm": dbt.ref("farm"),
        "filter_impact": dbt.ref("filter_impact"),
        "free_sectors": dbt.ref("free_sectors"),
        "logistic_fits": dbt.ref("logistic_fits"),
        "long_term_wind": dbt.ref("long_term_wind"),
        "maintenance_events": dbt.ref("maintenance_events"),
        "method_errors": dbt.ref("method_errors"),
        "no_change_trials": dbt.ref("no_change_trials"),
        "operating_curve_bins": dbt.ref("operating_curve_bins"),
        "pair_curve_bins": dbt.ref("pair_curve_bins"),
        "pair_curve_differences": dbt.ref("pair_curve_differences"),
        "pair_direction_ratios": dbt.ref("pair_direction_ratios"),
        "pair_estimates": dbt.ref("pair_estimates"),
        "pair_power_differences": dbt.ref("pair_power_differences"),
        "period_comparisons": dbt.ref("period_comparisons"),
        "power_curve_bins": dbt.ref("power_curve_bins"),
        "power_difference_curves": dbt.ref("power_difference_curves"),
        "power_differences": dbt.ref("power_differences"),
        "quality_checks": dbt.ref("quality_checks"),
        "rows_set_aside": dbt.ref("rows_set_aside"),
        "settings": dbt.ref("settings"),
        "signal_coverage": dbt.ref("signal_coverage"),
        "site_averages": dbt.ref("site_averages"),
        "source_files": dbt.ref("source_files"),
        "study_controls": dbt.ref("study_controls"),
        "study_periods": dbt.ref("study_periods"),
        "study_power_curve_bins": dbt.ref("study_power_curve_bins"),
        "study_uplift_curves": dbt.ref("study_uplift_curves"),
        "study_verdicts": dbt.ref("study_verdicts"),
        "study_weather": dbt.ref("study_weather"),
        "trial_plans": dbt.ref("trial_plans"),
        "trial_power": dbt.ref("trial_power"),
        "turbine_baselines": dbt.ref("turbine_baselines"),
        "turbine_pair_comparisons": dbt.ref("turbine_pair_comparisons"),
        "turbine_records": dbt.ref("turbine_records"),
        "turbine_uplift_curves": dbt.ref("turbine_uplift_curves"),
        "turbine_verdicts": dbt.ref("turbine_verdicts"),
        "turbines": dbt.ref("turbines"),
        "uplift_estimates": dbt.ref("uplift_estimates"),
        "wake_sectors": dbt.ref("wake_sectors"),
        "window_sensitivity": dbt.ref("window_sensitivity"),
    }
    return publish(session, FarmFolder.from_environment(), gates, marts)
