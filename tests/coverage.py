"""Sums up gcov's counts in a build folder, for scripts/coverage. Fails below the goal."""
import json
import subprocess
import sys
from collections import Counter, defaultdict
from pathlib import Path

SOURCE = Path(__file__).resolve().parents[1]
MEASURED = [SOURCE / folder for folder in ("libgmn", "formats", "tools")]
GOAL = 90


def line_counts(build: Path) -> dict[Path, Counter[int]]:
    """A header's lines count once, however many files include it."""
    counts: dict[Path, Counter[int]] = defaultdict(Counter)
    notes = sorted(build.rglob("*.gcno"))
    output = subprocess.run(["gcov", "--json-format", "--stdout", *notes], capture_output=True, check=True).stdout
    for report in map(json.loads, output.splitlines()):
        for file in report["files"]:
            path = Path(report["current_working_directory"], file["file"]).resolve()
            if any(path.is_relative_to(folder) for folder in MEASURED):
                for line in file["lines"]:
                    counts[path.relative_to(SOURCE)][line["line_number"]] += line["count"]
    return counts


def annotate(path: Path, counts: Counter[int], folder: Path) -> None:
    lines = (SOURCE / path).read_text(encoding="utf-8").split("\n")
    marks = [str(counts[n] or "#####") if n in counts else "" for n in range(1, len(lines) + 1)]
    (folder / path).parent.mkdir(parents=True, exist_ok=True)
    (folder / path).write_text("".join(f"{mark:>10} {line}\n" for mark, line in zip(marks, lines)), encoding="utf-8")


def main(build: Path) -> int:
    lines: Counter[str] = Counter()
    reached: Counter[str] = Counter()
    for path, counts in line_counts(build).items():
        annotate(path, counts, build / "lines")
        for group in (str(path.parent), "total"):
            lines[group] += len(counts)
            reached[group] += sum(count > 0 for count in counts.values())
    for group in sorted(lines):
        print(f"{group:24} {reached[group]:6} of {lines[group]:6} {reached[group] / lines[group]:7.1%}")
    return 0 if lines["total"] and 100 * reached["total"] >= GOAL * lines["total"] else 1


if __name__ == "__main__":
    sys.exit(main(Path(sys.argv[1])))
