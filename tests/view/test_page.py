"""gmnview's page in headless Chromium. All tests share one browser, and wait for states, never for a time."""
import subprocess
import tempfile
import unittest
from pathlib import Path

import browser
from browser import CONTROL, ENTER, ESCAPE, RELEASE, RIGHT
from viewer import BUILD, SCALE, Viewer

# At 120 quarters a minute it plays bar 1, bar 1 again, then bar 2, for two seconds each.
ROUND = """{ [ \\title<"Round"> \\instr<"Flute"> \\meter<"4/4"> \\repeatBegin c2/2 d \\repeatEnd
    \\text<"é😀"> {e/2, g} f ],
  [ \\instr<"Cello"> \\clef<"f"> \\meter<"4/4"> \\repeatBegin c0/1 \\repeatEnd g-1 ] }
"""
MARKUP = "</text><image href='x' onerror='window.ran=1'/><b>&amp;"
BOOK = "X:1\nT:Falling\nL:1/4\nK:C\ncBAG|FEDC|\n\nX:2\nT:Leaping\nL:1/4\nK:G\nGGGG|GGGG|GBdg|fdAF|G4|\n"
FILES = {
    "round.gmn": ROUND,
    "book.abc": BOOK,
    "long.gmn": "{" + ",".join(['[ \\meter<"4/4"> ' + "c1/1 " * 70 + "]"] * 6) + "}",
    "markup.gmn": f'[ \\title<"{MARKUP}"> \\instr<"{MARKUP}"> \\text<"{MARKUP}"> c d ]',
}
IDLE = "$('#score').ariaBusy === 'false'"
SOUNDING = "$$('.sounding').map((note) => note.id.slice('engraved-'.length)).join()"
SELECTED = "$('#text').value.slice($('#text').selectionStart, $('#text').selectionEnd)"


def note(name):
    return f"#pages #engraved-{name} use"


@unittest.skipUnless(browser.is_installed(), "needs chromium and chromedriver")
@unittest.skipUnless((BUILD / "web/engravers").is_dir(), "needs the engravers, which the build fetches with npm")
class Page(unittest.TestCase):
    @classmethod
    def setUpClass(cls):
        folder = tempfile.TemporaryDirectory()
        cls.addClassCleanup(folder.cleanup)
        cls.scores = Path(folder.name)
        for name, text in FILES.items():
            (cls.scores / name).write_text(text, encoding="utf-8")
        cls.viewer = Viewer(cls.scores)
        cls.addClassCleanup(cls.viewer.stop)
        cls.page = browser.Browser()
        cls.addClassCleanup(cls.page.close)
        cls.page.resize(1400, 900)
        cls.page.call("/url", url=cls.viewer.url)

    def tearDown(self):
        self.assertEqual(self.page.complaints(), [])

    def go_home(self):
        self.page.run("location.hash = 'home'")
        self.page.wait("document.body.dataset.view === 'home'")

    def open(self, name, text=None):
        if text:
            (self.scores / name).write_text(text)
        self.go_home()
        self.page.run("location.hash = arguments[0]", f"file={name}")
        self.page.wait(f"$('#pages .note') && {IDLE}")

    def wait_for_notes(self, count):
        self.page.wait(f"$$('#pages .note').length === {count} && {IDLE}")

    def choose(self, field, value):
        self.page.click(f"{field} option[value='{value}']")

    def show_options(self):
        if self.page.get("$('#options').hidden"):
            self.page.click("#toggle-options")

    def use_guido_engine(self):
        self.show_options()
        self.page.click("[value=guido]")
        self.addCleanup(self.page.run, "$('[value=verovio]').click()")
        self.page.wait(f"$('#pages .guido') && {IDLE}")

    def test_the_folder_is_listed_and_a_tune_of_a_book_opens(self):
        self.go_home()
        self.page.wait("$('#files').innerText.includes('Round')")
        self.page.click("#files button")
        self.page.click("#files a[href$='position=2']")
        self.wait_for_notes(17)
        self.assertEqual(self.page.get("$('#title').textContent"), "Leaping")

    def test_typing_redraws_a_mistake_is_marked_and_a_reload_loses_nothing(self):
        page = self.page
        self.open("edited.gmn", "[ c d\ne ]")
        page.type("#text", f"{CONTROL}a{RELEASE}[ c d\ne f g ]")
        self.wait_for_notes(5)
        page.type("#text", "\b) ]")
        page.wait(f"$('#text-lines > :nth-child(2) mark.wrong')?.textContent === ')' && {IDLE}")
        self.assertIn("Line 2", page.get("$('#text-error').textContent"))
        self.wait_for_notes(5)
        page.type("#text", "\b\b\ba ]")
        self.wait_for_notes(6)
        self.assertTrue(page.get("$('#text-error').hidden"))
        page.run("return import('./web/drafts.js').then((drafts) => drafts.listDrafts(''))")
        page.call("/refresh")
        self.wait_for_notes(6)
        self.assertEqual((self.scores / "edited.gmn").read_text(), "[ c d\ne ]")

        (self.scores / "edited.gmn").write_text("[ g ]")
        page.wait("$('#notice').innerText.includes('has changed')")
        self.wait_for_notes(6)
        page.click("#notice button")
        self.wait_for_notes(1)

    def test_it_follows_the_file_and_keeps_the_picture_of_a_broken_one(self):
        self.open("followed.gmn", SCALE)
        (self.scores / "followed.gmn").write_text("[ c ) ]")
        self.page.wait("$('#notice').innerText.includes('line 1')")
        self.wait_for_notes(8)
        (self.scores / "followed.gmn").write_text("[ c d ]")
        self.wait_for_notes(2)
        self.assertTrue(self.page.get("$('#notice').hidden"))

    def test_a_file_with_a_mistake_opens_so_that_it_can_be_mended(self):
        (self.scores / "mistake.gmn").write_text("[ c d\n) ]")
        self.page.run("location.hash = 'file=mistake.gmn'")
        self.page.wait("$('#text-lines > :nth-child(2) mark.wrong')?.textContent === ')'")
        self.page.type("#text", "\b\b\be ]")
        self.wait_for_notes(3)

    def test_a_click_or_the_keys_lead_from_a_note_to_its_text(self):
        self.open("round.gmn")
        for name, text in ("p1-m2-v1-t0_1-n2", "g"), ("p2-m1-v1-t0_1", "c0/1"):
            self.page.click_at(note(name))
            self.page.wait(f"{SELECTED} === '{text}'")
        self.page.press(ESCAPE + RIGHT + ENTER)
        self.page.wait(f"{SELECTED} === 'g-1'")
        self.use_guido_engine()
        self.page.click_at("#pages .box")
        self.page.wait(f"{SELECTED} === 'c2/2'")

    def test_marks_follow_the_repeat_and_leave_out_a_muted_part(self):
        self.open("round.gmn")
        move = "$('#position').value = arguments[0] * 1000 / 6; $('#position').dispatchEvent(new Event('input'))"
        for seconds, marked in (
            (1.5, "p1-m1-v1-t1_2,p2-m1-v1-t0_1"),
            (2.5, "p1-m1-v1-t0_1,p2-m1-v1-t0_1"),
            (5.5, "p1-m2-v1-t1_2,p2-m2-v1-t0_1"),
        ):
            self.page.run(move, seconds)
            self.page.wait(f"{SOUNDING} === '{marked}'")
        self.show_options()
        self.page.click("[aria-label='Mute Flute']")
        self.assertEqual(self.page.get(SOUNDING), "p2-m2-v1-t0_1")

    def test_it_plays_from_a_bar_at_a_speed_with_a_part_muted(self):
        self.open("round.gmn")
        self.page.run(
            """window.heard = [];
            return import('./web/play/synth.js').then(({ Synth }) => {
              const play = Synth.prototype.play;
              Synth.prototype.play = function (note, start, end, channel) {
                heard.push([note.key, end, channel.gain.value]);
                play.call(this, note, start, end, channel);
              };
              window.stopListening = () => { Synth.prototype.play = play; };
            })"""
        )
        self.addCleanup(self.page.run, "stopListening()")
        self.show_options()
        self.page.click("[aria-label='Mute Cello']")
        self.choose("#speed", "2")
        self.page.type("#bar", f"{CONTROL}a{RELEASE}2{ENTER}")
        self.page.click("#play")
        self.page.wait("heard.length && $('#play').ariaLabel === 'Play'")
        heard = {key: (end, gain) for key, end, gain in self.page.get("heard")}
        self.assertEqual({key: gain for key, (_, gain) in heard.items()}, {76: 1, 79: 1, 77: 1, 43: 0})
        self.assertAlmostEqual(heard[77][0] - heard[76][0], 0.5, delta=0.1)

    def test_the_synthesiser_sounds_the_pitch(self):
        crossings = self.page.run(
            """return import('./web/play/synth.js').then(async ({ Synth }) => {
              const context = new OfflineAudioContext(1, 44100, 44100);
              new Synth(context).play({ key: 69, velocity: 80 }, 0, 1);
              const samples = (await context.startRendering()).getChannelData(0);
              return samples.filter((sample, i) => sample > 0 && samples[i - 1] <= 0).length;
            })"""
        )
        self.assertAlmostEqual(crossings, 440, delta=5)

    def test_one_part_is_transposed_and_downloaded_with_its_losses(self):
        page = self.page
        self.open("part.gmn", "{ [ c ], [ \\mine d e ] }")
        self.show_options()
        page.click("#parts input")
        self.choose("#transpose", "M2")
        self.wait_for_notes(2)
        page.click("#download")
        self.choose("#format", "musicxml")
        page.wait("$('#save').textContent === 'Save part.musicxml'")
        self.assertIn("mine", page.get("$('#losses').textContent"))
        page.click("#save")
        saved = Path(page.downloads, "part.musicxml")
        page.until(lambda: saved.exists() and saved.read_text().endswith("</score-partwise>\n"), "the file is saved")
        self.assertEqual([piece[0] for piece in saved.read_text().split("<step>")[1:]], ["E", "F"])

    def test_a_dropped_recording_takes_hints(self):
        midi = subprocess.run(
            [BUILD / "gconvert", "-t", "midi", "-"], input=b"[ c d e f g a ]", capture_output=True
        ).stdout
        self.go_home()
        self.page.run(
            """const dataTransfer = new DataTransfer();
            dataTransfer.items.add(new File([Uint8Array.from(arguments[0])], 'take.mid'));
            document.body.dispatchEvent(new DragEvent('drop', { dataTransfer, bubbles: true }))""",
            list(midi),
        )
        self.wait_for_notes(6)
        self.show_options()
        self.page.type("[name=meter]", f"3/8{ENTER}")
        self.page.wait("""$('#text').value.includes('"3/8"')""")
        self.page.call("/refresh")
        self.page.wait(f"""$('#text').value.includes('"3/8"') && {IDLE}""")
        self.assertEqual(self.page.get("$('[name=meter]').value"), "3/8")

    def test_a_reload_keeps_the_options(self):
        page = self.page
        self.open("trio.gmn", "{ [ c ], [ d e ], [ f g a ] }")
        self.show_options()
        page.click("#parts input")
        page.click("[aria-label='Mute Part 3']")
        self.choose("#transpose", "-m3")
        self.choose("#speed", "0.5")
        self.addCleanup(self.choose, "#speed", "1")
        page.click("#zoom-in")
        self.addCleanup(page.click, "#zoom-out")
        page.call("/refresh")
        self.wait_for_notes(5)
        shown = "[$('#transpose').value, $('#speed').value, $('#zoom').textContent]"
        self.assertEqual(page.get(shown), ["-m3", "0.5", "125%"])
        self.assertEqual(page.get("$$('#parts button').map((mute) => mute.ariaPressed)"), ["false", "false", "true"])

    def test_a_search_by_words_or_keys_marks_the_match(self):
        page = self.page
        self.go_home()
        page.type("#words", f"falling{ENTER}")
        page.wait("$$('#hits strong').map((title) => title.textContent).join() === 'Falling'")
        page.click("#clear-search")
        for key in "c1 e1 g1 c2 b1 g1".split():
            page.click(f"#keyboard [aria-label={key}]")
        page.wait("$$('#hits li:first-child .matched').length === 6")
        self.assertIn("bar 3, beat 1", page.get("$('#hits li').innerText"))
        page.click("#hits a")
        page.wait("$$('#pages .matched').length === 6")
        self.assertEqual(page.get("$('#pages .matched').id"), "engraved-p1-m3-v1-t0_1")

    def test_zoom_pages_and_printing(self):
        page = self.page
        self.open("long.gmn")
        page_count = "Number($('#page-number').textContent.split('/')[1])"
        before = page.get(page_count)
        page.click("#next-page")
        page.wait("$('#page-number').textContent.startsWith('2 /') && $('.sheet:nth-child(2) .note')")
        for _ in range(2):
            page.click("#zoom-in")
        page.wait(f"{page_count} > {before}")
        for _ in range(2):
            page.click("#zoom-out")
        page.devtools("Emulation.setEmulatedMedia", media="print")
        printed = page.get("$$('header, #editor, #print-hint, .sheet:empty').filter((each) => each.checkVisibility())")
        page.devtools("Emulation.setEmulatedMedia", media="")
        self.assertEqual(printed, [page.get("$('#print-hint')")])
        page.run("window.print = () => { window.printed = $$('#print-pages .note').length; }")
        page.click("#print")
        self.assertEqual(page.wait("window.printed"), 6 * 70)

    def test_it_fits_a_phone(self):
        self.page.resize(360, 700)
        self.addCleanup(self.page.resize, 1400, 900)
        self.open("round.gmn")
        self.page.wait("$('#score').scrollWidth <= 360")
        outside = "$$('header *, footer *').filter((each) => each.getBoundingClientRect().right > 360).length"
        self.assertEqual(self.page.get(outside), 0)

    def test_text_from_a_score_stays_text(self):
        def check():
            self.assertIn(MARKUP, self.page.get("$('#pages').textContent"))
            self.assertEqual(
                self.page.get("[$('#title').textContent, $$('b, image').length, window.ran]"), [MARKUP, 0, None]
            )

        self.open("markup.gmn")
        check()
        self.use_guido_engine()
        check()

    def test_only_shapes_and_text_are_taken_from_an_engraver(self):
        svg = """<svg xmlns="http://www.w3.org/2000/svg" onload="x()"><script>x()</script><a href="/"><rect/></a>\
<foreignObject/><use href="/web/icon.svg#a"/><g id="play" class="sheet" fill="url(/x)" style="position:fixed"/></svg>"""
        copy = self.page.run(
            "return import('./web/score/safe_svg.js').then((safe) => safe.parseSvg(arguments[0]).outerHTML)", svg
        )
        self.assertEqual(copy, '<svg role="img"><use></use><g id="engraved-play" class=""></g></svg>')
        for complaint in self.page.complaints():
            self.assertIn("Content Security Policy", complaint)


if __name__ == "__main__":
    unittest.main()
