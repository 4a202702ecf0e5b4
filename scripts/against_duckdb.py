#!/usr/bin/env python3
"""Time opening a large CSV file and a filter click beside DuckDB. Needs: pip install duckdb numpy

    against_duckdb.py compare PLUMBLINE LOG.csv       opening, a click to frequencies, and a click to medians
    against_duckdb.py write LOG.csv EVENTS [by-time]  a seeded log in which most cases are unique

The rows are written case by case, or with `by-time` in the order of their times. Plumbline's times are the phases of
--timings, and DuckDB's those of its statements. Both must give the same edges and medians.
"""

import json
import os
import statistics
import subprocess
import sys
import tempfile
import time
from dataclasses import dataclass
from pathlib import Path

import duckdb
import numpy as np

RUNS = 5
ACTIVITIES = 24
MAX_CASE_LENGTH = 40
JUMP_CHANCE = 0.35
WANTED_ACTIVITY = "Step 7"
OPENING_PHASES = {"import", "measure", "global_ranking", "global_order"}

READ = "CREATE TABLE log AS SELECT * FROM read_csv(?)"
GROUP = """
CREATE TABLE variants AS
SELECT sequence, count(*) AS cases
FROM (SELECT string_agg(activity, '>' ORDER BY time) AS sequence FROM log GROUP BY "case")
GROUP BY sequence
"""
CLICK = """
SELECT previous, activity, count(*), median(wait)
FROM (
    SELECT activity, lag(activity) OVER own_case AS previous, epoch(time) - epoch(lag(time) OVER own_case) AS wait
    FROM log WHERE "case" IN (SELECT "case" FROM log WHERE activity = ?)
    WINDOW own_case AS (PARTITION BY "case" ORDER BY time)
)
WHERE previous IS NOT NULL GROUP BY ALL
"""


@dataclass
class Run:
    opening_seconds: float
    click_seconds: float


def write_log(path: str, events: int, is_by_time: bool) -> None:
    """Cases move forward through the activities, and at each event may jump to any of them."""
    rng = np.random.default_rng(1)
    case = np.arange(events // 10)
    activity = np.zeros_like(case)
    second = 1_600_000_000 + 20 * case
    steps = []
    for _ in range(MAX_CASE_LENGTH):
        steps.append(np.stack([case, activity, second]))
        forward = np.where(activity % 4 == 2, activity + rng.integers(1, 4, len(case)), (activity + 2) // 2 * 2)
        activity = np.where(rng.random(len(case)) < JUMP_CHANCE, rng.integers(0, ACTIVITIES, len(case)), forward)
        second = second + rng.integers(60, 200_000, len(case))
        is_running = activity < ACTIVITIES
        case, activity, second = case[is_running], activity[is_running], second[is_running]
    columns = np.concatenate(steps, axis=1)
    columns = columns[:, np.argsort(columns[0], kind="stable")[:events]]
    if is_by_time:
        columns = columns[:, np.argsort(columns[2], kind="stable")]
    named = dict(zip(["id", "step", "second"], np.ascontiguousarray(columns), strict=True))
    connection = duckdb.connect()
    connection.register("events", named | {"clerk": rng.integers(0, 200, events)})
    connection.sql("""
        SELECT 'order-' || id AS "case", 'Step ' || step AS activity,
            strftime(make_timestamp(second * 1000000), '%Y-%m-%dT%H:%M:%SZ') AS time, 'Clerk ' || clerk AS resource
        FROM events
    """).write_csv(path)
    os.sync()


def run_plumbline(binary: str, log: str, metric: str, output: Path) -> Run:
    command = [binary, "map", log, "--with", WANTED_ACTIVITY, "--metric", metric, "-o", output, "--timings"]
    messages = subprocess.run(command, capture_output=True, text=True, check=True).stderr
    phases = json.loads(next(line for line in messages.splitlines() if line.startswith("{")))
    opening = sum(phases[phase] for phase in OPENING_PHASES)
    return Run(opening / 1e3, (sum(phases.values()) - opening) / 1e3)


def run_duckdb(log: str, stats: dict) -> Run:
    with duckdb.connect() as connection:
        began = time.perf_counter()
        connection.execute(READ, [log]).execute(GROUP)
        opened = time.perf_counter()
        rows = connection.execute(CLICK, [WANTED_ACTIVITY]).fetchall()
        run = Run(opened - began, time.perf_counter() - opened)
    inner_edges = [edge for edge in stats["edges"] if edge["from"] and edge["to"]]
    if set(rows) != {(edge["from"], edge["to"], edge["count"], edge["seconds"]["median"]) for edge in inner_edges}:
        sys.exit("DuckDB and Plumbline disagree on the edges or their medians")
    return run


def compare(binary: str, log: str, output: Path) -> None:
    stats_command = [binary, "stats", log, "--with", WANTED_ACTIVITY, "--json"]
    stats = json.loads(subprocess.run(stats_command, capture_output=True, check=True).stdout)
    del stats["variants"]
    counts, medians, peer = [], [], []
    with open(log, "rb") as rows:
        events = sum(1 for _ in rows) - 1
    for _ in range(RUNS):
        counts.append(run_plumbline(binary, log, "count", output))
        medians.append(run_plumbline(binary, log, "median", output))
        peer.append(run_duckdb(log, stats))

    def print_row(work: str, ours: list[float], theirs: list[float]) -> None:
        own, other = statistics.median(ours), statistics.median(theirs)
        print(f"| {work} | {own * 1e3:,.0f} ms | {other * 1e3:,.0f} ms | {other / own:.1f} |")

    print("| Work | Plumbline | DuckDB | Times as fast |")
    print_row("Open", [run.opening_seconds for run in counts], [run.opening_seconds for run in peer])
    print_row("Click, to frequencies", [run.click_seconds for run in counts], [run.click_seconds for run in peer])
    print_row("Click, to exact medians", [run.click_seconds for run in medians], [run.click_seconds for run in peer])
    print(f"The filter keeps {stats['events']:,} of {events:,} events.")


if __name__ == "__main__":
    match sys.argv[1:]:
        case ["write", path, events, *order] if order in ([], ["by-time"]):
            write_log(path, int(events), bool(order))
        case ["compare", binary, log]:
            with tempfile.TemporaryDirectory() as scratch:
                compare(binary, log, Path(scratch) / "map.json")
        case _:
            sys.exit(__doc__)
