"""A toggle's state, in a log of its own and as a column of SCADA."""

import math
from datetime import datetime

import pandas as pd
import pytest
from farms import SCADA, Landing, accept_guesses, init, write_farm

LOG = "turbine_id,started_at,toggle_state\n"
PAIRS = [
    *(("on", "off"), ("ON", " Off "), ("1", "0"), ("1.0", "0.0"), ("True", "FALSE")),
    *(("yes", "no"), ("Enabled", "Disabled"), ("active", "inactive"), ("WAHR", "FALSCH")),
    *(("Ein", "Aus"), ("Marche", "Arrêt"), ("Sí", "No"), ("på", "av")),
]


def landed(root, log, config="timezone: UTC\n", name="a.csv"):
    return Landing(write_farm(root, {"scada/a.csv": SCADA, f"toggles/{name}": log}, config))


def log_of(states):
    stamps = pd.date_range("2020-01-01", periods=len(states), freq="50min")
    return pd.DataFrame({"started_at": stamps, "toggle_state": states})


def test_states_are_read_as_people_write_them(tmp_path):
    landing = landed(tmp_path, log_of([word for pair in PAIRS for word in pair]))
    assert landing.column("toggle_state", "toggles") == [1, 0] * len(PAIRS)
    assert landing.notes == []


@pytest.mark.parametrize("states", [[True, False], [1, 0], [1.0, 0.0], ["on", "off"]])
@pytest.mark.parametrize("name", ["a.parquet", "a.xlsx"])
def test_typed_cells_are_states_too(tmp_path, name, states):
    log = log_of(states)
    if name.endswith("xlsx"):
        log.to_excel(tmp_path / "book.xlsx", index=False)
        log = tmp_path / "book.xlsx"
    assert landed(tmp_path, log, name=name).column("toggle_state", "toggles") == [1, 0]


@pytest.mark.parametrize("word", ["standby", "2", "-1", "not on"])
def test_an_unknown_word_keeps_its_row_and_is_reported(tmp_path, word):
    landing = landed(tmp_path, log_of(["on", word, "n/a", "-999"]))
    known, unknown, *empty = landing.column("toggle_state", "toggles")
    assert (known, math.isnan(unknown), empty) == (1, True, [None, None])
    [(message,)] = landing.rows("message", "notes")
    assert f'Line 3, toggle_state: "{word}" is not on or off' in message


def test_a_log_in_unknown_words_is_refused(tmp_path):
    errors = landed(tmp_path, log_of(["A", "B"] * 4)).errors
    assert "toggles/a.csv: 8 of 8 rows cannot be read" in errors
    assert 'line 2: toggle_state: "A" is not on or off' in errors


def test_rows_name_a_turbine_or_all_and_strangers_are_set_aside(tmp_path):
    rows = "".join(f"{name},2020-01-01 00:00,on\n" for name in ("t1", "", "All", "T9"))
    landing = landed(tmp_path, LOG + rows)
    assert landing.column("turbine_id", "toggles") == ["T1", None, None]
    assert landing.rows("source_line", "rows_set_aside") == [(5,)]


def test_a_sampled_log_may_mark_the_ends_of_its_intervals(tmp_path):
    config = (
        "timezone: UTC\nsources:\n  toggles: {timestamp_marks: end, timezone: Etc/GMT-1, "
        "columns: {Zeit: started_at, Modus: toggle_state}}"
    )
    landing = landed(tmp_path, "Zeit;Modus\n2020-01-01 01:10;1,0\n2020-01-01 01:20;0,4", config)
    assert landing.rows("started_at, toggle_state", "toggles") == [
        (datetime(2020, 1, 1, 0, 0), 1),
        (datetime(2020, 1, 1, 0, 10), 0.4),
    ]


def test_a_spell_in_doubt_gets_its_shortest_reading(tmp_path):
    log = (
        "start,end,state\n2021-10-31 00:30,2021-10-31 02:30,on\n"
        "2021-10-31 02:30,2021-10-31 04:00,off"
    )
    landing = landed(tmp_path, log, "timezone: Europe/Paris")
    times = "strftime(started_at, '%H:%M'), strftime(ended_at, '%H:%M'), toggle_state"
    assert landing.rows(times, "toggles") == [("01:30", "03:00", 0), ("22:30", "00:30", 1)]
    assert landing.notes == ["ambiguous_time"]


def test_a_switch_at_a_skipped_time_ends_the_state_before_it(tmp_path):
    log = LOG + "T1,2021-03-28 00:10,on\nT1,2021-03-28 02:30,off\n"
    landing = landed(tmp_path, log, "timezone: Europe/Paris")
    assert landing.rows("started_at, toggle_state", "toggles")[1] == (
        datetime(2021, 3, 28, 0, 30),
        None,
    )


@pytest.mark.parametrize(
    "scada",
    [
        "timestamp,T1_power,T1_toggle_state,T2_power,T2_toggle_state\n{0},5,on,6,off",
        "time,tag,value\n{0},T1.Power,5\n{0},T1.Toggle state,on\n{0},T2.Toggle state,0\n"
        "{0},T2.Power,6",
    ],
)
def test_wide_and_long_scada_carry_the_state(tmp_path, scada):
    landing = Landing(write_farm(tmp_path, {"scada/a.csv": scada.format("2020-01-01 00:00")}))
    states = landing.rows("turbine_id, toggle_state", rest="where toggle_state is not null")
    assert states == [("T1", 1), ("T2", 0)]
    assert landing.notes == []


def test_init_proposes_the_columns_of_a_log(tmp_path):
    log = "Anlage,Beginn,Regler\nT1,2020-01-01 00:00,Ein\nT1,2020-01-01 00:50,Aus\n"
    init(write_farm(tmp_path, {"farm.yml": None, "scada/a.csv": SCADA, "toggles/a.csv": log}))
    accept_guesses(tmp_path)
    assert Landing(tmp_path).rows("turbine_id, toggle_state", "toggles") == [("T1", 0), ("T1", 1)]


def test_a_group_must_name_listed_turbines(tmp_path):
    config = "studies:\n  - {id: s, test: [T1], toggle: {group: [T9]}}"
    errors = landed(tmp_path, log_of(["on"]), config).errors
    assert "studies[0].toggle.group" in errors
    assert "T9" in errors
