"""Tunes the tracker and the choice among readings by their results."""
from dataclasses import dataclass
from typing import Sequence

import numpy as np

from arithmetic import exp
from corpus import Piece

from . import examples
from .learning import Adam
from .library import READING, Run, copy_table

SCALES = np.array([1, 2, 1 / 2, 4, 1 / 4, 3 / 2, 2 / 3, 3, 1 / 3, 3 / 4, 4 / 3])
WORTH = np.array([1.0, 0.1, 0.5, 0.15])  # of the measures that Trial.measure() gives
TRACKING_WORTH = np.array([1.0, 0.2, 0.3, 0])  # likewise, where the reading is given
NATS_A_WORTH = 25
EXCERPT_CHORDS = 150  # as in reading.c
MOST_READINGS = 24
FULLY_TRACKED = 7  # of the readings of a long piece

# How a player keeps time. These are tuned on real performances only.
TIMING = dict(
    jitter=0.065, spread=0.052, spread_gain=0.19, spread_growth=0.5, late_spread=1.05, tail=2.0, lag_kept=0.43,
    tempo_memory=0.8, usual_memory=12.5, tempo_pull=0.28, a_tempo=1.6, drift=0.32, drift_width=0.15, joining=2.8,
    joining_cost=1.4,
)  # fmt: skip
# Drummers keep far steadier time, so the search for theirs starts elsewhere.
DRUM_TIMING = TIMING | dict(
    jitter=0.3,
    spread=0.04,
    spread_gain=0.05,
    spread_growth=0.1,
    late_spread=1.0,
    tail=3.0,
    lag_kept=0.7,
    tempo_memory=4.0,
    a_tempo=6.0,
    joining=1.0,
)
# How far each kind of evidence is trusted.
WEIGHTS = dict(
    grammar=0.78, ratio=0.21, period=0.55, downbeat=0.63, habit=12.0, bar_grammar=0.17, bar_period=0.4,
    bar_downbeat=0.39, opening=10.0, closing=3.9, other_step=6.5, hesitation=11.0, short_bar=23.0,
)  # fmt: skip


@dataclass
class Tried:
    """The evidence and the measures of each reading of some excerpts of a piece."""

    evidence: np.ndarray
    results: np.ndarray
    firsts: np.ndarray  # the first row of each excerpt
    weight: float

    def as_lists(self) -> tuple[np.ndarray, np.ndarray, np.ndarray, float]:
        return self.evidence, (NATS_A_WORTH * (self.results * WORTH).sum(1)).astype("f4"), self.firsts, self.weight


@dataclass
class Trial:
    """A piece whose chords have their odds from a classifier that was fitted to other pieces."""

    piece: Piece
    run: Run
    weight: float
    half: int  # of the pieces, which that classifier has not seen

    def __post_init__(self) -> None:
        notes = examples.chord_notes(self.piece, self.run)
        self.known, self.printed = notes >= 0, self.piece.printed[notes]
        self.bars = examples.meters(self.printed)[1]

    def measure(self, chords: np.ndarray, first: int = 0) -> np.ndarray:
        """How much tracked chords have right: steps under the best scale, places in the bar where a bar may be halved
        or doubled, bar lines as an F-measure, and whether that scale is the printed one."""
        rows = np.flatnonzero(self.known[first : first + len(chords)])
        printed, ticks, places = self.printed[first + rows], chords["tick"][rows], chords["place"][rows]
        wanted, steps = np.diff(printed["onset"]), np.diff(ticks)
        right = (abs(steps - wanted * SCALES[:, None]) < 1e-3).sum(1)
        scale, bar = SCALES[right.argmax()], chords["bar"][0]
        bars = self.bars[first + rows] * scale
        fits = (abs(bars - bar) < 1e-3) | (abs(bars - 2 * bar) < 1e-3) | (abs(2 * bars - bar) < 1e-3)
        placed = fits & ((printed["offset"] * scale - places + 1e-3) % np.minimum(bars, bar) < 2e-3)
        starts, guessed = printed["offset"] == 0, places == 0
        lines = 2 * np.count_nonzero(starts & guessed) / max(1, starts.sum() + guessed.sum())
        return np.array([right.max() / max(1, len(steps)), placed.sum() / max(1, len(rows)), lines, scale == 1])

    def printed_reading(self) -> np.void:
        """The meter of the score, with the median tempo of the performance."""
        printed, times = self.printed[self.known], self.run.chords["time"][self.known]
        beat, bar = (np.median(ticks) for ticks in examples.meters(printed))
        reading = np.zeros(1, READING)[0]
        reading["beat"], reading["bar"] = beat, bar // beat * beat
        reading["tempo"] = np.median(
            (times[6:] - times[:-6]) / np.maximum(1, printed["onset"][6:] - printed["onset"][:-6])
        )
        return reading

    def wrong_bars(self) -> tuple[np.ndarray, np.ndarray]:
        """Tracks the piece in its printed meter. Gives the features of each bar, and whether it has a wrong step."""
        self.run.track(self.printed_reading())
        chords, rows = self.run.chords, np.flatnonzero(self.known)
        bars = np.cumsum(np.diff(chords["tick"] - chords["place"], prepend=-1) != 0) - 1
        wrong = abs(np.diff(chords["tick"][rows]) - np.diff(self.printed["onset"][rows])) > 1e-3
        features = copy_table(self.run.call("gmn_live_doubt_features"))
        return features, (np.bincount(bars[rows[:-1]], wrong, len(features)) > 0).astype("f4")[:, None]

    def worth(self, reading: np.void, tracking: dict[str, float]) -> float:
        self.run.use(self.run.style | {"tracking": tracking})
        self.run.track(reading)
        return float((self.measure(self.run.chords) * TRACKING_WORTH).sum())

    def try_readings(self, excerpts: int) -> Tried:
        count, readings = len(self.run.chords), self.run.readings()[:MOST_READINGS]
        excerpts = min(max(count // EXCERPT_CHORDS, 1), excerpts)
        length = count if count < 2 * EXCERPT_CHORDS else EXCERPT_CHORDS
        evidence, results = [], []
        for first in (count - length) * np.arange(excerpts) // max(excerpts - 1, 1):
            for reading in readings:
                row, tracked = self.run.try_reading(reading, first, length)
                evidence.append(row)
                results.append(self.measure(tracked, first))
        measures = np.reshape(results, (excerpts, len(readings), -1)).mean(0)
        # An excerpt lacks the start of the piece, which settles the bar lines. So the best are tracked in full.
        if length < count:
            order = np.argsort(-(measures * WORTH).sum(1), kind="stable")
            for index in order[:FULLY_TRACKED]:
                self.run.track(readings[index])
                measures[index] = self.measure(self.run.chords)
        return Tried(
            np.array(evidence), np.tile(measures, (excerpts, 1)), np.arange(excerpts) * len(readings), self.weight
        )


def tune_tracking(
    trials: Sequence[Trial],
    start: dict[str, float],
    names: Sequence[str],
    rounds: int,
    each: int,
    rate: float,
    random: np.random.Generator,
) -> dict[str, float]:
    """An evolution strategy: in each round some pieces try a random change and its opposite, and pick the better."""

    def changed(logs: np.ndarray) -> dict[str, float]:
        return start | {name: start[name] * factor for name, factor in zip(names, exp(logs))}

    logs, bounds = np.zeros(len(names)), np.cumsum([trial.weight for trial in trials])
    readings, descent = [trial.printed_reading() for trial in trials], Adam([logs], rounds, rate, 0, warm_up=1)
    for _ in range(rounds):
        gradient = np.zeros(len(logs))
        for i in np.searchsorted(bounds, random.random(each) * bounds[-1]):
            change = random.normal(0, 0.25, len(logs))
            more, less = (trials[i].worth(readings[i], changed(logs + sign * change)) for sign in (1, -1))
            gradient -= change * (more - less) / (abs(more - less) + 0.05)
        descent.step([gradient])
    return {name: float(f"{value:.3g}") for name, value in changed(logs).items()}
