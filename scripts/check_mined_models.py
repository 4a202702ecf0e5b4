#!/usr/bin/env python3
"""Write each log's tree at noise 0 as BPMN and PNML, and check with pm4py that every case fits both.

check_mined_models.py PLUMBLINE LOG...        needs: pip install pm4py
"""

import json
import subprocess
import sys
import tempfile
import warnings
from pathlib import Path

import pm4py
from pm4py.algo.conformance.alignments.petri_net import algorithm as alignments
from pm4py.objects.log.obj import Event, Trace
from pm4py.objects.petri_net.obj import Marking, PetriNet
from pm4py.objects.petri_net.utils.align_utils import STD_MODEL_LOG_MOVE_COST


def read_net(path: Path) -> tuple[PetriNet, Marking, Marking]:
    if path.suffix == ".pnml":
        return pm4py.read_pnml(str(path))
    return pm4py.convert_to_petri_net(pm4py.read_bpmn(str(path)))


def count_unfit(variants: list[list[str]], path: Path) -> int:
    net, initial, final = read_net(path)
    unfit = 0
    for activities in variants:
        trace = Trace([Event({"concept:name": name}) for name in activities])
        alignment = alignments.apply_trace(trace, net, initial, final, {"enable_best_worst_cost": False})
        unfit += alignment["cost"] >= STD_MODEL_LOG_MOVE_COST
    return unfit


def main(binary: str, logs: list[str], folder: Path) -> int:
    failures = []
    models = [(log, folder / name) for log in logs for name in ("tree.bpmn", "tree.pnml")]
    for log, path in models:
        subprocess.run([binary, "tree", log, "--noise", "0", "-o", path], capture_output=True, check=True)
        stats = json.loads(subprocess.run([binary, "stats", log, "--json"], capture_output=True, check=True).stdout)
        if unfit := count_unfit([variant["activities"] for variant in stats["variants"]], path):
            failures.append(f"{unfit} variants of {log} don't fit {path.name}")
    print(*failures, f"{len(models) - len(failures)} passed, {len(failures)} failed", sep="\n")
    return int(bool(failures))


if __name__ == "__main__":
    if len(sys.argv) < 3:
        sys.exit(__doc__)
    warnings.simplefilter("ignore")
    with tempfile.TemporaryDirectory() as scratch:
        sys.exit(main(sys.argv[1], sys.argv[2:], Path(scratch)))
