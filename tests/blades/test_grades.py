"""Inspection grades on the scale of farm.yml, and the terms of its economics."""

from datetime import date

import pandas as pd
import pytest
from farms import SCADA, build_only, write_farm

pytestmark = pytest.mark.slow

WORDS = "{grades: [none, light, heavy, Very heavy], loss_by_grade: {1: 0.5, veryheavy: 4}}"
# Each is one day's entries, and the grade of that inspection.
ON_WORDS = [
    (["none"], 0),
    (["LIGHT "], 1),
    (["very  heavy"], 3),
    (["A: light, B: heavy, C: n/a"], 2),
    (["A: light B: very heavy C: none"], 3),
    (["Blade 1 none; Blade 2 - light"], 1),
    (["light / heavy"], 2),
    (["Grade: heavy"], 2),
    (["light", "heavy", "none"], 2),
    (["n.a.", "light"], 1),
    (["not heavy"], None),
    (["2"], None),
    (["light", "O'Brien's {}"], None),
]
ON_NUMBERS = [
    (["1", "Cat 3", "II"], 3),
    (["1/2/5"], 5),
    (["0"], 0),
    (["A: 1, B: 7"], None),
    (["heavy"], None),
]
ON_FALLING_NUMBERS = [(["4"], 0), (["A: 4, B: 2"], 2), (["Cat I"], 3), (["3/4"], 1), (["0"], None)]
ON_LETTERS = [(["b"], 1), (["A: C, B: A, C: B"], 2), (["Cat A"], 0), (["D"], None)]
FIRST = pd.Timestamp("2020-02-01 08:00")


def built_with(root, config, days):
    log = pd.DataFrame(
        ("T1", FIRST + pd.Timedelta(days=day, hours=hour), text)
        for day, (texts, _) in enumerate(days)
        for hour, text in enumerate(texts)
    ).set_axis(["turbine_id", "started_at", "erosion_grade"], axis=1)
    write_farm(root, {"scada/a.csv": SCADA, "maintenance/a.csv": log}, f"timezone: UTC\n{config}")
    return build_only(root, "int_inspection_grades", "int_grade_findings", "farm")


def assert_read(built, days):
    query = "select inspected_at::date, grade from analyses.int_inspection_grades"
    found = {(day - FIRST.date()).days: grade for day, grade in built.rows(query)}
    assert len(found) == len(built.rows(query))
    assert [(texts, found.get(day)) for day, (texts, _) in enumerate(days)] == days


def terms(built):
    columns = "discount_rate_pct, repair_days, remaining_years, end_of_life"
    [row] = built.rows(f"select {columns} from farm")
    return row


@pytest.fixture(scope="module")
def root(tmp_path_factory):
    """One folder, so that each build after the first redoes only what its farm.yml changes."""
    return tmp_path_factory.mktemp("grades")


def test_without_a_word_in_farm_yml_the_defaults_hold(root):
    built = built_with(root, "", ON_NUMBERS)
    assert_read(built, ON_NUMBERS)
    assert built.rows("from landing.farm_grades") == [(n, str(n), None) for n in range(6)]
    assert terms(built) == (6, 3, 10, None)


def test_a_scale_of_words_is_read_and_what_is_not_on_it_is_quoted(root):
    built = built_with(root, f"blades: {WORDS}", ON_WORDS)
    assert_read(built, ON_WORDS)
    assert built.rows("from landing.farm_grades") == [
        (0, "none", None),
        (1, "light", 0.5),
        (2, "heavy", None),
        (3, "Very heavy", 4),
    ]
    [(message,)] = built.rows("select message from analyses.int_grade_findings")
    assert '''"not heavy", "2", "O'Brien's {}"''' in message
    assert "3 rows, first in maintenance/a.csv, line 15" in message
    assert "blades.grades" in message


def test_numbers_may_fall_as_blades_worsen_and_life_may_end_on_a_date(root):
    economics = "economics: {end_of_life: 2024-01-01, discount_rate_pct: 0, repair_days: 1.5}"
    built = built_with(root, f"blades: {{grades: [4, 3, 2, 1]}}\n{economics}", ON_FALLING_NUMBERS)
    assert_read(built, ON_FALLING_NUMBERS)
    assert terms(built) == (0, 1.5, 4, date(2024, 1, 1))


def test_letters_may_name_both_blades_and_grades(root):
    config = "blades: {grades: [A, B, C]}\neconomics: {end_of_life: 2019-01-01}"
    built = built_with(root, config, ON_LETTERS)
    assert_read(built, ON_LETTERS)
    assert terms(built)[2] == 0
