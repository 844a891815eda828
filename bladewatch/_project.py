"""Where the dbt project is, and its seeds as Python sees them."""

import csv
from pathlib import Path

_PACKAGE = Path(__file__).resolve().parent

# A wheel carries the project inside the package; a checkout has it beside the package.
PROJECT_DIR = _PACKAGE / "_dbt" if (_PACKAGE / "_dbt").is_dir() else _PACKAGE.parent


def read_seed(name: str) -> list[dict[str, str]]:
    with (PROJECT_DIR / "seeds" / f"{name}.csv").open(encoding="utf-8", newline="") as file:
        return list(csv.DictReader(file))
