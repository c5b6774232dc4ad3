"""gmnfind on files: queries, tolerances, hits and exit statuses."""
import json
import subprocess
import unittest

from harness import BUILD, ToolTest

TUNE = '[ \\title<"Air"> \\meter<"4/4"> g1/2 _/4 c/8 d e/4 g a/8 g e/4 d*3/8 c/8 d/2 ]'
SONG = """X:1
T:Der Müller
C:Antonín Dvořák
M:6/8
L:1/8
K:C
G|CDE FGA|B3 c3|
w:Das Wan-dern ist des Mül-lers Lust, ja
"""


class FindTest(ToolTest):
    def find(self, *words, status=0):
        done = self.run_tool("--json", *words, tool="gmnfind", status=status)
        return [json.loads(line) for line in done.stdout.decode().splitlines()]

    def names(self, *words, status=0):
        return [hit["input"] for hit in self.find(*words, status=status)]

    def error(self, *words):
        return self.run_tool(*words, tool="gmnfind", status=2).stderr


class Queries(FindTest):
    def setUp(self):
        super().setUp()
        self.put("air.gmn", TUNE)

    def test_a_hit_names_the_place_and_the_notes(self):
        (hit,) = self.find("d1/16 e f#/8 a", "air.gmn")
        wanted = dict(input="air.gmn", position=1, title="Air", part=1, part_name=None, bar=1, beat=4, distance=0)
        self.assertEqual(hit, dict(wanted, start=[3, 4], end=[3, 2], notes="[ c1/8 d e/4 g ]"))
        shown = self.run_tool("d1/16 e f#/8 a", "air.gmn", tool="gmnfind").stdout
        self.assertEqual(shown, b"air.gmn#1: Air: part 1, bar 1, beat 4: [ c1/8 d e/4 g ] (0)\n")

    def test_a_hit_shows_dotted_notes_and_a_name_on_one_line(self):
        self.put("two.gmn", '[ \\instr<"Alto\nFlute"> c1/4. d/8 e/2. f/2. ]')
        shown = self.run_tool("c/4. d/8 e/2. f/2.", "two.gmn", tool="gmnfind").stdout
        self.assertEqual(shown, b"two.gmn#1: Alto Flute, bar 1, beat 1: [ c1/4. d/8 e/2. f/2. ] (0)\n")

    def test_what_matches_exactly(self):
        for matches, *query in [
            (True, "[ c1/8 d e/4 g ]"),
            (True, "{ [ c1/8 d e/4 g ] }"),
            (True, "f-1/12 g a/6 c0"),
            (True, "{a0/8, c1} d \\tie(e e) \\grace(b/16) g/4 % a comment"),
            (True, "c1 d e g a"),
            (False, "c1/4 d e g a"),
            (True, "--ignore-rhythm", "c1/4 d e g a"),
            (True, "g a b d e"),
            (True, "D, E, F♯, A, B"),
            (True, "eb f g bb c"),
            (True, "A♭3/8 Bb3 C4/4 Eb4"),
            (False, "g1 a b d e"),
            (True, "--same-key", "c2/4 d e/2 g"),
            (True, "--same-key", "c d e g"),
            (False, "--same-key", "d1/8 e f#/4 a"),
            (True, "--contour", "DUUUUDD"),
            (True, "--contour", "*du?uudd"),
            (False, "--contour", "UUUUU"),
            (True, "--rhythm", "8 4 4. 8 2"),
            (True, "--rhythm", "b/4 b/2 b*3/4 b/4"),
            (False, "--rhythm", "4 4 4 4"),
            (False, "c1/8 d f/4 g a/8"),
            (True, 'c1/8 d \\match<"loose">(f/8) g/4 a/8'),
            (False, 'c1/8 d \\match<"loose">(a/4) g a/8'),
            (True, 'c1/8 d \\match<"any">(c3/1) g1/4 a/8'),
            (True, 'c1/8 d \\match<pitch="any">(b/4) g a/8'),
            (False, 'c1/8 d \\match<pitch="any">(b/1) g/4 a/8'),
        ]:
            with self.subTest(query=query):
                hits = self.find("--exact", *query, "air.gmn", status=0 if matches else 1)
                self.assertEqual([hit["distance"] for hit in hits], [0] if matches else [])

    def test_a_note_that_must_be_exact_cannot_be_wrong(self):
        self.assertTrue(self.find('\\match<"exact">(c1/8 d e/4) g b/8 g e/4', "air.gmn"))
        self.find('\\match<"exact">(c1/8 d e/4 g b/8) g e/4', "air.gmn", status=1)
        self.find('\\match<"exact">(c1/8 d e/4 a/8 g) e/4', "air.gmn", status=1)

    def test_slips_lower_the_rank_and_do_not_lose_the_match(self):
        slips = {
            "wrong": "c1/4 e g/2 a/4 a f/2 d/4 b0",
            "missing": "c1/4 e g/2 a/4 f/2 d/4 b0",
            "added": "c1/4 e g/2 a/4 c2 d f1/2 d/4 b0",
            "ornament": "c1/4 e g/16 a g f g/4 a c2 f1/2 d/4 b0",
            "longer": "c1/4 e g/1 a/4 c2 f1/2 d/4 b0",
        }
        right = "c1/4 e g/2 a/4 c2 f1/2 d/4 b0"
        for name, notes in dict(slips, zright=right, unrelated="c1/1 c/16 c c/1 c/16 c3 c1 c3").items():
            self.put(f"all/{name}.gmn", f"[ {notes} ]")
        first, *others = self.find(right, "all")
        self.assertEqual((first["input"], first["distance"]), ("all/zright.gmn", 0))
        self.assertEqual({hit["input"] for hit in others}, {f"all/{name}.gmn" for name in slips})
        distances = [hit["distance"] for hit in others]
        self.assertTrue(0 < distances[0] and distances == sorted(distances))
        self.assertEqual(len(self.find("-n", "2", right, "all")), 2)
        self.assertEqual(self.names("--max-distance", "0.01", right, "all"), ["all/zright.gmn"])

    def test_a_query_may_be_a_file(self):
        self.put("bars.abc", "X:1\nL:1/8\nK:D\nDE F2 A2 BA|\n\nX:2\nK:C\nCCCC|\n")
        self.run_tool("--tune", "1", "bars.abc", "-o", "take.mid")
        for query in (["--tune", "1", "bars.abc"], ["take.mid"], ["--rhythm", "take.mid"]):
            (hit,) = self.find(*query, "air.gmn")
            self.assertEqual((hit["notes"], hit["distance"]), ("[ c1/8 d e/4 g a/8 g ]", 0))

    def test_a_long_query_is_found_in_a_long_score(self):
        notes = ["cdefgab"[n * n // 7 % 7] + f"{1 + n * n * n // 11 % 2}/{4 << n % 3}" for n in range(700)]
        self.put("long.gmn", f"[ {' '.join(notes)} ]")
        done = self.run_tool("--exact", " ".join(notes[500:650]), "long.gmn", tool="gmnfind")
        self.assertIn("only the first 128 notes", done.stderr)

    def test_bad_queries_are_explained(self):
        self.assertIn("[ c d x e ]\n      ^\n", self.error("c d x e", "air.gmn"))
        for message, *words in [
            ("at least two notes", "c"),
            ("cannot go on with 'X'", "--contour", "UDX"),
            ('not "close"', '\\match<"close">(c d)'),
            ("needs a word and a range", '\\match<"any"> c d'),
            ("anything would match", "--rhythm", "c d e"),
            ("same key", "--same-key", "--contour", "UD"),
            ("no word", "--text", "!"),
            ("whole number", "-n", "-1", "c d"),
            ("from 0 to 1", "--max-distance", "2", "c d"),
            ("gone.mid", "gone.mid"),
            ("needs a query",),
        ]:
            self.assertIn(message, self.error(*words, "air.gmn"))


class Scores(FindTest):
    def test_every_voice_and_the_top_of_chords_is_searched(self):
        self.put(
            "duo.gmn",
            '{ [ \\instr<"Flute"> \\meter<"3/4"> c2*3/4 c c ],'
            '  [ \\instr<"Harp"> \\meter<"3/4"> _*3/4 {c1/4, e} {f#, c} \\tie(b& b&) {d, a, f} c ] }',
        )
        (hit,) = self.find("--exact", "e1/4 f# b&/2 a/4", "duo.gmn")
        self.assertEqual((hit["part"], hit["part_name"], hit["bar"], hit["beat"]), (2, "Harp", 2, 1))
        self.assertEqual(hit["notes"], "[ e1/4 f# b&/2 a/4 ]")

    def test_beats_follow_the_meter(self):
        self.put("song.abc", SONG)
        places = [self.find("--exact", "--same-key", query, "song.abc")[0] for query in ("g c d", "f g a")]
        self.assertEqual([(hit["bar"], hit["beat"]) for hit in places], [(0, 2.6667), (1, 2)])

    def test_words(self):
        self.put("in/a.abc", SONG)
        self.put("in/b.gmn", TUNE.replace("Air", 'Lust und \\"Leid\\"'))
        self.assertEqual(self.names("--text", "DVORAK muller", "in"), ["in/a.abc"])
        self.assertEqual(self.names("--text", "lust", "in"), ["in/b.gmn", "in/a.abc"])
        self.assertEqual(self.names("--text", "lust", "--exact", "e f g a b", "in"), ["in/a.abc"])
        self.assertEqual(self.find("--text", "leid", "in/a.abc", "in/b.gmn")[0]["title"], 'Lust und "Leid"')
        (hit,) = self.find("--text", "des müllers", "in")
        self.assertEqual((hit["bar"], hit["beat"], hit["distance"]), (1, 2, 0))
        self.assertGreater(self.find("--text", "wander", "in")[0]["distance"], 0)
        self.find("--text", "andern", "in", status=1)

    def test_a_bad_file_is_reported_and_passed_over(self):
        self.put("in/bad.gmn", "[ c d")
        self.put("in/readme.txt", "no music here")
        self.put("in/sub/good.gmn", TUNE)
        done = self.run_tool("c d e g", "in", "gone.abc", tool="gmnfind", status=2)
        self.assertIn(b"in/sub/good.gmn", done.stdout)
        self.assertEqual([name in done.stderr for name in ("bad.gmn", "gone.abc", "readme")], [True, True, False])
        self.assertEqual(self.run_tool("-q", "c d e g", "in", tool="gmnfind").stdout, b"")

    def test_converting_needs_no_sqlite(self):
        libraries = [path for path in BUILD.glob(".libs/libgmn*.so") if path.name in ("libgmn.so", "libgmn-find.so")]
        linked = {path.name: b"sqlite" in subprocess.check_output(["ldd", path]) for path in libraries}
        self.assertEqual(linked, {"libgmn.so": False, "libgmn-find.so": True})


if __name__ == "__main__":
    unittest.main()
