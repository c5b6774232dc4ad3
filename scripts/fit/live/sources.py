"""Reads the music that the live tables are fitted to, and sets aside what is only measured."""
import json
import subprocess
from dataclasses import dataclass
from fractions import Fraction
from pathlib import Path

import numpy as np

from corpus import PRINTED, TICKS, Piece, match_notes, read_piece, read_played, read_printed

from . import examples, scores

KERN_COLLECTIONS = ("chopin", "joplin", "mozart", "polish")
OPENING_STEPS = 7  # two melodies are taken for the same if so many of their first moves are


@dataclass
class Sources:
    piano: list[Piece]  # performances with their printed scores
    pop: list[Piece]  # performances with each note's place in the bar
    drums: list[Piece]  # likewise
    songs: list[Piece]  # the rest are scores alone
    dances: list[Piece]
    chorales: list[Piece]
    works: list[Piece]


def fitted_share(paths: list[Path]) -> list[Path]:
    """Every fourth piece, in order of name, is held out."""
    return [path for index, path in enumerate(sorted(paths)) if index % 4 != 3]


def read_places(path: Path) -> tuple[np.ndarray, np.ndarray]:
    """The notes that PATH.json lists, and which of them have a sure place."""
    listed = json.loads(Path(f"{path}.json").read_text())
    rows = []
    for *times, pitch, _ in listed:
        onset, offset, bar = (float(Fraction(time) * TICKS) for time in times)
        rows.append((onset, 0, offset, bar, bar / TICKS, 4, pitch, 0, 0, 0))
    return np.array(rows, PRINTED), np.array([row[4] for row in listed])


def read_placed_piece(path: Path, drums: bool) -> Piece:
    (printed, sure), (played, pedal) = read_places(path), read_played(path)
    match = match_notes(printed, played)
    tick = (played["on"][-1] - played["on"][0]) / (printed["onset"][-1] - printed["onset"][0])
    printed["value"][match[match >= 0]] = (played["off"] - played["on"])[match >= 0] / tick
    if drums:
        match[~sure[match]] = -1
    else:
        printed["staff"] = printed["pitch"] < 60
    return Piece(path.stem, printed, played, pedal, match, drums=drums)


def read_chorale(path: Path) -> Piece:
    """The score alone, since the timing is simulated. A note lasts until the first onset after its release."""
    piece = read_placed_piece(path, False)
    printed, played = piece.printed[piece.match[piece.match >= 0]], piece.played[piece.match >= 0]
    onsets = np.append(np.unique(printed["onset"]), printed["onset"].max() + TICKS * np.arange(1, 3))
    releases = np.interp(played["off"] - 0.06, played["on"], np.maximum.accumulate(printed["onset"]))
    printed["value"] = onsets[np.searchsorted(onsets, np.maximum(releases, printed["onset"] + 1))] - printed["onset"]
    return scores.as_score(piece.name, printed)


def opening_of(printed: np.ndarray) -> tuple[int, ...]:
    """The first moves of the top line, without its repeated notes."""
    tops = printed["pitch"][np.append(np.diff(printed["onset"]) > 0, True)]
    moves = np.diff(tops[tops > np.median(tops[:20]) - 8])
    return tuple(moves[moves != 0][:OPENING_STEPS].tolist())


def read_scores(paths: list[Path], unseen: set[tuple[int, ...]]) -> list[Piece]:
    pieces = (scores.read_score(path) for path in paths)
    return [piece for piece in pieces if piece and opening_of(piece.printed) not in unseen]


def converted(gconvert: str, paths: list[Path], folder: Path) -> list[Path]:
    if not folder.exists():
        subprocess.run(
            [gconvert, "-t", "mxl", "-d", str(folder), *map(str, paths)], stderr=subprocess.DEVNULL, check=True
        )
    return sorted(folder.glob("*.mxl"))


def read_sources(corpus: Path, gconvert: str, work: Path) -> Sources:
    def files(*patterns: str) -> list[Path]:
        return sorted(path for pattern in patterns for path in corpus.glob(pattern))

    # The collections overlap, so a score is left out if it starts like a piece that is measured.
    measured = files("everyday/hymn-*.mid", "everyday/click-*.mid", "everyday/tune-*.mid")
    unseen = {opening_of(read_places(path)[0]) for path in measured}
    unseen |= {opening_of(read_printed(path)) for path in files("piano/*.mxl")[3::4]}
    hymns = fitted_share(files("everyday/hymn-*.mid")) + fitted_share(files("everyday/click-*.mid"))
    held_out = {opening_of(read_places(path)[0]) for path in measured if path not in hymns}
    tunes = converted(gconvert, files("tunebooks/*.abc"), work / "tunes")
    chorales = files("musicxml/works-bach-*.mxl")
    works = files("musicxml/works-*.mxl", "editions/lieder-*.mxl", "musescore/lieder-*.mxl", "musescore/quartets-*.mxl")
    kern = files(*(f"kern/{name}-*.krn{end}" for name in KERN_COLLECTIONS for end in ("", ".gz")))
    works += converted(gconvert, kern, work / "kern")
    return Sources(
        piano=[examples.in_tracked_units(read_piece(path)) for path in fitted_share(files("piano/*.performed.mid"))],
        pop=[read_placed_piece(path, False) for path in fitted_share(files("everyday/pop-*.mid"))],
        drums=[read_placed_piece(path, True) for path in fitted_share(files("everyday/drums-*.mid"))],
        songs=read_scores([path for path in tunes if "essen" in path.name and "-han" not in path.name], unseen),
        dances=read_scores([path for path in tunes if "essen" not in path.name][::3], unseen),
        chorales=read_scores(chorales, held_out)
        + [piece for piece in map(read_chorale, hymns) if opening_of(piece.printed) not in held_out],
        works=read_scores([path for path in works if path not in chorales], unseen),
    )
