"""A real vortex-generator retrofit (data: Yu Ding, CC BY 4.0), run as a farm.

    python -m benchmarks.studies.vortex_generator_pair FILE

FILE is the weather-matched subset, with both turbines' power as a share of rated and a mast's
weather. The turbines have no anemometer in it.
"""

import sys
import tempfile
from pathlib import Path

import pandas as pd

from benchmarks.farms.warehouse_runs import build, read

# The data state no rating. With this one, their shares come out as whole tenths of a kW.
RATED_KW = 1650
MAST_COLUMNS = {
    "V": "wind_speed_ms",
    "D": "wind_direction_deg",
    "rho": "air_density_kgm3",
    "I": "turbulence_intensity",
    "S": "shear_exponent",
}
CONFIG = """name: Vortex-generator pair
timezone: UTC
studies:
  - id: vortex-generators
    test: [test]
    controls: [control]
    before: {from: 2010-04-30, to: 2011-06-19}
    after: {from: 2011-06-21, to: 2011-08-15}
"""


def write_farm(source: Path, farm: Path) -> None:
    rows = pd.read_csv(source)
    rows["timestamp"] = pd.to_datetime(rows["time"], format="%m/%d/%Y %H:%M")
    for name in ("scada", "mast"):
        (farm / name).mkdir(parents=True)
    for name, column in (("test", "y_test..normalized."), ("control", "y_ctrl..normalized.")):
        scada = rows[["timestamp"]].assign(turbine_id=name, power_kw=RATED_KW * rows[column])
        scada.to_csv(farm / "scada" / f"{name}.csv", index=False)
    mast = rows[["timestamp", *MAST_COLUMNS]].rename(columns=MAST_COLUMNS)
    mast.to_csv(farm / "mast" / "mast.csv", index=False)
    turbines = pd.DataFrame({"turbine_id": ["test", "control"], "rated_power_kw": RATED_KW})
    turbines.to_csv(farm / "turbines.csv", index=False)
    (farm / "farm.yml").write_text(CONFIG, encoding="utf-8")


def main() -> None:
    with tempfile.TemporaryDirectory() as folder:
        write_farm(Path(sys.argv[1]), farm := Path(folder))
        build(farm)
        estimates = read(farm, "marts.uplift_estimates").drop(columns=["study_id", "turbine_id"])
        print(estimates.round(2).to_string(index=False))
        print(*read(farm, "marts.study_verdicts")["explanation"])


if __name__ == "__main__":
    main()
