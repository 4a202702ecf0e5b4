#!/usr/bin/env python3
"""Export logs in every format, and check that Plumbline and pm4py read the same counts back.

check_exports.py PLUMBLINE LOG...        needs: pip install pm4py
"""

import json
import subprocess
import sys
import tempfile
import warnings
from collections import Counter
from pathlib import Path
from typing import Any

import pandas
import pm4py


def stats(binary: str, log: str | Path) -> dict[str, Any]:
    report = json.loads(subprocess.run([binary, "stats", log, "--json"], capture_output=True, check=True).stdout)
    return report | {"warnings": None}


def variants_by_pm4py(path: Path) -> Counter[tuple[str, ...]]:
    if path.suffix == ".csv":
        events = pandas.read_csv(path, dtype=str, keep_default_na=False)
    else:
        events = pm4py.read_xes(str(path), variant="iterparse", show_progress_bar=False)
    return Counter(events.groupby("case:concept:name", sort=False)["concept:name"].agg(tuple))


def main(binary: str, logs: list[str], folder: Path) -> int:
    failures = []
    exports = [(log, folder / name) for log in logs for name in ("log.csv", "log.xes", "log.xes.gz")]
    for log, path in exports:
        subprocess.run([binary, "export", log, "-o", path], capture_output=True, check=True)
        wanted = stats(binary, log)
        variants = Counter({tuple(variant["activities"]): variant["cases"] for variant in wanted["variants"]})
        if stats(binary, path) != wanted or variants_by_pm4py(path) != variants:
            failures.append(f"{log} reads back differently from {path.name}")
    print(*failures, f"{len(exports) - len(failures)} passed, {len(failures)} failed", sep="\n")
    return int(bool(failures))


if __name__ == "__main__":
    if len(sys.argv) < 3:
        sys.exit(__doc__)
    warnings.simplefilter("ignore")
    with tempfile.TemporaryDirectory() as scratch:
        sys.exit(main(sys.argv[1], sys.argv[2:], Path(scratch)))
