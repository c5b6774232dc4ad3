"""The options that make one score from several files, and a file for each part."""
import unittest

from harness import BOOK, SOURCE, ToolTest

BAND = """{ [ \\instr<"Flute"> \\meter<"2/4"> \\tempo<"Allegro"> c2/2 d \\mark<"A"> e f \\repeatEnd ],
  [ \\instr<"Clarinet in B♭"> \\transposition<steps=-1, semitones=-2> \\meter<"2/4"> _/2 _ c1 _ ] }"""


class Composing(ToolTest):
    def assert_music(self, name, gmn):
        self.put("wanted.gmn", gmn)
        self.run_tool("--sound", "wanted.gmn", name, tool="gmndiff")

    def test_inputs_of_any_format_are_joined_and_stacked(self):
        self.put("a.gmn", '[ \\meter<"2/4"> c1/4 d ]')
        self.put("b.abc", "X:1\nM:2/4\nL:1/4\nK:C\nEF|\n")
        self.run_tool("--join", "a.gmn", "b.abc", "-o", "joined.musicxml")
        self.assert_music("joined.musicxml", '[ \\meter<"2/4"> c1/4 d e f ]')
        self.run_tool("--stack", "a.gmn", "b.abc", "-o", "stacked.gmn")
        self.assert_music("stacked.gmn", '{ [ \\meter<"2/4"> c1/4 d ], [ \\meter<"2/4"> e1/4 f ] }')

    def test_a_tunebook_becomes_movements(self):
        self.put("book.abc", BOOK)
        self.run_tool("--join", "--as-movements", "book.abc", "-o", "suite.gmn")
        self.assertEqual((self.folder / "suite.gmn").read_text().count("\\movement<"), 3)

    def test_no_input_is_replaced_and_a_bad_one_is_named(self):
        self.put("a.gmn")
        self.put("b.gmn", "[ c d")
        self.assertIn("would replace", self.run_tool("--join", "a.gmn", "b.gmn", "-o", "b.gmn", status=2).stderr)
        self.assertIn("would replace", self.run_tool("a.gmn", "--fill", "x=b.gmn", "-o", "b.gmn", status=2).stderr)
        self.assertTrue(self.run_tool("--join", "a.gmn", "b.gmn", status=1).stderr.startswith("b.gmn:1:"))
        self.assertTrue(self.run_tool("a.gmn", "--rhythm-of", "b.gmn", status=1).stderr.startswith("b.gmn:1:"))

    def test_strict_counts_what_any_input_lost(self):
        self.put("a.gmn")
        self.put("b.abc", "X:1\nK:C\n!nosuchsign!C|\n")
        self.run_tool("--join", "--strict", "b.abc", "a.gmn", "-o", "out.gmn", status=3)

    def test_options_name_further_scores(self):
        self.put("frame.gmn", '[ \\meter<"2/4"> ref<a> ref<b> ]')
        self.put("a.gmn", "[ c1/4 d ]")
        self.put("b.gmn", "[ e1/2 ]")
        self.put("row.gmn", "[ g1 a ]")
        self.run_tool("frame.gmn", "--fill", "a=a.gmn", "--fill=b=b.gmn", "--pitches-of", "row.gmn", "-o", "out.gmn")
        self.assert_music("out.gmn", '[ \\meter<"2/4"> g1/4 a g/2 ]')

    def test_edits_are_made_in_the_result(self):
        self.put("a.gmn", '[ \\meter<"2/4"> c1/4 d ]')
        self.put("b.gmn", '[ \\meter<"2/4"> e1/4 f ]')
        self.run_tool("--join", "--retrograde", "a.gmn", "b.gmn", "-o", "out.gmn")
        self.assert_music("out.gmn", '[ \\meter<"2/4"> f1/4 e d c ]')
        self.run_tool("a.gmn", "--pitches-of", "b.gmn", "--transpose", "M2", "-o", "out.gmn")
        self.assert_music("out.gmn", '[ \\meter<"2/4"> f#1/4 g ]')

    def test_each_score_of_a_batch_borrows(self):
        self.put("book.abc", "X:1\nM:2/4\nL:1/4\nK:C\nCD|\n\nX:2\nM:2/4\nL:1/4\nK:C\nEF|\n")
        self.put("a.gmn", '[ \\meter<"2/4"> g1/4 a ]')
        self.put("dotted.gmn", '[ \\meter<"2/4"> c1/4. c/8 ]')
        self.run_tool("--rhythm-of", "dotted.gmn", "--stretch", "2", "-j2", "-d", "out", "book.abc", "a.gmn")
        for name, first, second in (("book.1", "c", "d"), ("book.2", "e", "f"), ("a", "g", "a")):
            self.assert_music(f"out/{name}.gmn", f'[ \\meter<"2/4"> {first}1/2. {second}/4 ]')
        self.assertIn(b"C4 to C4", self.run_tool("--info", "--pitches-of", "dotted.gmn", "a.gmn").stdout)
        self.run_tool("--rhythm-of", "absent.gmn", "-d", "none", "a.gmn", status=1)
        self.assertFalse((self.folder / "none").exists())

    def test_strict_counts_what_a_named_score_lost(self):
        self.put("a.gmn")
        self.put("b.abc", "X:1\nK:C\n!nosuchsign!C|\n")
        self.run_tool("--pitches-of", "b.abc", "--strict", "-d", "out", "a.gmn", status=3)

    def test_midi_is_transcribed_for_an_edit_that_needs_notation(self):
        self.put("a.gmn", '[ \\meter<"4/4"> c1/4 d e f ]')
        self.run_tool("--literal", "a.gmn", "-o", "a.mid")
        self.run_tool("--literal", "--retrograde", "a.mid", "-o", "b.mid")
        self.assertIn("f1/4 e d c", self.run_tool("b.mid").stdout.decode())

    def test_each_player_gets_a_part_at_written_pitch_with_the_signs_of_the_whole(self):
        self.put("band.gmn", BAND)
        self.run_tool("--each-part", "-t", "musicxml", "-d", "out", "band.gmn")
        self.assertEqual(self.files("out"), ["band.part1-Flute.musicxml", "band.part2-Clarinet-in-B♭.musicxml"])
        part = (self.folder / "out/band.part2-Clarinet-in-B♭.musicxml").read_text()
        for wanted in ("<multiple-rest>2<", ">Allegro<", ">A</rehearsal>", 'direction="backward"', "<step>D<"):
            self.assertIn(wanted, part)

    def test_parts_of_a_large_score_sort_and_have_staves_of_the_usual_size(self):
        voice = '[ \\instr<"Flöte"> \\staffFormat<size=0.6mm> c ]'
        self.put("band.gmn", "{" + ",".join([voice] * 10) + "}")
        self.run_tool("--each-part", "-d", "out", "band.gmn")
        self.assertEqual(self.files("out")[::9], ["band.part01-Flöte.gmn", "band.part10-Flöte.gmn"])
        self.assertNotIn("staffFormat", (self.folder / "out/band.part01-Flöte.gmn").read_text())

    def test_options_that_do_not_go_together_are_refused(self):
        song = SOURCE / "fixtures/first.gmn"
        for words in (["--join", "--stack"], ["--as-movements"], ["--each-part"], ["--join", "-d", "x"], ["--fill=a"]):
            self.run_tool(*words, song, status=2)


if __name__ == "__main__":
    unittest.main()
