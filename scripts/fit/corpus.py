"""Printed scores and their performances, matched note by note."""
import xml.etree.ElementTree as ET
import zipfile
from collections import defaultdict
from dataclasses import dataclass

from pathlib import Path
from typing import Iterator

import numpy as np

TICKS = 48  # to a quarter note, as GMN_LIVE_QUARTER
FINE = 5040  # parts of a tick, in which a score's times are added up exactly
STEPS = dict(zip("CDEFGAB", (0, 2, 4, 5, 7, 9, 11)))
PRINTED = np.dtype(
    [(name, float) for name in ("onset", "value", "offset", "bar", "count", "unit")]
    + [(name, int) for name in ("pitch", "staff", "fifths", "signature")]
)
PLAYED = np.dtype([("on", float), ("off", float), ("pitch", int), ("velocity", int), ("track", int)])


@dataclass
class Piece:
    """Times are in ticks in the score and in seconds in the performance."""

    name: str
    printed: np.ndarray  # PRINTED, by onset and pitch; offset is the place in a full bar
    played: np.ndarray  # PLAYED, by time
    pedal: np.ndarray  # rows of (down, up)
    match: np.ndarray  # for each played note its printed one, or -1
    scale: float = 1  # by which the printed times were multiplied
    drums: bool = False
    real: bool = True  # whether the timing is a player's


def bar_notes(measure: ET.Element, state: dict[str, int]) -> Iterator[tuple[int, int, ET.Element]]:
    """Yields the offset, length and element of whatever takes time in a bar."""
    now = start = 0
    for item in measure:
        if item.tag == "attributes":
            for key in ("divisions", "time/beats", "time/beat-type", "key/fifths"):
                state[key] = sum(map(int, (item.findtext(key) or str(state[key])).split("+")))
        length = round(float(item.findtext("duration") or 0) * TICKS * FINE / state["divisions"])
        if item.tag == "backup":
            now = max(now - length, 0)
        elif length:
            if item.find("chord") is None:
                start, now = now, now + length
            yield start, length, item


def read_printed(path: Path, piano_only: bool = False, staff_by_voice: bool = False) -> np.ndarray:
    """With staff_by_voice, a note that crosses to the other staff counts as on its own, as in MIDI tracks."""
    with zipfile.ZipFile(path) as archive:
        root = ET.fromstring(archive.read(max(archive.infolist(), key=lambda entry: entry.file_size)))
    parts = [part for part in root.findall("part") if not piano_only or part.findtext(".//staves") == "2"]
    parts = parts[:1] if piano_only else parts
    states = [{"divisions": 1, "time/beats": 4, "time/beat-type": 4, "key/fifths": 0} for _ in parts]
    rows: list[list] = []
    ties: dict[tuple[int, int], list] = {}
    start = 0
    for number, measures in enumerate(zip(*(part.findall("measure") for part in parts))):
        items = sorted(
            (
                (offset, value, note, part)
                for part, measure in enumerate(measures)
                for offset, value, note in bar_notes(measure, states[part])
            ),
            key=lambda item: item[0],
        )
        length = max((item[0] + item[1] for item in items), default=0)
        count, unit = states[0]["time/beats"], states[0]["time/beat-type"]
        missing = max(0, count * 4 * TICKS * FINE // unit - length) if number == 0 else 0
        for offset, value, note, part in items:
            if note.find("pitch") is None or note.find("cue") is not None:
                continue
            step, alter = note.findtext("pitch/step", "C"), int(float(note.findtext("pitch/alter", "0")))
            pitch = 12 * int(note.findtext("pitch/octave", "4")) + 12 + STEPS[step] + alter
            row = ties.pop((pitch, start + offset), None)
            if row is None:
                # MuseScore numbers the voices of a second staff from 5.
                staff = int(note.findtext("voice", "1")) > 4 if staff_by_voice else int(note.findtext("staff", "1")) - 1
                row = [
                    start + offset,
                    0,
                    offset + missing,
                    length + missing,
                    count,
                    unit,
                    pitch,
                    min(1, part + staff),
                    "FCGDAEB".index(step) - 1 + 7 * alter,
                    states[part]["key/fifths"],
                ]
                rows.append(row)
            row[1] += value
            if note.find("tie[@type='start']") is not None:
                ties[pitch, start + offset + value] = row
        start += length
    printed = np.array([tuple(row) for row in rows], PRINTED)
    for field in ("onset", "value", "offset", "bar"):
        printed[field] /= FINE
    return np.sort(printed, order=["onset", "pitch", "value"])


def track_events(data: bytes) -> Iterator[tuple[int, int, bytes]]:
    """Yields the tick, status and data of each event; a meta event's status is 0xFF00 plus its type."""
    at = tick = status = 0

    def varying() -> int:
        nonlocal at
        end = next(i for i in range(at, len(data)) if data[i] < 0x80) + 1
        value, at = sum((byte & 0x7F) << 7 * i for i, byte in enumerate(data[at:end][::-1])), end
        return value

    while at < len(data):
        tick += varying()
        if data[at] >= 0x80:
            width = 2 if data[at] == 0xFF else 1
            status, at = int.from_bytes(data[at : at + width], "big"), at + width
        size = varying() if status >= 0xF0 else 1 if status >> 5 == 6 else 2
        yield tick, status, data[at : at + size]
        at += size


def read_played(path: Path) -> tuple[np.ndarray, np.ndarray]:
    data = path.read_bytes()
    division, at = int.from_bytes(data[12:14], "big"), 14
    events: list[tuple[int, int, bytes, int]] = []  # the last member tells the tracks apart
    while at < len(data):
        end = at + 8 + int.from_bytes(data[at + 4 : at + 8], "big")
        events += [(*event, at) for event in track_events(data[at + 8 : end])]
        at = end
    notes = []
    pedal: list[tuple[float, float]] = []
    sounding: dict[tuple[int, int], list[tuple[float, int]]] = defaultdict(list)
    now, last, pace = 0.0, 0, 0.5 / division
    down: float | None = None
    for tick, status, body, track in sorted(events, key=lambda event: event[0]):
        now, last = now + (tick - last) * pace, tick
        if status == 0xFF51:
            pace = int.from_bytes(body, "big") / 1e6 / division
        elif status >> 4 == 9 and body[1]:
            sounding[track, body[0]].append((now, body[1]))
        elif status >> 4 in (8, 9) and sounding[track, body[0]]:
            on, velocity = sounding[track, body[0]].pop(0)
            notes.append((on, now, body[0], velocity, track))
        elif status >> 4 == 11 and body[0] == 64 and (body[1] >= 64) == (down is None):
            if down is not None:
                pedal.append((down, now))
            down = now if down is None else None
    return np.sort(np.array(notes, PLAYED), order=["on", "pitch"]), np.array(pedal).reshape(-1, 2)


def best_pairs(gain: np.ndarray) -> np.ndarray:
    """The rising sequence of (row, column) pairs with the greatest total gain."""
    total = np.zeros((gain.shape[0] + 1, gain.shape[1] + 1), np.float32)
    for i, row in enumerate(gain):
        total[i + 1, 1:] = np.maximum.accumulate(np.maximum(total[i, 1:], total[i, :-1] + row))
    (i, j), pairs = gain.shape, []
    while i and j:
        if total[i, j] == total[i - 1, j]:
            i -= 1
        elif total[i, j] == total[i, j - 1]:
            j -= 1
        else:
            i, j = i - 1, j - 1
            pairs.append((i, j))
    return np.array(pairs[::-1], int).reshape(-1, 2)


def expected_times(printed: np.ndarray, played: np.ndarray, pairs: np.ndarray) -> np.ndarray:
    """When each printed note is due, going by the notes matched so far."""
    times = defaultdict(list)
    for i, j in pairs:
        times[printed["onset"][j]].append(played["on"][i])
    onsets = sorted(times)
    return np.interp(printed["onset"], onsets, np.sort([np.median(times[onset]) for onset in onsets]))


def match_notes(printed: np.ndarray, played: np.ndarray) -> np.ndarray:
    """Matches the pitch sequences roughly, then each pitch by itself near the time that this predicts."""
    order = np.lexsort((played["pitch"], np.cumsum(np.diff(played["on"], prepend=0) > 0.035)))
    pairs = best_pairs(played["pitch"][order, None] == printed["pitch"])
    pairs[:, 0] = order[pairs[:, 0]]
    distinct = np.append((np.diff(printed["onset"]) != 0) | (np.diff(printed["pitch"]) != 0), True)
    for reach in (0.8, 0.5, 0.5):
        due, found = expected_times(printed, played, pairs), []
        for pitch in np.unique(played["pitch"]):
            rows = np.flatnonzero(played["pitch"] == pitch)
            columns = np.flatnonzero((printed["pitch"] == pitch) & distinct)
            chosen = best_pairs(reach - abs(played["on"][rows, None] - due[columns]))
            found.append(np.stack([rows[chosen[:, 0]], columns[chosen[:, 1]]], 1))
        pairs = np.concatenate(found)
    match = np.full(len(played), -1)
    match[pairs[:, 0]] = pairs[:, 1]
    return match


def read_piece(performance: Path) -> Piece:
    """Reads NAME.performed.mid and NAME.mxl beside it."""
    name = performance.name.removesuffix(".performed.mid")
    printed = read_printed(performance.with_name(name + ".mxl"))
    played, pedal = read_played(performance)
    return Piece(name, printed, played, pedal, match_notes(printed, played))
