#!/usr/bin/env python3
"""Fits the tables of live transcription, and writes libgmn/transcribe/fitted/live_*.c.

Needs numpy and a C compiler. docs/live-transcription.md says what CORPUS holds. The same corpus gives the same bytes.
"""
import argparse
import pickle
import textwrap
import zlib
from dataclasses import replace
from pathlib import Path
from typing import Any, Callable, Iterator

import numpy as np

from arithmetic import ROOT
from corpus import Piece
from live import classifiers, examples, grammar, leeway, library, sources, styles, tuning
from live.learning import Schedule
from live.library import Fitted, Style

HEADING = """/* Written by scripts/fit/fit_live.py; do not edit. docs/live-transcription.md credits the data. */
#include "transcribe/live/model.h"

/* clang-format off */
"""
TUNING_NOTES = 900  # of a long piece are tracked in tuning
DOUBT_TRIALS = 100  # the most pieces of a kind whose bars are examples
HESITATING_SHARE = 0.15  # of the scores have one pause in tuning


class Fitter:
    """Each result is kept in the work folder, and is made again only if its file is removed."""

    def __init__(self, corpus: Path, gconvert: str, work: Path) -> None:
        self.work, self.stages = work, library.compile_stages()
        self.sources = self.kept("sources", lambda _: sources.read_sources(corpus, gconvert, work))

    def kept(self, name: str, make: Callable[[np.random.Generator], Any]) -> Any:
        path = self.work / f"{name}.pickle"
        if not path.exists():
            path.write_bytes(pickle.dumps(make(np.random.default_rng(zlib.crc32(name.encode())))))
        return pickle.loads(path.read_bytes())

    def note_examples(self, copies: int, random: np.random.Generator) -> Iterator[Piece]:
        kinds = {kind.name: kind for recipe in (styles.harmony, styles.line) for kind in recipe(self.sources).kinds}
        counts = {"piano": 67 * copies, "top lines": 67, "songs": 150, "dances": 30, "chorales": 20, "easy pieces": 40}
        for name, count in counts.items():
            yield from (piece for _, piece in kinds[name].takes(count, random))

    def notes(self) -> Fitted:
        return self.kept(
            "notes", lambda random: classifiers.fit_notes(self.stages, self.note_examples(4, random), random)
        )

    def values(self) -> Fitted:
        return self.kept(
            "values", lambda random: classifiers.fit_values(self.stages, self.note_examples(4, random), random)
        )

    def accents(self, name: str, recipe: styles.Recipe) -> list[Fitted]:
        """Classifiers fitted to the odd pieces, to the even ones, and to all."""

        def fit(random: np.random.Generator) -> list[Fitted]:
            found, notes = [], self.notes()
            for kind in recipe.kinds:
                count = len(kind.pieces) * kind.copies
                for index, piece in kind.takes(count, random):
                    found.append(
                        (index % 2, classifiers.accent_example(self.stages, notes, name, piece, kind.share / count))
                    )
            return [
                classifiers.fit_accents(
                    [example for half, example in found if half != left_out],
                    recipe.reaches,
                    replace(recipe.schedule, steps=recipe.schedule.steps // (1 if left_out is None else 2)),
                    random,
                )
                for left_out in (0, 1, None)
            ]

        return self.kept(f"{name}_accents", fit)

    def trials(
        self, name: str, recipe: styles.Recipe, style: Style, short: bool, random: np.random.Generator
    ) -> Iterator[tuple[styles.Kind, tuning.Trial]]:
        """A piece's accents come from the classifier that has not seen it, so they are not trusted too much."""
        halves, notes = self.accents(name, recipe), self.notes()
        for kind in recipe.kinds:
            for index, piece in kind.takes(kind.trials, random):
                if not len(kind.pieces[0].played) and random.random() < HESITATING_SHARE:
                    piece = examples.with_hesitation(piece, random)
                piece = examples.excerpt(piece, 0, TUNING_NOTES) if short else piece
                run = examples.start(self.stages, piece)
                run.find_chords(notes, name)
                run.use(style | {"accents": halves[index % 2]})
                run.call("gmn_live_weigh_chords")
                yield kind, tuning.Trial(piece, run, kind.share / kind.trials, index % 2)

    def tune(self, name: str, recipe: styles.Recipe, style: Style, random: np.random.Generator) -> dict[str, float]:
        tracking = (
            recipe.timing or self.tracking_style("harmony", styles.harmony(self.sources))["tracking"]
        ) | tuning.WEIGHTS
        trials = list(self.trials(name, recipe, style | {"tracking": tracking}, True, random))
        if recipe.timing:
            real = [trial for kind, trial in trials if len(kind.pieces[0].played)]
            tracking = tuning.tune_tracking(real, tracking, list(tracking), 40, 60, recipe.tuning_rate, random)
        return tuning.tune_tracking(
            [trial for _, trial in trials], tracking, list(tuning.WEIGHTS), 30, 100, recipe.tuning_rate, random
        )

    def tried(self, name: str, recipe: styles.Recipe, style: Style, random: np.random.Generator) -> list:
        return [
            (kind.name, trial.piece.name, trial.try_readings(4 if kind.name == "piano" else 2))
            for kind, trial in self.trials(name, recipe, style, False, random)
        ]

    def tracking_style(self, name: str, recipe: styles.Recipe) -> Style:
        style: Style = {"accents": self.accents(name, recipe)[-1]}
        style["grammar"] = self.kept(f"{name}_grammar", lambda _: grammar.fit_grammar(self.stages, recipe.rhythms))
        style["tracking"] = self.kept(f"{name}_tracking", lambda random: self.tune(name, recipe, style, random))
        return style

    def leeway(self, name: str, recipe: styles.Recipe, style: Style, random: np.random.Generator) -> Style:
        trials = [trial for _, trial in self.trials(name, recipe, style, False, random)]
        return leeway.fit_leeway(trials, style, random)

    def style(self, name: str) -> Style:
        recipe = styles.RECIPES[name](self.sources)
        style = self.tracking_style(name, recipe)
        if recipe.leeway:
            style |= self.kept(f"{name}_leeway", lambda random: self.leeway(name, recipe, style, random))
        tried = self.kept(f"{name}_readings", lambda random: self.tried(name, recipe, style, random))
        style["choice"] = self.kept(
            f"{name}_choice",
            lambda random: classifiers.fit_lists(
                [piece.as_lists() for _, _, piece in tried],
                tuning.MOST_READINGS,
                (),
                Schedule(1200, 0.1, 0.1, 0.3),
                random,
            ),
        )
        return style


def doubt_examples(fitter: Fitter, random: np.random.Generator) -> list[tuple[str, str, classifiers.Example]]:
    found = []
    for name, recipe_of in styles.RECIPES.items():
        recipe = recipe_of(fitter.sources)
        recipe.kinds = [replace(kind, trials=min(kind.trials, DOUBT_TRIALS)) for kind in recipe.kinds]
        for kind, trial in fitter.trials(name, recipe, fitter.style(name), False, random):
            found.append((kind.name, trial.piece.name, (*trial.wrong_bars(), trial.weight)))
    return found


def doubts(fitter: Fitter) -> Fitted:
    found = fitter.kept("bars", lambda random: doubt_examples(fitter, random))
    return fitter.kept("doubts", lambda random: classifiers.fit_doubts([example for *_, example in found], random))


CLASSIFIERS: dict[str, Callable[[Fitter], Fitted]] = {"notes": Fitter.notes, "values": Fitter.values, "doubts": doubts}


def c_array(name: str, numbers: np.ndarray) -> str:
    lines = textwrap.wrap(", ".join(map(str, numbers)), 115)
    return (
        f"static const int16_t {name}[] = {{\n" + "".join(f"    {line.replace(' ', '')}\n" for line in lines) + "};\n\n"
    )


def c_classifier(name: str, fitted: Fitted) -> tuple[str, str]:
    """Its arrays, and its initializer."""
    inputs, outputs, reaches, weights = fitted
    arrays = (c_array(f"{name}_reaches", reaches) if len(reaches) else "") + c_array(f"{name}_weights", weights)
    layers = f"{len(reaches)}, {name}_reaches" if len(reaches) else "0, NULL"
    return arrays, f"{{ {inputs}, {outputs}, {layers}, {name}_weights }}"


def c_style(name: str, style: Style) -> str:
    parts = {part: c_classifier(part, style[part]) for part in ("accents", "choice", "leeway") if part in style}
    parts |= {part: (c_array(part, style[part]), part) for part in ("grammar", "corrections") if part in style}
    arrays = "".join(arrays for arrays, _ in parts.values())
    members = [f".{part} = {value}" for part, (_, value) in parts.items()]
    members += [f".tracking.{field} = {float(style['tracking'][field])}f" for field in library.TRACKING]
    listed = "".join(f"    {member},\n" for member in members)
    return f"{arrays}const gmn_live_style gmn_fitted_{name} = {{\n{listed}}};\n"


def main() -> None:
    tables = [*styles.RECIPES, *CLASSIFIERS]
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("corpus", type=Path)
    parser.add_argument("work", type=Path, help="a folder that keeps the results of each step between runs")
    parser.add_argument("--only", choices=tables, action="append", help="write this table alone")
    parser.add_argument("--gconvert", default="gconvert", help="converts the tunebooks")
    parser.add_argument("-d", "--directory", type=Path, default=ROOT / "libgmn/transcribe/fitted")
    options = parser.parse_args()
    options.work.mkdir(parents=True, exist_ok=True)
    fitter = Fitter(options.corpus, options.gconvert, options.work)
    for name in options.only or tables:
        if name in styles.RECIPES:
            text = c_style(name, fitter.style(name))
        else:
            arrays, value = c_classifier(name, CLASSIFIERS[name](fitter))
            text = f"{arrays}const gmn_live_classifier gmn_fitted_{name} = {value};\n"
        (options.directory / f"live_{name}.c").write_text(HEADING + text)


if __name__ == "__main__":
    main()
