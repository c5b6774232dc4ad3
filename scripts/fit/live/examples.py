"""Variants of the performances to learn from, and the right answers for them."""
import ctypes
from dataclasses import replace

import numpy as np

from arithmetic import exp, smoothed
from corpus import TICKS, Piece

from .library import Run


def in_tracked_units(piece: Piece) -> Piece:
    """Rescales a score so that its beat is a quarter or a dotted one, and 2/4 becomes 4/4, as the tracker has it."""
    printed = piece.printed.copy()
    count, unit = np.median(printed["count"]), np.median(printed["unit"])
    bar = count * 4 / unit
    scale = unit / 8 if count % 3 == 0 and count > 3 else 3 / bar if count == 3 else 4 / bar if count in (2, 4) else 1
    for field in ("onset", "value", "offset", "bar"):
        printed[field] *= scale
    printed["unit"] /= scale
    return replace(piece, printed=printed, scale=scale)


def meters(printed: np.ndarray) -> tuple[np.ndarray, np.ndarray]:
    """The ticks of a beat and of a full bar at each printed note."""
    compound = (printed["count"] % 3 == 0) & (printed["count"] > 3)
    beat = np.where(compound, 72, TICKS)
    return beat, np.maximum(np.rint(printed["count"] * 4 * TICKS / printed["unit"]).astype(int), beat)


def in_half_bars(piece: Piece) -> Piece:
    """The score with each bar of 4/4 or 6/8 as two of 4/4 or 3/4 in longer notes, as it is often tracked."""
    printed = piece.printed.copy()
    beat, bar = (np.median(ticks) for ticks in meters(printed))
    if (beat, bar) not in ((48, 192), (72, 144)):
        return piece
    for field in ("onset", "value", "offset"):
        printed[field] *= 2
    printed["offset"] %= bar
    printed["count"], printed["unit"], printed["bar"] = bar / TICKS, 4, bar
    return replace(piece, printed=printed, scale=2 * piece.scale)


def melody(piece: Piece) -> Piece:
    """The top line of the upper staff by itself, with no pedal."""
    printed, end, last = piece.printed, 0.0, 0
    kept: list[int] = []
    for i in np.lexsort((-printed["pitch"], printed["onset"])):
        note = printed[i]
        if note["staff"] == 0 and (
            note["onset"] >= end or note["pitch"] > last and note["onset"] > printed["onset"][kept[-1]]
        ):
            kept.append(i)
            end, last = note["onset"] + note["value"], note["pitch"]
    line, renumbered = printed[kept], np.full(len(printed) + 1, -1)
    line["value"][:-1] = np.minimum(line["value"][:-1], np.diff(line["onset"]))
    renumbered[kept] = range(len(kept))
    match = renumbered[piece.match]
    played = piece.played[match >= 0]
    played["off"][:-1] = np.minimum(played["off"][:-1], played["on"][1:] + 0.03)
    return Piece(piece.name + "+melody", line, played, piece.pedal[:0], match[match >= 0], piece.scale)


def varied(piece: Piece, random: np.random.Generator, noise: float = 1) -> Piece:
    """The performance at another tempo and pitch, with more or less dynamics, and with random errors of timing."""
    played, count = piece.played.copy(), len(piece.played)
    grid = np.arange(0, played["off"].max() + 2, 0.2)
    slowness = random.normal(0.02, 0.12) + smoothed(
        random.normal(0, noise * random.uniform(0, 0.05), len(grid) + 11), 12
    )
    gaps = 0.2 * exp(slowness + random.normal(0, noise * random.uniform(0, 0.04), len(grid)))
    warped = np.cumsum(gaps)
    starts, ends = np.interp(played["on"], grid, warped), np.interp(played["off"], grid, warped)
    chord = np.cumsum(np.diff(played["on"], prepend=0) > 0.02)
    starts += random.normal(0, noise * random.uniform(0, 0.012), count + 1)[chord]
    played["on"] = starts + random.normal(0, random.uniform(0, 0.008), count)
    played["off"] = played["on"] + np.maximum(ends - starts, 0.02) * exp(random.normal(0, 0.07, count))
    if not piece.drums:
        played["pitch"] += random.integers(-5, 6)
    played["velocity"] = 64 + (played["velocity"] - 64) * random.choice([0, 0.7, 1, 1, 1, 1.2])
    order = np.argsort(played["on"], kind="stable")
    pedal = np.interp(piece.pedal, grid, warped) if random.random() < 0.85 else piece.pedal[:0]
    return replace(piece, played=played[order], pedal=pedal, match=piece.match[order])


def with_hesitation(piece: Piece, random: np.random.Generator) -> Piece:
    """The performance with one pause, before a note that is picked at random."""
    played = piece.played.copy()
    gaps = np.flatnonzero(np.diff(played["on"]) > 0.2)
    if len(gaps):
        moment, pause = played["on"][random.choice(gaps) + 1] - 0.01, random.uniform(0.5, 1.6)
        played["off"] += pause * (played["on"] > moment)
        played["on"] += pause * (played["on"] > moment)
    return replace(piece, played=played, pedal=piece.pedal[:0])


def excerpt(piece: Piece, first: int, count: int) -> Piece:
    """Some of the played notes, with the whole score."""
    return replace(piece, played=piece.played[first : first + count], match=piece.match[first : first + count])


def start(stages: ctypes.CDLL, piece: Piece) -> Run:
    run = Run(stages, piece.played, piece.pedal, piece.drums)
    if piece.printed["staff"].any():
        run.call("probe_staves")
    return run


def joined_notes(piece: Piece) -> np.ndarray:
    """Whether each played note is printed no later than the matched ones before it."""
    onsets = np.where(piece.match >= 0, piece.printed["onset"][piece.match], -1)
    before = np.maximum.reduce([np.concatenate([np.full(k, -1), onsets[:-k]]) for k in range(1, 12)])
    return (onsets <= before) & (piece.match >= 0)


def chord_notes(piece: Piece, run: Run) -> np.ndarray:
    """For each chord a printed note that stands for it, or -1."""
    match = np.where(run.notes["role"] == 0, piece.match, -1)
    return np.maximum.reduceat(match, run.chords["first"])
