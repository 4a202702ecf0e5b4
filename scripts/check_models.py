#!/usr/bin/env python3
"""Check the drawings and alignments of a folder of models, and print the figures of docs/compare.md.

    check_models.py PLUMBLINE MODELS

A reference alignment is N.rdf beside Na.epml and Nb.epml, or A-B.rdf beside A and B.
"""

import itertools
import json
import re
import statistics
import subprocess
import sys
import tempfile
from collections import Counter
from collections.abc import Iterator
from pathlib import Path
from typing import Any

Json = dict[str, Any]
Link = tuple[str, str]
NOTATIONS = {".epml", ".epc", ".bpmn", ".pnml", ".ptml"}
ACTIVITY_KINDS = {"function", "task", "sub_process", "transition"}
TOLERANCE = 0.5  # points


def draw(binary: str, *arguments: str | Path) -> tuple[Json, str]:
    with tempfile.TemporaryDirectory() as folder:
        out = Path(folder) / "out.json"
        done = subprocess.run([binary, *arguments, "-o", out], capture_output=True, text=True, check=True)
        return json.loads(out.read_text()), done.stderr


def diagrams(binary: str, model: Path) -> Iterator[Json]:
    first, said = draw(binary, "map", model)
    yield first
    several = re.search(r"it has (\d+) diagrams", said)
    for number in range(2, int(several[1]) + 1 if several else 0):
        yield draw(binary, "map", model, "--diagram", str(number))[0]


def overlap(a: Json, b: Json) -> bool:
    sides = (("x", "width"), ("y", "height"))
    return all(abs(a[at] - b[at]) < (a[size] + b[size]) / 2 - TOLERANCE for at, size in sides)


def points_on(curve: list[list[float]]) -> Iterator[Json]:
    for start, step in itertools.product(range(0, len(curve) - 1, 3), range(17)):
        t = step / 16
        weights = ((1 - t) ** 3, 3 * t * (1 - t) ** 2, 3 * t * t * (1 - t), t**3)
        x, y = (
            sum(w * point[axis] for w, point in zip(weights, curve[start : start + 4], strict=True)) for axis in (0, 1)
        )
        yield {"x": x, "y": y, "width": 0, "height": 0}


def faults(drawing: Json) -> list[str]:
    nodes = drawing["nodes"]
    boxes = nodes + [edge["label"] for edge in drawing["edges"] if edge["label"]]
    found = [f"{a} overlaps {b}" for a, b in itertools.combinations(boxes, 2) if overlap(a, b)]
    for edge in drawing["edges"]:
        # A round node's box has corners that its own edges may cross.
        others = [node for index, node in enumerate(nodes) if index not in (edge["from"], edge["to"])]
        crossed = {node["id"] for point in points_on(edge["curve"]) for node in others if overlap(point, node)}
        found += [f"an edge runs through {node}" for node in sorted(crossed)]
    return found if nodes else ["it is empty"]


def ends(comparison: Json, key: str) -> list[tuple[Json, Json]]:
    left, right = (pane["nodes"] for pane in comparison["panes"])
    return [(left[link["from"]], right[link["to"]]) for link in comparison[key]]


def most_aligned(untouched: Json) -> int:
    """Return the optimum, by the plain quadratic recurrence."""
    bundles = Counter((round(a["y"]), round(b["y"])) for a, b in ends(untouched, "links"))
    best: dict[tuple[int, int], int] = {}
    for (left, right), weight in sorted(bundles.items()):
        best[left, right] = weight + max((n for (a, b), n in best.items() if a < left and b < right), default=0)
    return max(best.values(), default=0)


def ids(comparison: Json, key: str) -> set[Link]:
    """Return the links between activities, since the contest's references leave events and places aside."""
    return {(a["id"], b["id"]) for a, b in ends(comparison, key) if {a["kind"], b["kind"]} <= ACTIVITY_KINDS}


def size(comparison: Json) -> tuple[float, float]:
    bounds = [pane["bounds"] for pane in comparison["panes"]]
    height = max(b["y"] + b["height"] / 2 for b in bounds) - min(b["y"] - b["height"] / 2 for b in bounds)
    return height, sum(b["width"] for b in bounds)


def models_of(reference: Path) -> list[Path]:
    stems = reference.stem.split("-") if "-" in reference.stem else [reference.stem + side for side in "ab"]
    return [next(path for path in reference.parent.glob(f"{stem}.*") if path.suffix in NOTATIONS) for stem in stems]


def main(binary: str, folder: Path) -> int:
    results: dict[str, list[str]] = {}
    for model in sorted(path for path in folder.rglob("*") if path.suffix in NOTATIONS):
        results[model.name] = [fault for drawing in diagrams(binary, model) for fault in faults(drawing)]
        for layout in ("columns", "folded"):
            results[f"{model.name}, {layout}"] = faults(draw(binary, "map", model, "--layout", layout)[0])

    added: dict[str, list[list[float]]] = {"gaps": [], "stretch": [], "merged": []}
    counts: dict[str, Counter[str]] = {}
    for reference in sorted(folder.rglob("*.rdf")):
        call = ["compare", *models_of(reference)]
        linked = [*call, "--no-auto-links", "--links", reference, "--align"]
        untouched = draw(binary, *linked, "none")[0]
        optimum = most_aligned(untouched)
        for mode, growths in added.items():
            comparison = draw(binary, *linked, mode)[0]
            found = [fault for pane in comparison["panes"] for fault in faults(pane)]
            aligned = sum(abs(a["y"] - b["y"]) < TOLERANCE for a, b in ends(comparison, "links"))
            if mode != "merged" and aligned != optimum:
                found.append(f"{aligned} links are aligned, and {optimum} could be")
            results[f"{reference.name}, {mode}"] = found
            growths.append([100 * (new / old - 1) for new, old in zip(size(comparison), size(untouched), strict=True)])
        right, own = ids(untouched, "links"), draw(binary, *call)[0]
        automatic, suggested = ids(own, "links"), ids(own, "suggestions")
        for name, made in (("automatic", automatic), ("suggested", suggested), ("both", automatic | suggested)):
            counts.setdefault(name, Counter()).update(made=len(made), right=len(made & right), wanted=len(right))

    for mode, growths in added.items():
        height, width = (
            f"{statistics.mean(v):.0f} % ({min(v):.0f} to {max(v):.0f})" for v in zip(*growths, strict=True)
        )
        print(f"{mode} adds, on {len(growths)} pairs: height {height}, width {width}")
    for name, count in counts.items():
        precision, recall = (count["right"] / count[whole] for whole in ("made", "wanted"))
        print(f"{name}: {count['made']} links, precision {precision:.2f}, recall {recall:.2f} of {count['wanted']}")
    failed = {name: found for name, found in results.items() if found}
    for name, found in failed.items():
        print(f"{name}: {'; '.join(found)[:400]}")
    print(f"{len(results) - len(failed)} passed, {len(failed)} failed")
    return int(bool(failed) or not results)


if __name__ == "__main__":
    if len(sys.argv) != 3:
        sys.exit(__doc__)
    sys.exit(main(sys.argv[1], Path(sys.argv[2])))
