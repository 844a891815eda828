"""Guess what a table's unread columns are, from their names, units and values."""

import re
from collections.abc import Iterator
from dataclasses import dataclass
from functools import cache

import pandas as pd
from duckdb import DuckDBPyConnection

from bladewatch._farm.source_options import SourceOptions
from bladewatch._init.likely_units import likely_unit
from bladewatch._init.profiles import (
    MOST,
    Profile,
    column_profiles,
    filled,
    tag_profiles,
    unread_headers,
)
from bladewatch._init.proposal import Guess
from bladewatch._init.vocabulary import HINTS, MINUTES, OTHER_QUANTITY, STATISTICS
from bladewatch._names import words
from bladewatch._signals import Signal, sources
from bladewatch._units import conversion, split_unit
from bladewatch.readers._tables.headers import COUNTER, HeaderMatcher
from bladewatch.readers._tables.instruments import describe
from bladewatch.readers._tables.layout import Layout
from bladewatch.readers._tables.missing_columns import likely_aliases, strangers
from bladewatch.readers._tables.turbines import Turbines

# A judgement: of a wider table, only the columns whose names hint at something are looked at.
_COLUMNS_SEEN = 40
# A judgement: power peaks about its rating, and follows the wind closely.
_PEAK_OF_RATED = (0.8, 1.15)
_MIN_CORRELATION = 0.8
# A judgement: a code has fewer letters than this, and a message more.
_LETTERS_OF_TEXT = 4
# A judgement: a smaller number in a mast's header is a channel's.
_HEIGHTS_M = range(10, 300)
# A judgement: a column of turbines has no more than twice the listed names, and so many others.
_UNLISTED_TURBINES = 40
# Below any spreadsheet serial or Unix time of a wind turbine's life.
_LEAST_SERIAL = 10_000
_TEXTS = ("message", "description", "reason")
_AT_EACH_HEIGHT = ("wind_speed_ms", "wind_speed_std_ms", "wind_direction_deg")
_PITCHES = {"pitch_a_deg", "pitch_b_deg", "pitch_c_deg"}


@dataclass(frozen=True)
class _Candidate:
    profile: Profile
    name: str
    is_named: bool
    unit: str = ""  # if the header does not give it, and it is not the house's

    @property
    def strength(self) -> tuple[bool, bool, float]:
        """Of two alike, the plainer name is taken, or the longer text or code."""
        tie = float(-len(words(self.profile.header)))
        if self.name in (*_TEXTS, "code"):
            tie = float(self.profile.cells.str.len().mean())
        return self.is_named, bool(self.profile.unit), tie

    @property
    def reason(self) -> str:
        signs = ["name"] * self.is_named + ["unit"] * bool(self.profile.unit)
        return f"by its {', '.join(signs)}{' and ' * bool(signs)}values"


def _says(pattern: str, header: str) -> bool:
    return any(re.search(rf"\b(?:{pattern})", text) for text in _wordings(header))


@cache
def _wordings(header: str) -> tuple[str, str]:
    """A header's words without unit, `avg` and sensor number, and all of them."""
    stem = " ".join(words(split_unit(header)[0]))
    bare = re.sub(r"\b(avg|ave|mean|average)\b ?|(?<=\D) \d+$", "", stem).strip()
    return bare or stem, " ".join(words(header))


@dataclass(frozen=True)
class Guesser:
    con: DuckDBPyConnection
    layout: Layout
    options: SourceOptions
    turbines: Turbines
    rated_kw: float | None

    def guesses(self) -> Iterator[Guess]:
        source = self.layout.source
        if strangers(self.layout, self.options, self.turbines):  # Its signals have to wait.
            yield from alias_guesses(likely_aliases(self.layout, self.options, self.turbines))
            return
        profiles, read, power = self._profiles()
        candidates = [
            candidate
            for profile in profiles
            for name in HINTS.get(source, {})
            if (candidate := self._candidate(profile, name, power)) and candidate.name not in read
        ]
        chosen: dict[str, _Candidate] = {}
        for each in sorted(candidates, key=lambda each: each.strength, reverse=True):
            is_repeatable = source == "mast" and each.name in _AT_EACH_HEIGHT and _height(each)
            if each.profile.header not in chosen and (is_repeatable or each.name not in read):
                chosen[each.profile.header] = each
                read.add(each.name)
        if not {"tag", "value"} <= read:
            chosen = {h: c for h, c in chosen.items() if c.name not in ("tag", "value")}
        for header, each in chosen.items():
            yield from self._keys(header, each)
        yield from self._day(profiles, chosen, read)
        if "turbine_id" in self.layout.missing and "turbine_id" not in read:
            yield from self._turbine()

    def _profiles(self) -> tuple[list[Profile], set[str], pd.Series | None]:
        """The unread columns, the house columns that are read, and the power if it is."""
        layout, heading, part = self.layout, self.layout.table.heading, self.layout.parts[0]
        read = layout.names | ({"pitch_deg"} if _PITCHES & layout.names else set())
        if "u100" in read:
            read |= {"wind_speed_ms", "wind_direction_deg"}
        headers = unread_headers(layout, self.options, self.turbines)
        if len(headers) > _COLUMNS_SEEN:
            wanted = [
                said for name, said in HINTS.get(layout.source, {}).items() if name not in read
            ]
            headers = {i: h for i, h in headers.items() if any(_says(said, h) for said in wanted)}
        beside = {
            n: part[n].indexes[0]
            for n in ("power_kw", "tag", "value")
            if n in part and part[n].indexes
        }
        if not headers and not layout.is_long:
            return [], read, None
        rows = column_profiles(self.con, layout, sorted({*headers, *beside.values()}))
        units = dict(enumerate(heading.units))
        profiles = [Profile(h, filled(rows[i]), units.get(i, "")) for i, h in headers.items()]
        if layout.is_long:
            matcher = HeaderMatcher(layout.source, self.options)
            tags, values = rows[beside["tag"]], rows[beside["value"]]
            tagged, known = tag_profiles(tags, values, matcher, self.turbines)
            profiles, read = profiles + tagged, read | known
        profiles = [profile for profile in profiles if len(profile.cells)]
        if "power_kw" in beside:
            return profiles, read, Profile("", filled(rows[beside["power_kw"]])).numbers
        return profiles, read, next((p.numbers for p in profiles if self._peaks_at_rated(p)), None)

    def _candidate(self, profile: Profile, name: str, power: pd.Series | None) -> _Candidate | None:
        """The column as the house column `name`, if its values allow that."""
        source = self.layout.source
        signal, is_named = sources()[source][name], _says(HINTS[source][name], profile.header)
        if signal.type == "number":
            return self._number(profile, signal, is_named, power)
        if signal.type == "time":
            return _time(profile, signal, is_named)
        if name == "turbine_id" and source != "turbines" and self.turbines.ids:
            fits = self._names_turbines(profile, is_named)
        elif signal.type == "switch":
            fits = profile.has_states and (is_named or signal.is_required)
        elif name in _TEXTS:
            is_prose = profile.letters > _LETTERS_OF_TEXT and not profile.has_dates
            fits = is_prose and (is_named or profile.cells.str.contains(" ").any())
        else:
            is_wordy = name == "code" and profile.cells.str.contains("[a-z] [a-z]").any()
            fits = is_named and not is_wordy and not profile.has_dates
        return _Candidate(profile, name, is_named) if fits else None

    def _names_turbines(self, profile: Profile, is_named: bool) -> bool:
        """Its values are listed turbines, or its header says so and they are few enough."""
        names = profile.cells.drop_duplicates()
        most = 2 * len(self.turbines.ids) + _UNLISTED_TURBINES
        is_listed = names[:most].map(lambda text: bool(self.turbines.get(text))).mean() >= MOST
        return bool(is_listed or (is_named and len(names) <= most))

    def _number(
        self, profile: Profile, signal: Signal, is_named: bool, power: pd.Series | None
    ) -> _Candidate | None:
        source = self.layout.source
        is_other = _says(OTHER_QUANTITY, profile.header) and signal.name != "limit_kw"
        if is_other or profile.numbers.empty:
            return None
        if not is_named and not self._behaves_like(profile, signal.name, power):
            return None
        unit = self._unit(profile, signal)
        if unit is None or (unit != signal.unit and not is_named):
            return None
        name = _with_statistic(signal.name, profile.header)
        if source == "scada" and name == "wind_direction_deg" and profile.is_about_zero:
            name = "vane_deg"
        if name not in sources()[source]:
            return None
        return _Candidate(profile, name, is_named, unit if unit != signal.unit else "")

    def _unit(self, profile: Profile, signal: Signal) -> str | None:
        """What the values are in, after their header's unit. None if they cannot be the signal."""
        numbers, to_house = profile.numbers, conversion(profile.unit, signal.unit)
        if to_house:
            numbers = numbers * to_house.scale + to_house.offset
        elif profile.unit and (profile.stated_unit or profile.header.endswith((")", "]"))):
            return None
        unit = likely_unit(signal, numbers.drop_duplicates().median(), numbers.max(), self.rated_kw)
        return None if to_house and unit != signal.unit else unit

    def _behaves_like(self, profile: Profile, name: str, power: pd.Series | None) -> bool:
        """Only a turbine's power and wind speed can be told by their values alone."""
        if self.layout.source != "scada":
            return False
        if name == "power_kw":
            return self._peaks_at_rated(profile)
        if name != "wind_speed_ms" or power is None:
            return False
        if any(_says(said, profile.header) for said in HINTS["scada"].values()):
            return False
        both_vary = power.nunique() > 1 and profile.numbers.nunique() > 1
        return both_vary and bool(profile.numbers.corr(power) > _MIN_CORRELATION)

    def _peaks_at_rated(self, profile: Profile) -> bool:
        if not self.rated_kw or profile.numbers.empty or _says(OTHER_QUANTITY, profile.header):
            return False
        least, most = _PEAK_OF_RATED
        return bool(least <= profile.numbers.max() / self.rated_kw <= most)

    def _keys(self, header: str, each: _Candidate) -> Iterator[Guess]:
        source = self.layout.source
        # Vestas's count differs between the turbines of one signal.
        header = COUNTER.sub("", header) if source == "scada" else header
        yield Guess(("sources", source, "columns", header), each.name, each.reason)
        if each.unit:
            yield Guess(("sources", source, "units", each.name), each.unit, "by its values")
        is_unplaced = source == "mast" and not describe(source, header).height_m
        if is_unplaced and each.name in _AT_EACH_HEIGHT and (height_m := _height(each)):
            yield Guess(("sources", source, "heights", header), str(height_m), "by its name")

    def _day(
        self, profiles: list[Profile], chosen: dict[str, _Candidate], read: set[str]
    ) -> Iterator[Guess]:
        """The date that goes with a time of day."""
        source = self.layout.source
        times = [c.profile for c in chosen.values() if sources()[source][c.name].type == "time"]
        if "day" in sources()[source].keys() - read and any(not p.has_dates for p in times):
            for profile in profiles:
                is_day = profile.has_dates or _says(r"day|tag\b|jour|d[ií]a\b", profile.header)
                if is_day and profile.header not in chosen:
                    yield Guess(
                        ("sources", source, "columns", profile.header), "day", "by its values"
                    )
                    return

    def _turbine(self) -> Iterator[Guess]:
        aliases = likely_aliases(self.layout, self.options, self.turbines)
        yield from alias_guesses(aliases)
        if not aliases and len(self.turbines.ids) == 1:
            key = ("sources", self.layout.source, "defaults", "turbine_id")
            yield Guess(key, self.turbines.ids[0], "the only turbine")


def _time(profile: Profile, signal: Signal, is_named: bool) -> _Candidate | None:
    is_serial = len(profile.numbers) > 0 and profile.numbers.min() > _LEAST_SERIAL
    is_time = profile.has_dates or (is_named and (profile.has_clocks or is_serial))
    if not is_time or not (is_named or signal.is_required):
        return None
    # Of a date and a time of day in two columns, the time is the stamp.
    is_sure = is_named and (profile.has_clocks or not signal.is_required)
    return _Candidate(profile, signal.name, is_sure)


def _with_statistic(name: str, header: str) -> str:
    """`power_kw` becomes `power_max_kw` if the header says so."""
    header = re.sub(MINUTES, " ", header)
    said = [statistic for statistic, pattern in STATISTICS.items() if _says(pattern, header)]
    return re.sub(r"_(?=[a-z]+$)", f"_{said[-1]}_", name) if said else name


def alias_guesses(aliases: dict[str, str]) -> list[Guess]:
    return [
        Guess(("turbine_aliases", name), each, "by its number") for name, each in aliases.items()
    ]


def _height(candidate: _Candidate) -> int | None:
    numbers = [int(word) for word in words(candidate.profile.header) if word.isdecimal()]
    return next((number for number in reversed(numbers) if number in _HEIGHTS_M), None)
