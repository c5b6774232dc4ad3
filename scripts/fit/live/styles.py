"""Which music each style of the live model is fitted to, and how."""
from dataclasses import dataclass, field
from typing import Callable, Iterator

import numpy as np

from corpus import Piece

from . import examples, scores
from .learning import Schedule
from .sources import Sources
from .tuning import DRUM_TIMING, TIMING


@dataclass
class Kind:
    """Pieces of one kind. Pieces with no played notes are scores, and are played in strict time."""

    name: str
    pieces: list[Piece]
    share: float  # of all the style's examples
    copies: int  # varied copies of each piece for the accent classifier
    trials: int  # of the pieces, or of varied copies of them, for tuning and for the choice of readings
    arrange: Callable[[Piece, np.random.Generator], Piece] | None = None

    def copy_of(self, piece: Piece, random: np.random.Generator, noise: float = 1) -> Piece:
        piece = self.arrange(piece, random) if self.arrange else piece
        if len(piece.played):
            return examples.varied(piece, random, noise)
        return examples.varied(scores.in_strict_time(piece, random), random, 1.5)

    def takes(self, count: int, random: np.random.Generator) -> Iterator[tuple[int, Piece]]:
        """So many performances, with the number of each one's piece. A real one comes first as it was played."""
        for number in range(count):
            index = number % len(self.pieces) if count >= len(self.pieces) else number * len(self.pieces) // count
            piece = self.pieces[index]
            as_played = number < len(self.pieces) and len(piece.played) and not self.arrange
            yield index, piece if as_played else self.copy_of(piece, random, 0.3 if piece.drums else 1)


@dataclass
class Recipe:
    kinds: list[Kind]
    rhythms: list[Piece]  # for the grammar
    reaches: tuple[int, ...]
    schedule: Schedule  # of the accent classifier
    leeway: bool = False  # whether there is enough real playing to fit it to
    timing: dict[str, float] = field(default_factory=dict)  # where tuning starts; empty to take that of "harmony"
    tuning_rate: float = 0.02  # low where the start is close, since the search is noisy


def harmony(sources: Sources) -> Recipe:
    tunes = sources.songs[::10] + sources.dances[::6]
    kinds = [
        Kind("piano", sources.piano, 0.42, 10, 268),
        Kind("pop", sources.pop, 0.06, 4, 54),
        Kind("works", sources.works, 0.26, 4, 215),
        Kind("chorales", sources.chorales, 0.14, 6, 230),
        Kind("hymns", sources.songs[1::4], 0.13, 1, 150, scores.harmonised),
        Kind("easy pieces", tunes, 0.07, 1, 150, scores.accompanied),
        Kind("chords", sources.songs[::12], 0.04, 1, 200, scores.strummed),
    ]
    rhythms = sources.piano + sources.pop + sources.works + sources.chorales + sources.songs[::20]
    return Recipe(kinds, rhythms, (1, 2, 4, 3, 8, 6, 16), Schedule(14000, 0.1, 0.15, 0.2), True, TIMING)


def line(sources: Sources) -> Recipe:
    top_lines = [examples.melody(piece) for piece in sources.piano]
    kinds = [
        Kind("top lines", top_lines, 0.15, 3, 67),
        Kind("songs", sources.songs, 0.7, 1, 1600),
        Kind("dances", sources.dances, 0.15, 1, 200),
    ]
    return Recipe(
        kinds, top_lines[::2] + sources.songs[::4] + sources.dances[::4], (1, 2, 4, 3, 8, 6), Schedule(5000, 0.04)
    )


def drums(sources: Sources) -> Recipe:
    beats = [scores.drum_beat(number // 2, np.random.default_rng(number)) for number in range(40)]
    kinds = [Kind("drummers", sources.drums, 0.85, 8, 192), Kind("basic beats", beats, 0.15, 3, 80)]
    return Recipe(kinds, sources.drums + beats, (1, 2, 4, 8), Schedule(1200, 0.15), False, DRUM_TIMING, 0.06)


RECIPES = {"harmony": harmony, "line": line, "drums": drums}
