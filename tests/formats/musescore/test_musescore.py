"""The MuseScore reader: its column in docs/features.md, how each version stores music, and faulty files.

Each case is a small score, and the GMN that it means by MuseScore's file format.
"""
import re
import sys
import unittest
from pathlib import Path

sys.path.insert(0, str(Path(__file__).resolve().parents[2] / "tools"))
from harness import SOURCE, ToolTest, zipped  # noqa: E402


def tag(name, /, *content, **children):
    inside = "".join(content) + "".join(f"<{key}>{value}</{key}>" for key, value in children.items())
    return f"<{name}>{inside}</{name.split()[0]}>"


def note(*content, pitch=60, tpc=14, **children):
    return tag("Note", *content, pitch=pitch, tpc=tpc, **children)


def chord(*content, value="whole", **children):
    notes = "" if "<Note>" in "".join(content) else note()
    return tag("Chord", *content, notes, durationType=value, **children)


def bar(*content, head="", attributes=""):
    return tag(f"Measure {attributes}", head, tag("voice", *content))


def part(staves="<Staff/>", instrument=""):
    return tag("Part", staves, tag("Instrument", instrument))


def score(*staves, parts=part(), head="", tail="", version="4.20"):
    music = "".join(tag(f'Staff id="{number}"', staff) for number, staff in enumerate(staves, 1))
    return tag(f'museScore version="{version}"', tag("Score", head, parts, music, tail))


def one_bar(*content, **options):
    return score(bar(*content), **options)


def start(kind, content="", **location):
    return tag(f'Spanner type="{kind}"', tag(kind, content), tag("next", tag("location", **location)))


def stop(kind, **location):
    return tag(f'Spanner type="{kind}"', tag("prev", tag("location", **location)))


def sign(name, subtype):
    return tag(name, subtype=subtype)


def meter(beats, unit, **children):
    return tag("TimeSig", sigN=beats, sigD=unit, **children)


def tuplet(actual, normal, *content):
    return tag("Tuplet", actualNotes=actual, normalNotes=normal) + "".join(content) + "<endTuplet/>"


def span(kind, content=""):
    """Two half notes with a spanner from one to the other."""
    ends = start(kind, content, fractions="1/2"), stop(kind, fractions="-1/2")
    return one_bar(*(chord(note(end), value="half") for end in ends))


def field(name, text):
    return one_bar(C, head=tag(f'metaTag name="{name}"', text))


C, E = chord(), chord(note(pitch=64, tpc=18))
HALF, QUARTER, EIGHTH = chord(value="half"), chord(value="quarter"), chord(value="eighth")
PIANO = part('<Staff><bracket type="1" span="2"/></Staff><Staff/>')
CLARINET = part(instrument="<transposeDiatonic>-1</transposeDiatonic><transposeChromatic>-2</transposeChromatic>")
SNARE = tag('Drum pitch="38"', head="cross", line=3, name="Snare")
DRUMS = part('<Staff><StaffType group="percussion"/></Staff>', SNARE)
SHARP_F = tag("CustDef", '<def degree="3"/>', sym="accidentalSharp")

# By the name of the row's fixture. A pattern is a regular expression in which ~ stands for a backslash.
FEATURES = {
    "pitches": (one_bar(E), r" e1/1"),
    "spelling": (one_bar(chord(note(pitch=59, tpc=7))), r" c&1/1"),
    "quarter-tones": (one_bar(chord(note(sign("Accidental", "accidentalQuarterToneSharpStein")))), r"~alter<0.5"),
    "microtones": (one_bar(chord(note(tuning=25))), r"~alter<0.25"),
    "courtesy-accidentals": (one_bar(chord(note(tag("Accidental", role=1, subtype="accidentalNatural")))), r"~acc"),
    "rhythm": (one_bar(chord(value="half", dots=1), tag("Rest", durationType="quarter")), r"c1/2\. _/4"),
    "chords": (one_bar(chord(note(), note(pitch=67, tpc=15))), r"\{c1/1, g\}"),
    "ties": (span("Tie"), r"~tie"),
    "tuplets": (one_bar(tuplet(3, 2, HALF * 3)), r'~tuplet<"-3-">\(c1/3 c c'),
    "nested-tuplets": (one_bar(tuplet(3, 2, HALF * 2, tuplet(3, 2, QUARTER * 3))), r"c1/3 c ~tuplet.*c/9"),
    "grace-notes": (one_bar(chord("<acciaccatura/>", value="eighth"), E), r'~grace<slash="true">\(c1/8\) e'),
    "cue-notes": (one_bar(chord(note(play=0), small=1)), r"~cue"),
    "note-heads": (one_bar(chord(note(head="cross"))), r'~noteFormat<"x">'),
    "drums": (one_bar(chord(note(pitch=38, tpc=16)), parts=DRUMS), r'"Snare", key=38, at="c2", head="x"'),
    "stems": (one_bar(chord(value="half", StemDirection="down"), HALF), r"~stemsDown"),
    "beams": (one_bar(EIGHTH * 4, HALF), r"~beam\(c1/8 c c c\)"),
    "voices": (score(tag("Measure", tag("voice", C), tag("voice", E))), r"~staff<1>.* c1/1.*~staff<1>.* e1/1"),
    "parts": (score(bar(C), bar(E), parts=part() * 2), r"c1/1 ~endBar \], \[.* e1/1"),
    "brace": (score(bar(C), bar(E), parts=PIANO), r"curlyBrace"),
    "bracket": (
        score(bar(C), bar(E), parts=part('<Staff><bracket type="0" span="2"/></Staff>') + part()),
        r"straightBrace",
    ),
    "cross-staff": (score(bar(HALF, chord(value="half", staffMove=1)), bar(E), parts=PIANO), r"c1/2 ~staff<2> c"),
    "instruments": (
        one_bar(C, parts=part(instrument='<longName>Oboe</longName><Channel><program value="68"/></Channel>')),
        r'~instr<"Oboe", MIDI=68',
    ),
    "transposition": (one_bar(chord(note(tpc2=16)), parts=CLARINET), r"steps=-1, semitones=-2.* c1/1"),
    "clefs": (one_bar(tag("Clef", concertClefType="C3"), C), r'~clef<"c3">'),
    "keys": (one_bar(tag("KeySig", concertKey=-3), C), r"~key<-3>"),
    "modes": (one_bar(tag("KeySig", concertKey=1, mode="dorian"), C), r'mode="dorian"'),
    "free-keys": (one_bar(tag("KeySig", SHARP_F, custom=1), C), r"~key<.*f#"),
    "meters": (one_bar(meter(2, 2, subtype=2), C), r'~meter<"C/">'),
    "additive-meters": (one_bar(meter(8, 8, textN="3+3+2"), C), r'~meter<"3\+3\+2/8">'),
    "pickup": (score(bar(meter(4, 4), QUARTER, attributes='len="1/4"') + bar(E)), r"c1/4 \| e/1"),
    "bar-numbers": (score(bar(C) + bar(E, head="<noOffset>10</noOffset>")), r'~barNumber<"12">'),
    "double-bar": (score(bar(C, sign("BarLine", "double")) + bar(E)), r"c1/1 ~doubleBar"),
    "repeats": (score(bar(C, head="<startRepeat/><endRepeat>3</endRepeat>")), r"~repeatBegin.*~repeatEnd<times=3>"),
    "endings": (score(bar(start("Volta", "<endings>1, 2</endings>", measures=1), C) + bar(E)), r'<"1\., 2\."'),
    "da-capo": (
        score(
            bar(C, head=tag("Marker", text="Fine", label="fine"))
            + bar(E, head=tag("Jump", text="D.C. al Fine", jumpTo="start", playUntil="fine"))
        ),
        r"c1/1 ~fine.* e ~daCapoAlFine",
    ),
    "segno": (
        score(
            bar(C, head=tag("Marker", text="<sym>segno</sym>", label="A") + tag("Marker", text="To Coda", label="B"))
            + bar(E, head=tag("Jump", text="D.S.", jumpTo="A", playUntil="B", continueAt="C"))
            + bar(C, head=tag("Marker", text="<sym>coda</sym>", label="C"))
        ),
        r"~segno c1/1 ~daCoda .*e ~dalSegno .*~coda c",
    ),
    "tempo": (
        one_bar(tag("Tempo", tempo=2, text="<b>Vivo </b><sym>metNoteHalfUp</sym> = 60"), C),
        r'"Vivo \[1/2\] = 60", bpm="1/2=60"',
    ),
    "ritardando": (one_bar(start("GradualTempoChange", "<beginText>rit.</beginText>", measures=1), C), r'"rit\."'),
    "dynamics": (one_bar(tag("Dynamic", text="poco <sym>dynamicForte</sym>"), C), r'<"f", before="poco"'),
    "hairpins": (one_bar(start("HairPin", "<subtype>1</subtype>", fractions="1/2"), HALF * 2), r"c1/2 ~dimEnd c"),
    "slurs": (span("Slur"), r"~slur\(c1/2 c\)"),
    "glissandos": (span("Glissando", "<subtype>1</subtype>"), r"~glissando\(c1/2 c\)"),
    "articulations": (
        one_bar(chord(sign("Articulation", "articAccentStaccatoBelow"))),
        r"~stacc\(~accent|~accent\(~stacc",
    ),
    "bowing": (one_bar(chord(sign("Articulation", "stringsUpBow"))), r'~bow<"up">'),
    "fermatas": (one_bar(sign("Fermata", "fermataAbove"), C), r"~fermata\(c"),
    "breath-marks": (one_bar(C, tag("Breath", symbol="breathMarkComma")), r"~breathMark"),
    "ornaments": (one_bar(chord(sign("Ornament", "ornamentTurn"))), r"~turn"),
    "tremolos": (one_bar(chord(sign("TremoloSingleChord", "r16"))), r'~trem<.*"//"'),
    "arpeggios": (one_bar(chord(sign("Arpeggio", 2), note(), note(pitch=67, tpc=15))), r'~arpeggio<.*"down"'),
    "fingering": (one_bar(chord(note(tag("Fingering", text=3)))), r'~fingering<"3">'),
    "pedal": (one_bar(start("Pedal", measures=1), C), r"~pedalOn.*c1/1 ~pedalOff"),
    "octave-lines": (
        one_bar(start("Ottava", "<subtype>8va</subtype>", fractions="1/2"), HALF * 2),
        r"~oct<1>.*c2/2.* c1",
    ),
    "lyrics": (one_bar(chord(tag("Lyrics", text="Ah"))), r'~lyrics<"Ah">'),
    "verses": (one_bar(chord(tag("Lyrics", text="Ah"), tag("Lyrics", no=1, text="Oh"))), r'verse2="Oh"'),
    "chord-symbols": (one_bar(tag("Harmony", root=12, name="m7", base=13), C), r'~harmony<"B&m7/F"'),
    "figured-bass": (
        one_bar(tag("FiguredBass", tag("FiguredBassItem", prefix=4, digit=6), tag("FiguredBassItem", digit=4)), C),
        r'~figures<"#6 4">',
    ),
    "words": (one_bar(tag("StaffText", text="<i>molto</i> <i>dolce</i>"), C), r'"molto dolce".*fattrib="i"'),
    "rehearsal-marks": (one_bar(tag("RehearsalMark", text="A"), C), r'~mark<"A"'),
    "title": (score(tag("VBox", tag("Text", style="title", text="Air")) + bar(C)), r'~title<"Air">'),
    "composer": (field("composer", "Anon"), r'~composer<"Anon">'),
    "copyright": (field("copyright", "CC0"), r'~footer<"CC0">'),
    "system-breaks": (score(bar(C, head=sign("LayoutBreak", "line")) + bar(E)), r"~newSystem e"),
    "page-size": (one_bar(C, head=tag("Style", pageWidth=10, pageHeight=5)), r"w=254mm, h=127mm"),
}

WHOLE_REST = tag("Rest", durationType="measure")
LONG_REST = tag("Rest", durationType="measure", duration="8/4")
STORAGE = {
    "a step back": (one_bar(C, tag("location", fractions="-1/1"), sign("Dynamic", "p")), r'"p"> c1/1'),
    "a gap": (one_bar(tag("location", fractions="1/2"), HALF), r"empty/2 c1"),
    "a written key": (
        one_bar(tag("KeySig", concertKey=5, actualKey=-5), C, parts=CLARINET),
        r"~key<-7>",
    ),
    "a concert score": (one_bar(C, parts=CLARINET, head=tag("Style", concertPitch=1)), r"~partTransposition.* c1/1"),
    "a part score": (one_bar(C, tail=tag("Score", part(), tag('Staff id="1"', bar(E)))), r"^\[[^\[]* c1/1 ~endBar \]$"),
    "a multi-bar rest": (
        score(
            bar(WHOLE_REST) + bar(LONG_REST, head="<multiMeasureRest>2</multiMeasureRest>") + bar(WHOLE_REST) + bar(C),
            bar(WHOLE_REST) + bar(LONG_REST) + bar(WHOLE_REST) + bar(E),
            parts=part() * 2,
        ),
        r"~mrest<2> _/1 \| _ \| c1.*~mrest<2> _/1 \| _ \| e1",
    ),
    "a local meter": (
        score(bar(meter(2, 4), HALF), bar(meter(6, 8, stretchN=3, stretchD=2), EIGHTH * 6), parts=part() * 2),
        r'also="6/8".*c1/12',
    ),
    "grace notes after": (
        one_bar(*(chord("<grace16after/>", note(pitch=p, tpc=t), value="16th") for p, t in ((64, 18), (62, 16))), C),
        r"c1/1 ~grace\(d/16 e\)",
    ),
    "a two-note tremolo": (
        one_bar(chord(sign("Tremolo", "c16"), duration="1/2"), chord(duration="1/2"), version="3.02"),
        r"~tremoloPair<2>.*c1/2",
    ),
    "a bar repeat": (score(bar(E) + bar(tag("RepeatMeasure")), version="3.02"), r"~measureRepeatBegin<1> e"),
    "a style of the user's own": (
        score(
            tag("VBox", tag("Text", style="user_2", text="No. 4")) + bar(C), head=tag("Style", user2Align="center,top")
        ),
        r'~credit<"No. 4", place="center">',
    ),
    "a section": (score(bar(C, head=sign("LayoutBreak", "section")) + bar(E)), r"~movement"),
    "a hidden tempo": (one_bar(tag("Tempo", tempo=1.5, visible=0, text="x"), C), r'~playTempo<"1/4=90">'),
    "a change of instrument": (
        score(bar(C) + bar(tag("InstrumentChange", tag("Instrument", transposeChromatic=-3)), C)),
        r"semitones=-3> c",
    ),
    "a fretboard diagram": (
        one_bar(tag("FretDiagram", tag('string no="1"', dot=3), tag("Harmony", root=14), strings=2), C),
        r'"C", frame="x 3"',
    ),
}

FAULTS = [
    (one_bar(C, version="1.14"), "MuseScore 1"),
    (one_bar(chord(value="crotchet")), "needs a <durationType>"),
    (one_bar(tuplet(0, 2, C)), "a tuplet needs"),
    (one_bar(tag("location", fractions="x"), C), "should give a fraction"),
    (one_bar(tag("location", fractions="999999999999/1"), C), "--max-length"),
    (score(bar(C), bar(E)), "staff 2, which no part has"),
    ('<museScore version="4.20"><Style/></museScore>', "holds no score"),
]


class MuseScoreTest(ToolTest):
    def convert(self, content, *words):
        done = self.run_tool(*words, self.put("score", content))
        return " ".join(done.stdout.decode().split()), done.stderr

    def assert_means(self, gmn, pattern):
        self.assertRegex(gmn, pattern.replace("~", r"\\"))

    def test_each_feature_is_read_without_a_warning(self):
        for name, (content, pattern) in FEATURES.items():
            with self.subTest(name):
                gmn, messages = self.convert(content)
                self.assert_means(gmn, pattern)
                self.assertNotIn("warning", messages)

    def test_the_feature_table_names_what_is_read(self):
        lines = (SOURCE / "docs" / "features.md").read_text(encoding="utf-8").splitlines()
        rows = [[cell.strip() for cell in line.strip("|").split("|")] for line in lines if line.startswith("|")]
        column = next(row for row in rows if row[0] == "Feature").index("MuseScore")
        read = [re.search(r"features/(.+)\.gmn", row[0])[1] for row in rows if row[column:][:1] == ["read"]]
        self.assertCountEqual(read, FEATURES)

    def test_how_music_is_stored(self):
        for name, (content, pattern) in STORAGE.items():
            with self.subTest(name):
                self.assert_means(self.convert(content)[0], pattern)

    def test_version_2_places_by_tick_and_id(self):
        gmn, _ = self.convert((SOURCE / "fixtures" / "musescore" / "voices2.mscx").read_bytes())
        self.assert_means(gmn, r"~tieBegin g0/4 \|.*~slur\(g ~tieEnd f#\).*empty/4 \| empty (~stemsDown )?d0")

    def test_an_archive_of_version_4_has_its_style_apart(self):
        members = {
            "Excerpts/Flute/Flute.mscx": one_bar(E),
            "score_style.mss": tag('museScore version="4.20"', tag("Style", pageWidth=10, pageHeight=5)),
            "a.mscx": one_bar(C),
            "META-INF/container.xml": '<c><rootfile full-path="score_style.mss"/><rootfile full-path="a.mscx"/></c>',
        }
        self.assert_means(self.convert(zipped(members))[0], r"w=254mm.* c1/1")

    def test_stems_point_at_a_beam_between_the_staves(self):
        beamed = [EIGHTH, *[chord(value="eighth", staffMove=1)] * 3, HALF]
        flipped = bar(tag("Beam", StemDirection="up"), *beamed)
        under_another_voice = tag("Measure", tag("voice", E), tag("voice", *beamed))
        for upper in flipped, under_another_voice:
            gmn, _ = self.convert(score(upper, bar(E), parts=PIANO))
            self.assertRegex(gmn, r"(?s)stemsDown.*c1/8.*stemsUp.* c c c")

    def test_layout_is_kept_only_on_request(self):
        words = tag("StaffText", '<offset x="1.5" y="-3"/><color r="255" g="0" b="0" a="255"/>', size=14, text="hi")
        gmn, messages = self.convert(one_bar(words, C))
        self.assertNotIn("fsize", gmn)
        self.assertIn("[layout]", messages)
        gmn, messages = self.convert(one_bar(words, C), "--keep-layout")
        for parameter in ("dx=3", "dy=14hs", "color=", "fsize=14pt"):
            self.assertIn(parameter, gmn)
        self.assertEqual(messages, "")

    def test_what_is_not_read_is_reported(self):
        _, messages = self.convert(one_bar("<Ambitus/><Novelty/>", chord(note(), note(pitch=200))))
        for words in ("an ambitus", "<Novelty>", "a note without a pitch"):
            self.assertIn(f"skipped {words}", messages)

    def test_a_faulty_file_is_refused_with_its_cause(self):
        for content, cause in FAULTS:
            with self.subTest(cause):
                self.assertIn(cause, self.run_tool(self.put("score", content), status=1).stderr)


if __name__ == "__main__":
    unittest.main()
