"""The statistical methods, as functions on arrays. They need no warehouse."""

from bladewatch.methods._binning import BinnedRecords, bin_records, iec_binning
from bladewatch.methods._changes import FittedChange, net_uplift
from bladewatch.methods._clock import Lag, find_lag
from bladewatch.methods._curve_comparison import CurveComparison, compare_power_curves
from bladewatch.methods._energy_decomposition import EnergyDecomposition, decompose_energy
from bladewatch.methods._estimates import InsufficientDataError, UpliftEstimate
from bladewatch.methods._input_selection import select_inputs
from bladewatch.methods._kernel import Kernel, thinning_number
from bladewatch.methods._low_rank import TempGP
from bladewatch.methods._matching import match_covariates
from bladewatch.methods._northing import DirectionOffsets, Northing
from bladewatch.methods._outliers import outlier_factors
from bladewatch.methods._turbulence import ZeroTurbulenceCurve, fit_zero_turbulence_curve
from bladewatch.methods._weather_records import WeatherRecords

__all__ = [
    "BinnedRecords",
    "CurveComparison",
    "DirectionOffsets",
    "EnergyDecomposition",
    "FittedChange",
    "InsufficientDataError",
    "Kernel",
    "Lag",
    "Northing",
    "TempGP",
    "UpliftEstimate",
    "WeatherRecords",
    "ZeroTurbulenceCurve",
    "bin_records",
    "compare_power_curves",
    "decompose_energy",
    "find_lag",
    "fit_zero_turbulence_curve",
    "iec_binning",
    "match_covariates",
    "net_uplift",
    "outlier_factors",
    "select_inputs",
    "thinning_number",
]
