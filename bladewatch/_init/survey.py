"""What the readers make of a farm's files as they are, and with their first faults mended."""

import re
import shutil
from collections.abc import Iterator
from contextlib import contextmanager, suppress
from dataclasses import dataclass, field
from pathlib import Path

import duckdb
from duckdb import DuckDBPyConnection

from bladewatch._errors import FarmError
from bladewatch._farm.files import FarmFile, is_hidden, list_files
from bladewatch._farm.folder import FarmFolder
from bladewatch._farm.schema import FarmConfig
from bladewatch._init.proposal import Guess, with_guess, with_options
from bladewatch._init.reading import Reading, Recognised
from bladewatch._signals import sources
from bladewatch._sql import literal
from bladewatch.readers._landing import FILE_FAULTS
from bladewatch.readers._tables.missing_columns import listed
from bladewatch.readers._tables.recognition import Recogniser
from bladewatch.readers._tables.turbines import Turbines

_TABLE_ENDINGS = (".csv", ".tsv", ".gz", ".zip", ".parquet", ".xls", ".xlsx", ".ods", ".nc")
# A judgement: more faults than this do not hide behind each other in one file.
_MOST_TRIALS = 8
_ALIKE_SHOWN = 3
# Larger files are no list of turbines, and slow to open.
_TURBINE_TABLE_BYTES = 2**20


@dataclass
class Survey:
    recognised: list[Recognised] = field(default_factory=list)
    needed: list[str] = field(default_factory=list)  # a build fails, or lacks a file, until settled
    needed_next: list[str] = field(default_factory=list)  # what those hide
    assumed: list[str] = field(default_factory=list)
    guesses: list[Guess] = field(default_factory=list)
    unlisted_turbines: list[str] = field(default_factory=list)
    has_misnamed_turbine_table: bool = False


def survey_files(farm: FarmFolder, config: FarmConfig) -> Survey:
    """Lands the files in the farm's own warehouse, so that the first build need not parse them."""
    farm.create_output()
    try:
        with _attached(farm, farm.warehouse) as con:
            reading = Reading(con, farm, config)
            needed = reading.needed()
            survey = Survey(reading.recognised, _together(needed), assumed=reading.assumed())
            survey.unlisted_turbines = reading.unlisted_turbines
            mended = _mended(reading, survey)
        if needed and mended != config:
            _try_further(farm, mended, survey, needed)
        _loose_files(farm, config, survey)
    finally:
        shutil.rmtree(farm.scratch, ignore_errors=True)
    return survey


@contextmanager
def _attached(farm: FarmFolder, warehouse: Path) -> Iterator[DuckDBPyConnection]:
    with duckdb.connect(config={"temp_directory": str(farm.output / "spill")}) as con:
        try:
            con.execute(f"attach {literal(warehouse)} as warehouse")
        except duckdb.IOException as error:
            raise FarmError(
                f"The warehouse cannot be opened. Is a build running? {error}"
            ) from None
        yield con


def _mended(reading: Reading, survey: Survey) -> FarmConfig:
    """The keys with every guess, and a stand-in for every question. New guesses are noted."""
    config = reading.config
    for guess in reading.guesses():
        if all(guess.key != other.key for other in survey.guesses):
            survey.guesses.append(guess)
            config = with_guess(config, guess)
    for failure in reading.failures:
        for source in sources():
            if failure.question and f"sources.{source}." in (failure.message or ""):
                config = with_options(config, source, failure.question)
    return config


def _try_further(farm: FarmFolder, config: FarmConfig, survey: Survey, told: list[str]) -> None:
    """Find the faults behind the first ones, in a warehouse that is then thrown away."""
    further: list[str] = []
    with _attached(farm, farm.scratch / "trial.duckdb") as con:
        for _ in range(_MOST_TRIALS):
            reading = Reading(con, farm, config)
            needed = reading.needed()
            further += [message for message in needed if message not in told + further]
            survey.unlisted_turbines = reading.unlisted_turbines
            config = _mended(reading, survey)
            if not needed or config == reading.config:
                break
        survey.assumed = list(dict.fromkeys(survey.assumed + reading.assumed()))
    survey.needed_next = _together(further)


def _together(messages: list[str]) -> list[str]:
    """Of many messages that differ only in their numbers, the first and the others' files."""
    alike: dict[str, list[str]] = {}
    for message in messages:
        alike.setdefault(re.sub(r"\d+", "", message), []).append(message)
    shown = []
    for group in alike.values():
        files = [re.split(r": |, line | has no ", each)[0] for each in group[1:]]
        is_long = len(group) > _ALIKE_SHOWN
        shown += [f"{group[0]}\nLikewise {listed(files)}."] if is_long else group
    return shown


def _loose_files(farm: FarmFolder, config: FarmConfig, survey: Survey) -> None:
    lacks_turbines = not list_files(farm.root, "turbines")
    for path in sorted(farm.root.iterdir()):
        name = path.name
        if not name.lower().endswith(_TABLE_ENDINGS) or is_hidden(name):
            continue
        if lacks_turbines and _lists_turbines(farm, config, path):
            survey.has_misnamed_turbine_table, lacks_turbines = True, False
            survey.needed.append(f"{name} lists turbines. Rename it to turbines{path.suffix}.")
        elif not name.lower().startswith("turbines."):
            survey.assumed.append(
                f"{name} is not read. Move it into the folder of its source, such as scada or "
                "alarms."
            )


def _lists_turbines(farm: FarmFolder, config: FarmConfig, path: Path) -> bool:
    with suppress(*FILE_FAULTS):
        if path.stat().st_size <= _TURBINE_TABLE_BYTES:
            recogniser = Recogniser(config, Turbines(), None, farm.scratch)
            layouts = recogniser.layouts(FarmFile("turbines", path.name, path))
            return any(not layout.missing for layout in layouts)
    return False
