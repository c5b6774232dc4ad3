"""The C stages, compiled by themselves and called through ctypes, so that features are defined once."""
import ctypes as c
import re
from contextlib import contextmanager
from pathlib import Path
from typing import Any, Iterator

import numpy as np

from arithmetic import ROOT, compile_library

SOURCE = ROOT / "libgmn/transcribe/live"
STAGES = [SOURCE / "classifier.c", SOURCE / "series.c", *sorted(SOURCE.glob("*/*.c"))]
STAGES += [SOURCE.parent / name for name in ("layout/features.c", "layout/network.c", "fitted/staff.c")]
TEXTURES = ("harmony", "line", "drums")  # as gmn_live_texture
UNIT = 256  # GMN_LIVE_WEIGHT_UNIT
RATIOS, PERIODS, KINDS, STEPS, RULES, CHOICES, LEEWAYS, LEVELS = 15, 8, 4, 28, 5, 10, 17, 11
EVIDENCE = int(re.findall(r"GMN_LIVE_EVIDENCE = (\d+)", (SOURCE / "beat/reading.h").read_text())[0])
TRACKING = re.findall(r"^    float (\w+);", (SOURCE / "model.h").read_text(), re.M)

NOTE = np.dtype(
    [
        ("on", "f8"),
        ("off", "f8"),
        ("pitch", "i4"),
        ("velocity", "i4"),
        ("staff", "i4"),
        ("is_drum", "?"),
        ("onset", "i8"),
        ("value", "i8"),
        ("role", "i4"),
        ("signs", "u4"),
        ("leader", "i8"),
    ],
    align=True,
)
CHORD = np.dtype(
    [
        ("first", "i8"),
        ("end", "i8"),
        ("time", "f8"),
        ("low", "i4"),
        ("high", "i4"),
        ("joined", "f4"),
        ("ratio", "f4", RATIOS),
        ("period", "f4", PERIODS),
        ("downbeat", "f4"),
        ("share", "f4"),
        ("kind", "f4", KINDS),
        ("leeway", "f4", LEEWAYS),
        ("ratio_costs", "f4", RATIOS),
        ("tick", "i8"),
        ("beat", "i4"),
        ("bar", "i4"),
        ("place", "i4"),
        ("doubt", "f4"),
        ("a_tempo", "?"),
        ("rebarred", "?"),
        ("retracked", "?"),
    ],
    align=True,
)
READING = np.dtype(
    [("grammar", "u8"), ("beat", "i4"), ("bar", "i4"), ("tempo", "f4"), ("heard_tempo", "f4"), ("score", "f4")],
    align=True,
)
CHOICE = np.dtype([("note", "i8"), ("value", "i8")])


def struct(**fields: Any) -> Any:
    return type("Struct", (c.Structure,), {"_fields_": list(fields.items())})


SIZE, POINTER = c.c_size_t, c.c_void_p
Meter = struct(beat=c.c_int, bar=c.c_int)
Table = struct(at=POINTER, rows=SIZE, columns=SIZE)
Choices = struct(features=Table, at=POINTER, touches=POINTER)
Vector = struct(at=POINTER, count=SIZE, capacity=SIZE)
Known = struct(meter=Meter, beat_seconds=c.c_float, pickup=c.c_int, tapped=c.c_bool, before=POINTER * 4)
Classifier = struct(inputs=SIZE, outputs=SIZE, layers=SIZE, reaches=POINTER, weights=POINTER)
CStyle = struct(
    accents=Classifier,
    choice=Classifier,
    leeway=Classifier,
    grammar=POINTER,
    corrections=POINTER,
    tracking=c.c_float * len(TRACKING),
)
Recording = struct(
    ctx=POINTER,
    arena=POINTER,
    style=POINTER,
    notes=POINTER,
    note_count=SIZE,
    pedals=POINTER,
    pedal_count=SIZE,
    chords=POINTER,
    chord_count=SIZE,
    texture=c.c_int,
)

# A classifier is (inputs, outputs, reaches, weights).
Fitted = tuple[int, int, np.ndarray, np.ndarray]
# Holds the members of gmn_live_style by name: classifiers, weights, and "tracking" as a dictionary.
Style = dict[str, Any]


def compile_stages() -> c.CDLL:
    core = sorted((ROOT / "libgmn/core").glob("*.c"))
    stages = compile_library([*sorted(Path(__file__).parent.glob("*.c")), *STAGES, *core])
    stages.gmn_live_note_features.restype = stages.gmn_live_chord_features.restype = Table
    stages.gmn_live_doubt_features.restype = stages.gmn_live_leeway_features.restype = Table
    stages.probe_choices.restype = Choices
    stages.gmn_live_propose_readings.restype = Vector
    stages.gmn_live_rules.restype = c.c_bool
    return stages


def view(address: int, count: int, dtype: np.dtype) -> np.ndarray:
    return np.ctypeslib.as_array((c.c_uint8 * (count * dtype.itemsize)).from_address(address)).view(dtype)


def copy_table(table: Any) -> np.ndarray:
    return view(table.at, table.rows * table.columns, np.dtype("f4")).reshape(table.rows, -1).copy()


def pointer(array: np.ndarray) -> c.c_void_p:
    return POINTER(array.ctypes.data)


def c_classifier(fitted: Fitted) -> Any:
    return Classifier(*fitted[:2], len(fitted[2]), pointer(fitted[2]), pointer(fitted[3]))


class Run:
    """One performance on its way through the stages. `notes` and `chords` are the C arrays themselves."""

    def __init__(self, stages: c.CDLL, played: np.ndarray, pedal: np.ndarray, drums: bool) -> None:
        self.stages, self.pedal, self.notes = stages, np.ascontiguousarray(pedal), np.zeros(len(played), NOTE)
        for field in ("on", "off", "pitch", "velocity"):
            self.notes[field] = played[field]
        self.notes["is_drum"] = drums
        self.recording = Recording(
            notes=pointer(self.notes), note_count=len(played), pedals=pointer(self.pedal), pedal_count=len(pedal)
        )
        self.known = Known(pickup=-1)
        self.call("probe_open")

    def __del__(self) -> None:
        self.call("probe_close")

    def call(self, function: str, *arguments: Any) -> Any:
        return getattr(self.stages, function)(c.byref(self.recording), *arguments)

    def use(self, style: Style) -> None:
        self.style, self.c_style = style, CStyle(grammar=pointer(style["grammar"]))
        for name in {"accents", "leeway"} & style.keys():
            setattr(self.c_style, name, c_classifier(style[name]))
        if "corrections" in style:
            self.c_style.corrections = pointer(style["corrections"])
        self.c_style.tracking[:] = [style["tracking"][field] for field in TRACKING]
        self.recording.style = c.addressof(self.c_style)

    @property
    def chords(self) -> np.ndarray:
        return view(self.recording.chords, self.recording.chord_count, CHORD)

    def find_chords(self, notes: Fitted, style: str) -> None:
        self.call("gmn_live_find_chords", c.byref(c_classifier(notes)))
        self.recording.texture = TEXTURES.index(style)
        self.call("gmn_live_find_shakes")

    @contextmanager
    def excerpt(self, first: int, count: int) -> Iterator[None]:
        """Lets the stages see only some of the chords."""
        whole = self.recording.chords, self.recording.chord_count
        self.recording.chords, self.recording.chord_count = whole[0] + int(first) * CHORD.itemsize, count
        yield
        self.recording.chords, self.recording.chord_count = whole

    def leeway_features(self) -> np.ndarray:
        return copy_table(self.call("gmn_live_leeway_features", c.byref(self.call("gmn_live_chord_features"))))

    def readings(self) -> np.ndarray:
        found = self.call("gmn_live_propose_readings", c.byref(self.known))
        return view(found.at, found.count, READING).copy()

    def try_reading(self, reading: np.void, first: int, count: int) -> tuple[np.ndarray, np.ndarray]:
        """The evidence for a reading of some chords, and those chords as it tracks them."""
        row, tracked, evidence = np.array([reading], READING), np.zeros(count, CHORD), np.zeros(EVIDENCE, "f4")
        arguments = pointer(row), SIZE(first), SIZE(count), pointer(tracked), pointer(evidence)
        self.call("gmn_live_try_reading", c.byref(self.known), *arguments)
        return evidence, tracked

    def track(self, reading: np.void) -> None:
        row = np.array([reading], READING)
        self.call("gmn_live_track_reading", c.byref(self.known), pointer(row))

    def value_choices(self) -> tuple[np.ndarray, np.ndarray]:
        found = self.call("probe_choices")
        return copy_table(found.features), view(found.at, found.features.rows, CHOICE).copy()
