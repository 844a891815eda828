"""Where the turbines and the mast stand. A position is north + 1j * east, in metres."""

import math

import numpy as np
import pandas as pd

from bladewatch.simulation._turbines import rotor

LATITUDE_DEG = 52.5
LONGITUDE_DEG = 9.5
ELEVATION_M = 120.0

_METRES_PER_DEGREE = 111_195.0
_ALONG_ROW = rotor.ROTOR_DIAMETER_M * complex(np.exp(1j * np.radians(155)))
_DOWNWIND = rotor.ROTOR_DIAMETER_M * complex(np.exp(1j * np.radians(65)))

MAST_POSITION = 2.5 * _ALONG_ROW - 3 * _DOWNWIND
# Wakes reach 20 diameters.
_DISTANT_DIAMETERS = 21


def turbine_positions(turbine_ids: list[str], distant_count: int = 0) -> dict[str, complex]:
    """Staggered, slightly crooked rows across the prevailing wind, 5 by 8 diameters apart."""
    near_count = len(turbine_ids) - distant_count
    per_row = max(4, math.ceil(math.sqrt(near_count)))
    positions = {}
    for index, turbine_id in enumerate(turbine_ids[:near_count]):
        row, place = divmod(index, per_row)
        along = 5 * place + 2.5 * (row % 2) + 0.4 * math.sin(2.4 * index)
        behind = 8 * row + 0.7 * math.sin(1.7 * index)
        positions[turbine_id] = along * _ALONG_ROW + behind * _DOWNWIND
    for place, turbine_id in enumerate(turbine_ids[near_count:]):
        positions[turbine_id] = -(_DISTANT_DIAMETERS + 5 * place) * _ALONG_ROW
    return positions


def turbine_table(positions: dict[str, complex]) -> pd.DataFrame:
    offsets_deg = np.array(list(positions.values())) / _METRES_PER_DEGREE
    east_deg = offsets_deg.imag / math.cos(math.radians(LATITUDE_DEG))
    return pd.DataFrame(
        {
            "turbine_id": list(positions),
            "rated_power_kw": rotor.RATED_POWER_KW,
            "latitude": (LATITUDE_DEG + offsets_deg.real).round(6),
            "longitude": (LONGITUDE_DEG + east_deg).round(6),
            "rotor_diameter_m": rotor.ROTOR_DIAMETER_M,
            "hub_height_m": rotor.HUB_HEIGHT_M,
            "elevation_m": ELEVATION_M,
            "model": rotor.MODEL,
            "cut_in_ms": rotor.CUT_IN_MS,
            "rated_ms": rotor.RATED_MS,
            "cut_out_ms": rotor.CUT_OUT_MS,
        }
    )
