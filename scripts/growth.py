#!/usr/bin/env python3
"""Measure how time and memory grow from a tenth of a stated limit to the limit: growth.py PLUMBLINE

The inputs are seeded. Each figure is of the whole process, and is the median of three runs.
"""

import os
import statistics
import subprocess
import sys
import tempfile
import time
from collections.abc import Callable
from dataclasses import dataclass
from pathlib import Path
from random import Random

RUNS = 3
FULL_DETAIL = ["--activities", "100"]
FOLDED = [*FULL_DETAIL, "--paths", "100", "--layout", "folded"]


@dataclass
class Cost:
    seconds: float
    megabytes: float


def write_cases(path: Path, cases: list[list[int]]) -> str:
    with path.open("w") as out:
        out.write("case,activity,time\n")
        for number, case in enumerate(cases):
            out.writelines(f"{number},Act {act},{1_600_000_000 + 60 * place}\n" for place, act in enumerate(case))
    return str(path)


def long_cases(activities: int) -> str:
    """Fifty cases run through all activities, in short jumps forward and back."""
    rng = Random(1)
    cases = [[0] for _ in range(50)]
    for case in cases:
        while (following := max(0, case[-1] + rng.choice([1, 1, 1, 1, 2, 3, 5, -1, -2]))) < activities:
            case.append(following)
    return write_cases(Path("long.csv"), cases)


def ring_cases(activities: int) -> str:
    """Short cases begin anywhere on a ring of activities, and jump forward."""
    rng = Random(1)
    cases = [[rng.randrange(activities)] for _ in range(activities)]
    for case in cases:
        while len(case) < 20:
            case.append((case[-1] + rng.randint(1, 5)) % activities)
    return write_cases(Path("ring.csv"), cases)


def one_case(events: int) -> str:
    rng = Random(1)
    return write_cases(Path("case.csv"), [[rng.randrange(30) for _ in range(events)]])


def model(nodes: int, seed: int) -> str:
    """A chain of tasks, with three times as many flows between any two."""
    rng = Random(seed)
    flows = {(node, node + 1) for node in range(nodes - 1)}
    while len(flows) < 4 * nodes:
        flows.add(tuple(rng.sample(range(nodes), 2)))
    path = Path(f"model{seed}.bpmn")
    with path.open("w") as out:
        out.write('<definitions xmlns="http://www.omg.org/spec/BPMN/20100524/MODEL"><process id="p">')
        out.writelines(f'<task id="n{node}" name="Task {node}"/>' for node in range(nodes))
        out.writelines(f'<sequenceFlow id="f{a}_{b}" sourceRef="n{a}" targetRef="n{b}"/>' for a, b in sorted(flows))
        out.write("</process></definitions>")
    return str(path)


def cost_of(command: list[str]) -> Cost:
    seconds, megabytes = [], []
    for _ in range(RUNS):
        began = time.perf_counter()
        _, status, usage = os.wait4(subprocess.Popen(command, stderr=subprocess.DEVNULL).pid, 0)
        if status != 0:
            sys.exit(f"{command} has failed")
        seconds.append(time.perf_counter() - began)
        megabytes.append(usage.ru_maxrss / 1024)
    return Cost(statistics.median(seconds), statistics.median(megabytes))


def main(binary: str) -> None:
    def print_row(work: str, limit: int, arguments: Callable[[int], list[str]], output: str = "out.svg") -> None:
        small, large = (cost_of([binary, *arguments(size), "-o", output]) for size in [limit // 10, limit])
        costs = " | ".join(f"{cost.seconds:.2f} s, {cost.megabytes:.0f} MB" for cost in [small, large])
        growth = f"{large.seconds / small.seconds:.0f}, {large.megabytes / small.megabytes:.1f}"
        print(f"| {work.format(f'{limit:,}')} | {costs} | {growth} |", flush=True)

    print("| Work | A tenth of it | All of it | Growth of time and memory |")
    print_row("Tree of {} activities", 2000, lambda size: ["tree", long_cases(size), *FULL_DETAIL], "out.ptml")
    print_row("Tree of {} in a ring", 2000, lambda size: ["tree", ring_cases(size), *FULL_DETAIL], "out.ptml")
    print_row("Folded map of {} activities", 5000, lambda size: ["map", long_cases(size), *FOLDED])
    print_row("Model of {} nodes", 5000, lambda size: ["map", model(size, 1)])
    print_row("Two such models of {}", 5000, lambda size: ["compare", model(size, 1), model(size, 2)])
    print_row("Timeline of {} events", 100_000, lambda size: ["timeline", one_case(size), "--case-id", "0"])


if __name__ == "__main__":
    if len(sys.argv) != 2:
        sys.exit(__doc__)
    binary_path = os.path.abspath(sys.argv[1])
    with tempfile.TemporaryDirectory() as folder:
        os.chdir(folder)
        main(binary_path)
