"""An installed Bladewatch, its report, and that report in a browser."""

import csv
import json
import re
import shutil
import sys
import urllib.error
import urllib.request
from subprocess import PIPE, Popen

import duckdb
import numpy as np
import pandas as pd
import pytest
from browsing import chromium, reading, tool
from farms import REPOSITORY, Built, bladewatch, lacking, run, write_farm
from handmade import ODD_NAME

pytestmark = pytest.mark.slow

PIP = (sys.executable, "-m", "pip", "--quiet")
OFFLINE = ("--no-deps", "--no-build-isolation", "--no-index")
FORMULAS = ["=1+1", "+T2", "-T3", "@T4"]
NAMES = [*FORMULAS, ODD_NAME]
LONG_TURBINE = "FR_LaHauteBorne_Senvion_MM82_2050kW_Serial_80721_WTG02"
LONG_STUDY = "<i>Leading edge protection of the north row, as ordered from O'Brien & Sons</i>"


def succeed(*command, **options):
    done = run(*command, **options)
    assert done.returncode == 0, done.stdout
    return done.stdout


def files_in(folder):
    return {p.relative_to(folder): p.read_bytes() for p in folder.rglob("*") if p.is_file()}


@pytest.fixture(scope="module")
def site_packages(tmp_path_factory):
    work = tmp_path_factory.mktemp("wheel")
    succeed(*PIP, "wheel", *OFFLINE, "--wheel-dir", work, REPOSITORY)
    succeed(*PIP, "install", *OFFLINE, "--target", work / "site", *work.glob("*.whl"))
    return work / "site"


@pytest.fixture(scope="module")
def installed(site_packages, request):
    """Runs the wheel's command. The pages are compiled anew only when they have changed."""
    cache = request.config.cache.mkdir("report")
    environment = {"PYTHONPATH": str(site_packages), "XDG_CACHE_HOME": str(cache)}

    def command(*arguments, **options):
        before = set(site_packages.rglob("*"))
        program = site_packages / "bin" / "bladewatch"
        done = run(program, *arguments, PYTHONDONTWRITEBYTECODE="1", **environment | options)
        assert set(site_packages.rglob("*")) == before
        return done

    command.environment = environment
    return command


@pytest.fixture(scope="module")
def healthy(installed, tmp_path_factory):
    """No studies, alarms or changes, and names that a spreadsheet or a browser would run."""
    stamps = pd.date_range("2020-01-01", periods=144 * 20, freq="10min")
    power = np.random.default_rng(0).uniform(10, 2000, len(stamps))
    files = {
        "turbines.csv": pd.DataFrame(
            {
                "turbine_id": NAMES,
                "rated_power_kw": 2000,
                "latitude": 55,
                "longitude": np.arange(5) / 100,
            }
        ),
        "scada/a.csv": pd.concat(
            pd.DataFrame({"turbine_id": name, "timestamp": stamps, "power_kw": power})
            for name in NAMES
        ),
    }
    elsewhere = tmp_path_factory.mktemp("elsewhere")
    root = write_farm(elsewhere / "farm", files)
    done = installed("build", "farm", cwd=elsewhere)
    return Built(root, done.returncode, done.stdout)


@pytest.fixture(scope="module")
def report(installed):
    tool("npm")

    def make(built):
        done = installed("report", built.root)
        assert done.returncode == 0, done.stdout
        return built.root / "output" / "report"

    return make


@pytest.fixture(scope="module")
def browser():
    with chromium() as started:
        yield started


@pytest.fixture
def read(browser, report, request):
    """Opens a farm's report. The test fails on any console error or request outside the site."""

    def open_report(built, width=1280, under=""):
        context = reading(browser, report(built), width, under)
        reader = context.__enter__()
        request.addfinalizer(lambda: context.__exit__(None, None, None))
        readers.append(reader)
        return reader.open("/")

    readers = []
    yield open_report
    assert [fault for reader in readers for fault in reader.faults] == []


def test_a_wheel_builds_a_farm_from_another_directory(healthy, site_packages):
    assert healthy.rows("select count(*) from turbine_records") == [(5 * 144 * 20,)]
    [parse] = healthy.root.glob("output/dbt/*/partial_parse.msgpack")
    assert bytes(site_packages / "bladewatch" / "_dbt") in parse.read_bytes()
    assert [path.name for path in healthy.root.parent.iterdir()] == ["farm"]


def test_a_git_url_installs_the_dbt_project_and_the_report(tmp_path):
    if not (shutil.which("git") and (REPOSITORY / ".git").exists()):
        lacking("this is not a git checkout")
    succeed(*PIP, "install", *OFFLINE, "--target", tmp_path, f"git+{REPOSITORY.as_uri()}")
    folders = "expectations macros models python_models reports seeds tests/dbt"
    tracked = succeed(
        "git", "ls-tree", "-r", "--name-only", "HEAD", *folders.split(), cwd=REPOSITORY
    )
    carried = {path.as_posix() for path in files_in(tmp_path / "bladewatch" / "_dbt")}
    assert carried >= {*tracked.splitlines(), "dbt_project.yml", "profiles.yml"}


def assert_drawn(reader, least):
    assert len(reader.charts) >= least
    assert all(any(chart) for chart in reader.charts)
    assert reader.page.locator("article canvas").count() == len(reader.charts)
    for word in ("undefined", "NaN", "could not be read", "Data Table"):
        assert word not in reader.text
    assert reader.cut_off_tables == []


@pytest.mark.parametrize(
    ("farm", "turbine", "study", "study_charts", "under"),
    [
        ("simulated", "T04", "erosion-repair", 4, ""),
        ("real", "R80721", "year-on-year", 6, "/intranet/wind farms/Łódź"),
    ],
)
def test_every_kind_of_page(read, request, farm, turbine, study, study_charts, under):
    built = request.getfixturevalue(farm)
    reader = read(built, under=under)
    assert_drawn(reader, 2)
    for (explanation,) in built.rows("select explanation from attention_items"):
        assert explanation in reader.text

    [verdict] = built.frame(f"from study_verdicts where study_id = '{study}'").itertuples()
    card = reader.go_to("Studies").follow(study).page.locator(".card").first
    assert card.locator(".finding").inner_text() == verdict.verdict.replace("_", " ").capitalize()
    figures = f"{verdict.uplift_pct:+.1f} % ({verdict.lower_pct:+.1f} to {verdict.upper_pct:+.1f})"
    # What rounds to zero has no sign.
    assert card.locator(".figure").inner_text() == re.sub(r"[+-]0\.0", "0.0", figures)
    assert verdict.explanation in card.inner_text()
    assert_drawn(reader, study_charts)
    assert "Power at full load changed by" in reader.text
    assert "Week by week" in reader.page.locator("aside").last.inner_text()

    assert_drawn(reader.go_to("Turbines").follow(turbine), 8)
    for signal, label in [
        ("neighbour_power", None),
        ("fine_pitch", "Pitch below rated"),
    ]:
        if label:
            reader.choose("Signal", label)
        weeks = built.rows(
            "select strftime(week_start, '%Y-%m-%d'), round(residual, 6) from weekly_residuals "
            f"where turbine_id = '{turbine}' and signal = '{signal}' and residual is not null "
            "order by 1"
        )
        assert [list(week) for week in weeks] in [chart[0] for chart in reader.charts]

    assert_drawn(reader.go_to("Energy").choose("Turbine", turbine), 4)
    [(produced, potential)] = built.rows(
        "select sum(produced_mwh), sum(potential_mwh) from availability "
        f"where turbine_id = '{turbine}'"
    )
    assert f"{potential - produced:,.0f} MWh of a potential {potential:,.0f}" in reader.text
    [waterfall] = [chart for chart in reader.charts if len(chart) == 7]
    ends = [step[0][0] for step in waterfall]
    assert (ends[0], *ends[-2:]) == pytest.approx((potential, produced, produced))

    assert_drawn(reader.go_to("Blade plan").choose("Turbine", turbine), 2)
    for (reason,) in built.rows("select explanation from blade_plan where action <> 'none'"):
        assert reason in reader.text

    assert_drawn(reader.go_to("Maintenance"), farm == "simulated")
    assert_drawn(reader.go_to("Data quality"), 2)
    rules = [rule for (rule,) in built.rows("select rule from quality_checks")]
    assert any(rule in reader.text for rule in rules)
    assert_drawn(reader.go_to("Plan a trial").choose("Effect to find", "3.0 %"), 1)
    [(pairs,)] = built.rows(
        "select min(pair_count) from trial_plans where effect_pct = 3 and power = 0.9"
    )
    assert f"Do the work on {pairs} turbines" in reader.text


def test_a_toggle_study_has_a_page_of_its_own_kind(read, simulated):
    reader = read(simulated).go_to("Studies").follow("controller-toggle")
    assert_drawn(reader, 4)
    assert "Settling" in reader.text
    assert "Week by week" not in reader.text
    # Other studies leave its records out as toggled, but it does not.
    assert re.search(r"Normal operation\s+[1-9]", reader.text)
    assert "Toggled" not in reader.text


@pytest.fixture(scope="module")
def wordy(real, tmp_path_factory):
    """La Haute Borne's results with long names, two days left out, and twenty settings changed."""
    root = tmp_path_factory.mktemp("wordy")
    (root / "output").mkdir()
    path = shutil.copy(real.root / "output" / "results.duckdb", root / "output")
    with duckdb.connect(path) as results:
        columns = results.sql(
            "select table_name, column_name from duckdb_columns() "
            "where not internal and data_type = 'VARCHAR' and ends_with(column_name, '_id')"
        ).fetchall()
        for table, column in columns:
            for names in (("R80721", LONG_TURBINE), ("year-on-year", LONG_STUDY)):
                results.execute(f"update {table} set {column} = $2 where {column} = $1", names)
        results.execute(
            """
            update turbine_records
            set is_excluded_by_user = true, exclusion_reason = 'excluded_by_user'
            where turbine_id = 'R80711' and interval_start::date in ('2014-05-01', '2014-05-02');
            update settings set value = value + 1
            where name in (select name from settings order by name limit 20)
            """
        )
    return Built(root, 0, "")


def test_a_study_prints_with_all_that_it_rests_on(read, wordy, tmp_path):
    reader = read(wordy).go_to("Studies").follow(LONG_STUDY)
    sheets = reader.print_to(tmp_path / "study.pdf")
    text = " ".join(" ".join(sheets).split())

    [(version, build_id)] = wordy.rows("select bladewatch_version, build_id from build_info")
    assert text.startswith(f"{LONG_STUDY} A study of La Haute Borne, by Bladewatch {version}.")
    assert "No detectable change" in sheets[0]
    assert build_id[:8] in sheets[-1]
    for period, first, last, count in wordy.rows(
        "select period, first_day, last_day, record_count from study_periods"
    ):
        assert f"{period.capitalize()} {first} {last} {count:,}" in text
    [(before, after)] = wordy.rows(
        "select count_if(year(interval_start) = 2014), count_if(year(interval_start) = 2015) "
        f"from turbine_records where turbine_id = '{LONG_TURBINE}' and exclusion_reason = 'idling'"
    )
    assert f"Idling {before:,} {after:,}" in text
    assert "Excluded by user 0 0 288 0" in text
    assert "R80711 2014-05-01 00:00 2014-05-03 00:00 288" in text
    assert "SCADA 1 420,480 0" in text
    assert "Control MM82 2,050 82" in text
    # The screen shows these in two pages.
    for (name,) in wordy.rows("select name from settings order by name limit 20"):
        assert name[:15] in text
    # An axis's title, which a picture of the chart would not have as text.
    assert "Wind speed, m/s" in text
    for screen_only in ("Download CSV", "Data quality", "Print or save", "window_lengths"):
        assert screen_only not in text
    assert_drawn(reader.settle(), 6)


def test_no_table_is_cut_off_by_long_names_in_a_small_window(read, wordy):
    reader = read(wordy, width=1024)
    assert (LONG_STUDY in reader.text, reader.cut_off_tables) == (True, [])
    for page in ("Turbines", "Blade plan", "Energy", "Data quality"):
        assert (LONG_TURBINE in reader.go_to(page).text, reader.cut_off_tables) == (True, [])
    assert reader.go_to("Studies").follow(LONG_STUDY).cut_off_tables == []

    reader.page.evaluate("window.dispatchEvent(new Event('beforeprint'))")
    reader.page.emulate_media(media="print")
    assert reader.settle().cut_off_tables == []


def test_the_site_works_under_a_path_that_is_also_one_of_its_own(read, wordy):
    reader = read(wordy, under="/data")
    address = reader.follow(LONG_STUDY).page.url
    assert address.startswith(f"{reader.origin}/studies/")

    # As from a link in an e-mail.
    reader.open(f"{address.removeprefix(reader.origin)}index.html")
    assert (reader.page.url, reader.page.title()) == (address, LONG_STUDY)

    reader.go_to("Farm").choose_point(chart=0)
    assert reader.page.url.startswith(f"{reader.origin}/turbines/")
    assert reader.page.locator("aside [aria-current]").all_inner_texts() == ["Turbines"]


def test_what_needs_attention_is_ranked_by_energy(simulated):
    items = simulated.frame("from attention_items order by priority")
    # T09's erosion costs more than T04's electrical loss.
    assert list(items.turbine_id[:2]) == ["T09", "T04"]
    assert (items.kind[1], items.is_established[1]) == ("loss", True)
    assert items.annual_loss_mwh.dropna().is_monotonic_decreasing
    # T07's gearbox was replaced, and what the others gained needs no attention.
    assert not {"T02", "T07"} & set(items.turbine_id[items.kind == "loss"])


def test_a_name_stays_text_in_tooltips(read, healthy):
    reader = read(healthy)
    [[layout]] = reader.charts
    tips = [reader.tooltip(0, 0, datum) for datum in range(len(layout))]
    assert sorted(tip.split(" · ")[1] for tip in tips) == sorted(NAMES)
    assert reader.page.locator("b", has_text="O'Brien").count() == 0


def test_a_name_stays_text_in_tables_and_links(read, made):
    reader = read(made)
    assert ODD_NAME in reader.page.locator("article table").first.inner_text()

    reader.follow("down")
    assert ODD_NAME in reader.page.get_by_role("combobox", name="Test turbine").inner_text()
    reader.follow(ODD_NAME)
    assert reader.page.locator("article h1").inner_text() == reader.page.title() == ODD_NAME
    assert reader.page.locator("b", has_text="O'Brien").count() == 0
    assert reader.go_to("Studies").follow("seasons").page.locator(".figure").count() == 0


def test_a_healthy_farm_says_what_would_fill_each_section(read, healthy):
    reader = read(healthy, width=390)
    assert "No turbine is watched" in reader.text
    assert "There are no studies" in reader.text
    assert "older results" not in reader.text
    assert "too few visits" in reader.open("/maintenance/").text
    assert "No limit was logged or found" in reader.open("/energy/").text
    assert reader.page.evaluate("document.documentElement.scrollWidth") == 390
    assert "needs wind_speed_ms" in reader.open("/turbines/").follow("=1+1").text
    assert reader.page.evaluate("document.documentElement.scrollWidth") == 390


def test_a_download_holds_no_formula(read, healthy):
    reader = read(healthy).go_to("Turbines")
    with reader.page.expect_download() as download:
        reader.page.get_by_role("button", name="Download CSV").click()
    with download.value.path().open(encoding="utf-8-sig", newline="") as file:
        names = [row["turbine_id"] for row in csv.DictReader(file)]
    assert sorted(names) == sorted([ODD_NAME, *(f"'{name}" for name in FORMULAS)])


@pytest.fixture
def copy(healthy, report, tmp_path):
    report(healthy)
    return Built(shutil.copytree(healthy.root, tmp_path / "farm"), 0, "")


def test_after_a_failed_build_every_page_warns(read, copy):
    (copy.root / "farm.yml").write_text("settings: {<i>bogus: 1}")
    assert bladewatch("build", copy.root).returncode == 1
    reader = read(copy)
    for page in (reader.text, reader.go_to("Turbines").text):
        assert "The latest build failed. These are older results." in page
        assert 'unknown key "<i>bogus"' in page


def test_a_failed_report_leaves_the_previous_site(installed, copy, tmp_path):
    output = copy.root / "output"
    before = files_in(output / "report")

    done = installed("report", copy.root, PATH="", XDG_CACHE_HOME=str(tmp_path / "empty"))
    assert (done.returncode, "needs Node.js" in done.stdout) == (1, True)
    assert files_in(output / "report") == before

    # A kill between the two moves leaves the site under another name.
    (output / "report").rename(output / "report.previous")
    (output / "results.duckdb").write_bytes(b"cut short")
    done = installed("report", copy.root)
    assert (done.returncode, "Run bladewatch build" in done.stdout) == (1, True)
    assert files_in(output / "report") == before
    assert not (output / "report.draft").exists()


def test_serving_answers_only_to_its_own_name(installed, copy, monkeypatch):
    for name, value in installed.environment.items():
        monkeypatch.setenv(name, value)
    command = [sys.executable, "-m", "bladewatch", "report", copy.root, "--serve", "--port", "0"]
    direct = urllib.request.build_opener(urllib.request.ProxyHandler({}))
    with Popen(command, stdout=PIPE, text=True) as server:
        try:
            address = next(line for line in server.stdout if "Serving" in line).split()[1]
            assert address.startswith("http://127.0.0.1:")
            assert json.load(direct.open(f"{address}data/manifest.json"))["renderedFiles"]
            with pytest.raises(urllib.error.HTTPError, match="403"):
                direct.open(urllib.request.Request(address, headers={"Host": "other.example"}))
        finally:
            server.terminate()
