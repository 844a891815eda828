"""The headers under which a mast gives its rain."""

import pytest
from farms import SCADA, Landing, write_farm


def read(root, header, options="{}"):
    mast = f"timestamp,wind_speed_ms,{header}\n2020-01-01 00:00,8,0.5\n"
    config = f"timezone: UTC\nsources: {{mast: {options}}}\n"
    landing = Landing(write_farm(root, {"scada/a.csv": SCADA, "mast/a.csv": mast}, config))
    [row] = landing.rows("max(rain_mm), max(rain_rate_mmh)", "mast")
    return row


@pytest.mark.parametrize(
    ("header", "expected"),
    [
        ("rain_mm", (0.5, None)),
        ("Rain_mm_Tot", (0.5, None)),
        ("Precipitation [mm]", (0.5, None)),
        ("Niederschlag (mm)", (0.5, None)),
        ("Ch20_Total_2.00m_N_Sum_mm", (0.5, None)),
        ("Rainfall (inches)", (12.7, None)),
        ("rain_rate_mmh", (None, 0.5)),
        ("Rain (mm/h)", (None, 0.5)),
        ("Precipitation intensity [mm/min]", (None, 30)),
        ("Rain", (None, None)),
        ("Rain rate", (None, None)),
        ("Precipitation (%)", (None, None)),
    ],
)
def test_the_unit_tells_a_depth_from_a_rate_and_from_neither(tmp_path, header, expected):
    assert read(tmp_path, header) == expected


@pytest.mark.parametrize("options", ["{columns: {Rain: rain_mm}}", "{units: {rain_mm: mm}}"])
def test_a_bare_header_is_read_once_farm_yml_says_what_it_is(tmp_path, options):
    assert read(tmp_path, "Rain", options) == (0.5, None)
