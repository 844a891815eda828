"""From a log or a SCADA column to spells of on and off. Each turbine is a case."""

import pandas as pd
import pytest
from farms import build_only, write_farm

pytestmark = pytest.mark.slow

# Paris puts its clocks back 25 hours later, and forward 25 hours after the second.
START = pd.Timestamp("2021-10-30")
SPRING = pd.Timestamp("2021-03-27")
CYCLE = [(50 * n, 50 * n + 50, n % 2 == 0) for n in range(60)]
UNEVEN = [0, 40, 170, 200, 420, 480, 590, 900, 930, 1100, 1150, 1400, 1490, 1520, 1800, 1870, 2000]
UNEVEN += [minute + 2100 for minute in UNEVEN]
WORDS = {True: "on", False: "off"}


def at(minutes, start=START):
    return start + pd.Timedelta(milliseconds=round(60_000 * minutes))


def local(minutes, start=START):
    return at(minutes, start).tz_localize("UTC").tz_convert("Europe/Paris").tz_localize(None)


def state_at(minutes):
    return minutes // 50 % 2 == 0


def switches(turbine, rows, start=START):
    rows = [(turbine, local(first, start), WORDS.get(state, state)) for first, *_, state in rows]
    return pd.DataFrame(rows, columns=["turbine_id", "started_at", "toggle_state"])


def spells(turbine, rows):
    return switches(turbine, rows).assign(ended_at=[end and local(end) for _, end, _ in rows])


def scada(turbine, rows):
    frame = switches(turbine, rows).rename(columns={"started_at": "timestamp"})
    return frame.assign(power_kw=[900.0 + row % 700 for row in range(len(frame))])


def sampled(step, end=3000):
    return [(n * step, state_at(n * step)) for n in range(round(end / step))]


TWO_CYCLES = CYCLE[:20] + [(1000 + 200 * n, 1200 + 200 * n, n % 2 == 0) for n in range(30)]
LOPSIDED = [(100 * (n // 2) + 80 * (n % 2), n % 2 == 0) for n in range(28)]
LOGS = [
    switches("switches", CYCLE),
    switches("spring", CYCLE, SPRING),
    spells("spells", CYCLE),
    switches("tens", sampled(10)),
    switches("seconds", sampled(1 / 16)),
    switches("all", CYCLE[:4]),
    switches("outage", CYCLE[:10] + CYCLE[20:]),
    switches("hole", [row for row in sampled(1) if not 120 <= row[0] < 230]),
    switches("word", [*CYCLE[:3], (150, "maybe"), (200, None), *CYCLE[5:]]),
    switches("uneven", [(m, n % 2 == 0) for n, m in enumerate(UNEVEN)]),
    switches("lost", [(m, n % 2 == 0) for n, m in enumerate(UNEVEN) if n != 7]),
    switches("cycles", TWO_CYCLES),
    switches("lopsided", LOPSIDED),
    switches("lone", [(0, True)]),
    switches("doubt", [(1200, True), (1470, False), (1700, True), (1900, False)]),
    switches("tie", [(0, True), (50, False), (50, True), (100, False), (150, True)]),
    spells("overlap", [(0, 60, True), (50, 100, False), (90, 120, False), (200, 250, True)]),
    spells("running", [(0, 50, True), (50, 100, False), (100, None, True)]),
    spells("only_on", CYCLE[:6:2]),
    spells("inclusive", [(first, end - 1 / 60, state) for first, end, state in CYCLE[:2]]),
]
MEANS = ["1", "0.3", "0", "0.5", "0", "0.25", "1", "0.5", None, "0"]
RECORDS = [
    scada("records", sampled(10)),
    scada("shifted", sampled(10, 100)),
    scada("means", [(10 * n, mean) for n, mean in enumerate(MEANS)]),
]
ON_CHANGE = [(m, state if m % 50 == 0 else None) for m, state in sampled(1)]
SAMPLES = [
    scada("samples", sampled(0.5)),
    scada("on_change", ON_CHANGE),
    scada("sample_word", [(m, "fault" if m == 70 else state) for m, state in ON_CHANGE]),
    scada("shifted_samples", sampled(1, 100)),
]
CONFIG = """
timezone: Europe/Paris
clock_shifts:
  - {turbines: [shifted, shifted_samples], from: 2021-10-01, to: 2021-11-30, minutes: 60}
"""


@pytest.fixture(scope="module")
def farm(tmp_path_factory):
    files = {f"toggles/{n}.csv": log for n, log in enumerate(LOGS)}
    files["toggles/again.parquet"] = LOGS[0].iloc[:10]
    files |= {f"scada/{n}.csv": rows for n, rows in enumerate(RECORDS + SAMPLES)}
    files["scada/power.csv"] = scada("apart", sampled(10)).drop(columns="toggle_state")
    files["scada/state.csv"] = scada("apart", CYCLE).drop(columns="power_kw")
    names = {rows["turbine_id"].iloc[0] for rows in files.values()} - {"all"}
    files["turbines.csv"] = pd.DataFrame({"turbine_id": sorted(names), "rated_power_kw": 2000})
    root = write_farm(tmp_path_factory.mktemp("toggles"), files, CONFIG)
    return build_only(root, "int_toggle_spells", "int_toggle_findings")


def found(farm, turbine, start=START):
    rows = farm.rows(
        "select started_at, ended_at, is_on from preparation.int_toggle_spells "
        f"where coalesce(turbine_id, 'all') = '{turbine}' order by started_at"
    )
    minute = pd.Timedelta(minutes=1)
    return [((first - start) / minute, (end - start) / minute, is_on) for first, end, is_on in rows]


@pytest.mark.parametrize(
    "turbine",
    ["switches", "spells", "tens", "seconds", "records", "samples", "on_change", "apart"],
)
def test_every_way_of_giving_the_state_agrees_through_the_repeated_hour(farm, turbine):
    assert found(farm, turbine) == CYCLE


def test_switches_keep_their_cycle_through_the_skipped_hour(farm):
    assert found(farm, "spring", SPRING) == CYCLE


@pytest.mark.parametrize(
    ("turbine", "expected"),
    [
        ("all", CYCLE[:4]),
        ("outage", CYCLE[:10] + CYCLE[20:]),
        ("hole", [*CYCLE[:2], (100, 120, True), (230, 250, True), *CYCLE[5:]]),
        ("word", CYCLE[:3] + CYCLE[5:]),
        ("sample_word", [CYCLE[0], (50, 70, False), *CYCLE[2:]]),
        ("cycles", TWO_CYCLES),
        ("lopsided", [(m, m + (80 if is_on else 20), is_on) for m, is_on in LOPSIDED]),
        ("lone", [(0, 10, True)]),
        ("doubt", [(1200, 1470, True), (1700, 1900, True), (1900, 2100, False)]),
        ("tie", [(0, 50, True), (100, 150, False), (150, 200, True)]),
        ("overlap", [(0, 50, True), (60, 120, False), (200, 250, True)]),
        ("running", CYCLE[:3]),
        ("only_on", CYCLE[:6:2]),
        ("inclusive", [CYCLE[0], (50, pytest.approx(100 - 1 / 60), False)]),
        ("shifted", [(60, 110, True), (110, 160, False)]),
        ("shifted_samples", [(60, 110, True), (110, 160, False)]),
        (
            "means",
            [(0, 13, True), (13, 30, False), (40, 57.5, False), (57.5, 70, True), (90, 100, False)],
        ),
    ],
)
def test_spells_are_only_what_the_rows_show(farm, turbine, expected):
    assert found(farm, turbine) == expected


def test_uneven_switches_last_to_the_next_unless_one_is_lost(farm):
    whole = [(UNEVEN[n], UNEVEN[n + 1], n % 2 == 0) for n in range(len(UNEVEN) - 1)]
    assert found(farm, "uneven")[:-1] == whole
    assert found(farm, "lost")[:-1] == whole[:6] + whole[8:]


def test_spells_name_their_source(farm):
    sources = dict(farm.rows("select turbine_id, source from preparation.int_toggle_spells"))
    assert [sources[name] for name in (None, "tens", "records", "samples")] == [
        *("log", "log", "scada", "scada")
    ]


def test_what_has_no_state_is_reported(farm):
    rows = farm.rows("select kind, turbine_id, message from preparation.int_toggle_findings")
    messages = {(kind, turbine): message for kind, turbine, message in rows}
    assert set(messages) == {
        *(("conflicting_toggle", name) for name in ("overlap", "tie")),
        *(("toggle_gap", name) for name in ("outage", "hole", "lost")),
        *(("one_toggle_state", name) for name in ("only_on", "lone")),
    }
    assert "toggles/6.csv, line 11. Those 8.3 hours" in messages["toggle_gap", "outage"]
    assert "only times when the toggle was on" in messages["one_toggle_state", "only_on"]
