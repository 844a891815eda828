"""Headers of masts and weather that describe their instrument, such as `Speed 80 m A SD [m/s]`."""

import re
from dataclasses import dataclass

from bladewatch._names import words
from bladewatch._units import conversion, split_unit

_SPEED = "(horizontal |h)?(wind ?)?(speed|spd)|h?ws|wspd|anem|anemometer"
_DIRECTION = "(wind ?)?(direction|dir)|h?wd|wdir|(wind )?vane"
# NRG calls a gauge's channel `Total`. It is rain only if its unit says so.
_RAIN = (
    "(total )?(rain ?(fall)?|precip|precipitation|prcp|niederschlag|regen|pluie|lluvia)( gauge)?"
    "( rate| intensity)?( tot| total| sum)?|total sum"
)
# Per source, the words for each house column. NRG's `Analog` is known by its unit.
INSTRUMENTS = {
    "mast": {
        "wind_speed_ms": _SPEED,
        "wind_direction_deg": _DIRECTION,
        "temperature_c": "(air ?|ambient )?(temperature|temp|tc|t)",
        "pressure_hpa": "(air ?|barometric )?(pressure|press|pres)|bp|baro",
        "humidity_pct": "(relative |rel )?(humidity|hum)|rh",
        "air_density_kgm3": "(air )?density",
        "rain_mm": _RAIN,
    },
    "era5": {
        "wind_speed_ms": _SPEED,
        "wind_direction_deg": _DIRECTION,
        "u100": "(wind )?u( component)?",
        "v100": "(wind )?v( component)?",
    },
}
_ANALOG = {"hPa": "pressure_hpa", "%": "humidity_pct", "degC": "temperature_c"}
_HEIGHT = re.compile(r"(?<![\d.,])(\d{1,3}(?:[.,]\d+)?)[ _]?[mM](?![a-z/]|\ss-1)")
# A reanalysis has no channels, so there a bare number is a height.
_BARE_HEIGHT = re.compile(r"(?<=[a-zA-Z])[ _]?(\d{2,3})$")
_MEAN = {"avg", "ave", "average", "mean", "smp"}
_DEVIATION = {"sd", "std", "stdev", "stddev", "dev", "sigma"}
_BOOM = re.compile(
    r"[a-d]|[nesw]|[ns][ew]|nn[ew]|ss[ew]|e[ns]e|w[ns]w|north|south|east|west|top|ch\d+"
)
# `spd80mnstd`, in which no capital parts the words. But 10mn is ten minutes in French.
_RUN_ON = re.compile(
    rf"(?i)(?<=\d)(?<!(?<!\d)10(?=(?-i:mn)))m ?({_BOOM.pattern})??"
    rf"({'|'.join(sorted(_MEAN | _DEVIATION))})?(?![a-z/]|-1)"
)


@dataclass(frozen=True)
class Instrument:
    name: str = ""  # empty unless every word of the header is understood
    unit: str = ""
    height_m: float | None = None
    sensor: str = ""


def describe(source: str, header: str) -> Instrument:
    stem, unit = split_unit(header)
    # In `Speed 80 m` and `Speed 80 m W`, what looks like a unit is the height's, or a boom.
    if unit.lower() in ("m", "s", "w") and not header.endswith("]"):
        stem, unit = header, ""
    stem = _RUN_ON.sub(lambda run: f"m {run[1] or ''} {run[2] or ''} ", stem).strip()
    found = _HEIGHT.search(stem) or (_BARE_HEIGHT.search(stem) if source == "era5" else None)
    # An NRG logger that was never told a height writes zero.
    height_m = (float(found[1].replace(",", ".")) or None) if found else None
    rest = f"{stem[: found.start()]} {stem[found.end() :]}" if found else stem
    parts = re.sub(r"\bch (\d+)", r"ch\1", " ".join(words(rest))).split()
    named = [word for word in parts if word not in _MEAN | _DEVIATION]
    # Campbell's programs put the unit before the statistic: WS_ms_Avg.
    if not unit and len(named) > 1 and named[-1] in ("ms", "mbar", "hpa", "kpa", "mph"):
        unit = named.pop()
    if not unit and named[-2:] == ["mm", "tot"]:
        unit = named.pop(-2)
    boom = [word for word in named if _BOOM.fullmatch(word)]
    quantity = " ".join(word for word in named if word not in boom)
    name = next((n for n, said in INSTRUMENTS[source].items() if re.fullmatch(said, quantity)), "")
    if quantity == "analog" and source == "mast" and conversion(unit, "deg") is None:
        name = next((_ANALOG[house] for house in _ANALOG if conversion(unit, house)), "")
    if _DEVIATION.intersection(parts):
        name = "wind_speed_std_ms" if (source, name) == ("mast", "wind_speed_ms") else ""
    return Instrument(name, unit, height_m, " ".join(boom if name else named))
