"""The statistical methods, as functions on arrays. They need no warehouse."""

from bladewatch.methods._binning import BinnedRecords, bin_records, iec_binning
from bladewatch.methods._clock import Lag, find_lag
from bladewatch.methods._estimates import InsufficientDataError, UpliftEstimate
from bladewatch.methods._northing import DirectionOffsets, Northing
from bladewatch.methods._outliers import outlier_factors
from bladewatch.methods._turbulence import ZeroTurbulenceCurve, fit_zero_turbulence_curve

__all__ = [
    "BinnedRecords",
    "DirectionOffsets",
    "InsufficientDataError",
    "Lag",
    "Northing",
    "UpliftEstimate",
    "ZeroTurbulenceCurve",
    "bin_records",
    "find_lag",
    "fit_zero_turbulence_curve",
    "iec_binning",
    "outlier_factors",
]
