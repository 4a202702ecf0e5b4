#!/usr/bin/env python3
"""Fail if the figures that everyday.py wrote for the first maps of some logs are above their limits.

scripts/check_everyday.py FIGURES.json
"""

import json
import sys
from pathlib import Path

LIMITS = {
    "height": 0.92,
    "area": 0.80,
    "length": 0.75,
    "bends": 0.50,
    "rows": 1.05,
    "worst": 1.15,
    "flips": 0,
    "touched": 0,
    "faults": 0,
}


def main() -> int:
    figures = json.loads(Path(sys.argv[1]).read_text(encoding="utf-8"))
    exceeded = [name for name, limit in LIMITS.items() if figures[name] > limit]
    for name in exceeded:
        print(f"{name} is {figures[name]:.3f}, above its limit of {LIMITS[name]}", file=sys.stderr)
    return 1 if exceeded else 0


if __name__ == "__main__":
    sys.exit(main())
