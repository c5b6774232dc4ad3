"""The Python package, on the libraries of the build in BUILD_DIR."""
import copy
import gc
import importlib.util
import os
import subprocess
import sys
import tempfile
import unittest
import venv
import warnings
from concurrent.futures import ThreadPoolExecutor
from fractions import Fraction
from pathlib import Path

SOURCE = Path(__file__).resolve().parents[2]
LIBRARIES = Path(os.environ.get("BUILD_DIR", ".")).resolve() / ".libs"
os.environ.update(GMN_LIBRARY_DIR=str(LIBRARIES), PYTHONPATH=str(SOURCE / "python"), PYTHONDONTWRITEBYTECODE="1")
sys.path.insert(0, str(SOURCE / "python"))

# A library built with AddressSanitizer needs that loaded first. Python's own leaks are not ours.
if "address" in os.environ.get("CFLAGS", "") and "LD_PRELOAD" not in os.environ:
    runtime = subprocess.check_output([*os.environ["CC"].split(), "-print-file-name=libasan.so"], text=True).strip()
    os.environ.update(LD_PRELOAD=runtime, ASAN_OPTIONS="detect_leaks=0")
    os.execv(sys.executable, [sys.executable, *sys.argv])

gmn = importlib.import_module("gmn")
TUNE = r'[ \title<"Air"> \instr<"Flute"> \meter<"2/4"> \lyrics<"la">(\stacc(c1/4)) d {e/2, g} ]'


def names(score):
    return [[note.name for note in part.notes] for part in score.parts]


class Package(unittest.TestCase):
    def setUp(self):
        folder = tempfile.TemporaryDirectory()
        self.addCleanup(folder.cleanup)
        warnings.filterwarnings("ignore", "skipped text between tunes")
        self.folder, self.tune = Path(folder.name), gmn.parse(TUNE)

    def test_a_score_has_parts_bars_and_notes(self):
        (part,) = self.tune.parts
        self.assertEqual((self.tune.info.title, part.name), ("Air", "Flute"))
        self.assertEqual(
            [(bar.number, bar.meter, len(bar.notes)) for bar in part.bars], [("1", "2/4", 2), ("2", "2/4", 2)]
        )
        first, second = part.bars[0].notes
        self.assertEqual((first.name, first.key, first.marks, first.lyrics), ("C4", 60, ("stacc",), {1: "la"}))
        self.assertEqual((second.offset, second.duration), (Fraction(1, 4), Fraction(1, 4)))

    def test_a_written_note_knows_how_it_sounds(self):
        note = gmn.read(SOURCE / "fixtures/abc/duet.abc").parts[0].notes[0]
        self.assertEqual((note.name, note.key), ("A4", 67))

    def test_files_come_back_the_same(self):
        self.tune.write(self.folder / "air.mxl")
        self.assertEqual(self.tune.compare(gmn.read(self.folder / "air.mxl")), [])
        self.assertEqual(self.tune.compare(copy.deepcopy(self.tune)), [])
        self.assertIn("pitch", {difference.kind for difference in self.tune.compare(self.tune.transpose(1))})
        self.assertGreater(len(list(gmn.read_all(SOURCE / "fixtures/abc/book.abc"))), 1)

    def test_scores_combine_as_values(self):
        low, high = gmn.parse("[ c1/2 d ]"), gmn.parse("[ g1/4 ]")
        self.assertEqual(names(low + high), [["C4", "D4", "G4"]])
        self.assertEqual(names(high | low), [["G4"], ["C4", "D4"]])
        self.assertEqual([names(part) for part in (high | low).each_part()], [[["G4"]], [["C4", "D4"]]])
        self.assertEqual(names(low.retrograde().invert("C4").transpose("P8")), [["Bb4", "C5"]])
        self.assertEqual(names(low.with_pitches_of(high)), [["G4", "G4"]])
        self.assertEqual(names(gmn.parse("[ ref<x> f ]").fill("x", high)), [["G4", "F4"]])
        self.assertEqual(low.stretch(1.5).parts[0].notes[0].duration, Fraction(3, 4))
        self.assertEqual(names(low), [["C4", "D4"]])

    def test_played_notes(self):
        played = self.tune.played_notes(literal=True)
        self.assertEqual([(note.start, note.end, note.key) for note in played[:2]], [(0, 0.5, 60), (0.5, 1, 62)])
        self.assertEqual(gmn.parse("[ _ ]").played_notes(), [])

    @unittest.skipUnless(importlib.util.find_spec("numpy"), "NumPy is not installed")
    def test_the_note_array_outlives_its_score(self):
        notes = gmn.parse(self.tune.to_bytes("midi", literal=True), exact=True).note_array()
        gc.collect()
        self.assertEqual((sorted(notes["key"]), list(notes["onset"])), ([60, 62, 64, 67], [0, 0.25, 0.5, 0.5]))

    def test_losses_are_warnings_at_the_callers_line(self):
        with self.assertWarnsRegex(gmn.LossWarning, "fingering") as caught:
            gmn.parse(r'[ \fingering<"1">(c) ]').to_bytes("capella")
        self.assertEqual((caught.filename, caught.warning.diagnostic.code), (__file__, "dropped"))

    def test_failures_are_exceptions(self):
        with self.assertRaises(gmn.Error) as caught:
            gmn.parse("[ c d\n  ) ]", "gmn")
        self.assertEqual((caught.exception.diagnostic.code, caught.exception.diagnostic.line), ("syntax", 2))
        self.assertRaises(OSError, gmn.read, self.folder / "absent.abc")
        self.assertRaises(ValueError, self.tune.to_bytes, "musicxlm")
        self.assertRaises(ValueError, self.tune.transpose, "far")
        self.assertRaises(ValueError, gmn.parse, "[ c ]", no_such_option=True)
        self.assertRaises(TypeError, lambda: self.tune + 1)

    def test_objects_may_be_dropped_in_any_order_and_shared_by_threads(self):
        book = gmn.read_all(SOURCE / "fixtures/abc/book.abc")
        first, whole = next(book), gmn.parse(TUNE).transpose("M2") + gmn.parse(TUNE)
        cycle = [first.retrograde()]
        cycle.append(cycle)
        del book, cycle
        gc.collect()
        with ThreadPoolExecutor(4) as pool, warnings.catch_warnings():
            warnings.simplefilter("ignore")
            texts = set(pool.map(lambda _: (whole | first).to_bytes("musicxml"), range(16)))
        self.assertEqual(len(texts), 1)
        self.assertEqual(names(whole)[0][::4], ["D4", "C4"])

    def test_a_finalizer_in_a_cycle_cannot_reach_freed_memory(self):
        outcomes = []

        class Saver:
            def __del__(self):
                for use in (lambda: self.score.info, lambda: next(self.book)):
                    try:
                        outcomes.append(use())
                    except (ReferenceError, StopIteration) as error:
                        outcomes.append(type(error))

        score, book = gmn.parse(TUNE), gmn.read_all(SOURCE / "fixtures/abc/book.abc")
        next(book)
        gc.collect()
        saver = Saver()
        saver.score, saver.book, saver.cycle = score, book, saver
        del score, book, saver
        gc.collect()
        self.assertIn(outcomes[0], (ReferenceError, self.tune.info))
        self.assertEqual(len(outcomes), 2)

    def test_a_bad_tune_does_not_stop_a_book(self):
        (self.folder / "book.abc").write_text("X:1\nK:C\nCDEFGABc|CDEFGABc|\n\nX:2\nT:Good\nK:C\nC|\n")
        titles = []
        with self.assertRaises(gmn.Error):
            for tune in gmn.read_all(self.folder / "book.abc", max_length=1):
                titles.append(tune.info.title)
        self.assertEqual(titles, ["Good"])

    def test_strict_counts_what_reading_lost(self):
        with self.assertWarns(gmn.LossWarning):
            tune = gmn.parse("X:1\nK:C\n!nosuchsign!C|\n")
        self.assertRaises(gmn.Error, tune.to_bytes, "gmn", strict=True)

    @unittest.skipUnless((LIBRARIES / "libgmn-find.so").exists(), "built without SQLite")
    def test_a_melody_is_found_in_files_and_in_an_index(self):
        gmn.parse("[ a1 a a a a g ]").write(self.folder / "other.gmn")
        gmn.parse('[ \\title<"Up"> c1 d e g c2 b1 ]').write(self.folder / "up.abc")
        (self.folder / "bad.gmn").write_text("[ c")
        with self.assertWarnsRegex(gmn.LossWarning, "bad.gmn"):
            hits = gmn.find("d1 e f# a d2", self.folder)
            gmn.make_index(self.folder / "index.db", self.folder)
        self.assertEqual((Path(hits[0].path).name, hits[0].title, hits[0].distance), ("up.abc", "Up", 0))
        self.assertEqual(gmn.find("d1 e f# a d2", self.folder / "index.db", hits=1)[0].title, "Up")

    def test_jupyter_gets_a_picture(self):
        self.assertIn("data:image/png;base64,iVBORw0KGgo", self.tune._repr_html_())

    def test_the_examples_compose(self):
        for name, parts, bars in (("canon", 3, 12), ("variations", 1, 4 + 4 + 3 + 4 + 8)):
            output = self.folder / f"{name}.mxl"
            subprocess.run([sys.executable, "-W", "error", SOURCE / f"examples/{name}.py", output], check=True)
            info = gmn.read(output).info
            self.assertEqual((len(info.part_names), info.bars), (parts, bars))

    def test_a_wheel_works_in_a_fresh_environment(self):
        build = [sys.executable, SOURCE / "python/build_wheel.py", "0", LIBRARIES, self.folder]
        wheel = subprocess.check_output(build, text=True).strip()
        venv.create(self.folder / "fresh")
        python = self.folder / "fresh/bin/python"
        bare = {name: value for name, value in os.environ.items() if name not in ("GMN_LIBRARY_DIR", "PYTHONPATH")}
        install = [
            sys.executable,
            "-m",
            "pip",
            "--python",
            python,
            "install",
            "--quiet",
            "--no-index",
            "--no-cache-dir",
            wheel,
        ]
        subprocess.run(install, env=bare, check=True)
        program = "import gmn; print(gmn._library.load('gmn')._name, gmn.parse('[ c ]').transpose('P5'))"
        shown = subprocess.check_output([python, "-c", program], cwd=self.folder, env=bare, text=True)
        self.assertRegex(shown, r"fresh/.*gmn/lib/libgmn.so \[[^]]* g ]")


if __name__ == "__main__":
    unittest.main()
