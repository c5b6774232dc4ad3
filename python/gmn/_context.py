"""The library's contexts, and how their diagnostics become warnings and exceptions."""
import sys
import warnings
from ctypes import byref, c_void_p
from dataclasses import dataclass
from fractions import Fraction
from os import PathLike
from pathlib import Path
from typing import Any, Callable, Mapping

from ._library import HERE, c_string, load, text

OptionValue = str | int | float | bool | Fraction | PathLike[str] | None
NOTE, WARNING, ERROR = range(3)


@dataclass(frozen=True)
class Diagnostic:
    """What the library said. A place counts from 1, and is 0 where it is not known."""

    code: str
    message: str
    count: int
    line: int
    column: int
    part: int
    bar: int

    def __str__(self) -> str:
        place = {"line": self.line, "column": self.column, "part": self.part, "bar": self.bar}
        details = [f"{name} {number}" for name, number in place.items() if number]
        details += [f"{self.count} times"] if self.count > 1 else []
        return self.message + (f" ({', '.join(details)})" if details else "")


class LossWarning(UserWarning):
    """Something was skipped, repaired, dropped or approximated."""

    def __init__(self, diagnostic: Diagnostic) -> None:
        super().__init__(diagnostic)
        self.diagnostic = diagnostic


class Error(Exception):
    """A call failed. `diagnostic.code` says how, such as "syntax" or "limit"."""

    def __init__(self, diagnostic: Diagnostic) -> None:
        super().__init__(diagnostic)
        self.diagnostic = diagnostic


class UsageError(Error, ValueError):
    """An unknown option or format, or a value that does not fit."""


class FileError(Error, OSError):
    """A file could not be read or written, or LilyPond or FluidSynth could not be run."""


ERRORS = {"usage": UsageError, "io": FileError}


def describe(handle: int) -> Diagnostic:
    library = load("gmn")
    place = library.gmn_diagnostic_place(handle)
    code, message = text(library.gmn_diagnostic_code(handle)), text(library.gmn_diagnostic_message(handle))
    count = library.gmn_diagnostic_count(handle)
    return Diagnostic(code or "", message or "", count, place.line, place.column, place.part, place.bar)


def warn(diagnostic: Diagnostic) -> None:
    """Warns at the line of the program that called into this package."""
    level, frame = 1, sys._getframe()
    while frame.f_back and Path(frame.f_code.co_filename).resolve().parent == HERE:
        level, frame = level + 1, frame.f_back
    warnings.warn(LossWarning(diagnostic), stacklevel=level)


def option_text(value: OptionValue) -> bytes | None:
    if isinstance(value, bool):
        return b"true" if value else b"false"
    return None if value is None else c_string(value if isinstance(value, PathLike) else str(value))


def alive(handle: c_void_p) -> c_void_p:
    if not handle:
        raise ReferenceError("the garbage collector has already freed this score")
    return handle


class Context:
    """A gmn_context for one operation, so that threads never share one.

    It owns the scores and the reader made in it, and frees them and then itself when the last reference to it goes.
    """

    def __init__(self, options: Mapping[str, OptionValue], renders: bool = False) -> None:
        self.scores: list[c_void_p] = []
        self.reader = c_void_p()
        self.library = load("gmn")
        self.handle = self.library.gmn_context_new()
        if not self.handle:
            raise MemoryError
        if renders:
            self.check(load("gmn-render").gmn_render_add_formats(self.handle, None))
        for name, value in options.items():
            self.check(self.library.gmn_context_set(self.handle, c_string(name.replace("_", "-")), option_text(value)))

    def __del__(self) -> None:
        """In a reference cycle, another object's __del__ may run later and still hold a score: see alive()."""
        if not getattr(self, "handle", None):
            return
        self.close_reader()
        while self.scores:
            self.free_score(self.scores.pop())
        self.library.gmn_context_free(self.handle)
        self.handle = None

    def free_score(self, score: c_void_p) -> None:
        self.library.gmn_score_free(score)
        score.value = None

    def close_reader(self) -> None:
        self.library.gmn_reader_free(self.reader)
        self.reader.value = None

    def check(self, status: int) -> None:
        """Issues the warnings of the last call, and raises its error if it failed."""
        found: list[tuple[int, Diagnostic]] = []
        while handle := self.library.gmn_diagnostic_at(self.handle, len(found)):
            found.append((self.library.gmn_diagnostic_severity(handle), describe(handle)))
        self.library.gmn_diagnostics_clear(self.handle)
        for severity, diagnostic in found:
            if severity == WARNING:
                warn(diagnostic)
        if status:
            unexplained = Diagnostic("usage", text(self.library.gmn_status_string(status)) or "", 1, 0, 0, 0, 0)
            error = next((diagnostic for severity, diagnostic in found if severity == ERROR), unexplained)
            raise MemoryError(error) if error.code == "no-memory" else ERRORS.get(error.code, Error)(error)

    def make(self, function: Callable[..., int], *arguments: Any) -> c_void_p:
        """Calls a function whose last argument receives a new score of this context."""
        score = c_void_p()
        self.scores.append(score)
        self.check(function(*arguments, byref(score)))
        return score

    def format(self, name: str | None) -> int | None:
        return None if name is None else self.library.gmn_format_named(self.handle, c_string(name))
