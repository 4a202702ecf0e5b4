#!/usr/bin/env python3
"""Time Plumbline's alignments beside rust4pm's, and compare their costs. Needs: pip install r4pm polars pm4py

    against_aligner.py PLUMBLINE LISTING.json

The listing is an array of objects with a log's "file" and a "model", both relative to it. A made-up log and a net of
20 parallel branches come last. rust4pm's time is that of its call `align_variants` alone.
"""

import json
import random
import statistics
import subprocess
import sys
import tempfile
import time
import uuid
from dataclasses import dataclass
from pathlib import Path
from typing import Any
from xml.etree import ElementTree

RUNS = 5
BRANCHES = 20
PEER_SECONDS = 120
# A child of this process would start out with its memory, so a small one in between measures the peak.
MEASURE = """
import os, subprocess, sys, time
began = time.perf_counter()
child = subprocess.Popen(sys.argv[1:])
_, status, usage = os.wait4(child.pid, 0)
print(time.perf_counter() - began, usage.ru_maxrss / 1024)
sys.exit(status != 0)
"""


@dataclass
class OwnRun:
    align_seconds: float
    process_seconds: float
    megabytes: float
    total_cost: int


def run_plumbline(binary: str, log: Path, model: Path) -> OwnRun:
    command = [binary, "check", log, "--model", model, "--lifecycle", "events", "--json", "--timings"]
    done = subprocess.run([sys.executable, "-c", MEASURE, *command], capture_output=True, text=True, check=True)
    report, measured = done.stdout.splitlines()
    seconds, megabytes = map(float, measured.split())
    timings = json.loads(done.stderr.splitlines()[-1])
    return OwnRun(timings["align"] / 1000, seconds, megabytes, json.loads(report)["total_cost"])


def read_pnml(path: Path) -> dict[str, Any]:
    """rust4pm's own reader misses one spelling each of silence and of the final marking."""
    root = ElementTree.parse(path).getroot()
    places = [place for place in root.iter("place") if place.get("id")]
    ids = {node.get("id"): str(uuid.uuid4()) for node in [*places, *root.iter("transition")]}
    net = {"places": {ids[place.get("id")]: {"id": ids[place.get("id")]} for place in places}, "transitions": {}}
    for transition in root.iter("transition"):
        is_marked = any("$invisible$" in tool.get("activity", "") for tool in transition.iter("toolspecific"))
        is_silent = is_marked or transition.get("invisible") == "true"
        own_id = ids[transition.get("id")]
        net["transitions"][own_id] = {"id": own_id, "label": None if is_silent else transition.findtext("name/text")}
    net["arcs"] = []
    for arc in root.iter("arc"):
        ends = [ids[arc.get("source")], ids[arc.get("target")]]
        kind = "PlaceTransition" if ends[0] in net["places"] else "TransitionPlace"
        net["arcs"].append(
            {"from_to": {"type": kind, "nodes": ends}, "weight": int(arc.findtext("inscription/text", 1))}
        )

    def marking(elements: list[ElementTree.Element], key: str, tokens: str) -> dict[str, int]:
        counts = {ids[element.get(key)]: int(element.findtext(tokens, 0)) for element in elements}
        return {place: count for place, count in counts.items() if count}

    listed = marking(root.findall(".//finalmarkings/marking/place"), "idref", "text")
    net["initial_marking"] = marking(places, "id", "initialMarking/text")
    net["final_markings"] = [listed or marking(places, "id", "finalMarking/text")]
    return net


def time_peer(log: str, model: Path) -> None:
    """Prints the median seconds, the total cost, and the number of variants that it gave up on."""
    import pm4py
    import r4pm
    from r4pm.bindings.conformance.case_centric.alignments import align_variants
    from r4pm.petri_net import from_pm4py

    if model.suffix == ".pnml":
        net = read_pnml(model)
    else:
        read = pm4py.read_bpmn if model.suffix == ".bpmn" else pm4py.read_ptml
        net = from_pm4py(*pm4py.convert_to_petri_net(read(str(model))))
    variants = r4pm.convert_item(r4pm.import_item("EventLog", log), "EventLogActivityProjection")
    seconds = []
    while len(seconds) < RUNS and sum(seconds) < PEER_SECONDS / 4:
        began = time.perf_counter()
        results = align_variants(net, variants)
        seconds.append(time.perf_counter() - began)
    aligned = [result for result in results if "Ok" in result["result"]]
    cost = sum(result["frequency"] * result["result"]["Ok"]["cost"] for result in aligned)
    print(statistics.median(seconds), cost, len(results) - len(aligned))


def compare(binary: str, log: Path, model: Path) -> None:
    runs = [run_plumbline(binary, log, model) for _ in range(RUNS)]
    align = statistics.median(run.align_seconds for run in runs)
    process = statistics.median(run.process_seconds for run in runs)
    peak = max(run.megabytes for run in runs)
    print(f"{model.name}: aligning {1000 * align:.2f} ms, the process {process:.2f} s and {peak:.0f} MB; ", end="")
    command = [sys.executable, __file__, "--peer", log, model]
    try:
        done = subprocess.run(command, capture_output=True, text=True, check=True, timeout=PEER_SECONDS)
    except subprocess.TimeoutExpired:
        print(f"rust4pm is not done in {PEER_SECONDS} s")
        return
    seconds, cost, given_up = map(float, done.stdout.splitlines()[-1].split())
    print(f"rust4pm {1000 * seconds:.2f} ms: {seconds / align:.1f} and {seconds / process:.2f} times as fast")
    if given_up:
        print(f"  rust4pm gave up on {given_up:.0f} variants")
    elif cost != runs[0].total_cost:
        sys.exit(f"the total costs differ: {runs[0].total_cost} here, and {cost:.0f} in rust4pm")


def write_parallel_pair(binary: str, log: Path, model: Path) -> None:
    """Each of 200 cases has all steps in a random order, less up to three and with up to three again."""
    steps = [f"Step {number}" for number in range(BRANCHES)]
    tasks = "".join(
        f'<manualTask id="{step}" name="{step}"/><parentsNode sourceId="all" targetId="{step}"/>' for step in steps
    )
    tree = model.with_suffix(".ptml")
    tree.write_text(f'<ptml><processTree root="all"><and id="all"/>{tasks}</processTree></ptml>')
    rng = random.Random(1)
    rows = ["case,activity,time"]
    for case in range(200):
        events = rng.sample(steps, BRANCHES - rng.randint(0, 3)) + rng.sample(steps, rng.randint(0, 3))
        rng.shuffle(events)
        rows += [f"{case},{step},2024-01-01 08:{minute:02}:00" for minute, step in enumerate(events)]
    table = log.with_suffix(".csv")
    table.write_text("\n".join(rows) + "\n")
    subprocess.run([binary, "tree", tree, "-o", model], capture_output=True, check=True)
    subprocess.run([binary, "export", table, "-o", log], capture_output=True, check=True)


def main(folder: Path) -> None:
    match sys.argv[1:]:
        case ["--peer", log, model]:
            time_peer(log, Path(model))
        case [binary, listing]:
            for pair in json.loads(Path(listing).read_text()):
                compare(binary, Path(listing).parent / pair["file"], Path(listing).parent / pair["model"])
            log, model = folder / "parallel.xes", folder / "parallel.pnml"
            write_parallel_pair(binary, log, model)
            compare(binary, log, model)
        case _:
            sys.exit(__doc__)


if __name__ == "__main__":
    with tempfile.TemporaryDirectory() as scratch:
        main(Path(scratch))
