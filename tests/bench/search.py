#!/usr/bin/env python3
"""How long gmnfind takes on real tunes and among many made-up ones, and how often it is right."""
import argparse
import json
import random
import re
import statistics
import subprocess
import sys
import tempfile
from pathlib import Path
from typing import Any, NamedTuple

MOST_SMALL_SHARE, MOST_LARGE_SHARE, MOST_BYTES = 1 / 20, 2, 200e6
NAMES = ["c", "c#", "d", "e&", "e", "f", "f#", "g", "g#", "a", "b&", "b"]
STEPS = dict(zip("cdefgab", (0, 2, 4, 5, 7, 9, 11)))
QUERY_NOTES, SLIPS = 14, 2
QUERIES_PER_INFO = 5


class Run(NamedTuple):
    seconds: float
    peak: float
    lines: list[str]


def run(cost: str, *command: Any) -> Run:
    done = subprocess.run([cost, *command], capture_output=True, text=True, errors="replace")
    *lines, figures = done.stdout.splitlines()
    return Run(float(figures.split()[0]), float(figures.split()[1]), lines)


def place_of(hit: dict[str, Any]) -> list[Any]:
    return [Path(hit["input"]).name, hit["position"]]


def misremembered(notes: str, chance: random.Random) -> str:
    """The passage in another key, with SLIPS of its notes wrong, missing or doubled."""
    events, octave, length = [], 1, "/4"
    for name, signs, new_octave, new_length in re.findall(r"([a-g_])([#&]*)(-?\d+)?([*/]\S+)?", notes):
        octave, length = int(new_octave or octave), new_length or length
        if name != "_":
            events.append((12 * octave + STEPS[name] + signs.count("#") - signs.count("&"), length))
    for _ in range(SLIPS):
        at = chance.randrange(len(events))
        wrong = (events[at][0] + chance.choice((-2, -1, 1, 2)), events[at][1])
        slips: list[list[tuple[int, str]]] = [[wrong], [wrong], [], [events[at]] * 2]
        events[at : at + 1] = chance.choice(slips)
    shift = chance.randrange(-6, 6)
    return " ".join(f"{NAMES[(key + shift) % 12]}{(key + shift) // 12}{length}" for key, length in events)


def make_queries(given: argparse.Namespace, index: Path) -> list[dict[str, Any]]:
    """Passages of the real tunes, with slips. A contour that nearly anything matches lists some."""
    chance = random.Random(1)
    anything = [given.gmnfind, "--json", "-n", "0", "--contour", "?" * (QUERY_NOTES - 2) + "U", "--exact", index]
    hits = chance.sample(run(given.cost, *anything).lines, given.count)
    return [
        {"gmn": misremembered(hit["notes"], chance), "answers": [place_of(hit)], "ignored": []}
        for hit in map(json.loads, hits)
    ]


def ask(given: argparse.Namespace, index: Path, queries: list[dict[str, Any]]) -> tuple[float, float, float, float]:
    """The median CPU seconds of a query and of --info, the most memory, and the share right in the first ten.

    The two commands take turns, since a machine's speed can change from one second to the next.
    """
    runs, infos = [], []
    for number, query in enumerate(queries):
        if number % QUERIES_PER_INFO == 0:
            infos.append(run(given.cost, given.gconvert, "--info", *given.tunebooks).seconds)
        runs.append(run(given.cost, given.gmnfind, "--json", query["gmn"], index))
    right = [
        any(place_of(json.loads(line)) in query["answers"] for line in answer.lines)
        for query, answer in zip(queries, runs)
    ]
    seconds = statistics.median(r.seconds for r in runs)
    return seconds, statistics.median(infos), max(r.peak for r in runs), statistics.mean(right)


def measure(given: argparse.Namespace, work: Path) -> bool:
    small, large, made_up = work / "small.db", work / "large.db", work / "tunes"
    if not made_up.exists():
        made_up.mkdir(parents=True)
        subprocess.run([given.generator, made_up, str(given.tunes), *given.tunebooks], check=True)
    for index, inputs in ((small, given.tunebooks), (large, [*given.tunebooks, made_up])):
        made = run(given.cost, given.gmnfind, "--make-index", index, *inputs)
        print(f"{index.name}: {made.seconds:.2f} s to bring up to date, {index.stat().st_size / 1e6:.0f} MB")
    start = statistics.median(run(given.cost, given.gmnfind, "--version").seconds for _ in range(5))
    print(f"starting gmnfind: {start * 1000:.1f} ms")
    kinds = {path.stem: list(map(json.loads, path.read_text().splitlines()))[-given.count :] for path in given.queries}
    passed = True
    for kind, queries in {"made-up slips": make_queries(given, small), **kinds}.items():
        for index, most_share in ((small, MOST_SMALL_SHARE), (large, MOST_LARGE_SHARE)):
            seconds, info, peak, right = ask(given, index, queries)
            passed &= seconds <= most_share * info and peak <= MOST_BYTES
            print(
                f"{kind}, {index.name}: {seconds * 1000:.1f} ms, "
                f"{seconds / info:.3f} of --info's {info * 1000:.0f} ms, "
                f"{peak / 1e6:.0f} MB, {right:.0%} in the first ten",
                flush=True,
            )
    return passed


def main() -> bool:
    parser = argparse.ArgumentParser(description=__doc__)
    for program in ("cost", "generator", "gconvert", "gmnfind"):
        parser.add_argument(program)
    parser.add_argument("tunebooks", nargs="+", type=Path)
    parser.add_argument("--tunes", type=int, default=1000000, help="how many to make up")
    parser.add_argument("--count", type=int, default=30, help="queries of each kind")
    parser.add_argument("--queries", type=Path, nargs="*", default=[], help='lines of JSON with "gmn" and "answers"')
    parser.add_argument("--keep", type=Path, help="a folder that keeps the tunes and indexes for the next run")
    given = parser.parse_args()
    with tempfile.TemporaryDirectory() as work:
        return measure(given, given.keep or Path(work))


if __name__ == "__main__":
    sys.exit(not main())
