"""Farms for tests: write one, land it in memory, or build it as a user would."""

import io
import json
import os
import subprocess
import sys
import zipfile
from dataclasses import dataclass
from pathlib import Path

import duckdb
import pandas as pd
import pytest
from forking import forked_bladewatch
from typer.testing import CliRunner

from bladewatch._cli import app
from bladewatch._farm.folder import FarmFolder
from bladewatch._farm.loading import load_config
from bladewatch._incremental.models import Model
from bladewatch._incremental.months import Reach
from bladewatch.readers._landing import land
from bladewatch.simulation import Scenario, simulate

REPOSITORY = Path(__file__).parents[2]
TURBINES = "turbine_id,rated_power_kw\nT1,2000\nT2,2000\n"
HEADER = "turbine_id,timestamp,power_kw\n"
SCADA = HEADER + "T1,2020-01-01 00:00,100\nT2,2020-01-01 00:00,200\n"


def lacking(reason):
    """CI has all that the tests need, so there a lack is a failure."""
    (pytest.fail if os.environ.get("BLADEWATCH_CI") else pytest.skip)(reason)


def shared_data(name):
    path = REPOSITORY.parent / "shared" / "data" / name
    if not path.exists():
        lacking(f"../shared/data/{name} is not here")
    return path


def write_farm(root, files, config="timezone: UTC\n"):
    """Each file is text, bytes, a frame, a path to copy, or None to leave a default out."""
    for name, content in ({"farm.yml": config, "turbines.csv": TURBINES} | files).items():
        path = root / name
        path.parent.mkdir(parents=True, exist_ok=True)
        if isinstance(content, pd.DataFrame):
            write = content.to_parquet if name.endswith(".parquet") else content.to_csv
            write(path, index=False)
        elif isinstance(content, Path):
            path.write_bytes(content.read_bytes())
        elif content is not None:
            path.write_bytes(content.encode() if isinstance(content, str) else content)
    return root


def kelmarsh(root):
    """Its files as they are, with the keys that `init` proposes."""
    files = {"farm.yml": None, "turbines.csv": None}
    files["turbines.xlsx"] = shared_data("formats/greenbyte/Kelmarsh_WT_Static.xlsx")
    for path in shared_data("kelmarsh_2020").iterdir():
        files[f"{'scada' if path.suffix == '.xlsx' else 'era5'}/{path.name}"] = path
    init(write_farm(root, files))
    accept_guesses(root)
    return root


def kelmarsh_records(first, end):
    """Of K2, K3 and K6, for planting."""
    columns = ["timestamp", "wind_speed_ms", "wind_direction_deg", "pitch_deg", "power_kw"]
    found = {}
    for number in (2, 3, 6):
        path = shared_data(f"kelmarsh_2020/kelmarsh_0{number}.xlsx")
        rows = pd.read_excel(path, engine="openpyxl")
        rows = rows.set_axis(columns, axis=1).assign(timestamp=rows.date.dt.round("min"))
        found[f"K{number}"] = rows[rows.timestamp.between(first, end, inclusive="left")]
    return found


def two_days(root):
    simulate(Scenario(turbine_count=2, days=2)).write(root)
    return root


def init(root):
    result = CliRunner().invoke(app, ["init", str(root)], catch_exceptions=False)
    assert result.exit_code == 0, result.output
    return result.output


def accept_guesses(root):
    """Removes the # from the keys that `init` proposed in farm.yml."""
    above, _, rest = (root / "farm.yml").read_text("utf-8").partition("remove its #.\n")
    guesses, _, below = rest.partition("\n\n")
    lines = [above, *(line.removeprefix("# ") for line in guesses.split("\n")), below]
    (root / "farm.yml").write_text("\n".join(lines), "utf-8")


class Landing:
    """A farm's landing tables, without dbt."""

    def __init__(self, root):
        self.root = root
        self.con = duckdb.connect()
        self.con.execute("attach ':memory:' as warehouse")
        self.again()

    def again(self):
        farm = FarmFolder(self.root)
        self.outcomes = land(self.con, farm, load_config(farm))
        return self

    @property
    def errors(self):
        return "\n".join(outcome.message for outcome in self.outcomes if outcome.message)

    def rows(self, columns, table="scada", rest=""):
        assert not self.errors
        query = f"select {columns} from warehouse.landing.{table} {rest} order by all"
        return self.con.execute(query).fetchall()

    def column(self, column, table="scada"):
        """In the order of the file."""
        return [row[-1] for row in self.rows(f"source_file, source_line, {column}", table)]

    @property
    def notes(self):
        return [kind for (kind,) in self.rows("kind", "notes")]


@dataclass
class Compiled:
    model: Model
    built: str
    reach: Reach


@dataclass
class Built:
    root: Path
    exit_status: int
    output: str
    database: str = "results"

    @property
    def record(self):
        return json.loads((self.root / "output" / "last_build.json").read_text())

    @property
    def manifest(self):
        [path] = self.root.glob("output/dbt/*/manifest.json")
        return json.loads(path.read_bytes())

    @property
    def models(self):
        """Each SQL model, by name."""
        found = {}
        for node in self.manifest["nodes"].values():
            if node["resource_type"] == "model" and node["language"] == "sql":
                name, config = node["name"], node["config"]
                model = Model(f"warehouse.{node['schema']}.{name}", node["compiled_code"], False)
                reach = Reach(**config["meta"].get("reach", {}))
                found[name] = Compiled(model, config["materialized"], reach)
        return found

    def frame(self, query, database=None):
        with self._connect(database) as con:
            return con.sql(query).df()

    def rows(self, query):
        with self._connect() as con:
            return con.sql(query).fetchall()

    def _connect(self, database=None):
        assert self.exit_status == 0, self.output[-3000:]
        path = self.root / "output" / f"{database or self.database}.duckdb"
        con = duckdb.connect(path, read_only=True)
        return con.execute("use marts") if _has_marts(con) else con


def _has_marts(con):
    return bool(con.sql("from duckdb_schemas() where schema_name = 'marts'").fetchall())


def run(*command, cwd=None, **environment):
    return subprocess.run(
        list(map(str, command)),
        cwd=cwd,
        env=os.environ | environment,
        stdout=subprocess.PIPE,
        stderr=subprocess.STDOUT,
        encoding="utf-8",
        check=False,
    )


def bladewatch(*arguments, **options):
    """With a folder or variables of its own, it starts as a user's would, which takes longer."""
    if arguments[0] == "build" and not options:
        return forked_bladewatch(*arguments)
    return run(sys.executable, "-P", "-m", "bladewatch", *arguments, **options)


def build(root, *arguments, with_manifest=False, **options):
    arguments += ("--write-json",) * with_manifest
    done = bladewatch("build", root, *arguments, **options)
    return Built(root, done.returncode, done.stdout)


def build_only(root, *models):
    """Builds these models and what they need. Nothing is published, so queries go to the marts."""
    selection = [f"+{model}" for model in models]
    built = build(root, "--select", *selection)
    assert built.record["status"] == "not_published", built.output[-3000:]
    return Built(root, 0, built.output, "warehouse")


def plain_dbt_build(root):
    dbt = Path(sys.executable).with_name("dbt")
    done = run(dbt, "build", cwd=REPOSITORY, BLADEWATCH_FARM=str(root))
    return Built(root, done.returncode, done.stdout)


def zipped(members):
    with zipfile.ZipFile(packed := io.BytesIO(), "w", zipfile.ZIP_DEFLATED) as archive:
        for name, content in members.items():
            archive.writestr(name, content)
    return packed.getvalue()


def all_results(root):
    """Every published table but the build's own stamp, with its rows in one order."""
    with duckdb.connect(root / "output" / "results.duckdb", read_only=True) as con:
        tables = {}
        for (name,) in con.sql("show tables").fetchall():
            rows = con.table(name)
            kinds = dict(zip(rows.columns, map(str, rows.types), strict=True))
            order = [f'"{c}"' for c in sorted(kinds, key=lambda c: kinds[c] == "DOUBLE")]
            texts = [f'"{c}"{"::varchar" * ("[" in kind)} as "{c}"' for c, kind in kinds.items()]
            tables[name] = rows.order(", ".join(order)).select(", ".join(texts)).df()
    del tables["build_info"]
    return tables


def assert_same_results(found, expected):
    """Threads add in any order, so two builds agree only to rounding."""
    assert found.keys() == expected.keys()
    for name, rows in expected.items():
        pd.testing.assert_frame_equal(found[name], rows, rtol=1e-9, atol=1e-9, obj=name)


def assert_same_rows(found, expected, name):
    frames = (rows.order("all").df() for rows in (found, expected))
    pd.testing.assert_frame_equal(*frames, rtol=1e-9, obj=name)
