#!/usr/bin/env python3
"""Check the drawings and alignments of a folder of models, and print the figures of docs/compare.md.

    check_models.py PLUMBLINE MODELS [LEFT_LOG RIGHT_LOG]...

A reference alignment is N.rdf beside Na.epml and Nb.epml, or A-B.rdf beside A and B. Each pair of logs is
checked like a pair of models.
"""

import itertools
import json
import math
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
Point = tuple[float, float]
NOTATIONS = {".epml", ".epc", ".bpmn", ".pnml", ".ptml"}
ACTIVITY_KINDS = {"function", "task", "sub_process", "transition"}
TOLERANCE = 0.5  # points
STEP = 2.0  # points between the samples of a curve
# Links that are in the same squares of this size for longer than this have merged.
SQUARE = 3.0
MAX_LENGTH_TOGETHER = 20.0
MIN_F1 = 0.52
MIN_PRECISION = 0.65


def draw(binary: str, *arguments: str | Path) -> tuple[Json, str]:
    with tempfile.TemporaryDirectory() as folder:
        out = Path(folder) / "out.json"
        done = subprocess.run([binary, *arguments, "-o", out], capture_output=True, text=True, check=True)
        return json.loads(out.read_text()), done.stderr


def diagrams(binary: str, model: Path, *flags: str) -> Iterator[Json]:
    first, said = draw(binary, "map", model, *flags)
    yield first
    several = re.search(r"it has (\d+) diagrams", said)
    for number in range(2, int(several[1]) + 1 if several else 0):
        yield draw(binary, "map", model, *flags, "--diagram", str(number))[0]


def overlap(a: Json, b: Json) -> bool:
    sides = (("x", "width"), ("y", "height"))
    return all(abs(a[at] - b[at]) < (a[size] + b[size]) / 2 - TOLERANCE for at, size in sides)


def points_on(curve: list[list[float]]) -> Iterator[Point]:
    for start in range(0, len(curve) - 1, 3):
        piece = curve[start : start + 4]
        count = math.ceil(sum(map(math.dist, piece, piece[1:])) / STEP)
        for step in range(count):
            t = step / count
            weights = ((1 - t) ** 3, 3 * t * (1 - t) ** 2, 3 * t * t * (1 - t), t**3)
            x, y = (sum(w * point[axis] for w, point in zip(weights, piece, strict=True)) for axis in (0, 1))
            yield x, y


def crossed_nodes(curve: list[list[float]], nodes: list[Json]) -> list[str]:
    points = list(points_on(curve))

    def is_crossed(node: Json) -> bool:
        reach_x, reach_y = node["width"] / 2 - TOLERANCE, node["height"] / 2 - TOLERANCE
        return any(abs(x - node["x"]) < reach_x and abs(y - node["y"]) < reach_y for x, y in points)

    return [node["id"] for node in nodes if is_crossed(node)]


def faults(drawing: Json) -> list[str]:
    nodes = drawing["nodes"]
    boxes = nodes + [edge["label"] for edge in drawing["edges"] if edge["label"]]
    # A boundary event sits on the border of its task.
    attached = [(nodes[edge["from"]], nodes[edge["to"]]) for edge in drawing["edges"] if edge["kind"] == "attachment"]
    overlapping = [(a, b) for a, b in itertools.combinations(boxes, 2) if overlap(a, b)]
    found = [f"{a} overlaps {b}" for a, b in overlapping if (a, b) not in attached and (b, a) not in attached]
    for edge in drawing["edges"]:
        # A round node's box has corners that its own edges may cross.
        others = [node for index, node in enumerate(nodes) if index not in (edge["from"], edge["to"])]
        found += [f"an edge runs through {node}" for node in crossed_nodes(edge["curve"], others)]
    return found if nodes else ["it is empty"]


def link_faults(comparison: Json) -> list[str]:
    """Find the links that miss their own nodes, pass through others, or merge."""
    left, right = (
        [{**node, "x": node["x"] + pane["offset"], "y": node["y"] + pane["offset_y"]} for node in pane["nodes"]]
        for pane in comparison["panes"]
    )
    found = []
    for link in comparison["links"]:
        own = (left[link["from"]], right[link["to"]])
        for node, (x, y) in zip(own, (link["curve"][0], link["curve"][-1]), strict=True):
            if not overlap(node, {"x": x, "y": y, "width": 4 * TOLERANCE, "height": 4 * TOLERANCE}):
                found.append(f"a link misses {node['id']}")
        others = [node for node in left + right if node is not own[0] and node is not own[1]]
        found += [f"a link runs through {node}" for node in crossed_nodes(link["curve"], others)]

    squares = [[(x // SQUARE, y // SQUARE) for x, y in points_on(link["curve"])] for link in comparison["links"]]
    for (a, a_squares), (b, b_squares) in itertools.combinations(zip(comparison["links"], squares, strict=True), 2):
        is_one_group = "group" in a and a["group"] == b.get("group")
        runs = itertools.groupby(b_squares, set(a_squares).__contains__)
        longest = max((len(list(run)) for is_together, run in runs if is_together), default=0)
        if not is_one_group and longest * STEP > MAX_LENGTH_TOGETHER:
            found.append(f"the links of {left[a['from']]['id']} and {left[b['from']]['id']} merge")
    return found


def ends(comparison: Json, key: str) -> list[tuple[Json, Json]]:
    left, right = (pane["nodes"] for pane in comparison["panes"])
    return [(left[link["from"]], right[link["to"]]) for link in comparison[key]]


def axis_of_flow(comparison: Json) -> str:
    return "y" if comparison["direction"] == "down" else "x"


def aligned_count(comparison: Json) -> int:
    along = axis_of_flow(comparison)
    return sum(abs(a[along] - b[along]) < TOLERANCE for a, b in ends(comparison, "links"))


def most_aligned(untouched: Json) -> int:
    """Return the optimum, by the plain quadratic recurrence."""
    along = axis_of_flow(untouched)
    bundles = Counter((round(a[along]), round(b[along])) for a, b in ends(untouched, "links"))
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


def check_model(binary: str, model: Path) -> dict[str, list[str]]:
    results = {}
    for flags in ((), ("--direction", "right"), ("--collapse", "all")):
        drawings = diagrams(binary, model, *flags)
        results[f"{model.name} {' '.join(flags)}"] = [fault for drawing in drawings for fault in faults(drawing)]
    for layout in ("columns", "folded"):
        results[f"{model.name}, {layout}"] = faults(draw(binary, "map", model, "--layout", layout)[0])
    # Beside itself, a model has a link at every named node, also at those that are hard to reach.
    for flags in (("--direction", "down"), ("--direction", "right"), ("--layout", "author")):
        comparison = draw(binary, "compare", model, model, "--all-links", *flags)[0]
        results[f"{model.name} beside itself, {' '.join(flags)}"] = link_faults(comparison)
    return results


def check_pair(binary: str, name: str, arguments: list[str | Path]) -> dict[str, list[str]]:
    results = {}
    for direction in ("down", "right"):
        call = ["compare", *arguments, "--direction", direction, "--align"]
        drawn = {mode: draw(binary, *call, mode)[0] for mode in ("none", "gaps", "stretch", "merged")}
        optimum = most_aligned(drawn["none"])
        for mode, comparison in drawn.items():
            found = [fault for pane in comparison["panes"] for fault in faults(pane)] + link_faults(comparison)
            if mode in ("gaps", "stretch") and aligned_count(comparison) != optimum:
                found.append(f"{aligned_count(comparison)} links are aligned, and {optimum} could be")
            results[f"{name}, {direction}, {mode}"] = found
    return results


def with_links(reference: Path) -> list[str | Path]:
    return [*models_of(reference), "--no-auto-links", "--links", reference]


def print_growths(binary: str, references: list[Path]) -> None:
    added: dict[str, list[list[float]]] = {"gaps": [], "stretch": [], "merged": []}
    aligned: Counter[str] = Counter()
    for reference in references:
        call = ["compare", *with_links(reference), "--align"]
        untouched = draw(binary, *call, "none")[0]
        for mode, growths in added.items():
            comparison = draw(binary, *call, mode)[0]
            growths.append([100 * (new / old - 1) for new, old in zip(size(comparison), size(untouched), strict=True)])
            aligned[mode] += aligned_count(comparison)
        aligned["author, gaps"] += aligned_count(draw(binary, *call, "gaps", "--layout", "author")[0])
        aligned["all links"] += len(untouched["links"])
    for mode, growths in added.items():
        height, width = (
            f"{statistics.mean(v):.0f} % ({min(v):.0f} to {max(v):.0f})" for v in zip(*growths, strict=True)
        )
        print(f"{mode} adds, on {len(growths)} pairs: height {height}, width {width}")
    print(f"aligned links: {dict(aligned)}")


def check_suggestions(binary: str, references: list[Path]) -> list[str]:
    counts: dict[str, Counter[str]] = {}
    for reference in references:
        right = ids(draw(binary, "compare", *with_links(reference))[0], "links")
        own = draw(binary, "compare", *models_of(reference))[0]
        automatic, suggested = ids(own, "links"), ids(own, "suggestions")
        both = automatic | suggested
        sets = {"automatic": automatic, "suggested": suggested, "both": both, f"both, {reference.parent.name}": both}
        for name, made in sets.items():
            counts.setdefault(name, Counter()).update(made=len(made), right=len(made & right), wanted=len(right))
    found = []
    for name, count in counts.items():
        precision, recall = (count["right"] / count[whole] for whole in ("made", "wanted"))
        f1 = 2 * count["right"] / (count["made"] + count["wanted"])
        print(f"{name}: {count['made']} links, precision {precision:.2f}, recall {recall:.2f}, F1 {f1:.2f}")
        if name == "both" and (f1 < MIN_F1 or precision < MIN_PRECISION):
            found.append(f"F1 must be at least {MIN_F1}, and precision {MIN_PRECISION}")
    return found


def main(binary: str, folder: Path, logs: list[Path]) -> int:
    results: dict[str, list[str]] = {}
    for model in sorted(path for path in folder.rglob("*") if path.suffix in NOTATIONS):
        results |= check_model(binary, model)
    references = sorted(folder.rglob("*.rdf"))
    for reference in references:
        results |= check_pair(binary, reference.name, with_links(reference))
        # The links of equal names and the suggestions come on top of the reference's here.
        call = ["compare", *models_of(reference), "--links", reference, "--accept-suggestions", "--layout"]
        for layout in ("stable", "author", "columns", "folded"):
            results[f"{reference.name}, {layout}, more links"] = link_faults(draw(binary, *call, layout)[0])
    for left, right in zip(logs[::2], logs[1::2], strict=True):
        results |= check_pair(binary, f"{left.name} and {right.name}", [left, right, "--all-links"])
    print_growths(binary, references)
    results["suggestions"] = check_suggestions(binary, references)

    failed = {name: found for name, found in results.items() if found}
    for name, found in failed.items():
        print(f"{name}: {'; '.join(found)[:400]}")
    print(f"{len(results) - len(failed)} passed, {len(failed)} failed")
    return int(bool(failed) or not references)


if __name__ == "__main__":
    if len(sys.argv) < 3 or len(sys.argv) % 2 == 0:
        sys.exit(__doc__)
    sys.exit(main(sys.argv[1], Path(sys.argv[2]), [Path(log) for log in sys.argv[3:]]))
