#!/usr/bin/env python3
"""Time the map of an object-centric log beside rust4pm's counting of it. Needs: pip install r4pm

    against_object_map.py PLUMBLINE LOG

Plumbline's time is that of all phases of one view, from the filter to the routed edges, with the log in memory.
rust4pm's is that of `discover_dfg_from_ocel`, which counts the edges of all types and lays nothing out.
"""

import json
import statistics
import subprocess
import sys
import tempfile
import time
from collections.abc import Iterable
from dataclasses import dataclass
from pathlib import Path

import r4pm

RUNS = 5
PHASES_OF_THE_LOG = {"import", "measure", "global_ranking", "global_order"}
FULL_DETAIL = ["--activities", "100", "--paths", "100"]


@dataclass
class TimedView:
    milliseconds: float
    edges: int


def time_view(binary: str, log: str, types: Iterable[str], flags: Iterable[str] = ()) -> TimedView:
    type_flags = [f"--object-type={name}" for name in types]
    times = []
    with tempfile.TemporaryDirectory() as folder:
        drawing = Path(folder) / "map.json"
        for _ in range(RUNS):
            command = [binary, "map", log, *type_flags, *flags, "-o", drawing, "--timings"]
            messages = subprocess.run(command, capture_output=True, text=True, check=True).stderr
            phases = json.loads(messages.splitlines()[-1])
            del phases["export"]
            times.append(sum(value for phase, value in phases.items() if phase not in PHASES_OF_THE_LOG))
        edges = len(json.loads(drawing.read_text())["edges"])
    return TimedView(statistics.median(times), edges)


def time_peer(log: str) -> float:
    imported = r4pm.import_item("SlimLinkedOCEL", log)
    times = []
    for _ in range(RUNS):
        began = time.perf_counter()
        r4pm.bindings.discover_dfg_from_ocel(imported)
        times.append(1000 * (time.perf_counter() - began))
    return statistics.median(times)


def main(binary: str, log: str) -> None:
    stats = json.loads(subprocess.run([binary, "stats", log, "--json"], capture_output=True, check=True).stdout)
    types = [entry for entry in stats["object_types"] if entry["objects"]]
    names = [entry["name"] for entry in types]
    main_names = {entry["name"] for entry in types if entry["role"] == "main"}
    switches = [time_view(binary, log, main_names ^ {name}).milliseconds for name in names if main_names != {name}]
    everything = time_view(binary, log, names, FULL_DETAIL)
    peer = time_peer(log)
    print(f"{Path(log).name}: rust4pm counts all types in {peer:.1f} ms")
    print(f"Switching one of {len(names)} types: median {statistics.median(switches):.1f} ms, most {max(switches):.1f}")
    print(
        f"All types at full detail, {everything.edges} edges: {everything.milliseconds:.1f} ms, "
        f"{everything.milliseconds / peer:.2f} of rust4pm's time"
    )


if __name__ == "__main__":
    if len(sys.argv) != 3:
        sys.exit(__doc__)
    main(*sys.argv[1:])
