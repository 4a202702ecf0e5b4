#!/usr/bin/env python3
"""Time Plumbline's import beside rust4pm's and polars's. Needs: pip install r4pm polars numpy

    against_importers.py xes PLUMBLINE LOG.xes.gz    the log packed and unpacked, beside rust4pm
    against_importers.py csv PLUMBLINE EVENTS        a made-up table of that many events, beside polars
    against_importers.py ocel PLUMBLINE LOG          an object-centric log, beside rust4pm's leanest form of it

Plumbline's time is that of its whole process. A peer's is that of its calls alone, without starting Python.
"""

import gzip
import json
import os
import shutil
import statistics
import subprocess
import sys
import tempfile
import time
from pathlib import Path

RUNS = 5
RUST4PM = "import r4pm.df", "events = len(r4pm.df.import_xes(path)[0]); answer = events"
RUST4PM_OCEL = (
    "import r4pm",
    """
log = r4pm.import_item("SlimLinkedOCEL", path)
answer = r4pm.bindings.num_events(log)
""",
)
POLARS = (
    "import polars as pl",
    """
table = pl.read_csv(path, schema_overrides={"time": pl.Datetime})
cases = table.sort("time", maintain_order=True).group_by("case").agg(pl.col("activity"))
answer = len(cases.group_by(pl.col("activity").list.join(">")).len())
""",
)
TABLE = """
import sys, numpy as np, polars as pl
events, rng = int(sys.argv[2]), np.random.default_rng(1)
lengths = rng.integers(5, 12, events // 7)
case = np.repeat(np.arange(len(lengths)), lengths)[:events]
place = np.arange(events) - np.repeat(np.cumsum(lengths) - lengths, lengths)[:events]
step = np.where(rng.random(events) < 0.03, rng.integers(0, 16, events), place)
seconds = 1_600_000_000 + case * 60 + place * 86_400 + rng.integers(0, 80_000, events)
table = pl.DataFrame({"case": case, "step": step, "seconds": seconds, "who": rng.integers(0, 200, events)})
table.sort("seconds").select(
    case=pl.format("order-{}", "case"),
    activity=pl.format("Step number {}", "step"),
    time=pl.from_epoch("seconds").dt.strftime("%Y-%m-%d %H:%M:%S"),
    resource=pl.format("Clerk {}", "who"),
).write_csv(sys.argv[1])
"""


def run(command: list[str]) -> tuple[float, float, str]:
    """Seconds, peak megabytes and standard output."""
    began = time.perf_counter()
    with subprocess.Popen(command, stdout=subprocess.PIPE, stderr=subprocess.DEVNULL, text=True) as process:
        output = process.stdout.read()
        _, status, usage = os.wait4(process.pid, 0)
    if status:
        sys.exit(f"{command[0]} failed")
    return time.perf_counter() - began, usage.ru_maxrss / 1024, output


def compare(binary: str, path: Path, name: str, peer: tuple[str, str]) -> None:
    timed = f"import sys, time\n{peer[0]}\npath, began = sys.argv[1], time.perf_counter()\n{peer[1]}\n"
    timed += "print(time.perf_counter() - began, answer)"
    ours, theirs = [], []
    for _ in range(RUNS):
        ours.append(run([binary, "stats", str(path)])[:2])
        _, peak, output = run([sys.executable, "-c", timed, str(path)])
        theirs.append((float(output.split()[-2]), peak))
    stats = json.loads(run([binary, "stats", str(path), "--json", "--lifecycle", "events"])[2])
    if int(output.split()[-1]) != (len(stats["variants"]) if peer is POLARS else stats["events"]):
        sys.exit(f"{name} and Plumbline disagree on {path.name}")
    seconds, peak = map(statistics.median, zip(*ours, strict=True))
    peer_seconds, peer_peak = map(statistics.median, zip(*theirs, strict=True))
    print(
        f"{path.name}: Plumbline {seconds:.2f} s and {peak:.0f} MB, "
        f"{name} {peer_seconds:.2f} s and {peer_peak:.0f} MB: "
        f"{peer_seconds / seconds:.1f} times as fast in {peak / peer_peak:.2f} of the memory"
    )


def main(folder: Path) -> None:
    match sys.argv[1:]:
        case ["xes", binary, packed]:
            plain = folder / Path(packed).stem
            with gzip.open(packed) as source, plain.open("wb") as target:
                shutil.copyfileobj(source, target)
            for path in (plain, Path(packed)):
                compare(binary, path, "rust4pm", RUST4PM)
        case ["csv", binary, events]:
            subprocess.run([sys.executable, "-c", TABLE, folder / "events.csv", events], check=True)
            compare(binary, folder / "events.csv", "polars", POLARS)
        case ["ocel", binary, log]:
            compare(binary, Path(log), "rust4pm", RUST4PM_OCEL)
        case _:
            sys.exit(__doc__)


if __name__ == "__main__":
    with tempfile.TemporaryDirectory() as scratch:
        main(Path(scratch))
