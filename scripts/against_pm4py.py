#!/usr/bin/env python3
"""Time Plumbline beside pm4py, with the log already in memory on both sides. Needs `dot` and: pip install pm4py

against_pm4py.py tree   PLUMBLINE LOG...          the inductive miner at noise 0.2; pm4py also reads the PTML
against_pm4py.py filter PLUMBLINE LOG ACTIVITY    from keeping the cases with an activity to their drawing
"""

import json
import statistics
import subprocess
import sys
import tempfile
import time
import warnings
from collections import Counter
from collections.abc import Callable
from pathlib import Path

import pandas
import pm4py

RUNS = 5
ONCE_FOR_A_LOG = {"import", "measure", "global_ranking", "global_order", "export"}


def phases(binary: str, *arguments: str | Path) -> dict[str, float]:
    runs = [subprocess.run([binary, *arguments, "--timings"], capture_output=True, check=True) for _ in range(RUNS)]
    timings = [json.loads(run.stderr.splitlines()[-1]) for run in runs]
    return {phase: statistics.median(timing[phase] for timing in timings) for phase in timings[0]}


def milliseconds(work: Callable[[], object]) -> float:
    began = time.perf_counter()
    work()
    return 1e3 * (time.perf_counter() - began)


def events_of(binary: str, log: str, folder: Path) -> pandas.DataFrame:
    """Through Plumbline's export, so that both see the same events."""
    subprocess.run([binary, "export", log, "-o", folder / "log.csv"], capture_output=True, check=True)
    keys = ["case:concept:name", "concept:name", "time:timestamp"]
    events = pandas.read_csv(folder / "log.csv", dtype=str, keep_default_na=False, usecols=keys)
    # pm4py sorts by this, and must keep the order of the file.
    return events.assign(**{"time:timestamp": pandas.to_datetime(events.index, unit="s", utc=True)})


def report(name: str, ours: float, theirs: float) -> None:
    print(f"{name}: Plumbline {ours:.1f} ms, pm4py {theirs:,.0f} ms, {theirs / ours:,.0f} times as fast", flush=True)


def compare_miners(binary: str, log: str, folder: Path) -> None:
    timing, events = phases(binary, "tree", log, "-o", folder / "tree.ptml"), events_of(binary, log, folder)
    labels = {leaf.label for leaf in pm4py.read_ptml(str(folder / "tree.ptml"))._get_leaves() if leaf.label}
    if not labels or not labels <= set(events["concept:name"]):
        sys.exit(f"pm4py reads another tree from the PTML of {log}")
    theirs = milliseconds(lambda: pm4py.discover_process_tree_inductive(events, noise_threshold=0.2))
    report(Path(log).name, timing["mining"], theirs)


def compare_filters(binary: str, log: str, activity: str, folder: Path) -> None:
    timing = phases(binary, "map", log, "--with", activity, "-o", folder / "map.json")
    shown, events = len(json.loads((folder / "map.json").read_text())["edges"]), events_of(binary, log, folder)

    def by_pm4py() -> None:
        kept = pm4py.filter_event_attribute_values(events, "concept:name", [activity], level="case")
        edges, starts, ends = pm4py.discover_dfg(kept)
        # As many edges as Plumbline shows, since dot's time grows with them.
        edges = dict(Counter(edges).most_common(shown))
        drawn = {name for edge in edges for name in edge}
        starts, ends = ({name: count for name, count in side.items() if name in drawn} for side in (starts, ends))
        pm4py.save_vis_dfg(edges, starts, ends, str(folder / "map.svg"))

    ours = sum(time for phase, time in timing.items() if phase not in ONCE_FOR_A_LOG)
    report(f"with {activity}", ours, statistics.median(milliseconds(by_pm4py) for _ in range(RUNS)))


if __name__ == "__main__":
    warnings.simplefilter("ignore")
    with tempfile.TemporaryDirectory() as scratch:
        match sys.argv[1:]:
            case ["tree", binary, *logs]:
                for log in logs:
                    compare_miners(binary, log, Path(scratch))
            case ["filter", binary, log, activity]:
                compare_filters(binary, log, activity, Path(scratch))
            case _:
                sys.exit(__doc__)
