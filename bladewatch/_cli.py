"""The `bladewatch` command."""

import io
import os
import re
import sys
from collections.abc import Iterator
from contextlib import contextmanager, suppress
from datetime import datetime
from enum import StrEnum
from pathlib import Path
from typing import Annotated

import typer

from bladewatch import __version__
from bladewatch._build.runner import run_build
from bladewatch._build.summary import summarise
from bladewatch._errors import FarmError
from bladewatch._farm.folder import FarmFolder
from bladewatch._project import PROJECT_DIR

app = typer.Typer(
    no_args_is_help=True,
    add_completion=False,
    pretty_exceptions_enable=False,
    rich_markup_mode=None,
)

# The size of gain that toggle tests are run for.
_TOGGLE_EFFECT_PCT = 1.0

Farm = Annotated[Path, typer.Argument(metavar="FARM", help="The farm's folder.")]


class Example(StrEnum):
    SIMULATED = "simulated"
    LA_HAUTE_BORNE = "la-haute-borne"


def _show(lines: list[str], is_error: bool = False) -> None:
    for line in lines:
        # Names come from users' files, and must not steer the terminal.
        typer.echo(re.sub(r"[\x00-\x1f\x7f-\x9f]", " ", line), err=is_error)


@contextmanager
def _plain_errors() -> Iterator[None]:
    try:
        yield
    except (FarmError, OSError) as error:
        _show(f"Error: {error}".split("\n"), is_error=True)
        raise typer.Exit(1) from None


def _print_version(wanted: bool) -> None:
    if wanted:
        typer.echo(__version__)
        raise typer.Exit


@app.callback()
def main(
    version: Annotated[
        bool, typer.Option("--version", callback=_print_version, help="Print the version.")
    ] = False,
) -> None:
    """What changed on a wind farm's turbines, by how much, and how sure that is."""
    # Windows writes to files and pipes in a legacy code page, which lacks some names' letters.
    if isinstance(sys.stdout, io.TextIOWrapper):
        sys.stdout.reconfigure(errors="backslashreplace")


@app.command()
def init(farm: Farm) -> None:
    """Read a farm's files, write farm.yml, and say what was recognised and what is still needed.

    A new or empty folder gets the folders and templates. No file is ever overwritten.
    """
    # Imported here, like the examples below, because `build` does without their libraries.
    from bladewatch._init.command import initialise

    with _plain_errors():
        _show(initialise(FarmFolder(farm.absolute())))


@app.command()
def era5(
    farm: Farm,
    years: Annotated[
        int,
        typer.Option(min=0, max=100, help="Years up to the present, besides the SCADA's days."),
    ] = 20,
    wait: Annotated[
        int, typer.Option(min=0, metavar="MINUTES", help="How long to wait for one request.")
    ] = 60,
) -> None:
    """Download the ERA5 that a farm lacks into FARM/era5, with your key for Copernicus.

    The key is read from ~/.cdsapirc, or CDSAPI_URL and CDSAPI_KEY. No file is ever overwritten.
    """
    from bladewatch._era5.command import download_era5

    with _plain_errors():
        download_era5(FarmFolder(farm.absolute()), years, wait, lambda line: _show([line]))


@app.command(context_settings={"allow_extra_args": True, "ignore_unknown_options": True})
def build(context: typer.Context, farm: Farm) -> None:
    """Run `dbt build` for a farm and publish its results. Further arguments go to dbt."""
    folder = FarmFolder(farm.absolute())
    with _plain_errors():
        record = run_build(folder, context.args)
        if record.status != "published":
            kept = " The previous results are untouched." if folder.results.exists() else ""
            if record.status == "not_published":
                raise FarmError(f"nothing was published, since only some models were run.{kept}")
            raise FarmError(f"nothing was published.{kept} See above, or {folder.last_build}")
    _show(["", *summarise(folder)])


@app.command()
def fleet(
    farms: Annotated[list[Path], typer.Argument(metavar="FARM...", help="The farms' folders.")],
    output: Annotated[Path, typer.Option(metavar="DIR", help="The folder for fleet.duckdb.")],
    jobs: Annotated[int, typer.Option(min=1, help="Farms to build at once on this machine.")] = 1,
    scheduler: Annotated[
        str | None, typer.Option(help="Build each farm as a task of this Dask scheduler instead.")
    ] = None,
) -> None:
    """Build many farms, and gather their findings in one database. Exits with 1 if any failed."""
    from bladewatch._fleet.builds import build_farms
    from bladewatch._fleet.database import check_names, write_fleet

    folders = [FarmFolder(Path(os.path.normpath(farm.absolute()))) for farm in farms]
    with _plain_errors():
        check_names(folders)
        output.mkdir(parents=True, exist_ok=True)
        errors = {}
        for folder, error in build_farms(folders, jobs, scheduler):
            errors[folder] = error
            _show(f"{folder.root.name}: {f'failed. {error}' if error else 'published'}".split("\n"))
        rows = write_fleet(database := output.absolute() / "fleet.duckdb", errors)
        _show([f"Fleet: {database}"])
        if failed := [row["farm_id"] for row in rows if row["error"]]:
            raise FarmError(f"{len(failed)} of {len(rows)} farms failed: {', '.join(failed)}.")


@app.command()
def report(
    farm: Farm,
    serve: Annotated[
        bool, typer.Option("--serve", help="Then serve the site to this machine, until Ctrl+C.")
    ] = False,
    port: Annotated[int, typer.Option(min=0, max=65535, help="0 takes any free port.")] = 3000,
) -> None:
    """Build a static site from a farm's results, in FARM/output/report."""
    from bladewatch._report.server import open_server
    from bladewatch._report.site import build_site

    folder = FarmFolder(farm.absolute())
    with _plain_errors():
        build_site(folder, lambda line: _show([line]))
        _show([f"Report: {folder.report}"])
        if not serve:
            _show(["It needs a web server: add --serve to read it here."])
            return
        with open_server(folder.report, port) as server, suppress(KeyboardInterrupt):
            _show([f"Serving http://127.0.0.1:{server.server_port}/ until Ctrl+C."])
            server.serve_forever()


@app.command()
def plan(
    effect: Annotated[
        float | None,
        typer.Option(help="The change to find, in per cent; 1 for a toggle if not given."),
    ] = None,
    farm: Annotated[
        Path | None,
        typer.Argument(metavar="[FARM]", help="A built farm, whose measured spread is used."),
    ] = None,
    spread: Annotated[
        float | None,
        typer.Option(help="Standard deviation of the change between pairs, in per cent."),
    ] = None,
    power: Annotated[float, typer.Option(help="The wanted chance of finding the change.")] = 0.9,
    alpha: Annotated[float, typer.Option(help="The accepted chance of a false finding.")] = 0.05,
    two_sided: Annotated[
        bool, typer.Option("--two-sided", help="Test for a change either way, not just one.")
    ] = False,
    toggle: Annotated[
        bool, typer.Option("--toggle", help="Also give the weeks that a toggle test needs.")
    ] = False,
    minutes: Annotated[
        int | None, typer.Option(help="The time between a toggle's switches; 50 if not given.")
    ] = None,
    test: Annotated[
        list[str] | None, typer.Option(help="A turbine to toggle. It may be given several times.")
    ] = None,
    schedule: Annotated[
        Path | None, typer.Option(help="A new CSV file for the toggle's schedule.")
    ] = None,
    first_day: Annotated[
        datetime | None,
        typer.Option("--from", formats=["%Y-%m-%d"], help="The schedule's first day, in UTC."),
    ] = None,
) -> None:
    """Say how many pairs of turbines a trial needs, or how many weeks a toggle test does."""
    from bladewatch._plan.pairs import Goal, plan_for_farm, plan_with_spread

    with _plain_errors():
        if effect is None and not toggle:
            raise FarmError("give --effect, the change to find in per cent.")
        goal = Goal(_TOGGLE_EFFECT_PCT if effect is None else effect, power, alpha, two_sided)
        if not toggle and (minutes is not None or test or schedule or first_day):
            raise FarmError("--minutes, --test, --schedule and --from go with --toggle.")
        if toggle and (farm is None or spread is not None):
            raise FarmError("--toggle needs a built farm, and no --spread.")
        if (schedule is None) != (first_day is None):
            raise FarmError("--schedule and --from go together.")
        if farm is not None and spread is None:
            folder = FarmFolder(farm.absolute())
            _show(plan_for_farm(goal, folder))
            if toggle:
                from bladewatch._plan.toggles import plan_toggle, write_schedule

                found = plan_toggle(goal, folder, minutes, test or [])
                _show(found.lines)
                if schedule and first_day:
                    _show(write_schedule(found, schedule, first_day))
        elif spread is not None and farm is None:
            _show(plan_with_spread(goal, spread))
        else:
            raise FarmError("give either --spread, or a built farm on which it was measured.")


@app.command()
def project_dir() -> None:
    """Print the folder of the dbt project, to use it as a package of your own project."""
    typer.echo(PROJECT_DIR)


@app.command()
def example(
    name: Annotated[Example, typer.Argument(metavar="NAME", help="simulated or la-haute-borne.")],
    farm: Farm,
    source: Annotated[
        Path | None,
        typer.Option("--from", help="A folder with La Haute Borne's files, to avoid a download."),
    ] = None,
    seed: Annotated[
        int | None, typer.Option(min=0, help="Another weather history for the simulated farm.")
    ] = None,
) -> None:
    """Write an example farm into a new or empty folder."""
    with _plain_errors():
        if farm.exists() and any(farm.iterdir()):
            raise FarmError(f"{farm} is not empty. Name a new or empty folder.")
        if name is Example.SIMULATED:
            from bladewatch.simulation import default_scenario, simulate

            if source is not None:
                raise FarmError("--from goes with la-haute-borne.")
            simulate(default_scenario() if seed is None else default_scenario(seed)).write(farm)
        else:
            from bladewatch._la_haute_borne import write_la_haute_borne

            if seed is not None:
                raise FarmError("--seed goes with simulated.")
            write_la_haute_borne(farm, source)
    typer.echo(f"Wrote {farm}. Next: bladewatch build {farm}")
