"""A file's columns as house columns, each with the conversion of its unit."""

import re
from collections.abc import Iterable
from dataclasses import dataclass, replace

from bladewatch._errors import FarmError
from bladewatch._farm.source_options import SourceOptions
from bladewatch._names import column_key
from bladewatch._signals import Signal, sources
from bladewatch._sql import literal
from bladewatch._units import Conversion, conversion
from bladewatch.readers._formats.raw import RawTable
from bladewatch.readers._tables.headers import Match

# These say whose row it is, and when. They are no content.
KEYS = {"turbine_id", "timestamp", "valid_time", "started_at", "day"}
_RAIN = ("rain_mm", "rain_rate_mmh")


@dataclass(frozen=True)
class Column:
    header: str
    cell: str  # SQL over `raw`
    indexes: tuple[int, ...] = ()
    match: Match | None = None
    scale: str = "1.0"  # SQL, like the next two
    offset: str = "0.0"
    applies: str = ""
    has_unit: bool = False  # in the file or in farm.yml


Part = dict[str, Column]
Matched = list[tuple[Match, Column]]


def constants(**values: str) -> Part:
    return {name: Column(name, literal(value)) for name, value in values.items()}


def family(name: str) -> str:
    """The unit of power is also that of its deviation, minimum and maximum."""
    return re.sub(r"_(std|min|max)_", "_", name)


def _stated_unit(signal: Signal, header: str, unit: str, options: SourceOptions) -> str:
    stated = {column_key(key): value for key, value in options.units.items()}
    unit = stated.get(column_key(header)) or stated.get(column_key(signal.name)) or unit
    return unit or stated.get(column_key(family(signal.name)), "")


def convert(
    signal: Signal, header: str, unit: str, options: SourceOptions, usual_unit: str = ""
) -> Conversion:
    """From a column's unit to the house's. Raises `ValueError` if they measure different things."""
    unit = _stated_unit(signal, header, unit, options) or usual_unit
    if signal.type != "number" or not signal.unit or unit.strip() in ("", "-"):
        return Conversion()
    if (found := conversion(unit, signal.unit)) is None:
        raise ValueError(f'"{header}" is in {unit}, which does not convert to {signal.unit}.')
    return found


def _as_rain(match: Match, header: str, unit: str, options: SourceOptions) -> Match | None:
    """Only its unit tells a depth of rain from a rate, a count of tips or a flag for wet."""
    if match.name not in _RAIN or match.is_mapped:
        return match
    for name in _RAIN:
        signal = sources()["mast"][name]
        stated = _stated_unit(signal, header, unit, options)
        is_own = not stated and column_key(header) == column_key(name)
        if is_own or conversion(stated, signal.unit):
            return replace(match, name=name)
    return None


def matched_columns(
    source: str,
    table: RawTable,
    options: SourceOptions,
    matches: Iterable[tuple[int, Match | None]],
) -> Matched:
    """For each house column, the columns with the best claim to it."""
    names, units = table.heading.names, table.heading.units
    found: Matched = []
    claims: dict[str, tuple[int, bool]] = {}

    def unit_of(index: int, match: Match) -> str:
        below = units[index] if index < len(units) else ""
        return below if below not in ("", "-") else match.unit

    settled = [(i, _as_rain(m, names[i], unit_of(i, m), options)) for i, m in matches if m]
    for index, match in sorted(((i, m) for i, m in settled if m), key=lambda pair: pair[1].claim):
        # ERA5's own components are those at 100 m, and leave room for others.
        has_room = source == "era5" and match.is_described
        if claims.get(match.name, match.claim) < match.claim and not has_room:
            continue
        unit = unit_of(index, match)
        signal = sources()[source][match.name]
        try:
            to_house = convert(signal, names[index], unit, options, match.usual_unit)
        except ValueError as error:
            if match.is_described or (not match.is_mapped and unit == match.unit):
                continue  # "Power (%)" is another quantity.
            if unit != match.unit or names[index].endswith((")", "]")):
                raise FarmError(
                    f"{table.name}: {error} If it is in another unit, set sources.{source}.units "
                    f"in farm.yml, as {{{match.name}: {signal.unit}}}. If it is another quantity, "
                    f"map it to null under sources.{source}.columns.",
                    {"units": {match.name: signal.unit}},
                ) from None
            to_house = Conversion()  # The C of "Blade C" is no unit.
        claims.setdefault(match.name, match.claim)
        scale, offset = repr(to_house.scale), repr(to_house.offset)
        has_unit = bool(_stated_unit(signal, names[index], unit, options))
        column = Column(names[index], f"c{index}", (index,), match, scale, offset, "", has_unit)
        found.append((match, column))
    return found


def one_each(source: str, name: str, columns: Matched) -> Part:
    """Raises `FarmError` if two columns claim one house column."""
    part: Part = {}
    for match, column in columns:
        if (taken := part.setdefault(match.name, column)) is column:
            continue
        other_way = ""
        if source == "mast" and match.name not in KEYS:
            other_way = " To read both, give each its height under sources.mast.heights."
        elif sources()[source][match.name].type == "time" and "day" in sources()[source]:
            other_way = " If one holds the date and one the time of day, map the date to `day`."
        raise FarmError(
            f'{name}: "{taken.header}" and "{column.header}" both look like {match.name}. Rename '
            f"one, or map the right one under sources.{source}.columns in farm.yml and the other "
            f"to null.{other_way}",
            {"columns": {column.header: None}} if column.header != taken.header else None,
        )
    return part
