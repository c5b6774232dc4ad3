#include "tests/formats/musicxml/documents.h"

#define ON_NOTE(marks, gmn)                                                                        \
    {                                                                                              \
        NOTATED(C, marks), gmn, marks                                                              \
    }
#define SIGN(signs, gmn)                                                                           \
    {                                                                                              \
        DIRECTION(signs, "") QUARTER(C, ""), gmn, signs                                            \
    }
#define BEFORE(element, gmn)                                                                       \
    {                                                                                              \
        element QUARTER(C, ""), gmn, element                                                       \
    }
#define ATTRIBUTE(element, gmn)                                                                    \
    {                                                                                              \
        "<attributes>" element "</attributes>" QUARTER(C, ""), gmn, element                        \
    }
#define IN_NOTE(element, gmn)                                                                      \
    {                                                                                              \
        QUARTER(C, element), gmn, element                                                          \
    }
#define LINE(start, stop, gmn)                                                                     \
    {                                                                                              \
        DIRECTION(start, "") QUARTER(C, "") DIRECTION(stop, ""), gmn, stop                         \
    }

/* What goes in, what the GMN says for it, and what must come out again. */
static const struct {
    const char *measure, *gmn, *back;
} cases[] = {
    ON_NOTE("<articulations><staccatissimo/></articulations>", "\\stacc<type=\"heavy\">(c"),
    ON_NOTE("<articulations><caesura>thick</caesura></articulations>",
            "\\articulation<\"caesura\""),
    ON_NOTE("<ornaments><mordent/></ornaments>", "\\mord<type=\"inverted\">"),
    ON_NOTE("<ornaments><inverted-mordent long='yes'/></ornaments>", "\"prallprall\""),
    ON_NOTE("<ornaments><trill-mark/><accidental-mark>flat</accidental-mark></ornaments>",
            "note=\"d&\""),
    ON_NOTE("<ornaments><tremolo type='single'>2</tremolo></ornaments>", "\\trem<style=\"//\">"),
    ON_NOTE("<technical><fingering substitution='yes'>3</fingering></technical>",
            "\\fingering<\"3\""),
    ON_NOTE("<technical><bend><bend-alter>1.5</bend-alter><release/></bend></technical>",
            "\"bend\", 1.5"),
    ON_NOTE("<fermata type='inverted'>square</fermata>", "type=\"long\", position=\"below\""),
    ON_NOTE("<tied type='let-ring'/>", "let-ring"),
    IN_NOTE("<notehead parentheses='yes'>x</notehead>", "\\noteFormat<\"(x)\">"),
    IN_NOTE("<lyric number='1'><syllabic>single</syllabic><text>a</text><elision>‿</elision>"
            "<syllabic>begin</syllabic><text>o</text></lyric>",
            "\\lyrics<\"a‿o-\">"),
    SIGN("<dynamics><sf/><pp/></dynamics>", "\\intens<\"sf pp\""),
    SIGN("<words font-style='italic'>a &lt; b</words>", "\\text<\"a < b\""),
    SIGN("<rehearsal enclosure='circle'>B</rehearsal>", "\\mark<\"B\""),
    SIGN("<metronome><beat-unit>quarter</beat-unit><beat-unit-dot/><per-minute>60</per-minute>"
         "</metronome>",
         "\\tempo<\"[3/8] = 60\", bpm=\"3/8=60\">"),
    SIGN("<pedal type='change' line='yes'/>", "\\pedalOff"),
    SIGN("<percussion><metal>tam tam</metal></percussion>", "\\sign<\"metal\", \"tam tam\">"),
    SIGN("<harp-pedals><pedal-tuning><pedal-step>D</pedal-step><pedal-alter>-1</pedal-alter>"
         "</pedal-tuning></harp-pedals>",
         "\\harpPedals<\"d&\">"),
    LINE("<wedge type='diminuendo'/>", "<wedge type='stop' number='1' niente='yes'/>", "\\dim"),
    LINE("<bracket type='start' line-end='none'/>",
         "<bracket type='stop' number='1' line-end='down'/>", "endHook=\"down\""),
    LINE("<octave-shift type='up' size='15'/>", "<octave-shift type='stop' size='15' number='1'/>",
         "\\oct<-2>"),
    BEFORE("<sound tempo='92.5'/>", "\\playTempo<\"1/4=92.5\">"),
    { DIRECTION("<words>\u00A0</words>", "<sound tempo='92.5'/>") QUARTER(C, ""),
      "\\playTempo<\"1/4=92.5\">", "<words>\u00A0</words>" },
    BEFORE("<figured-bass><figure><prefix>flat</prefix><figure-number>6</figure-number></figure>"
           "<figure><figure-number>4</figure-number><suffix>slash</suffix></figure></figured-bass>",
           "\\figures<\"&6 4/\">"),
    BEFORE(
        "<harmony><root><root-step>A</root-step></root><kind text='m'>minor</kind><frame>"
        "<frame-strings>3</frame-strings><frame-frets>4</frame-frets><frame-note><string>2</string>"
        "<fret>1</fret><fingering>1</fingering></frame-note></frame></harmony>",
        "\\harmony<\"Am\", frame=\"x 1/1 x\">"),
    ATTRIBUTE("<key><key-step>B</key-step><key-alter>-0.5</key-alter></key>", "free=b[-0.5]"),
    ATTRIBUTE("<time><beats>2+3</beats><beat-type>8</beat-type><beats>1</beats>"
              "<beat-type>4</beat-type></time>",
              "\\meter<\"2+3/8+1/4\""),
    ATTRIBUTE("<transpose><diatonic>-1</diatonic><chromatic>-2</chromatic>"
              "<octave-change>-1</octave-change></transpose>",
              "b&-1"),
    ATTRIBUTE("<staff-details><staff-lines>1</staff-lines><staff-tuning line='1'>"
              "<tuning-step>E</tuning-step><tuning-octave>2</tuning-octave></staff-tuning>"
              "</staff-details>",
              "tuning=\"e-1\""),
    { QUARTER(C, "") DIRECTION("<words>D.C. al Fine</words>", "<sound dacapo='yes'/>"),
      "\\daCapoAlFine", "<words>D.C. al Fine</words></direction-type><sound dacapo='yes'/>" },
    { DIRECTION("<words>x</words>", "<offset>3</offset>") QUARTER(C, ""), "\\text<\"x\"",
      "<offset sound='yes'>1</offset>" },
    { QUARTER(C, "") "<barline><repeat direction='backward' times='3'/></barline>",
      "\\repeatEnd<times=3>", "<repeat direction='backward' times='3'/>" },
    { "<attributes><transpose><chromatic>-2</chromatic></transpose></attributes>" NOTATED(
          E, "<ornaments><trill-mark/><accidental-mark>natural</accidental-mark></ornaments>"),
      "note=\"e&\"", "<accidental-mark>natural</accidental-mark>" },
    /* The second slur's start stands before the first one's stop. */
    { NOTATED(C, "<slur type='start'/>") NOTATED(D, "<slur type='start'/><slur type='stop'/>")
          NOTATED(E, "<slur type='stop'/>"),
      "\\slur", "<slur type='stop' number='1'/><slur type='start' number='1'/>" },
    { NOTATED(C, "<tied type='start'/>") QUARTER(C, ""), "\\tie(c",
      "<voice>1</voice><type>quarter</type></note></measure>" },
};

TABLE_TEST(marks_come_back_through_gmn_without_a_loss, cases)
{
    char *gmn = must_convert(ctx, "musicxml", one_measure(ctx, cases[row].measure), "gmn");
    assert_contains(squeezed(ctx, gmn), cases[row].gmn);
    assert_contains(compact(must_convert(ctx, "gmn", gmn, "musicxml")), cases[row].back);
    assert_no_diagnostics(ctx);
}

TEST(an_archive_holds_the_same_score_and_starts_with_its_type)
{
    size_t size = 0;
    gmn_score *score =
        must_read_text(ctx, "gmn", "[ \\title<\"Étude\"> \\meter<\"2/4\"> c d e/2 ]");
    const char *archive = must_write(score, "mxl", &size);
    ck_assert_mem_eq(archive + 30, "mimetypeapplication/vnd.recordare.musicxml", 42);
    ck_assert_str_eq(must_write(must_read(ctx, NULL, archive, size), "musicxml", NULL),
                     must_write(score, "musicxml", NULL));
}

TEST(credits_that_share_a_corner_come_back_apart)
{
    const char *gmn =
        "[ \\title<\"A\"> \\info<\"subtitle\", \"B\"> \\credit<\"C\", place=\"center\"> c1/4 ]";
    char *xml = must_convert(ctx, "gmn", gmn, "musicxml");
    ck_assert_ptr_null(strstr(strstr(xml, "</credit>"), "<credit "));
    ck_assert_str_eq(squeezed(ctx, must_convert(ctx, "musicxml", xml, "gmn")), gmn);
}

#define TRIPLET(duration)                                                                          \
    "<note>" PITCH(                                                                                \
        C, 4) "<duration>" #duration "</duration><type>eighth</type>"                              \
              "<time-modification><actual-notes>3</actual-notes><normal-notes>2</normal-notes>"    \
              "</time-modification></note>"
#define FINE_DIVISIONS "<attributes><divisions>256</divisions></attributes>"

static const struct {
    const char *measure, *back;
    bool repaired;
} roundings[] = {
    { FINE_DIVISIONS TRIPLET(85) TRIPLET(86) TRIPLET(85), "<duration>86</duration>", false },
    { FINE_DIVISIONS TRIPLET(85) TRIPLET(85) TRIPLET(85), "<divisions>3</divisions>", true },
};

TABLE_TEST(rounded_tuplets_are_exact_in_gmn, roundings)
{
    char *gmn = must_convert(ctx, "musicxml", one_measure(ctx, roundings[row].measure), "gmn");
    assert_contains(gmn, "c1/12 c c");
    assert_contains(must_convert(ctx, "gmn", gmn, "musicxml"), roundings[row].back);
    ck_assert(roundings[row].repaired == (find_diagnostic(ctx, "repaired", "rounded") != NULL));
}
