"""Set a farm folder up, and report on it."""

import os
import shlex
from pathlib import Path

from bladewatch._farm.files import FOLDERS, list_files
from bladewatch._farm.folder import FarmFolder
from bladewatch._farm.loading import load_config
from bladewatch._farm.schema import FarmConfig
from bladewatch._init.proposal import as_yaml
from bladewatch._init.reading import Recognised
from bladewatch._init.starter_files import farm_yml, template
from bladewatch._init.survey import Survey, survey_files
from bladewatch.readers._tables.missing_columns import listed


def initialise(farm: FarmFolder) -> list[str]:
    """Write what the farm lacks, and return the lines of the report."""
    farm.root.mkdir(parents=True, exist_ok=True)
    config = load_config(farm) if farm.config.exists() else FarmConfig()
    new_files: dict[Path, str] = {}
    if any(list_files(farm.root, folder) for folder in FOLDERS):
        survey = survey_files(farm, config)
    else:
        survey = Survey()
        for folder in FOLDERS:
            (farm.root / folder).mkdir(exist_ok=True)
            new_files[farm.root / "templates" / f"{folder}.csv"] = template(folder)
    if not list_files(farm.root, "scada"):
        survey.needed.append(
            "Put the SCADA exports in scada, and any other files in their folders, as they are."
        )
    if not list_files(farm.root, "turbines") and not survey.has_misnamed_turbine_table:
        new_files[farm.root / "turbines.csv"] = template("turbines", survey.unlisted_turbines)
        survey.needed.append("Give each turbine's name and rated power in turbines.csv.")
    new_files[farm.config] = farm_yml(farm.root.resolve().name, survey)

    written = [path for path, text in new_files.items() if _write_if_new(path, text)]
    sections = {
        "Recognised": [_describe(each) for each in survey.recognised],
        "Assumed, so please check": survey.assumed,
        "Needed before a build": survey.needed,
        "Needed too, once those are settled": survey.needed_next,
        "Guessed, and not applied. Check these, and put them into farm.yml": as_yaml(
            survey.guesses
        ),
        "Written": [str(path) for path in written],
        "Left as it is": [] if farm.config in written else [str(farm.config)],
    }
    lines = []
    for heading, entries in sections.items():
        if entries:
            lines += [heading, *(f"  {line}" for each in entries for line in each.split("\n")), ""]
    command = "init" if survey.needed else "build"
    # Windows knows no single quotes, and no path there holds a double one.
    folder = f'"{farm.root}"' if os.name == "nt" else shlex.quote(str(farm.root))
    return [*lines, f"Next: bladewatch {command} {folder}"]


def _write_if_new(path: Path, text: str) -> bool:
    path.parent.mkdir(exist_ok=True)
    try:
        with path.open("x", encoding="utf-8", newline="") as file:
            file.write(text)
    except FileExistsError:
        return False
    return True


def _describe(each: Recognised) -> str:
    more = f" and {each.table_count - 1} more like it" if each.table_count > 1 else ""
    facts = [
        f"{each.row_count:,} {'samples' if each.holds_samples else 'rows'}",
        f"{each.vendor} names" if each.vendor else "",
        f"{len(each.unused_columns)} of its columns unused" if each.unused_columns else "",
    ]
    unread = f"\n  Not read: {listed(each.unused_columns)}" if each.unused_columns else ""
    return f"{each.source}: {each.first_file}{more} ({', '.join(filter(None, facts))}){unread}"
