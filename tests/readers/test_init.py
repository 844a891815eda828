import yaml
from farms import SCADA, Landing, init, write_farm


def test_an_empty_folder_gets_folders_and_templates_that_the_readers_accept(tmp_path):
    farm = tmp_path / "new farm"
    assert "Put the SCADA exports in scada" in init(farm)
    assert yaml.safe_load((farm / "farm.yml").read_text()) == {"name": "new farm"}
    for template in (farm / "templates").iterdir():
        template.rename(farm / template.stem / template.name)
    with (farm / "turbines.csv").open("a") as turbines:
        turbines.write("T1,2000" + "," * 11)
    assert len(Landing(farm).rows("source", "file_tables", "where len(unused_columns) = 0")) == 9


def test_the_examples_in_the_comments_are_valid(tmp_path):
    init(tmp_path)
    examples = [
        line[2:]
        for line in (tmp_path / "farm.yml").read_text().splitlines()
        if line.startswith("# ") and not line[2].isupper() and not line.startswith("# -")
    ]
    turbines = "turbine_id,rated_power_kw\nT01,2000\nT02,2000\nT03,2000"
    write_farm(tmp_path, {"turbines.csv": turbines}, "\n".join(examples))
    assert set(yaml.safe_load("\n".join(examples))) >= {"timezone", "sources", "studies"}
    assert not Landing(tmp_path).errors


def test_it_says_what_it_recognised_assumed_and_could_not_decide(tmp_path):
    files = {
        "farm.yml": None,
        "scada/a.csv": "Wind_turbine_name,Date_time,P_avg,Rm_avg\nT1,2020-01-01 00:00,1,2",
        "alarms/b.csv": "turbine,start\nT1,03/04/2020",
        "loose.csv": SCADA,
    }
    output = init(write_farm(tmp_path, files))
    written = (tmp_path / "farm.yml").read_text()
    assert "scada: scada/a.csv (1 rows, engie names, 1 of its columns unused)" in output
    assert "P_avg: power_kw" in written
    assert "Not used: Rm_avg" in written
    for remark in ("sources.alarms.day_first", "read as UTC", "timestamp_marks", "loose.csv"):
        assert remark in output
        assert remark in written


def test_a_missing_turbine_table_is_started_from_the_scada(tmp_path):
    scada = SCADA + "=cmd(),2020-01-01 00:00,1"
    init(write_farm(tmp_path, {"turbines.csv": None, "scada/a.csv": scada}))
    lines = (tmp_path / "turbines.csv").read_text().splitlines()
    assert [line.split(",")[0] for line in lines] == ["turbine_id", "T1", "T2"]


def test_nothing_is_overwritten(tmp_path):
    write_farm(tmp_path, {"templates/scada.csv": "mine"}, "name: Mine  # and my comment")
    before = {path: path.read_bytes() for path in tmp_path.rglob("*.*")}
    assert "Left as it is" in init(tmp_path)
    assert {path: path.read_bytes() for path in before} == before


def test_a_header_cannot_write_settings(tmp_path):
    scada = 'turbine_id,timestamp,power_kw,"x\ntimezone: Asia/Tokyo\u2028a: b"\nT1,2020-01-01,1,2'
    init(write_farm(tmp_path, {"farm.yml": None, "scada/a.csv": scada}))
    assert list(yaml.safe_load((tmp_path / "farm.yml").read_text())) == ["name"]
