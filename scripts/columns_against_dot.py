#!/usr/bin/env python3
"""Put the columns layout beside Graphviz dot's on random DAGs. Needs `dot` and: pip install numpy

    columns_against_dot.py PLUMBLINE [SECONDS]        dot is given up on after SECONDS (default 60)

Both drawings are counted on a grid: the height is the number of rows of nodes, and the width the number of distinct
x of nodes and bends. Edges that bend at one point have one bend, and a corner at a node's own port is none.
Times are those of the whole processes.
"""

import itertools
import json
import random
import statistics
import subprocess
import sys
import tempfile
import time
from pathlib import Path

import numpy

Point = tuple[float, float]
Line = list[Point]
MEASURES = ("crossings", "bends", "width", "height", "area", "ms")
BOX = (112, 33)  # points, as Plumbline sizes a short name
PORT = 16  # how far from its box a corner still belongs to the port


def random_dag(nodes: int, edges: int) -> list[tuple[int, int]]:
    """Connected, by one edge into each node from an earlier one."""
    rng = random.Random(nodes * edges)
    pairs = {(rng.randrange(node), node) for node in range(1, nodes)}
    while len(pairs) < edges:
        first, second = sorted(rng.sample(range(nodes), 2))
        pairs.add((first, second))
    return sorted(pairs)


def timed(command: list[str], text: str | None = None, limit: float | None = None) -> tuple[str, float]:
    began = time.perf_counter()
    done = subprocess.run(command, input=text, capture_output=True, text=True, check=True, timeout=limit)
    return done.stdout, 1e3 * (time.perf_counter() - began)


def turns(a: Point, b: Point, c: Point) -> bool:
    (ux, uy), (vx, vy) = (b[0] - a[0], b[1] - a[1]), (c[0] - b[0], c[1] - b[1])
    return abs(ux * vy - uy * vx) > 0.02 * ((ux * ux + uy * uy) * (vx * vx + vy * vy)) ** 0.5


def corners(curve: Line) -> Line:
    """A rounded corner's handles lie six tenths of the way to it."""
    pieces = [curve[start : start + 4] for start in range(0, len(curve) - 1, 3)]
    rounded = [(a, b) for a, b, _, d in pieces if turns(a, b, d)]
    return [curve[0], *((a[0] + (b[0] - a[0]) / 0.6, a[1] + (b[1] - a[1]) / 0.6) for a, b in rounded), curve[-1]]


def by_plumbline(binary: str, count: int, edges: list[tuple[int, int]]) -> list[float]:
    with tempfile.TemporaryDirectory() as folder:
        model, out = Path(folder) / "dag.graphml", Path(folder) / "out.json"
        parts = [f'<node id="{n}"/>' for n in range(count)] + [f'<edge source="{a}" target="{b}"/>' for a, b in edges]
        model.write_text(f"<graphml><graph>{''.join(parts)}</graph></graphml>")
        _, milliseconds = timed([binary, "map", str(model), "--layout", "columns", "-o", str(out)])
        drawing = json.loads(out.read_text())
    nodes = [(node["x"], node["y"]) for node in drawing["nodes"]]
    lines = {(edge["from"], edge["to"]): corners(edge["curve"]) for edge in drawing["edges"]}
    return [*measure(nodes, lines), milliseconds]


def by_dot(count: int, edges: list[tuple[int, int]], limit: float) -> list[float] | None:
    head = f"splines=polyline; node [shape=box, fixedsize=true, width={BOX[0] / 72}, height={BOX[1] / 72}];"
    body = [f"{node};" for node in range(count)] + [f"{a} -> {b};" for a, b in edges]
    try:
        plain, milliseconds = timed(["dot", "-Tplain"], f"digraph {{ {head} {' '.join(body)} }}", limit)
    except subprocess.TimeoutExpired:
        return None
    nodes, lines = [], {}
    for kind, *words in map(str.split, plain.replace("\\\n", "").splitlines()):
        if kind == "node":
            nodes.append((72 * float(words[1]), 72 * float(words[2])))
        elif kind == "edge":
            numbers = [72 * float(word) for word in words[3 : 3 + 2 * int(words[2])]]
            lines[int(words[0]), int(words[1])] = list(zip(numbers[::6], numbers[1::6], strict=True))
    return [*measure(nodes, lines), milliseconds]


def crossings(lines: list[Line]) -> int:
    """A stretch that several edges share counts once."""
    pieces = numpy.unique(numpy.round([[*a, *b] for line in lines for a, b in itertools.pairwise(line)], 1), axis=0)
    starts, ways, found = pieces[:, :2], pieces[:, 2:] - pieces[:, :2], 0
    for index in range(1, len(pieces)):
        (wx, wy), apart, others = ways[index], starts[:index] - starts[index], ways[:index]
        across = wx * others[:, 1] - wy * others[:, 0]
        across[abs(across) < 1e-6] = numpy.inf
        own = (apart[:, 0] * others[:, 1] - apart[:, 1] * others[:, 0]) / across
        other = (apart[:, 0] * wy - apart[:, 1] * wx) / across
        found += int(((1e-3 < own) & (own < 1 - 1e-3) & (1e-3 < other) & (other < 1 - 1e-3)).sum())
    return found


def measure(nodes: list[Point], lines: dict[tuple[int, int], Line]) -> list[float]:
    bends = set()
    for ends, line in lines.items():
        for a, (x, y), c in zip(line, line[1:], line[2:], strict=False):
            near = [
                abs(x - nodes[end][0]) <= BOX[0] / 2 and abs(y - nodes[end][1]) <= BOX[1] / 2 + PORT for end in ends
            ]
            if turns(a, (x, y), c) and not any(near):
                bends.add((round(x), round(y)))
    width, height = len({round(x) for x, _ in [*nodes, *bends]}), len({round(y) for _, y in nodes})
    return [crossings(list(lines.values())), len(bends), width, height, width * height]


def main(binary: str, limit: float) -> None:
    print("| nodes | edges |", " | ".join(MEASURES), "|")
    ratios = []
    for count in (50, 100, 200, 500):
        is_too_slow = False
        for degree in (1.25, 1.75, 3, 5, 10):
            edges = random_dag(count, int(degree * count))
            ours, theirs = by_plumbline(binary, count, edges), None if is_too_slow else by_dot(count, edges, limit)
            is_too_slow = theirs is None
            cells = [f"{own:,.0f} / {f'{theirs[at]:,.0f}' if theirs else '–'}" for at, own in enumerate(ours)]
            print(f"| {count} | {len(edges):,} |", " | ".join(cells), "|", flush=True)
            ratios += [[own / max(other, 1) for own, other in zip(ours, theirs, strict=True)]] if theirs else []
    means = (f"{statistics.geometric_mean(column):.2f}" for column in zip(*ratios, strict=True))
    print("| geometric mean | ours / dot's |", " | ".join(means), "|")


if __name__ == "__main__":
    if len(sys.argv) not in (2, 3):
        sys.exit(__doc__)
    main(sys.argv[1], float(sys.argv[2]) if sys.argv[2:] else 60)
