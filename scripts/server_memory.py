#!/usr/bin/env python3
"""Measure Plumbline's memory for a log that stays on a Trino of `start_trino.sh`.

    server_memory.py PLUMBLINE PORT EVENTS...

For each size, this makes a table in which most cases are unique, and draws a filtered map of medians from it.
"""

import os
import subprocess
import sys
import tempfile
import time

from trino_client import execute

EVENTS_PER_CASE = 20


def create_events(port: int, table: str, events: int) -> None:
    """At each event, one case in three jumps to a random activity."""
    execute(port, f"DROP TABLE IF EXISTS memory.default.{table}")
    execute(
        port,
        f"""
        CREATE TABLE memory.default.{table} AS
        SELECT 1000 * high + low AS "case",
            'Step ' || CAST(IF(hash % 3 = 0, hash / 3 % 24, step) AS varchar) AS activity,
            date_add('second', 20 * (1000 * high + low) + 90000 * step + hash % 80000, TIMESTAMP '2020-01-01') AS time
        FROM (
            SELECT *, abs(from_big_endian_64(xxhash64(to_big_endian_64((1000 * high + low) * 100 + step))) / 2) AS hash
            FROM UNNEST(sequence(1, {events // EVENTS_PER_CASE // 1000})) AS thousands(high),
                UNNEST(sequence(0, 999)) AS units(low), UNNEST(sequence(0, {EVENTS_PER_CASE - 1})) AS steps(step)
        )
        """,
    )


def measure(binary: str, port: int, events: int, output: str) -> None:
    create_events(port, "measured", events)
    address = f"trino+http://bench@127.0.0.1:{port}/memory/default/measured"
    began = time.perf_counter()
    command = [binary, "map", address, "--with", "Step 7", "--metric", "median", "-o", output]
    process = subprocess.Popen(command, stderr=subprocess.DEVNULL)
    _, status, usage = os.wait4(process.pid, 0)
    if status != 0:
        sys.exit(f"{command} has failed")
    print(f"| {events:,} | {usage.ru_maxrss / 1024:.0f} MB | {time.perf_counter() - began:.0f} s |")
    execute(port, "DROP TABLE memory.default.measured")


if __name__ == "__main__":
    if len(sys.argv) < 4:
        sys.exit(__doc__)
    print("| Events | Plumbline's peak | Time of the process |")
    with tempfile.TemporaryDirectory() as folder:
        for size in sys.argv[3:]:
            measure(sys.argv[1], int(sys.argv[2]), int(size), f"{folder}/map.svg")
