"""Wall time, CPU time and peak memory of a first build, and of its slowest models.

    python -m benchmarks.speed.build_time FARM

Memory is the sum over dbt's process and its workers. Two models run at once, so a model's peak
includes its companion's.
"""

import json
import resource
import shutil
import subprocess
import sys
import tempfile
import time
from contextlib import suppress
from datetime import datetime
from pathlib import Path

import psutil


def _memory_gb(process: psutil.Process) -> float:
    total = 0
    with suppress(psutil.Error):
        for each in (process, *process.children(recursive=True)):
            total += each.memory_info().rss
    return total / 1e9


def _cpu_s() -> float:
    used = resource.getrusage(resource.RUSAGE_CHILDREN)
    return used.ru_utime + used.ru_stime


def measure(title: str, farm: Path, shown: int = 15) -> float:
    """Build the farm as it is, print the figures, and return the wall time."""
    started, cpu_before, memory = time.time(), _cpu_s(), {}
    command = [sys.executable, "-m", "bladewatch", "build", str(farm), "--quiet", "--write-json"]
    with subprocess.Popen(command, stdout=subprocess.DEVNULL) as build:
        process = psutil.Process(build.pid)
        while build.poll() is None:
            memory[time.time()] = _memory_gb(process)
            time.sleep(0.2)
    wall_s = time.time() - started
    print(
        f"{title}: {wall_s:.1f} s, {_cpu_s() - cpu_before:.0f} CPU s, "
        f"peak {max(memory.values()):.2f} GB",
        flush=True,
    )
    [run] = farm.glob("output/dbt/*/run_results.json")
    steps = json.loads(run.read_text(encoding="utf-8"))["results"]
    for step in sorted(steps, key=lambda step: -step["execution_time"])[:shown]:
        moments = [t[end] for t in step["timing"] for end in ("started_at", "completed_at")]
        first, *_, last = sorted(datetime.fromisoformat(each).timestamp() for each in moments)
        peak = max((gb for moment, gb in memory.items() if first <= moment <= last), default=0)
        name = step["unique_id"].split(".")[2]
        print(f"  {step['execution_time']:6.1f} s {peak:5.2f} GB  {name}", flush=True)
    if build.returncode:
        raise SystemExit(f"The build failed. See {farm / 'output' / 'last_build.json'}")
    return wall_s


def main() -> None:
    with tempfile.TemporaryDirectory() as work:
        farm = Path(work, "farm")
        shutil.copytree(sys.argv[1], farm, ignore=shutil.ignore_patterns("output"))
        measure("First build", farm)


if __name__ == "__main__":
    main()
