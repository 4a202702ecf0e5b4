#!/usr/bin/env python3
"""Put Plumbline's layout beside Graphviz dot's. Needs `dot`, and ImageMagick for the picture.

against_dot.py time    PLUMBLINE LOG EDGES     both engines on the log's heaviest edges
against_dot.py picture PLUMBLINE OUT.png       two views of the sample by each engine
"""

import json
import statistics
import subprocess
import sys
import tempfile
import time
from pathlib import Path
from typing import Any

SAMPLE = Path(__file__).resolve().parent.parent / "assets" / "invoices.csv.gz"
FONT = SAMPLE.parent / "fonts" / "IBMPlexSans-Regular.ttf"
VIEWS = {"2024": ["--until", "2025-01-01"], "2025": ["--since", "2025-01-01"]}


def dot_source(drawing: dict[str, Any]) -> str:
    """The same boxes and labels, with heavy edges first and weighted, as dot does best."""
    heaviest = max(edge["count"] for edge in drawing["edges"])
    lines = ["digraph { node [shape=box, style=rounded, fixedsize=true, fontname=sans, fontsize=12];"]
    lines.append("edge [fontname=sans, fontsize=11];")
    for index, node in enumerate(drawing["nodes"]):
        size = f"width={node['width'] / 72}, height={node['height'] / 72}"
        lines.append(f"{index} [{size}, label={json.dumps(node['label'], ensure_ascii=False)}];")
    for edge in sorted(drawing["edges"], key=lambda edge: -edge["count"]):
        share = edge["count"] / heaviest
        style = f'label=" {edge["label"]["text"]}", weight={1 + round(99 * share)}, penwidth={1 + 3 * share**0.5}'
        lines.append(f"{edge['from']} -> {edge['to']} [{style}];")
    return "\n".join(lines) + "}"


def compare_times(binary: str, log: str, count: int) -> None:
    stats = json.loads(subprocess.run([binary, "stats", log, "--json"], capture_output=True, check=True).stdout)
    request = json.dumps({"edges": [[edge["from"], edge["to"], edge["count"]] for edge in stats["edges"][:count]]})
    with subprocess.Popen([binary, "layout", log], stdin=subprocess.PIPE, stdout=subprocess.PIPE, text=True) as engine:
        seconds, reply = [], ""
        for _ in range(6):
            began = time.perf_counter()
            print(request, file=engine.stdin, flush=True)
            reply = engine.stdout.readline()
            seconds.append(time.perf_counter() - began)
    ours = statistics.median(seconds[1:])  # the first reply also waits for the import
    began = time.perf_counter()
    subprocess.run(["dot", "-Tplain"], input=dot_source(json.loads(reply)), capture_output=True, text=True, check=True)
    theirs = time.perf_counter() - began
    print(f"{count} edges: Plumbline {ours * 1e3:.1f} ms, dot {theirs * 1e3:.0f} ms, {theirs / ours:.0f} times as fast")


def draw_picture(binary: str, out: str) -> None:
    with tempfile.TemporaryDirectory() as folder:
        tiles: dict[str, str] = {}
        for year, flags in VIEWS.items():
            ours, drawing, theirs = (f"{folder}/{year}{end}" for end in (".png", ".json", "-dot.png"))
            for path in (ours, drawing):
                subprocess.run([binary, "map", str(SAMPLE), *flags, "--scale", "1", "-o", path], check=True)
            source = dot_source(json.loads(Path(drawing).read_text()))
            subprocess.run(["dot", "-Tpng", "-Gdpi=72", "-Gpad=0.2", "-o", theirs], input=source, text=True, check=True)
            tiles |= {f"Plumbline, {year}": ours, f"dot, {year}": theirs}
        labelled = [word for title in sorted(tiles) for word in ("-label", title, tiles[title])]
        layout = ["-tile", "4x1", "-gravity", "north", "-geometry", "+8+4", "-depth", "8"]
        subprocess.run(["montage", "-font", FONT, "-pointsize", "22", *labelled, *layout, out], check=True)


if __name__ == "__main__":
    match sys.argv[1:]:
        case ["time", binary, log, count]:
            compare_times(binary, log, int(count))
        case ["picture", binary, out]:
            draw_picture(binary, out)
        case _:
            sys.exit(__doc__)
