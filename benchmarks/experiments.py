"""The speed-up of a second worker, and the driver's memory as an experiment grows.

python -m benchmarks.experiments [--quick]
"""

import argparse
import csv
import statistics
import subprocess
import sys
import tempfile
import time
from pathlib import Path

import psutil

from benchmarks.harness import ROOT, hardware, markdown_table

SPEED_UP = 1.7
# "Flat" is taken to mean that ten times the runs need at most this much more memory.
GROWTH_MB = 5.0

_SEARCHES = """
seeds = {{from = 1, to = {runs}}}
node_limit = {nodes}
[[generate]]
generator = "grid"
side = 18
deterministic = 0.0
[[run]]
algorithm = "aobb"
ibound = 6
"""
_TINY = """
seeds = {{from = 1, to = {seeds}}}
[[generate]]
generator = "wcsp"
n = 3
tables = 2
seed = {{from = 1, to = 100}}
[[run]]
algorithm = "dfs"
"""
_LOOP = "for _ in range({turns}): pass"


class Measured:
    """One whole command. `busy` runs from the first run's start to the last row."""

    def __init__(self, specification: str, workers: int) -> None:
        with tempfile.TemporaryDirectory() as folder:
            file, table = Path(folder, "spec.toml"), Path(folder, "results.csv")
            file.write_text(specification)
            line = [sys.executable, "-m", "searchlens", "experiment", str(file), "--out", folder]
            began = time.perf_counter()
            self.peak_mb, first, last = _follow([*line, "--workers", str(workers)], table)
            self.whole = time.perf_counter() - began
            with table.open(newline="") as text:
                self.seconds = [float(row["seconds"]) for row in csv.DictReader(text)]
        self.busy = last - first[0] + float(first[1]["seconds"])


def _follow(line: list[str], table: Path) -> tuple[float, tuple[float, dict[str, str]], float]:
    """The driver's own peak memory, its first row with the time of that, and the last's time."""
    driver = psutil.Popen(line, cwd=ROOT, stdout=subprocess.DEVNULL, stderr=subprocess.DEVNULL)
    journal = table.with_suffix(".jsonl")
    peak, first, last, size = 0, None, 0.0, 0
    while driver.poll() is None:
        peak = max(peak, driver.memory_info().rss)
        if table.exists() and size != (size := journal.stat().st_size):
            last = time.perf_counter()
        if first is None and table.exists():
            row = next(csv.DictReader(table.read_text().splitlines()), None)
            first = row and (time.perf_counter(), row)
        time.sleep(0.02)
    if driver.returncode or not first:
        raise RuntimeError(f"the experiment ended with code {driver.returncode}")
    return peak / 2**20, first, last


def loop_seconds(processes: int, turns: int) -> float:
    """The time for `turns` of an empty loop, shared between `processes`."""
    line = [sys.executable, "-S", "-c", _LOOP.format(turns=turns // processes)]
    began = time.perf_counter()
    for process in [subprocess.Popen(line) for _ in range(processes)]:
        process.wait()
    return time.perf_counter() - began


def speed_up(quick: bool) -> str:
    print("Sizing a run to about a second", file=sys.stderr)
    trial = 1_000_000
    seconds = min(Measured(_SEARCHES.format(runs=2, nodes=trial), 1).seconds)
    runs, turns = (4, 2 * 10**7) if quick else (36, 15 * 10**7)
    text = _SEARCHES.format(runs=runs, nodes=round(trial / seconds))
    print(f"{runs} runs on one worker, then on two", file=sys.stderr)
    one, two = Measured(text, 1), Measured(text, 2)
    each = f"{runs} runs of {statistics.median(one.seconds):.2f} s"
    rows = [
        (f"{each}, first start to last row", one.busy, two.busy, f"≥ {SPEED_UP}"),
        ("The whole command, with start-up", one.whole, two.whole, f"≥ {SPEED_UP}"),
        ("A plain CPU loop", loop_seconds(1, turns), loop_seconds(2, turns), ""),
    ]
    return markdown_table(
        ("Work", "One worker (s)", "Two workers (s)", "Speed-up", "Target"),
        [(name, f"{a:.1f}", f"{b:.1f}", f"{a / b:.2f}", target) for name, a, b, target in rows],
    )


def memory(quick: bool) -> str:
    sizes, peaks = (200, 1000) if quick else (1000, 10_000), []
    for runs in sizes:
        print(f"{runs:,} tiny runs", file=sys.stderr)
        peaks.append(Measured(_TINY.format(seeds=runs // 100), 2).peak_mb)
    return markdown_table(
        ("", *(f"{runs:,} runs" for runs in sizes), "Growth", "Target"),
        [
            (
                "The driver's peak memory (MB)",
                *(f"{peak:.1f}" for peak in peaks),
                f"{peaks[1] - peaks[0]:+.1f}",
                f"≤ {GROWTH_MB:g}",
            )
        ],
    )


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--quick", action="store_true", help="a few runs, to check the script")
    quick = parser.parse_args().quick
    print(speed_up(quick), memory(quick), hardware(), sep="\n\n")


if __name__ == "__main__":
    main()
