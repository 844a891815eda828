"""The statistical methods, as functions on arrays. They need no warehouse."""

from bladewatch.methods._binning import BinnedRecords, bin_records, iec_binning
from bladewatch.methods._estimates import InsufficientDataError, UpliftEstimate

__all__ = ["BinnedRecords", "InsufficientDataError", "UpliftEstimate", "bin_records", "iec_binning"]
