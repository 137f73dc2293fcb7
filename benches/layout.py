#!/usr/bin/env python3
"""Measures the built-in layout beside that of Graphviz, from the pictures themselves.

usage: benches/layout.py FILE...

For each machine that can be drawn it prints the crossings, the arrows that pass through a state, and
the labels that lie on another label. It fails if the built-in layout has any of the last two, or more
than 1.5 times the crossings of `dot` in all.
"""

import itertools
import subprocess
import sys
from dataclasses import dataclass
from pathlib import Path
from xml.etree import ElementTree

FA = Path(__file__).parent.parent / "target/release/fa"
SVG = "{http://www.w3.org/2000/svg}"
CHARACTER_WIDTH = 8.2
LINE_HEIGHT = 14
STEPS = 12

Line = list[complex]


@dataclass
class Flaws:
    crossings: int
    through_states: int
    overlaps: int


def line_of(path: str) -> Line:
    points = [complex(*map(float, pair.lstrip("MCL").split(","))) for pair in path.split()]
    line = [points[0]]
    for a, b, c, d in (points[at : at + 4] for at in range(0, len(points) - 2, 3)):
        for t in (step / STEPS for step in range(1, STEPS + 1)):
            line.append((1 - t) ** 3 * a + 3 * (1 - t) ** 2 * t * b + 3 * (1 - t) * t * t * c + t**3 * d)
    return line


def is_left(a: complex, b: complex, point: complex) -> bool:
    return ((b - a).conjugate() * (point - a)).imag > 0


def crossings(one: Line, other: Line) -> int:
    pairs = itertools.product(itertools.pairwise(one), itertools.pairwise(other))
    return sum(
        is_left(a, b, c) != is_left(a, b, d) and is_left(c, d, a) != is_left(c, d, b) for (a, b), (c, d) in pairs
    )


def distance(point: complex, a: complex, b: complex) -> float:
    along = ((point - a) / (b - a)).real if a != b else 0
    return abs(a + min(1, max(0, along)) * (b - a) - point)


def flaws(svg: str) -> Flaws:
    lines: list[Line] = []
    circles: list[tuple[complex, float]] = []
    labels: list[tuple[int, complex, float]] = []
    for number, group in enumerate(ElementTree.fromstring(svg).iter(f"{SVG}g")):
        if group.attrib["class"] == "state":
            circle = next(group.iter(f"{SVG}circle")).attrib
            circles.append((complex(float(circle["cx"]), float(circle["cy"])), float(circle["r"])))
            continue
        lines.append(line_of(next(group.iter(f"{SVG}path")).attrib["d"]))
        for text in group.iter(f"{SVG}text"):
            place = complex(float(text.attrib["x"]), float(text.attrib["y"]))
            labels.append((number, place, CHARACTER_WIDTH * len("".join(text.itertext()))))
    return Flaws(
        sum(crossings(*pair) for pair in itertools.combinations(lines, 2)),
        sum(
            any(distance(centre, *piece) < radius - 2 for piece in itertools.pairwise(line))
            for line, (centre, radius) in itertools.product(lines, circles)
        ),
        sum(
            m != n and abs((p - q).real) < (v + w) / 2 and abs((p - q).imag) < LINE_HEIGHT
            for (m, p, v), (n, q, w) in itertools.combinations(labels, 2)
        ),
    )


def main() -> None:
    rows: list[list[Flaws]] = []
    print("crossings, arrows through a state, labels on another: builtin | dot")
    for file in sys.argv[1:]:
        commands = ([str(FA), "draw", file, "-q", "--layout", layout] for layout in ("builtin", "graphviz"))
        drawn = [subprocess.run(command, capture_output=True, text=True, check=False) for command in commands]
        if not any(picture.returncode for picture in drawn):
            rows.append([flaws(picture.stdout) for picture in drawn])
            print(*(f"{f.crossings:4} {f.through_states:2} {f.overlaps:2}" for f in rows[-1]), file, sep=" | ")
    ours, theirs = (sum(row[side].crossings for row in rows) for side in (0, 1))
    hidden = sum(row[0].through_states + row[0].overlaps for row in rows)
    worse = sum(row[0].crossings > row[1].crossings for row in rows)
    print(f"{len(rows)} machines: {ours} crossings against {theirs}, more in {worse}; {hidden} things hidden")
    sys.exit(not rows or hidden > 0 or ours > 1.5 * theirs)


if __name__ == "__main__":
    main()
