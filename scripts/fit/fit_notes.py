#!/usr/bin/env python3
"""Fits the networks that choose each note's staff and spelling, and writes them to libgmn/transcribe/fitted.

Needs numpy and a C compiler. docs/transcription.md says what CORPUS holds. The same corpus gives the same bytes.
Prints the share of notes right, in pieces fitted to and held out.
"""
import argparse
import ctypes
from dataclasses import dataclass, replace
from pathlib import Path
from typing import Any, Callable

import numpy as np

from arithmetic import ROOT, compile_library
from network import Network, as_c, fit
from takes import Piece, Take, read_pieces, read_songs

SURE = 0.8  # GMN_SURE
HEAD = """/* Written by scripts/fit/fit_notes.py; docs/transcription.md credits the data. */
#include "transcribe/layout/features.h"

/* clang-format off */
"""


@dataclass
class Example:
    """A take as one model meets it. Examples of the same kind are reported together."""

    kind: str
    held_out: bool
    take: Take
    answers: np.ndarray
    beliefs: np.ndarray
    signatures: np.ndarray | None = None

    def open_notes(self) -> np.ndarray:
        """The notes that the next pass decides."""
        return (abs(self.beliefs) <= SURE) | (abs(self.beliefs) == 1)


def load_bridge() -> ctypes.CDLL:
    return compile_library([Path(__file__).with_name("bridge.c"), ROOT / "libgmn/transcribe/layout/features.c"])


def features_of(bridge: ctypes.CDLL, example: Example, first: bool = False) -> np.ndarray:
    """With `first`, sets the first beliefs about the spelling instead."""

    def call(out: np.ndarray | None) -> int:
        arrays = (example.take.notes, example.beliefs, example.signatures, out)
        notes, beliefs, signatures, rows = (None if array is None else array.ctypes for array in arrays)
        return bridge.fit_features(notes, ctypes.c_size_t(len(example.beliefs)), beliefs, signatures, first, rows)

    example.beliefs = example.beliefs.astype(np.float32)
    features = np.zeros((len(example.beliefs), call(None)), np.float32)
    if not call(features):
        raise MemoryError
    return features


def report(name: str, examples: list[Example]) -> None:
    shares: dict[str, list[float]] = {}
    for e in examples:
        group = f"{e.kind}, {'held out' if e.held_out else 'fitted'}"
        shares.setdefault(group, []).append(((e.beliefs > 0) == e.answers)[e.take.known].mean())
    print(name + ":", "; ".join(f"{group} {np.mean(shares[group]):.2%}" for group in sorted(shares)), flush=True)


def fit_passes(
    bridge: ctypes.CDLL, name: str, examples: list[Example], steps: int, decay: float, dropout: float
) -> list[Network]:
    networks = []
    for example in examples:
        if example.signatures is not None:
            features_of(bridge, example, first=True)
    for _ in range(2):
        features = [features_of(bridge, example)[example.open_notes()] for example in examples]
        used = [
            (rows[e.take.known[e.open_notes()]], e.answers[e.take.known & e.open_notes()])
            for rows, e in zip(features, examples)
            if not e.held_out
        ]
        inputs, answers = (np.concatenate(column) for column in zip(*used))
        networks.append(fit(inputs, answers, steps, decay, dropout))
        for rows, example in zip(features, examples):
            odds = networks[-1].run(rows)
            example.beliefs[example.open_notes()] = odds / (1 + np.abs(odds))
    report(name, examples)
    return networks


def takes_of(pieces: list[Piece], songs: list[Take]) -> list[tuple[str, bool, Take]]:
    takes = [(kind, piece.held_out, getattr(piece, kind)) for piece in pieces for kind in ("sequenced", "performed")]
    return takes + [("songs", False, song) for song in songs]


def staff_examples(pieces: list[Piece], songs: list[Take]) -> list[Example]:
    """Each performance also counts twice more, at another tempo and pitch."""
    takes, random = takes_of(pieces, songs), np.random.default_rng(1)
    for piece in pieces * 2:
        pace, shift = random.uniform(0.8, 1.25), random.integers(-3, 4)
        notes = piece.performed.notes * [pace, pace, 1, 1] + [0, 0, shift, 0]
        takes.append(("varied", piece.held_out, replace(piece.performed, notes=notes)))
    return [Example(kind, held_out, take, take.upper, np.zeros(len(take.notes))) for kind, held_out, take in takes]


def tracked_staff_examples(pieces: list[Piece], songs: list[Take]) -> list[Example]:
    """Few notes cross to the other staff, so each piece also counts upside down, with its hands exchanged.

    The songs are left out: in cross-validation on piano pieces they made no difference.
    """
    examples = []
    for kind, held_out, take in takes_of(pieces, []):
        if kind == "performed":
            continue
        hints = 2.0 * take.first_track - 1
        mirrored = replace(take, notes=take.notes * [1, 1, -1, 1] + [0, 0, 121, 0])
        examples += [
            Example(kind, held_out, take, take.upper, hints),
            Example("mirrored", held_out, mirrored, ~take.upper, -hints),
        ]
    return examples


def spelling_examples(pieces: list[Piece], songs: list[Take]) -> list[Example]:
    """A performance has no signatures, so it is fitted with one that may be a little off, as an estimate is."""
    examples = []
    for index, (kind, held_out, take) in enumerate(takes_of(pieces, songs)):
        signatures = take.signatures + np.int8((0, 1, 0, -1, 0)[index % 5] if kind == "performed" else 0)
        examples.append(
            Example(kind, held_out, take, take.fifths > signatures + 2, np.zeros(len(take.notes)), signatures)
        )
    return examples


MODELS: dict[str, tuple[Callable[[list[Piece], list[Take]], list[Example]], dict[str, Any]]] = {
    "staff": (staff_examples, dict(steps=30000, decay=1e-4, dropout=0.07)),
    "tracked_staff": (tracked_staff_examples, dict(steps=8000, decay=1e-4, dropout=0.02)),
    "spelling": (spelling_examples, dict(steps=8000, decay=1e-4, dropout=0.02)),
}


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("corpus", type=Path)
    parser.add_argument("-d", "--directory", type=Path, default=ROOT / "libgmn/transcribe/fitted")
    options = parser.parse_args()
    pieces, songs, bridge = read_pieces(options.corpus / "piano"), read_songs(options.corpus), load_bridge()
    for name, (examples_of, settings) in MODELS.items():
        networks = fit_passes(bridge, name, examples_of(pieces, songs), **settings)
        (options.directory / f"{name}.c").write_text(HEAD + as_c(name, networks))


if __name__ == "__main__":
    main()
