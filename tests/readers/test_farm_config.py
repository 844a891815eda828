from datetime import date

import pytest

from bladewatch._errors import FarmError
from bladewatch._farm.folder import FarmFolder
from bladewatch._farm.loading import load_config

PERIODS = "before: {from: 2020-01-01, to: 2020-12-31}, after: {from: 2021-01-01, to: 2021-12-31}"
WORK = "work: {T1: {from: 2021-06-01, to: 2021-06-03}}"


@pytest.fixture
def load(tmp_path):
    def load_text(text, encoding="utf-8"):
        (tmp_path / "farm.yml").write_text(text, encoding=encoding)
        return load_config(FarmFolder(tmp_path))

    return load_text


@pytest.mark.parametrize(
    ("text", "words"),
    [
        ("timezon: UTC", ['unknown key "timezon"', "Did you mean timezone?"]),
        ("timezone: Paris", ["farm.yml, timezone:", "Europe/Paris"]),
        ("sources: {scda: {}}", ['"scda"', "Did you mean scada?"]),
        ("sources: {scada: {timestamp_marks: middle}}", ["sources.scada.timestamp_marks"]),
        ("sources: {scada: {columns: {P: power}}}", ["scada.columns.P", "power_kw"]),
        ("sources: {scada: {units: {power_kw: horses}}}", ["sources.scada.units.power_kw"]),
        ("sources: {scada: {units: {powr: W}}}", ["scada.units", '"powr"']),
        ("sources: {scada: {encoding: klingon}}", ["sources.scada.encoding"]),
        ("sources: {scada: {date_format: '%Q'}}", ["sources.scada.date_format"]),
        ("settings: {idle_power: 1}", ['settings: unknown key "idle_power"', "idle_power_kw"]),
        ("settings: {idle_power_kw: -5}", ["idle_power_kw is -5", "from 0 to 500"]),
        ("settings: {idle_power_kw: much}", ["settings.idle_power_kw"]),
        ("settings: {idle_power_kw: nan}", ["settings.idle_power_kw"]),
        ("economics: {discount_rate_pct: -1}", ["economics.discount_rate_pct"]),
        ("economics: {end_of_life: 2038}", ["economics.end_of_life"]),
        ("economics: {remaining_years: 5, end_of_life: 2038-12-31}", ["economics", "not both"]),
        ("blades: {grades: heavy}", ["blades.grades", "two or more"]),
        ("blades: {grades: [Very bad, verybad]}", ["blades.grades", "more than once"]),
        ("blades: {loss_by_grade: {6: 1}}", ['"6" is no grade', "blades.grades"]),
        ("blades: {loss_by_grade: {3: -1}}", ["blades.loss_by_grade.3"]),
        ("blades: {loss_by_grade: {4: 2, 2: 3}}", ["falls from 3 at the grade 2 to 2 at 4"]),
        ("blades: {grades: [ok, bad], loss_by_grade: {1: 2, Bad: 2}}", ["bad is given more"]),
        ("blades: {grades: [1, 2, 3], loss_by_grade: {0: 2}}", ['"0" is no grade']),
        ("maintenance_keywords: {blade_repairs: [x]}", ["Did you mean blade_repair?"]),
        (f"studies: [{{test: [T1], {PERIODS}}}]", ["studies[0].id", "required"]),
        (f"studies: [{{id: a, {PERIODS}}}]", ["studies[0]", "`test`"]),
        ("studies: [{id: a, test: T1}]", ["studies[0]", "`before` and `after`"]),
        (f"studies: [{{id: a, {WORK}, {PERIODS}}}]", ["not both"]),
        (f"studies: [{{id: a, test: T1, toggle: {{}}, {PERIODS}}}]", ["drop `before`, `after`"]),
        ("studies: [{id: a, test: T1, toggle: {minutes: 50}}]", ["toggle", "needs `from`"]),
        ("studies: [{id: a, test: T1, toggle: {from: 2021-01-01, minutes: 10}}]", ["no whole"]),
        ("studies: [{id: a, test: T1, toggle: {group: T1}}]", ["more than once"]),
        (f"studies: [{{id: a, {WORK}, test: [T2]}}]", ["exactly the turbines"]),
        (f"studies: [{{id: a, {WORK}, controls: [T1]}}]", ["T1 is named more than once"]),
        (f"studies: [{{id: a, {WORK}, methods: [magic]}}]", ["studies[0].methods[0]"]),
        (f"studies: [{{id: a, {WORK}}}, {{id: a, {WORK}}}]", ["the id a"]),
        (f"studies: [{{id: a, test: T1, {PERIODS.replace('2021-01', '2020-12')}}}]", ["later"]),
        (
            f"studies: [{{id: a, test: T1, {PERIODS.replace('2020-12-31', '31/12/2020')}}}]",
            ["studies[0].before.to", "2015-12-31"],
        ),
        (
            f"studies: [{{id: a, {WORK}, methods: iec_binning, window_lengths: true}}]",
            ["need gaussian"],
        ),
        (
            "studies: [{id: a, turbine_pairs: true, work: {T1: {from: 2021-06-01, to: 2021-06-01},"
            " T2: {from: 2021-07-01, to: 2021-07-01}}}]",
            ["same periods"],
        ),
        (f"studies: [{{id: a, {WORK}, pairs: {{T2: T3}}}}]", ["T2, which is no test turbine"]),
        (f"studies: [{{id: a, {WORK}, pairs: {{T1: T1}}}}]", ["T1 is named more than once"]),
        (f"studies: [{{id: a, {WORK}, expected_loss_pct: {{5: 3}}}}]", ["two wind speeds"]),
        (f"studies: [{{id: a, {WORK}, expected_loss_pct: {{5: 3, x: 1}}}}]", ["expected_loss_pct"]),
        ("settings: {tpi_band_from_pct: 40}", ["tpi_band_to_pct must be"]),
        ("economics: {price_per_mwh: -1}", ["economics.price_per_mwh"]),
        ("economics: {cost_per_turbine: {blade_repairs: 1}}", ["Did you mean blade_repair?"]),
        ("exclude: [{from: 2021-01-02, to: 2021-01-01}]", ["exclude[0]", "later"]),
        (
            "clock_shifts: [{from: 2021-01-01, to: 2021-01-01, minutes: 7}]",
            ["clock_shifts[0].minutes"],
        ),
        ("name: a\nname: b", ["line 2", '"name" is given twice']),
        ("name: [a", ["farm.yml, line"]),
        ("- a", ["expected keys"]),
    ],
)
def test_an_error_names_the_key(load, text, words):
    with pytest.raises(FarmError) as error:
        load(text)
    for word in words:
        assert word in str(error.value)


def test_names_stay_text(load):
    config = load(f"studies: [{{id: 2021, test: [007, NO, 1.10], {PERIODS}}}]")
    assert (config.studies[0].id, config.studies[0].test) == ("2021", ["007", "NO", "1.10"])


def test_pairs_go_before_controls_and_an_empty_list_is_not_an_absent_one(load):
    named, bare, absent = load(
        f"studies: [{{id: a, test: [T1, T2], pairs: {{T1: T3}}, controls: T4, {PERIODS}}},"
        f" {{id: b, {WORK}, controls: []}}, {{id: c, {WORK}}}]"
    ).studies
    assert (named.controls_of("T1"), named.controls_of("T2")) == (["T3"], ["T4"])
    assert (bare.controls_of("T1"), absent.controls_of("T1")) == ([], None)


def test_windows_follow_from_the_work_and_leave_its_days_out(load):
    [study] = load(f"studies: [{{id: a, {WORK}, window_days: 30}}]").studies
    assert study.windows("T1") == {
        "before": (date(2021, 5, 2), date(2021, 5, 31)),
        "after": (date(2021, 6, 4), date(2021, 7, 3)),
    }


@pytest.mark.parametrize("encoding", ["utf-8", "utf-8-sig", "utf-16"])
def test_it_is_read_however_an_editor_saved_it(load, encoding):
    config = load("name: Ærø\r\nsettings:\r\nsources:\r\n  scada:\r\n", encoding)
    assert config.name == "Ærø"
    assert config.all_settings()["min_bin_records"] == 3


def test_a_fixed_offset_counts_eastwards(load):
    assert load("timezone: UTC+1").timezone == "Etc/GMT-1"
