"""Fits the classifier of leeway and the corrections of the grammar to the tracker's own mistakes.

Each excerpt is tracked once with a reward for every step and level that is as printed, and once with a penalty. The
weights then move to make the first path cheaper and the second dearer.
"""
import ctypes
from typing import Sequence

import numpy as np

from arithmetic import exp

from . import examples
from .learning import Adam, Batch, Network, Schedule, quantised
from .library import LEEWAYS, LEVELS, RATIOS, STEPS, Meter, Style, pointer
from .tuning import Trial

# These values were chosen by cross-validation over pieces.
SCHEDULE = Schedule(900, 0.1, blindness=0.15, decay=0.3, rate=0.001)
EXCERPTS, EXCERPT_CHORDS = 6, 400  # in each round
STEP_REWARD, LEVEL_REWARD = 1.5, 0.4  # in nats
PENALTY_SHARE = 0.4  # of those
ADAPTED_SHARE = 0.7  # of the excerpts are tracked with a grammar adapted to them
USUAL_DIFFERENCES = 100  # an excerpt in which the paths differ at more chords counts for less
# Greater weights widen every margin, but then the tracker's beam is too narrow. So the outputs are drawn to zero.
OUTPUT_DECAY, MEAN_DECAY = 0.015, 0.03
TIMING_OUTPUTS = 12  # the factors before GMN_LEEWAY_GRAMMAR, which only real performances may teach


def rewards(trial: Trial) -> np.ndarray:
    """A gmn_live_bias for each chord, which favours what is printed."""
    stages, printed, known = trial.run.stages, trial.printed, trial.known
    found = np.zeros((len(printed), STEPS + 1 + LEVELS), "f4")
    steps = np.diff(printed["onset"], prepend=np.inf)
    for index, ticks in enumerate([*(ctypes.c_int * STEPS).in_dll(stages, "gmn_live_steps"), 0]):
        found[known & np.roll(known, 1) & (abs(steps - ticks) < 1e-3), index] = -STEP_REWARD
    places = zip(*(ticks.tolist() for ticks in (*examples.meters(printed), np.rint(printed["offset"]).astype(int))))
    levels = [stages.gmn_live_level_at(Meter(beat, bar), ctypes.c_int64(place)) for beat, bar, place in places]
    found[np.arange(len(found)), STEPS + 1 + np.array(levels)] = -LEVEL_REWARD * known
    return found


def fit_leeway(trials: Sequence[Trial], style: Style, random: np.random.Generator) -> Style:
    features = [trial.run.leeway_features() for trial in trials]
    biases, readings = [rewards(trial) for trial in trials], [trial.printed_reading() for trial in trials]
    bounds, corrections = np.cumsum([trial.weight for trial in trials]), np.zeros(len(style["grammar"]))
    descent = Adam([corrections], SCHEDULE.steps, 0.015, SCHEDULE.decay, floor=1)

    def slopes_of(index: int, first: int, outputs: np.ndarray, rule_slopes: np.ndarray) -> np.ndarray:
        trial, reading, towards = trials[index], readings[index], biases[index][first : first + len(outputs)]
        slopes, rules, away = np.zeros_like(outputs), np.zeros(len(corrections), "f4"), -towards * PENALTY_SHARE
        tempo, adapt = ctypes.c_float(reading["tempo"] * exp(random.normal(0, 0.04))), bool(
            random.random() < ADAPTED_SHARE
        )
        with trial.run.excerpt(first, len(outputs)):
            trial.run.call("gmn_live_set_leeway", pointer(outputs))
            arrays = map(pointer, (towards, away, slopes, rules))
            trial.run.call("probe_contrast", int(reading["beat"]), int(reading["bar"]), tempo, adapt, *arrays)
        slopes[:, :TIMING_OUTPUTS] *= trial.piece.real
        weight = 1 / (1 + np.count_nonzero(slopes[:, LEEWAYS:].any(1)) / USUAL_DIFFERENCES)
        rule_slopes += rules * weight
        return np.clip(slopes, -4, 4) * weight + OUTPUT_DECAY * outputs + MEAN_DECAY * outputs.mean(0)

    def batch() -> Batch:
        chosen = np.searchsorted(bounds, random.random(EXCERPTS) * bounds[-1])
        firsts = [random.integers(max(len(features[i]) - EXCERPT_CHORDS, 0) + 1) for i in chosen]
        parts = [features[i][first : first + EXCERPT_CHORDS] for i, first in zip(chosen, firsts)]

        def gradient(outputs: np.ndarray) -> np.ndarray:
            rule_slopes, corrected = np.zeros(len(corrections)), style | {"corrections": quantised(corrections)}
            for index in chosen:
                trials[index].run.use(corrected)
            excerpts = np.split(outputs, np.cumsum([len(part) for part in parts])[:-1])
            slopes = [slopes_of(*excerpt, rule_slopes) for excerpt in zip(chosen, firsts, excerpts)]
            descent.step([rule_slopes])
            return np.concatenate(slopes)

        rows = np.concatenate(parts)
        return rows, np.ones(len(rows), bool), gradient

    network = Network(np.concatenate(features)[::7], LEEWAYS + RATIOS, (1,), random)
    network.stages[-1][:] = 0
    return {"leeway": network.fit(batch, SCHEDULE), "corrections": quantised(corrections)}
