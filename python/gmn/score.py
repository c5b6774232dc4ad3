"""Scores as values: read them, combine them, and write them. No call changes a score."""
from __future__ import annotations

import base64
import ctypes
from ctypes import POINTER, byref, c_size_t, c_void_p
from dataclasses import dataclass
from fractions import Fraction
from functools import cached_property
from os import PathLike
from typing import TYPE_CHECKING, Any, Callable, Iterator, NamedTuple

from . import _library
from ._context import Context, Error, FileError, OptionValue, alive, warn
from ._library import c_string, each, load, text
from .notation import Part, add_staff_bar

if TYPE_CHECKING:
    import numpy

Path = str | PathLike[str]
AS_MOVEMENTS = BY_SOUND = 1


class PlayedNote(NamedTuple):
    start: float  #: in seconds
    end: float
    onset: float  #: in whole notes, with repeats unfolded
    duration: float
    key: float  #: middle C is 60
    part: int  #: from 0
    velocity: int
    drum: bool


@dataclass(frozen=True)
class Info:
    title: str | None
    creators: list[tuple[str, str]]  #: role and name
    part_names: list[str | None]
    key: str | None
    meter: str | None
    bars: int
    notes: int
    seconds: float


class Difference(NamedTuple):
    kind: str  #: such as "pitch" or "lyric"
    change: str  #: "changed", "moved", "added" or "removed"
    message: str


class Score:
    """Get one from read() or parse(). Keyword arguments are gconvert's options, with _ for -."""

    def __init__(self, context: Context, handle: c_void_p) -> None:
        self._context, self._pointer = context, handle

    @property
    def _handle(self) -> c_void_p:
        return alive(self._pointer)

    def _open(self, options: dict[str, OptionValue], renders: bool = False) -> tuple[Context, c_void_p]:
        """This score in a context of its own. It is valid as long as both `self` and that context are."""
        # As in gconvert, what was lost in reading this score counts too.
        context = Context({**options, "strict": "per-score"} if options.get("strict") is True else options, renders)
        return context, context.make(context.library.gmn_score_share, context.handle, self._handle)

    def _derive(self, call: Callable[[Context, c_void_p], c_void_p]) -> Score:
        context, shared = self._open({})
        try:
            return Score(context, call(context, shared))
        finally:
            # The new score keeps the context, and may outlive the one that `shared` borrows from.
            context.free_score(context.scores.pop(0))

    # Writing.

    def write(self, path: Path, format: str | None = None, **options: OptionValue) -> None:
        """Writes a file, by default in the format that its name says: also .pdf, .png and .ogg."""
        context, score = self._open(options, renders=True)
        context.check(context.library.gmn_score_write_file(score, context.format(format), c_string(path)))

    def to_bytes(self, format: str, **options: OptionValue) -> bytes:
        context, score = self._open(options, renders=True)
        data, size = c_void_p(), c_size_t()
        try:
            context.check(context.library.gmn_score_write(score, context.format(format), byref(data), byref(size)))
            return ctypes.string_at(data, size.value)
        finally:
            context.library.gmn_free(data)

    def __str__(self) -> str:
        return self.to_bytes("gmn").decode()

    def __repr__(self) -> str:
        title = f" {self.info.title!r}" if self.info.title else ""
        return f"<gmn.Score{title}: {len(self.info.part_names)} parts, {self.info.bars} bars>"

    def __reduce__(self) -> tuple[Any, ...]:
        return parse, (str(self), "gmn")

    def _repr_html_(self) -> str | None:
        """The engraving that Jupyter shows. Without LilyPond it shows the repr."""
        try:
            picture = base64.b64encode(self.to_bytes("png", crop=True, dpi=110)).decode()
        except FileError:
            return None
        return f'<img alt="The score" style="background: white; max-width: 100%" src="data:image/png;base64,{picture}">'

    # Looking.

    @cached_property
    def info(self) -> Info:
        context, score = self._open({})
        found = POINTER(_library.Info)()
        context.check(context.library.gmn_score_info(score, byref(found)))
        info = found.contents
        creators = [(text(creator.role) or "", text(creator.name) or "") for creator in each(info.creators)]
        names = [text(part.name) for part in each(info.parts)]
        return Info(
            text(info.title), creators, names, text(info.key), text(info.meter), info.bars, info.notes[0], info.seconds
        )

    @cached_property
    def parts(self) -> list[Part]:
        """The parts with their bars and notes. An exact score is transcribed for this."""
        context, score = self._open({})
        names, parts = self.info.part_names, list[Part]()
        failures: list[BaseException] = []

        def visit(_: int | None, pointer: Any) -> bool:
            try:
                bar = pointer.contents
                if bar.part == len(parts):
                    parts.append(Part(names[bar.part] if bar.part_count == len(names) else None))
                add_staff_bar(parts[bar.part], bar)
            except BaseException as failure:  # ctypes would print it and go on
                failures.append(failure)
            return not failures

        context.check(context.library.gmn_score_walk_bars(score, 0, _library.BarVisitor(visit), None))
        if failures:
            raise failures[0]
        return parts

    def _played_bytes(self, options: dict[str, OptionValue]) -> bytearray:
        context, score = self._open(options)
        data, count = c_void_p(), c_size_t()
        try:
            context.check(context.library.gmn_score_played_notes(score, byref(data), byref(count)))
            return bytearray(ctypes.string_at(data, count.value * ctypes.sizeof(_library.PlayedNote)))
        finally:
            context.library.gmn_free(data)

    def played_notes(self, **options: OptionValue) -> list[PlayedNote]:
        """What sounds, part after part. literal=True leaves out ornaments and articulation."""
        data = self._played_bytes(options)
        notes = (_library.PlayedNote * (len(data) // ctypes.sizeof(_library.PlayedNote))).from_buffer(data)
        return [PlayedNote(*(getattr(note, name) for name in PlayedNote._fields)) for note in notes]

    def note_array(self, **options: OptionValue) -> numpy.ndarray[Any, Any]:
        """The same as a structured array with the fields of PlayedNote. It needs NumPy."""
        import numpy

        return numpy.frombuffer(self._played_bytes(options), dtype=numpy.dtype(_library.PlayedNote))

    def compare(self, other: Score, by_sound: bool = False) -> list[Difference]:
        """How the other score differs as music; empty if it is the same."""
        context, score = self._open({})
        library, comparison, found = context.library, c_void_p(), list[Difference]()
        theirs = context.make(library.gmn_score_share, context.handle, other._handle)
        try:
            context.check(library.gmn_score_compare(score, theirs, BY_SOUND if by_sound else 0, byref(comparison)))
            while one := library.gmn_difference_at(comparison, len(found)):
                found.append(Difference(*(text(getattr(one.contents, name)) or "" for name in Difference._fields)))
            return found
        finally:
            library.gmn_comparison_free(comparison)

    # Editing. Each gives a new score.

    def edit(self, name: str, value: str | int | Fraction | None = None) -> Score:
        """Any of gconvert's editing options, by its name."""
        arguments = c_string(name.replace("_", "-")), None if value is None else c_string(str(value))
        return self._derive(lambda context, score: context.make(context.library.gmn_score_edit, score, *arguments))

    def transpose(self, by: str | int) -> Score:
        """By an interval ("M2", "-P5") or semitones, or to a key ("Bb")."""
        return self.edit("transpose", by)

    def concert_pitch(self) -> Score:
        return self.edit("concert-pitch")

    def select_parts(self, *parts: str | int) -> Score:
        """By name, or by number from 1."""
        return self.edit("parts", ",".join(map(str, parts)))

    def select_bars(self, first: str | int, last: str | int | None = None) -> Score:
        """By printed number, with both ends."""
        return self.edit("bars", first if last is None else f"{first}-{last}")

    def each_part(self) -> list[Score]:
        """A score for each player, at written pitch and with multi-bar rests."""
        return [self.select_parts(i + 1).edit("multi-bar-rests") for i in range(len(self.info.part_names))]

    def unfold(self) -> Score:
        return self.edit("unfold")

    def stretch(self, factor: str | float | Fraction) -> Score:
        return self.edit("stretch", Fraction(factor).limit_denominator(1000) if isinstance(factor, float) else factor)

    def retrograde(self) -> Score:
        return self.edit("retrograde")

    def invert(self, about: str, in_key: bool = False) -> Score:
        """Mirrors the pitches about a note such as "G4": exactly, or by steps of the scale."""
        return self.edit("invert-in-key" if in_key else "invert", about)

    def guess_chords(self) -> Score:
        return self.edit("guess-chords")

    def tab(self, tuning: str = "guitar") -> Score:
        return self.edit("tab", tuning)

    def with_rhythm_of(self, other: Score) -> Score:
        return self._derive(
            lambda context, score: context.make(context.library.gmn_score_with_rhythm_of, score, other._handle)
        )

    def with_pitches_of(self, other: Score) -> Score:
        return self._derive(
            lambda context, score: context.make(context.library.gmn_score_with_pitches_of, score, other._handle)
        )

    def fill(self, name: str, filling: Score) -> Score:
        """Puts a score in the place of each ref<name>."""
        return self._derive(
            lambda context, score: context.make(context.library.gmn_score_fill, score, c_string(name), filling._handle)
        )

    def __add__(self, other: Score) -> Score:
        return join(self, other) if isinstance(other, Score) else NotImplemented

    def __or__(self, other: Score) -> Score:
        return stack(self, other) if isinstance(other, Score) else NotImplemented


def _combine(function: Any, first: Score, others: tuple[Score, ...], *flags: int) -> Score:
    def call(context: Context, shared: c_void_p) -> c_void_p:
        handles = (c_void_p * (1 + len(others)))(shared, *(other._handle for other in others))
        return context.make(function, handles, len(handles), *flags)

    return first._derive(call)


def join(first: Score, *others: Score, as_movements: bool = False) -> Score:
    """One after another, as `+` does."""
    return _combine(load("gmn").gmn_score_join, first, others, AS_MOVEMENTS if as_movements else 0)


def stack(first: Score, *others: Score) -> Score:
    """All at once, as `|` does."""
    return _combine(load("gmn").gmn_score_stack, first, others)


def read(path: Path, format: str | None = None, **options: OptionValue) -> Score:
    """Reads the score in a file of any format. exact=True keeps MIDI as it is, which is far faster."""
    context = Context(options)
    return Score(
        context,
        context.make(context.library.gmn_score_read_file, context.handle, context.format(format), c_string(path)),
    )


def parse(source: str | bytes, format: str | None = None, **options: OptionValue) -> Score:
    """Reads a score from text or bytes."""
    context, data = Context(options), source.encode() if isinstance(source, str) else bytes(source)
    return Score(
        context, context.make(context.library.gmn_score_read, context.handle, context.format(format), data, len(data))
    )


def read_all(path: Path, format: str | None = None, **options: OptionValue) -> Iterator[Score]:
    """Reads each score of a file that may hold several, such as a tunebook.

    A bad one does not stop the others. The first failure is raised after the last score; later ones are warnings.
    """
    context, failure = Context(options), None
    library, reader = context.library, context.reader
    try:
        context.check(
            library.gmn_reader_new_file(context.handle, context.format(format), c_string(path), byref(reader))
        )
        while library.gmn_reader_has_more(alive(reader)):
            try:
                score = Score(context, context.make(library.gmn_reader_next, reader))
            except Error as error:
                if failure:
                    warn(error.diagnostic)
                failure = failure or error
            else:
                yield score
    finally:
        context.close_reader()
    if failure:
        raise failure
