"""Wall time, CPU time and peak memory of a first build, and its slowest models.

python benchmarks/build_time.py FARM
"""

import json
import resource
import shutil
import subprocess
import sys
import tempfile
import time
from pathlib import Path

SHOWN = 12


def main() -> None:
    with tempfile.TemporaryDirectory() as work:
        farm = Path(work, "farm")
        shutil.copytree(sys.argv[1], farm, ignore=shutil.ignore_patterns("output"))
        started = time.perf_counter()
        command = [sys.executable, "-m", "bladewatch", "build", str(farm), "--quiet"]
        subprocess.run(command, check=True, stdout=subprocess.DEVNULL)
        wall_s = time.perf_counter() - started
        [run] = farm.glob("output/dbt/*/run_results.json")
        steps = json.loads(run.read_text(encoding="utf-8"))["results"]
    used = resource.getrusage(resource.RUSAGE_CHILDREN)
    peak_gb = used.ru_maxrss / 2**20
    print(
        f"{wall_s:5.1f} s in all, {used.ru_utime + used.ru_stime:.0f} CPU s, peak {peak_gb:.2f} GB"
    )
    fits_s = sum(step["execution_time"] for step in steps if ".fitted_" in step["unique_id"])
    print(f"{fits_s:5.1f} s in the fits for preparation, beside which other models run")
    for step in sorted(steps, key=lambda step: -step["execution_time"])[:SHOWN]:
        print(f"{step['execution_time']:5.1f} s {step['unique_id'].split('.')[2]}")


if __name__ == "__main__":
    main()
