/* MusicXML through GMN and back. */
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
#define AFTER(element, gmn)                                                                        \
    {                                                                                              \
        QUARTER(C, "") element, gmn, element                                                       \
    }
#define BACK "<backup><duration>6</duration></backup>"
#define SIXTEENTH(outer, inner)                                                                    \
    "<note>" PITCH(C, 4) "<duration>1.5</duration><type>16th</type><beam number='1'>" outer        \
                         "</beam><beam number='2'>" inner "</beam></note>"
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
        "<harmony placement='above'><root><root-step>A</root-step></root><kind "
        "text='m'>minor</kind><frame>"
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
      "<tied type='stop'/></notations></note></measure>" },

    /* Signs at a moment */
    { DIRECTION("<dynamics><other-dynamics>poco </other-dynamics><f/></dynamics>", "")
          QUARTER(C, ""),
      "\\intens<\"f\", before=\"poco\">", "<other-dynamics>poco </other-dynamics><f/></dynamics>" },
    { DIRECTION("<dynamics><other-dynamics>(</other-dynamics><p/><other-dynamics>)</"
                "other-dynamics></dynamics>",
                "") QUARTER(C, ""),
      "before=\"(\", after=\")\"", "(</other-dynamics><p/><other-dynamics>)<" },
    SIGN(
        "<scordatura><accord string='6'><tuning-step>E</tuning-step><tuning-alter>-1</tuning-alter>"
        "<tuning-octave>2</tuning-octave></accord></scordatura>",
        "\\scordatura<\"6=e&-1\">"),
    SIGN("<metronome><beat-unit>half</beat-unit><beat-unit>quarter</beat-unit></metronome>",
         "[1/2] = [1/4]"),
    SIGN("<metronome><beat-unit>half</beat-unit><beat-unit-tied><beat-unit>eighth</beat-unit>"
         "</beat-unit-tied><per-minute>40</per-minute></metronome>",
         "[5/8] = 40"),
    SIGN("<words>poco </words></direction-type><direction-type><words "
         "font-style='italic'>rit.</words>",
         "\"poco \""),
    BEFORE("<direction placement='above'><direction-type><pedal "
           "type='start'/></direction-type></direction>",
           "position=\"above\""),
    BEFORE("<direction placement='below'><direction-type><words font-weight='bold'>Lento</words>"
           "</direction-type><sound tempo='50'/></direction>",
           "position=\"below\""),
    BEFORE("<sound><swing><first>3</first><second>2</second><swing-type>16th</swing-type></swing></"
           "sound>",
           "\\swing<3, 2"),
    BEFORE("<sound><swing><straight/></swing></sound>", "\\swing<1, 1>"),
    BEFORE("<sound dynamics='100'/>", "level=0.709"),
    BEFORE("<sound forward-repeat='yes'/>", "\\repeatBegin<hidden=\"true\">"),
    { "<attributes><directive>Largo</directive></attributes>", "\\text<\"Largo\"",
      "<words>Largo</words>" },
    { QUARTER(C, "") "<sound fine='yes'><offset>0</offset></sound>" QUARTER(D, ""),
      "\\fine<printed=\"false\"> d",
      "<sound fine='yes'><offset sound='yes'>0</offset></sound><note><pitch><step>D" },

    /* Attributes and bar lines */
    ATTRIBUTE("<measure-style><multiple-rest>4</multiple-rest></measure-style>", "\\mrest<4>"),
    ATTRIBUTE("<measure-style><measure-repeat type='start'>2</measure-repeat></measure-style>",
              "\\measureRepeatBegin"),
    ATTRIBUTE("<measure-style><slash type='start' use-stems='yes'/></measure-style>",
              "stems=\"true\""),
    ATTRIBUTE("<time symbol='common'><beats>4</beats><beat-type>4</beat-type></time>",
              "\\meter<\"C\">"),
    ATTRIBUTE("<time symbol='cut'><beats>2</beats><beat-type>2</beat-type></time>",
              "\\meter<\"C/\">"),
    ATTRIBUTE("<time symbol='single-number'><beats>3</beats><beat-type>4</beat-type></time>",
              "\\meter<\"3\">"),
    ATTRIBUTE("<time><senza-misura>X</senza-misura></time>", "\\meter<\"none\""),
    ATTRIBUTE("<time><beats>3</beats><beat-type>4</beat-type><interchangeable><beats>6</beats>"
              "<beat-type>8</beat-type></interchangeable></time>",
              "also=\"6/8\""),
    ATTRIBUTE("<transpose><diatonic>0</diatonic><chromatic>0</chromatic><double "
              "above='yes'/></transpose>",
              "doubled=\"above\""),
    AFTER("<barline location='right'><bar-style>dashed</bar-style></barline>",
          "\\bar<style=\"dashed\">"),
    AFTER("<barline location='right'><bar-style>none</bar-style></barline>",
          "\\bar<hidden=\"true\">"),
    AFTER("<barline location='right'><fermata/></barline>", "\\bar<fermata=\"true\">"),
    { QUARTER(C, "") "<barline location='middle'><bar-style>tick</bar-style></barline>" QUARTER(D,
                                                                                                ""),
      "inside=\"true\"> d",
      "</note><barline location='middle'><bar-style>tick</bar-style></barline><note>" },

    /* Chord symbols and figures */
    BEFORE("<harmony "
           "placement='below'><root><root-step>B</root-step><root-alter>-1</root-alter></"
           "root><kind>major</kind>"
           "<bass><bass-step>A</bass-step><bass-alter>-1</bass-alter></bass></harmony>",
           "position=\"below\""),
    BEFORE("<harmony placement='above'><numeral><numeral-root "
           "text='vii'>7</numeral-root><numeral-alter>1</numeral-alter>"
           "</numeral><kind text=''>diminished</kind></harmony>",
           "numeral=7"),
    BEFORE("<harmony placement='above'><function>T</function><kind "
           "text=''>major</kind><offset>1</offset></harmony>"
           "<harmony placement='above'><function>D</function><kind "
           "text=''>major</kind><offset>2</offset></harmony>",
           "\\harmony<\"D\""),
    BEFORE("<figured-bass><figure><figure-number>4</figure-number></figure><duration>1</duration></"
           "figured-bass>"
           "<figured-bass><figure><figure-number>3</figure-number></figure><duration>5</duration></"
           "figured-bass>",
           "empty/24 \\figures<\"3\">"),

    /* Notes */
    IN_NOTE("<accidental cautionary='yes' parentheses='yes'>natural</accidental>",
            "\\acc<\"cautionary\">"),
    IN_NOTE("<accidental editorial='yes'>natural-up</accidental>", "sign=\"natural-up\""),
    IN_NOTE("<lyric number='1' "
            "name='chorus'><syllabic>single</syllabic><text>la</text><extend/></lyric>",
            "name=\"chorus\""),
    ON_NOTE("<dynamics placement='above'><sfz/></dynamics>", "onNote=\"true\""),
    ON_NOTE("<ornaments><tremolo type='unmeasured'>0</tremolo></ornaments>", "unmeasured=\"true\""),
    ON_NOTE("<technical><bend><bend-alter>1</bend-alter><with-bar/></bend></technical>",
            "withBar=\"\""),
    { "<note dynamics='100'>" PITCH(
          C, 4) "<duration>6</duration><type size='cue'>quarter</type></note>",
      "\\velocity<90>",
      "<note dynamics='100'>" PITCH(C,
                                    4) "<duration>1</duration><voice>1</voice><type size='cue'>" },
    { QUARTER(C, "") "<note><chord/>" PITCH(E, 4) "<duration>3</duration></note>", "e1/8",
      "<backup>" },
    { QUARTER(C, "<voice>upper</voice>") BACK QUARTER(E, "<voice>lower</voice>"),
      "\\stemsDown e1/4", "<voice>2</voice>" },
    /* The stop of a slur between voices comes first in the file. */
    { QUARTER(C, "") NOTATED(D, "<slur type='stop'/>") BACK BACK QUARTER(
          E, "<voice>2</voice><notations><slur type='start' line-type='dotted'/></notations>"),
      "line=\"dotted\"", "<slur type='start' number='1' line-type='dotted'/>" },
    { SIXTEENTH("begin", "begin") SIXTEENTH("continue", "end") SIXTEENTH("continue", "begin")
          SIXTEENTH("end", "end"),
      "\\beam(\\beam(c1/16 c) \\beam(c c))",
      "<beam number='1'>continue</beam><beam number='2'>begin</beam>" },
};

TABLE_TEST(marks_come_back_through_gmn_without_a_loss, cases)
{
    char *gmn = must_convert(ctx, "musicxml", one_measure(ctx, cases[row].measure), "gmn");
    assert_contains(squeezed(ctx, gmn), cases[row].gmn);
    assert_contains(compact(must_convert(ctx, "gmn", gmn, "musicxml")), cases[row].back);
    assert_no_diagnostics(ctx);
}

#define IDENTIFIED(fields) "<identification>" fields "</identification>"
#define PART(content) "<part-list><score-part id='P1'>" content "</score-part></part-list>"
#define NAMELESS PART("<part-name/>")
#define SOUND(id, name)                                                                            \
    "<score-instrument id='" id "'><instrument-name>" name "</instrument-name></score-instrument>"

/* The same for what comes before the music, with what one note holds. */
static const struct {
    const char *header, *in_note, *gmn, *back;
} headers[] = {
    { "<movement-title>Air</movement-title>" NAMELESS, "", "\\title<\"Air\"",
      "'4.0'><movement-title>Air</movement-title>" },
    { "<work><work-title>Suite</work-title></work><movement-title>Air</movement-title>" NAMELESS,
      "", "\\info<\"movement\", \"Air\">",
      "<work-title>Suite</work-title></work><movement-title>Air</movement-title>" },
    { IDENTIFIED("<creator type='poet'>A</creator><creator type='copyist'>B</creator><rights "
                 "type='words'>C</rights>") NAMELESS,
      "", "role=\"copyist\"",
      "<creator type='poet'>A</creator><creator type='copyist'>B</creator><rights "
      "type='words'>C</rights>" },
    { "<credit page='2'><credit-type>part "
      "name</credit-type><credit-words>Oboe</credit-words></credit>" NAMELESS,
      "", "page=2", "<credit page='2'><credit-type>part name</credit-type>" },
    { PART("<part-name print-object='no'>Alto</part-name>" SOUND("I", "Alto")), "",
      "unprinted=\"Alto\"",
      "<part-name print-object='no'>Alto</part-name>" SOUND("P1-I1", "Alto") },
    { PART("<part-name/>" SOUND("A", "Horn") SOUND("B", "Horn")), "<instrument id='B'/>",
      "\\playedBy<\"Horn (2)\">", SOUND("P1-I1", "Horn") SOUND("P1-I2", "Horn") },
    { PART("<part-name/>" SOUND(
          "I", "Harp") "<midi-device id='I' port='2'>Out</midi-device>"
                       "<midi-instrument id='I'><midi-channel>1</midi-channel></midi-instrument>"),
      "", "\\sound<\"Harp\", device=\"Out\", port=2>",
      "port='2'>Out</midi-device><midi-instrument id='P1-I1'><midi-channel>1</midi-channel>" },
    { "<part-list><part-group "
      "type='start'><group-name>Winds</group-name><group-abbreviation>W.</group-abbreviation></"
      "part-group>"
      "<score-part id='P1'><part-name/></score-part><part-group type='stop'/></part-list>",
      "", "name=\"Winds\"",
      "<group-name>Winds</group-name><group-abbreviation>W.</group-abbreviation>" },
};

TABLE_TEST(the_header_comes_back_through_gmn_without_a_loss, headers)
{
    char *gmn = must_convert(ctx, "musicxml",
                             one_note(ctx, headers[row].header, headers[row].in_note), "gmn");
    assert_contains(squeezed(ctx, gmn), headers[row].gmn);
    assert_contains(compact(must_convert(ctx, "gmn", gmn, "musicxml")), headers[row].back);
    assert_no_diagnostics(ctx);
}

#define ON_CHANNEL_1(id)                                                                           \
    "<score-part id='" id "'><part-name/><midi-instrument id='" id                                 \
    "I'><midi-channel>1</midi-channel></midi-instrument></score-part>"

TEST(parts_that_share_a_channel_both_keep_it)
{
    const char *text =
        one_note(ctx, "<part-list>" ON_CHANNEL_1("P1") ON_CHANNEL_1("P2") "</part-list>", "");
    const char *first = strstr(must_convert(ctx, "musicxml", text, "gmn"), "channel=1");
    ck_assert_ptr_nonnull(first);
    assert_contains(first + 1, "channel=1");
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
    { FINE_DIVISIONS TRIPLET(85) TRIPLET(85) TRIPLET(86),
      "continue</beam></note><note>" PITCH(C, 4) "<duration>86<", false },
    { FINE_DIVISIONS TRIPLET(85) TRIPLET(85) TRIPLET(85), "<divisions>3</divisions>", true },
    /* A second voice starts at the third note, not a division before it. */
    { FINE_DIVISIONS TRIPLET(85) TRIPLET(85)
          TRIPLET(85) "<backup><duration>85</duration></backup>" TRIPLET(85),
      "<backup><duration>1</duration></backup>", true },
};

TABLE_TEST(rounded_tuplets_are_exact_in_gmn, roundings)
{
    char *gmn = must_convert(ctx, "musicxml", one_measure(ctx, roundings[row].measure), "gmn");
    assert_contains(gmn, "c1/12 c c");
    assert_contains(compact(must_convert(ctx, "gmn", gmn, "musicxml")), roundings[row].back);
    ck_assert(roundings[row].repaired == (find_diagnostic(ctx, "repaired", "rounded") != NULL));
}
