"""Fits the classifiers of notes, accents and note values."""
import ctypes
from typing import Callable, Iterable, Sequence

import numpy as np

from arithmetic import exp, log2, logistic, product, softmax
from corpus import Piece

from . import examples
from .learning import BLIND_ROWS, Batch, Network, Schedule
from .library import CHOICES, KINDS, PERIODS, RATIOS, Fitted, copy_table, pointer

GAP = 16  # rows between two pieces, which no layer reaches across
HALF_BAR_SHARE = 0.3  # of the examples of note values
HEADS = np.cumsum([0, RATIOS, PERIODS, 2, KINDS])  # where each group of the accent classifier's outputs starts

# The features of a piece, the right answers, and the piece's weight among the others.
Example = tuple[np.ndarray, np.ndarray, float]


def joined(found: Sequence[Example]) -> tuple[np.ndarray, np.ndarray, np.ndarray]:
    """All features and answers, with a gap after each piece, and which rows are not gaps."""
    columns = [(features, answers, np.ones(len(features), bool)) for features, answers, _ in found]
    features, answers, present = (
        np.concatenate([part for rows in column for part in (rows, np.zeros((GAP, *rows.shape[1:]), rows.dtype))])
        for column in zip(*columns)
    )
    return features, answers, present


def windows(found: Sequence[Example], count: int, size: int, random: np.random.Generator) -> Callable[[], np.ndarray]:
    """Draws the row numbers of some runs of rows, from pieces picked by their weights."""
    sizes = np.array([len(features) + GAP for features, _, _ in found])
    starts, bounds = np.cumsum(sizes) - sizes, np.cumsum([weight for _, _, weight in found])

    def draw() -> np.ndarray:
        chosen = np.searchsorted(bounds, random.random(count) * bounds[-1])
        firsts = starts[chosen] - GAP + random.integers(np.maximum(sizes[chosen] + GAP - size, 0) + 1)
        return (firsts[:, None] + np.arange(size)).ravel() % sizes.sum()

    return draw


def fit_notes(stages: ctypes.CDLL, pieces: Iterable[Piece], random: np.random.Generator) -> Fitted:
    found = []
    for piece in pieces:
        run = examples.start(stages, piece)  # owns the table's memory, so it must outlive the copying
        features = copy_table(run.call("gmn_live_note_features"))
        answers = np.stack([examples.joined_notes(piece), piece.match < 0], 1).astype("f4")
        found.append((features, answers, min(len(features), 700.0)))
    (features, wanted, present), draw = joined(found), windows(found, 24, 64, random)

    def batch() -> Batch:
        rows = draw()
        known = np.stack([1 - wanted[rows, 1], np.ones(len(rows))], 1) * present[rows, None]
        return features[rows], present[rows], lambda odds: (logistic(odds) - wanted[rows]) * known

    return Network(features[present][::7], 2, (1, 2, 4), random).fit(batch, Schedule(2500, 0.08))


def fit_doubts(found: Sequence[Example], random: np.random.Generator) -> Fitted:
    (features, wanted, present), draw = joined(found), windows(found, 32, 32, random)

    def batch() -> Batch:
        rows = draw()
        return features[rows], present[rows], lambda odds: (logistic(odds) - wanted[rows]) * present[rows, None]

    return Network(features[present], 1, (1,), random).fit(batch, Schedule(600, 0.2))


def accent_answers(stages: ctypes.CDLL, piece: Piece, notes: np.ndarray, times: np.ndarray) -> np.ndarray:
    """Each chord's shares of the classes of ratio, period, downbeat and meter; zeros where the score does not tell."""
    printed, known = piece.printed[notes], notes >= 0
    answers = np.zeros((len(notes), HEADS[-1]), "f4")
    steps = np.where(known & np.roll(known, 1), np.diff(printed["onset"], prepend=np.inf), 0)
    rows = np.flatnonzero((steps > 0) & np.roll(steps > 0, 1))
    ratios, which = np.unique(steps[rows] / steps[rows - 1], return_inverse=True)
    answers[rows, np.array([stages.gmn_live_ratio_class(ctypes.c_float(ratio)) for ratio in ratios], int)[which]] = 1
    rows = np.flatnonzero(known)
    printed, times = printed[rows], times[rows]
    tempo = np.median((times[4:] - times[:-4]) / np.maximum(printed["onset"][4:] - printed["onset"][:-4], 1))
    beats, bars = examples.meters(printed)
    places = zip(beats.tolist(), bars.tolist(), np.rint(printed["offset"]).astype(int).tolist())
    at = np.clip(log2(np.array([stages.probe_period(*place) for place in places]) * tempo * 16), 0, PERIODS - 1.001)
    answers[rows, HEADS[1] + at.astype(int)] = 1 - at % 1
    answers[rows, HEADS[1] + at.astype(int) + 1] = at % 1
    answers[rows, HEADS[2] + (printed["offset"] == 0)] = 1
    answers[rows, HEADS[3] + 2 * (beats == 72) + (bars == 3 * beats)] = 1
    return answers


def accent_example(stages: ctypes.CDLL, notes: Fitted, style: str, piece: Piece, weight: float) -> Example:
    run = examples.start(stages, piece)
    run.find_chords(notes, style)
    answers = accent_answers(stages, piece, examples.chord_notes(piece, run), run.chords["time"])
    return copy_table(run.call("gmn_live_chord_features")), answers, weight


def fit_accents(
    found: Sequence[Example], reaches: Sequence[int], schedule: Schedule, random: np.random.Generator
) -> Fitted:
    (features, wanted, present), draw = joined(found), windows(found, 14, BLIND_ROWS, random)
    same_head = np.equal(*np.meshgrid(*[np.searchsorted(HEADS, range(HEADS[-1]), "right")] * 2)).astype("f4")
    # The bar lines matter most. The meter is the same for a whole piece, and so is soon learnt by heart.
    worth = np.repeat([0.7, 1, 1.5, 0.25], np.diff(HEADS)).astype("f4")

    def batch() -> Batch:
        rows = draw()

        def gradient(odds: np.ndarray) -> np.ndarray:
            shares, answers = exp(odds), wanted[rows]
            return (shares / product(shares, same_head) * product(answers, same_head) - answers) * worth

        return features[rows], present[rows], gradient

    return Network(features[::7][present[::7]], HEADS[-1], reaches, random).fit(batch, schedule)


def value_examples(stages: ctypes.CDLL, piece: Piece) -> tuple[np.ndarray, np.ndarray, np.ndarray]:
    """The features of the values on offer when the rhythm is right, their notes, and which are right."""
    run = examples.start(stages, piece)
    run.notes["role"] = piece.match < 0
    odds = np.where(examples.joined_notes(piece), 9, -9).astype("f4")
    run.call("gmn_live_gather_chords", pointer(odds))
    printed, chords = piece.printed[examples.chord_notes(piece, run)], run.chords
    chords["tick"], chords["place"] = np.maximum.accumulate(np.rint(printed["onset"])), printed["offset"]
    chords["beat"], chords["bar"] = examples.meters(printed)
    features, choices = run.value_choices()
    return features, choices["note"], choices["value"] == piece.printed["value"][piece.match[choices["note"]]]


def fit_lists(
    lists: Sequence[tuple[np.ndarray, np.ndarray, np.ndarray, float]],
    most: int,
    reaches: Sequence[int],
    schedule: Schedule,
    random: np.random.Generator,
) -> Fitted:
    """Fits a score for each row, so that in each list of at most `most` rows the likeliest has the greatest gain.

    Each piece gives its features, each row's gain in nats, the first row of each of its lists, and its weight.
    """
    features, gains = (np.concatenate([piece[column] for piece in lists]) for column in (0, 1))
    starts = np.cumsum([0] + [len(piece[0]) for piece in lists])
    first = np.concatenate([start + piece[2] for start, piece in zip(starts, lists)])
    size = np.diff(first, append=len(features))
    bounds = np.cumsum(np.concatenate([np.full(len(piece[2]), piece[3] / len(piece[2])) for piece in lists]))

    def batch() -> Batch:
        chosen = np.searchsorted(bounds, random.random(4096 // most) * bounds[-1])
        used = np.arange(most) < size[chosen, None]
        rows = (first[chosen, None] + np.arange(most))[used]

        def gradient(odds: np.ndarray) -> np.ndarray:
            scores, better = np.full((2, *used.shape), -99, "f4")
            scores[used], better[used] = odds[:, 0], odds[:, 0] + gains[rows]
            return (softmax(scores) - softmax(better))[used][:, None]

        return features[rows], np.ones(len(rows), bool), gradient

    return Network(features[::7], 1, reaches, random).fit(batch, schedule)


def fit_values(stages: ctypes.CDLL, pieces: Iterable[Piece], random: np.random.Generator) -> Fitted:
    lists = []
    for piece in pieces:
        piece = examples.in_half_bars(piece) if random.random() < HALF_BAR_SHARE else piece
        features, notes, right = value_examples(stages, piece)
        weight = min(len(np.unique(notes)), 700.0)
        # A note teaches nothing if its value is the only one on offer, or is not on offer.
        useful = ((np.bincount(notes) > 1) & (np.bincount(notes, right) > 0))[notes]
        if useful.any():
            first = np.unique(notes[useful], return_index=True)[1]
            lists.append((features[useful], np.where(right[useful], 20, 0).astype("f4"), first, weight))
    return fit_lists(lists, CHOICES, (0,), Schedule(12000, 0.03, blindness=0.03), random)
