#!/usr/bin/env python3
"""Run one statement on a Trino of `start_trino.sh`, and print its rows: trino_client.py PORT SQL

The checks and benchmarks make their tables with this, since Plumbline itself only ever selects.
"""

import json
import sys
import urllib.request

NO_PROXY = urllib.request.build_opener(urllib.request.ProxyHandler({}))


def execute(port: int, sql: str) -> list[list]:
    headers = {"X-Trino-User": "setup", "X-Trino-Time-Zone": "UTC"}
    request = urllib.request.Request(f"http://127.0.0.1:{port}/v1/statement", sql.encode(), headers)
    rows = []
    while request:
        with NO_PROXY.open(request) as response:
            page = json.load(response)
        if "error" in page:
            raise RuntimeError(page["error"]["message"])
        rows += page.get("data", [])
        request = page.get("nextUri")
    return rows


if __name__ == "__main__":
    for row in execute(int(sys.argv[1]), sys.argv[2]):
        print(json.dumps(row))
