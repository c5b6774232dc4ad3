#!/usr/bin/env python3
"""Fits the tables of live transcription to a folder of NAME.mxl scores and NAME.performed.mid performances.

Every fourth piece, in order of name, is held out: it is only measured. Needs numpy and a C compiler,
and takes about a quarter of an hour if numpy has an optimised BLAS.
"""
import argparse
import ctypes
import sys
import tempfile
import textwrap
from pathlib import Path

import numpy as np

sys.dont_write_bytecode = True
from livefit import examples, library, parts, tuning
from livefit.corpus import Piece, read_piece
from livefit.library import Model
from livefit.measures import measure

HEADING = """/*
 * Written by scripts/fit-live.py; do not edit. Fitted to scores and performances of the ASAP data
 * set, which docs/live-transcription.md credits.
 */
#include "transcribe/live/model.h"

/* clang-format off */
"""


def fit_classifiers(stages: ctypes.CDLL, pieces: list[Piece], random: np.random.Generator) -> Model:
    model: Model = {"notes": parts.fit_notes(stages, pieces, random), "grammar": parts.fit_grammar(stages, pieces),
                    "tracking": tuning.FIRST_GUESS, "choice": np.zeros(library.MERITS, np.int16)}
    return model | {"chords": parts.fit_chords(stages, model, pieces, random)}


def listen(stages: ctypes.CDLL, model: Model, piece: Piece) -> tuning.Trial:
    run = examples.start(stages, piece)
    run.use(model)
    run.listen()
    return piece, run


def fit(stages: ctypes.CDLL, pieces: list[Piece], rounds: int) -> Model:
    """The trust put in the classifiers is tuned on pieces that they have not seen: each half is heard by the other's."""
    random, whole, lines = np.random.default_rng(1), [], []
    for half in (0, 1):
        model = fit_classifiers(stages, pieces[1 - half::2], random)
        whole += [listen(stages, model, piece) for piece in pieces[half::2]]
        lines += [listen(stages, model, examples.melody(piece)) for piece in pieces[half::2]]
    tracking = tuning.tune_tracking(whole + lines[::4], tuning.FIRST_GUESS, rounds, random)
    for _, run in whole + lines:
        run.use(run.model | {"tracking": tracking})
    choice = tuning.fit_choice([tuning.try_readings(trial) for trial in whole + lines])
    return fit_classifiers(stages, pieces, random) | {
        "values": parts.fit_values(stages, pieces, random), "tracking": tracking, "choice": choice}


def c_array(name: str, numbers: np.ndarray) -> str:
    lines = textwrap.wrap(", ".join(map(str, numbers)), 115)
    return f"static const int16_t {name}[] = {{\n" + "".join(f"    {line.replace(' ', '')}\n" for line in lines) + "};\n\n"


def c_source(model: Model) -> str:
    arrays, members = [], []
    for name in ("notes", "chords", "values"):
        inputs, outputs, reaches, weights = model[name]
        arrays += [c_array(f"{name}_reaches", reaches), c_array(f"{name}_weights", weights)]
        members.append(f".{name} = {{ {inputs}, {outputs}, {len(reaches)}, {name}_reaches, {name}_weights }}")
    for name in ("grammar", "choice"):
        arrays.append(c_array(name, model[name]))
        members.append(f".{name} = {name}")
    members += [f".tracking.{name} = {float(model['tracking'][name])}f" for name in library.TRACKING]
    listed = "".join(f"    {member},\n" for member in members)
    return f"{HEADING}{''.join(arrays)}const gmn_live_model gmn_live_fitted = {{\n{listed}}};\n"


def report(stages: ctypes.CDLL, model: Model, title: str, pieces: list[Piece]) -> None:
    results = []
    for piece, run in (listen(stages, model, piece) for piece in pieces):
        run.follow(run.readings()[0])
        run.call("gmn_live_find_values")
        results.append(measure(piece, run))
    print("{}, {} pieces: rhythm {:.1%}, length {:.1%}, bar lines {:.1%}".format(title, len(pieces), *np.mean(results, 0)))


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("corpus", type=Path)
    parser.add_argument("-o", "--output", type=Path, default=library.SOURCE / "tables.c")
    parser.add_argument("--rounds", type=int, default=100, help="of tuning the tracker (default: 100)")
    options = parser.parse_args()
    pieces = [examples.in_tracked_units(read_piece(path)) for path in sorted(options.corpus.glob("*.performed.mid"))]
    if len(pieces) < 4:
        parser.error(f"{options.corpus} holds fewer than four files named *.performed.mid")
    fitted, held_out = [piece for i, piece in enumerate(pieces) if i % 4 != 3], pieces[3::4]
    with tempfile.TemporaryDirectory() as folder:
        stages = library.compile_stages(Path(folder))
        model = fit(stages, fitted, options.rounds)
        options.output.write_text(c_source(model))
        for title, group in (("fitted", fitted), ("held out", held_out)):
            report(stages, model, title, group)
            report(stages, model, f"{title}, top line alone", [examples.melody(piece) for piece in group])


if __name__ == "__main__":
    main()
