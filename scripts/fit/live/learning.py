"""Fits the classifier of classifier.c by gradient descent."""
from dataclasses import dataclass
from typing import Callable, Sequence

import numpy as np

from arithmetic import WIDTH, product

from .library import UNIT, Fitted

# Takes the outputs and returns the loss's gradient with respect to them.
Gradient = Callable[[np.ndarray], np.ndarray]
# Rows of features, which of them are present, and the loss.
Batch = tuple[np.ndarray, np.ndarray, Gradient]

BLIND_ROWS = 112  # in a run from which the same features are hidden


def quantised(weights: np.ndarray) -> np.ndarray:
    return np.clip(np.rint(weights.ravel() * UNIT), -32767, 32767).astype(np.int16)


class Adam:
    """Descent with a rate that falls to nothing over the given steps, and decay of the weights."""

    def __init__(
        self, weights: list[np.ndarray], steps: int, rate: float, decay: float, warm_up: int = 30, floor: float = 1e-8
    ) -> None:
        """A weight whose gradients are mostly below `floor` moves slowly."""
        self.weights, self.steps, self.rate, self.decay, self.taken = weights, steps, rate, decay, 0
        self.warm_up, self.floor, self.bias = warm_up, floor, 1.0
        self.moments = [(np.zeros_like(w), np.zeros_like(w)) for w in weights]

    def step(self, gradients: list[np.ndarray]) -> None:
        self.taken += 1
        self.bias *= 0.99
        rate = self.rate * min(self.taken / self.warm_up, 1.0, 1.5 * (1 - self.taken / self.steps))
        for weights, (mean, square), gradient in zip(self.weights, self.moments, gradients):
            mean += 0.1 * (gradient - mean)
            square += 0.01 * (gradient * gradient - square)
            weights -= rate * (mean / (np.sqrt(square / (1 - self.bias)) + self.floor) + self.decay * weights)


@dataclass
class Schedule:
    """How long a network is fitted, and how it is kept from learning its examples by heart."""

    steps: int
    dropout: float  # the share of the hidden units that are left out of a row
    blindness: float = 0  # the share of the features that are hidden from a run of rows
    decay: float = 0.1
    rate: float = 0.008


class Network:
    """Each stage is a matrix whose first row is the bias. A batch is one run of rows."""

    def __init__(self, sample: np.ndarray, outputs: int, reaches: Sequence[int], random: np.random.Generator) -> None:
        self.mean, self.scale = sample.mean(0), 1 / (sample.std(0) + 0.02)
        self.reaches, self.random = reaches, random
        shapes = [
            (sample.shape[1], WIDTH),
            *((3 * WIDTH if reach else WIDTH, WIDTH) for reach in reaches),
            (WIDTH, outputs),
        ]
        self.stages = [
            random.normal(0, 0.6 / np.sqrt(rows), (rows + 1, columns)).astype("f4") for rows, columns in shapes
        ]
        self.keep = random.random((1 << 15, WIDTH), "f4")

    @staticmethod
    def taps(reach: int, stage: np.ndarray) -> list[tuple[slice, slice, np.ndarray]]:
        """The rows written, the rows read and the weights for a layer's look back and ahead."""
        early, late = slice(None, -reach), slice(reach, None)
        return [(late, early, stage[1 + WIDTH : 1 + 2 * WIDTH]), (early, late, stage[1 + 2 * WIDTH :])] if reach else []

    def inputs_of(self, features: np.ndarray, blindness: float) -> np.ndarray:
        """Scales the features, and hides a share of them from each run of rows, so that none is relied on."""
        runs = -(-len(features) // BLIND_ROWS)
        seen = (self.random.random((runs, len(self.scale)), "f4") >= blindness) / np.float32(1 - blindness)
        return (features - self.mean) * np.repeat(seen * self.scale, BLIND_ROWS, 0)[: len(features)]

    def gradients(self, inputs: np.ndarray, present: np.ndarray, loss: Gradient, keep: np.ndarray) -> list[np.ndarray]:
        """Rows that are not `present` stand for the nothing before and after a piece."""
        ones = np.ones((1, len(inputs)), "f4")
        state, trail = product(inputs, self.stages[0][1:]) + self.stages[0][0], []
        absent = np.flatnonzero(~present)
        for stage, reach in zip(self.stages[1:], [*self.reaches, 0]):
            start = self.random.integers(len(keep) - len(state))
            gate = (state > 0) * keep[start : start + len(state)]
            gate[absent] = 0
            active = state * gate
            result = product(active, stage[1 : 1 + WIDTH]) + stage[0]
            for to, source, weights in self.taps(reach, stage):
                result[to] += product(active[source], weights)
            trail.append((stage, reach, gate, active))
            state = result if stage is self.stages[-1] else state + result
        error, found = loss(state).astype("f4"), []
        for stage, reach, gate, active in reversed(trail):
            taps = self.taps(reach, stage)
            sides = (product(active[source].T, error[to]) for to, source, _ in taps)
            found.append(np.vstack([product(ones, error), product(active.T, error), *sides]))
            back = product(error, stage[1 : 1 + WIDTH].T)
            for to, source, weights in taps:
                back[source] += product(error[to], weights.T)
            back *= gate
            error = back if stage is self.stages[-1] else error + back
        return [np.vstack([product(ones, error), product(inputs.T, error)]), *reversed(found)]

    def fit(self, batch: Callable[[], Batch], schedule: Schedule) -> Fitted:
        """Returns the classifier as a model holds it."""
        descent = Adam(self.stages, schedule.steps, schedule.rate, schedule.decay)
        keep = ((self.keep >= schedule.dropout) / (1 - schedule.dropout)).astype("f4")
        for _ in range(schedule.steps):
            features, present, loss = batch()
            descent.step(self.gradients(self.inputs_of(features, schedule.blindness), present, loss, keep))
        first = np.rint(self.stages[0][1:] * self.scale[:, None] * UNIT) / UNIT
        stages = [self.stages[0][0] - product(self.mean[None], first)[0], first, *self.stages[1:]]
        return (
            len(first),
            self.stages[-1].shape[1],
            np.array(self.reaches, np.int16),
            np.concatenate([quantised(stage) for stage in stages]),
        )
