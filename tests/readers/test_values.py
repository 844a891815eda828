"""Single numbers, dates and names, and what is too ambiguous to read."""

from datetime import datetime

import pandas as pd
import pytest
from farms import HEADER, SCADA

PARIS = "timezone: Europe/Paris"


def scada(options):
    return f"timezone: UTC\nsources: {{scada: {{{options}}}}}"


def with_powers(*powers, delimiter=";"):
    rows = [f"T1;2020-01-01 00:{place}0;{power}" for place, power in enumerate(powers)]
    return {"scada/a.csv": "\n".join([HEADER.replace(",", ";"), *rows]).replace(";", delimiter)}


def with_times(*times):
    return {"scada/a.csv": HEADER + "".join(f'T1,"{time}",1\n' for time in times)}


@pytest.mark.parametrize(
    ("written", "read"),
    [
        (["1,234", "0,5"], [1.234, 0.5]),
        (["1,234", "0.5"], [1234, 0.5]),
        (["1.234", "12,5"], [1234, 12.5]),
        (["1.234", "1234.567"], [1.234, 1234.567]),
        (["1\u00a0234,5", "\u22123,5", "1,5E+3"], [1234.5, -3.5, 1500]),
        (["1'234.5", " 7 "], [1234.5, 7]),
        (["-9999", "-999.0", "inf", "#DIV/0!", "3.4e38", "-5"], [None] * 5 + [-5]),
    ],
)
def test_numbers(landed, written, read):
    assert landed(with_powers(*written)).column("power_kw") == read


@pytest.mark.parametrize(
    ("written", "words"),
    [
        (["12", "1,234"], 'scada/a.csv, line 4: "1,234" in power_kw could be 1.234 or 1234'),
        (["1.234"], 'line 3: "1.234" in power_kw could be 1.234 or 1234'),
        (["1.5", "1,5"], "line 3 has a decimal point"),
    ],
)
def test_an_ambiguous_number_names_the_setting_that_settles_it(landed, written, words):
    errors = landed(with_powers(*written)).errors
    assert words in errors
    assert "sources.scada.decimal" in errors


@pytest.mark.parametrize(("sign", "read"), [(",", 1.234), (".", 1234)])
def test_the_decimal_setting(landed, sign, read):
    assert landed(with_powers("1,234"), scada(f'decimal: "{sign}"')).column("power_kw") == [read]


def test_the_users_own_stand_ins_for_no_value(landed):
    landing = landed(
        with_powers("65535.0", "kaputt", "1"), scada("missing_values: [65535, Kaputt]")
    )
    assert landing.column("power_kw") == [None, None, 1]


@pytest.mark.parametrize(
    ("written", "read"),
    [
        ("Friday, May 1, 2015", "2015-05-01 00:00"),
        ("1st May 2015 12:10 am", "2015-05-01 00:10"),
        ("1. März 2015 12:10", "2015-03-01 12:10"),
        ("1 août 2015", "2015-08-01 00:00"),
        ("2015-05-01 24:00", "2015-05-02 00:00"),
        ("2015-05-01 02:00:00-0330", "2015-05-01 05:30"),
        ("2015-05-01 02:00 UTC+2", "2015-05-01 00:00"),
        ("2015-05-01 02:00 CEST", "2015-05-01 00:00"),
        ("2015-05-01 00:09:59.997", "2015-05-01 00:10"),
        ("05/05/2015 00:00", "2015-05-05 00:00"),
        ("20150501 06:00", "2015-05-01 06:00"),
        ("42125.5", "2015-05-01 12:00"),
        ("1430438400000", "2015-05-01 00:00"),
    ],
)
def test_times(landed, written, read):
    assert landed(with_times(written)).column("timestamp") == [datetime.fromisoformat(read)]


@pytest.mark.parametrize(
    ("written", "words"),
    [
        (["03/04/2021"], 'scada/a.csv, line 2: "03/04/2021" could be 3 April or 4 March'),
        (["13/04/2021", "04/14/2021"], "line 2 has the day first"),
        (["21/04/13"], "the year could be first or last"),
    ],
)
def test_an_ambiguous_date_names_the_setting_that_settles_it(landed, written, words):
    errors = landed(with_times(*written)).errors
    assert words in errors
    assert "sources.scada.day_first" in errors


@pytest.mark.parametrize(
    ("option", "read"),
    [
        ("day_first: true", (2005, 4, 3)),
        ("day_first: false", (2005, 3, 4)),
        ("date_format: '%y/%m/%d'", (2003, 4, 5)),
    ],
)
def test_the_date_settings(landed, option, read):
    landing = landed(with_times("03/04/05 06:00"), scada(option))
    assert landing.column("timestamp") == [datetime(*read, 6)]


def test_written_offsets_can_be_ignored(landed):
    landing = landed(with_times("2020-07-01T12:00+02:00"), scada("ignore_offsets: true"))
    assert landing.column("timestamp") == [datetime(2020, 7, 1, 12)]


def test_a_repeated_hour_sorted_by_the_clock_keeps_its_two_passes(landed):
    times = [f"2020-10-25 {clock}" for clock in ("02:00", "02:00", "02:10", "02:10", "03:00")]
    read = landed(with_times(*times), PARIS).column("timestamp")
    assert [f"{time:%H:%M}" for time in read] == ["00:00", "01:00", "00:10", "01:10", "02:00"]


@pytest.mark.parametrize(
    ("time", "reason"), [("2020-10-25 02:30", "twice"), ("2020-03-29 02:30", "skipped")]
)
def test_a_local_time_that_cannot_be_placed_is_set_aside(landed, time, reason):
    [found] = landed(with_times("2020-01-01 00:00", time), PARIS).column("reason", "rows_set_aside")
    assert reason in found


def test_an_event_in_the_repeated_hour_gets_its_longest_reading(landed):
    alarms = "turbine_id,started_at,ended_at\nT1,2020-10-25 02:10,2020-10-25 02:20"
    landing = landed({"alarms/a.csv": alarms}, PARIS)
    assert landing.rows("started_at, ended_at", "alarms") == [
        (datetime(2020, 10, 25, 0, 10), datetime(2020, 10, 25, 1, 20))
    ]
    assert landing.notes == ["ambiguous_time"]


def test_era5_is_utc_whatever_the_farms_zone(landed):
    landing = landed({"era5/a.csv": "valid_time,t2m\n2020-07-01 12:00,280"}, PARIS)
    assert landing.column("valid_time", "era5") == [datetime(2020, 7, 1, 12)]


def test_an_unstated_zone_is_reported(landed):
    assert landed({"scada/a.csv": SCADA}, "name: x").notes == ["assumed_timezone"]
    assert landed(with_times("2020-01-01T00:00Z"), "name: x").notes == []


def test_parquet_instants_are_not_shifted_and_its_naive_times_are(landed):
    stamps = pd.to_datetime(["2020-07-01 12:00"])
    files = {
        f"scada/{name}.parquet": pd.DataFrame({"turbine_id": "T1", "timestamp": at, "power_kw": 1})
        for name, at in (("a", stamps.tz_localize("Asia/Tokyo")), ("b", stamps))
    }
    assert [time.hour for time in landed(files, PARIS).column("timestamp")] == [3, 10]


def test_a_log_of_whole_days_includes_its_last(landed):
    landing = landed({"maintenance/a.csv": "turbine,start,end\nT1,2020-05-01,2020-05-01\n"})
    assert landing.column("ended_at", "maintenance") == [datetime(2020, 5, 2)]


@pytest.mark.parametrize("name", ["007", "NA", "O'Brien", "<b>A/1</b>", "a'); drop table x; --"])
def test_names_stay_text(landed, name):
    landing = landed(
        {
            "turbines.csv": f'turbine_id,rated_power_kw\n"{name}",2000\n7,2000',
            "scada/it's [1]*.csv": f'{HEADER}"{name}",2020-01-01,1\n',
        }
    )
    assert landing.rows("turbine_id, source_file") == [(name, "scada/it's [1]*.csv")]


def test_other_alphabets_need_their_code_page(landed):
    files = {"alarms/a.csv": "turbine,start,message\nT1,2020-01-01,Ошибка".encode("cp1251")}
    assert "alarms/a.csv, line 2" in landed(files).errors
    assert "sources.alarms.encoding" in landed(files).errors
    landing = landed(files, "sources: {alarms: {encoding: cp1251}}")
    assert landing.column("message", "alarms") == ["Ошибка"]


def test_a_western_code_page_is_read_and_reported(landed):
    landing = landed(
        {"alarms/a.csv": "turbine,start,message\nT1,2020-01-01,Größe".encode("cp1252")}
    )
    assert landing.column("message", "alarms") == ["Größe"]
    assert landing.notes == ["assumed_encoding"]


@pytest.mark.parametrize(
    ("heading", "options", "read"),
    [
        ("Power\n,,MW", "", 1500),
        ("Power\n,-,-", "", 1.5),
        ("Power (W)", "", 0.0015),
        ("Leistung [MW]", "columns: {leistung: power_kw}", 1500),
        ("power_kw", "units: {power_kw: MW}", 1500),
        ("Output C", "columns: {Output C: power_kw}", 1.5),
    ],
)
def test_units(landed, heading, options, read):
    text = f"turbine_id,timestamp,{heading}\nT1,2020-01-01,1.5\n"
    assert landed({"scada/a.csv": text}, scada(options)).column("power_kw") == [read]


def test_whole_numbers_saved_as_floats_keep_their_meaning(landed):
    landing = landed(
        {
            "turbines.csv": "turbine_id,rated_power_kw,station_id\nT1,2000,41.0\nTotal,2000,",
            "alarms/a.csv": "turbine,start,code\n41,2020-01-01,3500.0\n41.0,2020-01-01,1.10",
        }
    )
    assert landing.rows("turbine_id, code", "alarms") == [("T1", "1.10"), ("T1", "3500")]
    assert landing.column("turbine_id", "turbines") == ["T1"]
