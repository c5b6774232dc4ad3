"""Reads a corpus of NAME.mxl, NAME.sequenced.mid and NAME.performed.mid, and pairs played with printed notes."""
import subprocess
import xml.etree.ElementTree as ET
import zipfile
from collections import defaultdict
from dataclasses import dataclass
from fractions import Fraction
from pathlib import Path
from typing import NamedTuple

import numpy as np


class Printed(NamedTuple):
    onset: Fraction
    key: int
    upper: bool
    fifths: int
    signature: int


@dataclass
class Take:
    """One MIDI file. Each array has a row for each note, in order of attack."""
    notes: np.ndarray  # attack and release in seconds, key, velocity
    first_track: np.ndarray
    known: np.ndarray  # whether the note was found in the print, so that the next two hold
    upper: np.ndarray
    fifths: np.ndarray
    signatures: np.ndarray


@dataclass
class Piece:
    name: str
    held_out: bool
    sequenced: Take
    performed: Take


def printed_note(note: ET.Element, onset: Fraction, first_part: bool, signature: int) -> Printed | None:
    step = note.findtext("pitch/step")
    if step is None or any(note.find(path) is not None for path in ("grace", "cue", "tie[@type='stop']")):
        return None
    alter = int(float(note.findtext("pitch/alter", "0")))
    key = 12 * (int(note.findtext("pitch/octave", "4")) + 1) + "C D EF G A B".index(step) + alter
    upper = first_part and note.findtext("staff", "1") == "1"
    return Printed(onset, key, upper, "FCGDAEB".index(step) - 1 + 7 * alter, signature)


def read_print(path: Path) -> list[Printed]:
    with zipfile.ZipFile(path) as archive:
        container = ET.fromstring(archive.read("META-INF/container.xml"))
        root = ET.fromstring(archive.read(next(e.attrib["full-path"] for e in container.iter() if "full-path" in e.attrib)))
    notes = []
    for index, part in enumerate(root.findall("part")):
        now = onset = end = Fraction(0)
        divisions, signature = 1, 0
        for measure in part:
            now = end
            for element in measure:
                divisions = int(element.findtext("divisions", divisions))
                signature = int(element.findtext("key/fifths", signature))
                if element.find("chord") is None:
                    onset = now
                    now += Fraction(element.findtext("duration", "0")) / divisions * (-1 if element.tag == "backup" else 1)
                    end = max(end, now)
                if note := printed_note(element, onset, index == 0, signature):
                    notes.append(note)
    return sorted(notes)


def read_played(path: Path) -> np.ndarray:
    """Rows of attack, release, key, velocity and track, by way of midicsv."""
    dump = subprocess.run(["midicsv", path], capture_output=True, check=True).stdout.decode("latin-1")
    rows = [line.split(", ") for line in dump.splitlines()]
    division, tempo, tick, seconds = int(rows[0][5]), 500000, 0, 0.0
    notes: list[list[float]] = []
    held: dict[tuple[str, str], list[list[float]]] = defaultdict(list)
    for track, time, kind, *data in sorted(rows, key=lambda row: int(row[1])):
        seconds += (int(time) - tick) * tempo / division / 1e6
        tick = int(time)
        if kind == "Tempo":
            tempo = int(data[0])
        elif kind == "Note_on_c" and data[2] != "0":
            notes.append([seconds, seconds, int(data[1]), int(data[2]), int(track)])
            held[track, data[1]].append(notes[-1])
        elif kind in ("Note_on_c", "Note_off_c") and held[track, data[1]]:
            held[track, data[1]].pop(0)[1] = seconds
    return np.array(sorted(notes, key=lambda note: (note[0], note[2])))


def common_subsequence(first: np.ndarray, second: np.ndarray) -> list[tuple[int, int]]:
    lengths = np.zeros((len(first) + 1, len(second) + 1), np.int16)
    for i, item in enumerate(first):
        lengths[i + 1, 1:] = np.maximum.accumulate(np.maximum(lengths[i, 1:], lengths[i, :-1] + (second == item)))
    pairs, i, j = [], len(first), len(second)
    while i and j:
        if lengths[i, j] == lengths[i, j - 1]:
            j -= 1
        elif lengths[i, j] == lengths[i - 1, j]:
            i -= 1
        else:
            i, j = i - 1, j - 1
            pairs.append((i, j))
    return pairs[::-1]


def read_take(path: Path, printed: list[Printed]) -> Take:
    played = read_played(path)
    chords = np.cumsum(np.diff(played[:, 0], prepend=0) > 0.035)
    order = np.lexsort((played[:, 2], chords))
    found = np.full(len(played), -1)
    for i, j in common_subsequence(np.array([note.key for note in printed]), played[order, 2]):
        found[order[j]] = i
    nearest = [printed[i] for i in np.maximum.accumulate(np.maximum(found, 0))]
    own = [printed[i] for i in found]
    return Take(np.ascontiguousarray(played[:, :4]), played[:, 4] == played[:, 4].min(), found >= 0,
                np.array([note.upper for note in own]), np.array([note.fifths for note in own]),
                np.array([note.signature for note in nearest], np.int8))


def read_corpus(folder: Path) -> list[Piece]:
    """Every fourth piece, in order of name, is held out."""
    pieces = []
    for index, path in enumerate(sorted(folder.glob("*.mxl"))):
        printed = read_print(path)
        takes = (read_take(path.with_suffix(f".{kind}.mid"), printed) for kind in ("sequenced", "performed"))
        pieces.append(Piece(path.stem, index % 4 == 3, *takes))
    return pieces
