"""Printed scores as examples of meter: tunes, works, and easy pieces and drum beats that are made up here.

A score is played strictly in time. The noise that examples.varied() then adds has nothing to do with the meter, so
the classifiers learn from these examples what the notes say of the bar lines, and nothing about a player's timing.
"""
from dataclasses import replace
from pathlib import Path

import numpy as np

from arithmetic import exp, log2
from corpus import PLAYED, PRINTED, TICKS, Piece, read_printed

from . import examples

# Left-hand figures for each beat and bar length. A figure is "TICKS:NOTES ...", where the notes count the triad
# from the bass up, and lasts until the harmony may change. A figure of no ticks follows the tune's own rhythm.
FIGURES = {
    (48, 192): (
        "192:012", "96:012", "96:0", "48:0 48:12", "48:012 48:012 48:012 48:012", "48:0 48:12 48:2 48:13",
        "24:0 24:2 24:1 24:2", "24:0 24:2 24:3 24:2 24:4 24:2 24:3 24:2", "72:0123 72:123 48:123", "72:0 24:2 96:13",
    ),
    (48, 144): ("144:012", "48:0 48:12 48:12", "96:03 48:2", "48:0 48:2 48:3", "24:0 24:2 24:1 24:2 24:1 24:2"),
    (72, 144): ("72:012", "144:02", "48:0 24:12", "24:0 24:2 24:3 24:4 24:3 24:2", "72:0 72:12"),
}  # fmt: skip

# What a keyboard player does under a singer, likewise, and the usual seconds of a beat.
STRUMS = {
    (48, 192): (
        "72:0234 72:234 48:234", "72:0234 120:234", "48:0234 48:234 48:234 48:234", "96:0234 96:234",
        "48:0 48:234 48:2 48:234", "72:0234 24:0 96:0234", "36:0234 36:234 36:234 36:234 24:234 24:234",
        "48:0234 24:234 48:234 24:234 48:234", "72:0 72:2 48:3", "24:0234 24:234 24:234 24:234",
    ),
    (48, 144): (
        "48:0 48:234 48:234", "48:0 48:234 48:234 48:2 48:234 48:234", "96:0234 48:234", "48:0234 48:234 48:234",
    ),
    (72, 144): ("72:0234 72:234", "48:0 24:234 48:2 24:234", "24:0 24:2 24:3 24:4 24:3 24:2"),
}  # fmt: skip
STRUM_BEATS = {(48, 192): 0.58, (48, 144): 0.42, (72, 144): 0.7}

# Basic drum beats: the time signature, the ticks of a step, and each step's stroke on the bass drum, snare and cymbal.
BEATS = (
    (4, 4, 24, "x...x...", "..x...x.", "xxxxxxxx"),
    (4, 4, 24, "x.x.x.x.", "..x...x.", "xxxxxxxx"),
    (4, 4, 24, "x..xx...", "..x...x.", "xxxxxxxx"),
    (4, 4, 48, "x.x.", ".x.x", "xxxx"),
    (4, 4, 16, "x.....x.....", "...x.....x..", "x.xx.xx.xx.x"),
    (3, 4, 48, "x..", ".xx", "xxx"),
    (3, 4, 24, "x.....", "..x.x.", "xxxxxx"),
    (3, 4, 24, "x.....", "....x.", "xxxxxx"),
    (6, 8, 24, "x.....", "...x..", "xxxxxx"),
    (6, 8, 24, "x....x", "...x..", "xxxxxx"),
)
BASS_DRUM, SNARE, HI_HAT, CRASH, RIDE, TOMS = 36, 38, 42, 49, 51, (38, 38, 48, 45, 43)


def in_strict_time(piece: Piece, random: np.random.Generator, tick: float = 0) -> Piece:
    """At so many seconds to a tick or a usual tempo, with one touch, and the first beat a little louder or not."""
    printed = piece.printed
    steps = np.diff(np.unique(printed["onset"]))
    step = np.median(steps) / piece.scale
    # An eighth note takes about 0.3 s where it is the usual step, and a quarter less than twice that where it is.
    # Dance tunes, which have many notes, go faster.
    seconds = 0.3 * exp(0.45 * log2(step / 24) + random.normal(0, 0.25)) * (0.7 if len(steps) > 100 else 1)
    tick = tick or np.clip(seconds, 0.1, 0.9) / np.median(steps)
    played = np.zeros(len(printed), PLAYED)
    played["on"] = 1 + printed["onset"] * tick
    played["off"] = played["on"] + printed["value"] * tick * random.uniform(0.7, 1)
    played["pitch"] = printed["pitch"]
    accents = random.normal(0, 1, len(printed)) + random.uniform(0, 0.8) * (printed["offset"] == 0) - printed["staff"]
    played["velocity"] = 70 + random.uniform(3, 9) * accents
    return replace(piece, played=played, pedal=np.zeros((0, 2)), match=np.arange(len(printed)), real=False)


def as_score(name: str, printed: np.ndarray, scale: float = 1, drums: bool = False) -> Piece:
    printed = np.sort(printed, order=["onset", "pitch"])
    return Piece(name, printed, np.zeros(0, PLAYED), np.zeros((0, 2)), np.zeros(0, int), scale, drums)


def triads_by_fit(line: np.ndarray, start: float, length: float) -> list[list[int]]:
    """The bass and the notes above it of the triads that suit the tune there and lie within its scale, best first."""
    classes = line["pitch"] % 12
    heard = np.minimum(line["onset"] + line["value"], start + length) - np.maximum(line["onset"], start)
    weights = np.bincount(classes, np.maximum(heard, 0), 12) / length
    weights += np.sqrt(np.sqrt(np.bincount(classes, line["value"], 12))) / 9
    fits = {
        (root, third): weights[root] + weights[(root + third) % 12] + weights[(root + 7) % 12] + 0.03 * third
        for root in range(12)
        for third in (3, 4)
    }
    top = line["pitch"].min() - 12
    return [
        [top - (top - root) % 12 + above for above in (0, third, 7, 12, 12 + third)]
        for root, third in sorted(fits, key=lambda chord: -fits[chord])[:3]
    ]


def under(note: np.void, onset: float, value: float, pitches: list[int]) -> list[tuple]:
    """Rows for the lower staff, in the meter of a note of the tune."""
    bar = note["count"] * 4 * TICKS / note["unit"]
    offset = (onset - note["onset"] + note["offset"]) % bar
    return [(onset, value, offset, bar, note["count"], note["unit"], pitch, 1, 0, 0) for pitch in pitches]


def left_hand(line: np.ndarray, figures: dict, random: np.random.Generator) -> np.ndarray:
    """One of the figures, again and again on chords that suit the tune."""
    beat, bar = (int(ticks[0]) for ticks in examples.meters(line))
    choices, rows = figures.get((beat, bar), (f"{beat}:012",)), []
    figure = [(int(word.split(":")[0]), word.split(":")[1]) for word in choices[random.integers(len(choices))].split()]
    now, span = -line["offset"][0] % bar + line["onset"][0], sum(ticks for ticks, _ in figure)
    while now <= line["onset"][-1]:
        triad = triads_by_fit(line, now, span)[0]
        for ticks, notes in figure if now + span <= line["onset"][-1] else [(span, "023")]:
            rows += under(line[0], now, ticks, [triad[int(note)] for note in notes])
            now += ticks
    return np.array(rows, PRINTED)


def accompanied(tune: Piece, random: np.random.Generator) -> Piece:
    """The tune as an easy piano piece, a kind that concert pianists do not record."""
    printed = np.append(tune.printed, left_hand(tune.printed, FIGURES, random))
    return as_score(tune.name + "+left hand", printed, tune.scale)


def strummed(tune: Piece, random: np.random.Generator) -> Piece:
    """The tune's chords in a rhythm of popular music, mostly without the tune."""
    chords = left_hand(tune.printed, STRUMS, random)
    if random.random() < 0.5:
        basses = chords["pitch"] == np.array([chords["pitch"][chords["onset"] == t].min() for t in chords["onset"]])
        held = basses & (chords["offset"] == 0)
        chords["value"][held], chords["pitch"][held] = chords["bar"][held], chords["pitch"][held] - 12
    printed = np.append(tune.printed, chords) if random.random() < 0.3 else chords
    beat, bar = (int(ticks[0]) for ticks in examples.meters(chords))
    tick = STRUM_BEATS.get((beat, bar), 0.7) * exp(random.normal(0, 0.22)) / beat
    return in_strict_time(
        as_score(tune.name + "+chords", distinct(np.sort(printed, order=["onset", "pitch"]))), random, tick
    )


def harmonised(tune: Piece, random: np.random.Generator) -> Piece:
    """The tune as a hymn: a chord under each note that falls on a beat, which is more often new on a strong beat.

    Most hymns leave out the notes between the beats, and some have passing notes in the bass instead.
    """
    line, rows = tune.printed.copy(), []
    beat, passing = examples.meters(line)[0][0], random.uniform(0, 0.5)
    if beat == TICKS and random.random() < 0.6 and np.count_nonzero(line["offset"] % beat == 0) > 20:
        line = line[line["offset"] % beat == 0]
        line["value"][:-1] = np.diff(line["onset"])
    carriers = line[(line["offset"] % beat == 0) | (np.arange(len(line)) == 0)]
    ends, triad = np.append(carriers["onset"][1:], line["onset"][-1] + line["value"][-1]), [0]
    for note, end in zip(carriers, ends):
        choices = triads_by_fit(line, note["onset"], note["value"])
        new = [choice for choice in choices if choice != triad]
        triad = new[0] if random.random() < (0.8 if note["offset"] == 0 else 0.4) else choices[0]
        inverted = random.random() < (0.15 if note["offset"] == 0 else 0.3)
        bass, *inner = triad[1:4] if inverted else [triad[0], *triad[2:5:2]]
        length = end - note["onset"]
        moves = length / 2 if length in (TICKS, 2 * TICKS) and random.random() < passing else 0
        rows += under(note, note["onset"], length, inner) + under(note, note["onset"], length - moves, [bass])
        rows += under(note, end - moves, moves, [bass + random.choice([-2, -1, 2])]) if moves else []
    printed = np.append(line, np.array(rows, PRINTED))
    return as_score(tune.name + "+hymn", distinct(np.sort(printed, order=["onset", "pitch"])), tune.scale)


def drum_beat(number: int, random: np.random.Generator) -> Piece:
    """Sixteen bars of a basic beat, with some extra strokes, and now and then a fill and a crash."""
    count, unit, ticks, *patterns = BEATS[number % len(BEATS)]
    keys, steps, rows = (BASS_DRUM, SNARE, int(random.choice([HI_HAT, HI_HAT, RIDE]))), len(patterns[0]), []
    strokes = [{key for key, pattern in zip(keys, patterns) if pattern[step] == "x"} for step in range(steps)]
    for bar in range(16):
        fill = bar % 4 == 3 and random.random() < 0.5
        for step, usual in enumerate(strokes):
            struck = usual | ({BASS_DRUM} if usual and random.random() < 0.06 else set())
            if fill and step >= steps * 2 // 3:
                struck = {int(random.choice(TOMS))}
            if step == 0 and bar % 4 == 0 and random.random() < 0.4:
                struck = {BASS_DRUM, CRASH}
            place = step * ticks
            rows += [
                (bar * steps * ticks + place, 6, place, steps * ticks, count, unit, key, 0, 0, 0) for key in struck
            ]
    return as_score(f"beat {number}", np.array(rows, PRINTED), drums=True)


def distinct(printed: np.ndarray) -> np.ndarray:
    return printed[np.append((np.diff(printed["onset"]) != 0) | (np.diff(printed["pitch"]) != 0), True)]


def read_score(path: Path) -> Piece | None:
    """As much of the score as is in its first meter and in regular bars; None if that is little or the meter rare."""
    printed = distinct(read_printed(path))
    if len(printed) == 0 or printed["count"][0] not in (2, 3, 4, 6, 9, 12):
        return None
    bar = printed["count"][0] * 4 * TICKS / printed["unit"][0]
    offsets = (printed["onset"] - printed["onset"][0] + printed["offset"][0]) % bar
    # The two halves of a bar that a repeat sign splits are not full, and count as regular.
    regular = (abs(offsets - printed["offset"]) < 1e-3) | (printed["bar"] < bar)
    regular &= (printed["count"] == printed["count"][0]) & (printed["unit"] == printed["unit"][0])
    kept = len(printed) if regular.all() else int(regular.argmin())
    if kept < (24 if regular.all() else 200) or np.mean(printed["bar"][:kept] != bar) > 0.25:
        return None
    printed["offset"], printed["bar"] = np.round(offsets, 3) % bar, bar
    return examples.in_tracked_units(as_score(path.stem, printed[:kept]))
