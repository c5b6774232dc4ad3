/* Reading MEI. The expected notes are worked out from the guidelines. */
#include "core/buf.h"
#include "core/context.h"
#include "notation/notation.h"
#include "tests/support.h"

#define DOCUMENT(body)                                                                             \
    "<mei xmlns='http://www.music-encoding.org/ns/mei'><music><body>" body "</body></music></mei>"
#define DEFINITION(signs, staff)                                                                   \
    "<scoreDef meter.count='2' meter.unit='4' " signs "><staffGrp><staffDef n='1' lines='5' "      \
    "clef.shape='G' clef.line='2' " staff "/></staffGrp></scoreDef>"
#define MOVEMENT(signs, staff, measures)                                                           \
    "<mdiv><score>" DEFINITION(signs, staff) "<section>" measures "</section></score></mdiv>"
#define SCORE(signs, measures) DOCUMENT(MOVEMENT(signs, "", measures))
#define STAFF(events) "<staff n='1'><layer n='1'>" events "</layer></staff>"
#define BAR(events, controls) "<measure>" STAFF(events) controls "</measure>"
#define NOTE(name, value, more) "<note pname='" name "' oct='4' dur='" value "' " more "/>"
#define TRIPLET NOTE("c", "8", "xml:id='a'") NOTE("d", "8", "") NOTE("e", "8", "xml:id='b'")
#define SPAN "<tupletSpan num='3' numbase='2' startid='#a' endid='#b'/>"
#define PART(name)                                                                                 \
    "<part>" DEFINITION("", "") "<section>" BAR(NOTE(name, "2", ""), "") "</section></part>"

/* Each note as its written MIDI key and its length, with "~" for a tie and "|" between voices. */
static const char *notes_of(gmn_context *ctx, gmn_score *score)
{
    gmn_buf text = { .arena = ctx->scratch };
    const gmn_notation *notation = gmn_notation_from_score(score);
    GMN_EACH(gmn_part *const, part, notation->parts) {
        GMN_EACH(gmn_part_voice *const, voice, (*part)->voices) {
            gmn_buf_text(&text, text.size ? " |" : "");
            GMN_EACH(gmn_event *const, event, (*voice)->events) {
                GMN_EACH_LINKED(const gmn_note, note, (*event)->notes) {
                    gmn_buf_printf(&text, " %d:", gmn_pitch_key(note->pitch));
                    gmn_buf_frac(&text, (*event)->duration);
                    gmn_buf_text(&text, note->tie_start ? "~" : "");
                }
            }
        }
    }
    return squeezed(ctx, gmn_buf_string(&text));
}

/* clang-format off */
static const struct {
    const char *mei, *notes;
    const char *gmn;     /* a text that its GMN holds, or NULL */
    const char *warning; /* NULL if there must be none */
} documents[] = {
    /* Accidentals come from the key, then from the bar, and lapse at the bar line. */
    { SCORE("key.sig='1s'", BAR(NOTE("f", "8", "") NOTE("f", "8", "accid='n'") NOTE("f", "4", ""), "")
            BAR(NOTE("f", "4", "") NOTE("f", "4", "accid.ges='n'"), "")),
      "66:1/8 65:1/8 65:1/4 66:1/4 65:1/4", NULL, NULL },
    /* The second layer's sharp comes first in time. */
    { SCORE("", "<measure><staff n='1'><layer n='1'><rest dur='4'/>" NOTE("c", "4", "") "</layer>"
            "<layer n='2'>" NOTE("c", "2", "accid='s'") "</layer></staff></measure>"),
      "61:1/4 | 61:1/2", NULL, NULL },
    /* A tie of each form carries its accidental over the bar line. */
    { SCORE("", BAR(NOTE("c", "2", "accid='s' tie='i'"), "") BAR(NOTE("c", "2", "tie='t'"), "")),
      "61:1/2~ 61:1/2", NULL, NULL },
    { SCORE("", BAR(NOTE("c", "2", "accid='s' xml:id='a'"), "<tie startid='#a' endid='#b'/>")
            BAR(NOTE("c", "2", "xml:id='b'"), "")), "61:1/2~ 61:1/2", NULL, NULL },
    { SCORE("", BAR(NOTE("c", "2", "accid='s'"), "<tie staff='1' tstamp='1' tstamp2='1m+1'/>")
            BAR(NOTE("c", "2", ""), "")), "61:1/2~ 61:1/2", NULL, NULL },
    { SCORE("", BAR(TRIPLET NOTE("f", "4", ""), SPAN)), "60:1/12 62:1/12 64:1/12 65:1/4", NULL, NULL },
    { SCORE("", BAR("<tuplet num='3' numbase='2'>" TRIPLET "</tuplet>" NOTE("f", "4", ""), SPAN)),
      "60:1/12 62:1/12 64:1/12 65:1/4", NULL, NULL },
    { SCORE("", BAR(TRIPLET NOTE("f", "4", ""),
            "<tupletSpan num='3' numbase='2' staff='1' tstamp='1' tstamp2='0m+1.667'/>")),
      "60:1/12 62:1/12 64:1/12 65:1/4", NULL, NULL },
    { SCORE("dur.default='8'", BAR("<note pname='c' oct='4'/><note pname='d'/><chord>"
            NOTE("e", "4", "") NOTE("g", "4", "") "</chord>", "")),
      "60:1/8 62:1/8 64:1/4 67:1/4", NULL, NULL },
    { SCORE("", BAR("<fTrem beams='2'>" NOTE("c", "2", "") NOTE("e", "2", "") "</fTrem>", "")),
      "60:1/4 64:1/4", "\\tremoloPair<2>", NULL },
    { SCORE("", "<measure copyof='#m'/><measure xml:id='m'>" STAFF(NOTE("c", "4", "xml:id='a'")
            "<note copyof='#a' pname='d'/>") "</measure>"), "60:1/4 62:1/4 60:1/4 62:1/4", NULL, NULL },
    { SCORE("", BAR(NOTE("c", "2", ""), "") BAR("<mRpt/>", "")), "60:1/2 60:1/2", NULL, NULL },
    { SCORE("", BAR(NOTE("c", "4", "accid='s'") "<beatRpt/>", "")), "61:1/4 61:1/4", NULL, NULL },
    { SCORE("", BAR(NOTE("c", "4", "") NOTE("d", "4", "oct.ges='5'"),
            "<octave staff='1' dis='8' dis.place='above' tstamp='1' tstamp2='0m+2'/>")
            BAR(NOTE("e", "2", ""), "")), "72:1/4 74:1/4 64:1/2", "\\oct", NULL },
    /* A written D on a B flat clarinet sounds as C. */
    { DOCUMENT(MOVEMENT("", "trans.semi='-2' trans.diat='-1'", BAR(NOTE("d", "2", ""), ""))),
      "62:1/2", " c1/2", NULL },
    { DOCUMENT(MOVEMENT("", "", BAR(NOTE("c", "2", ""), "")) MOVEMENT("", "", BAR(NOTE("d", "2", ""), ""))),
      "60:1/2 62:1/2", "\\movement", NULL },
    { DOCUMENT("<mdiv><parts>" PART("c") PART("e") "</parts></mdiv>"), "60:1/2 | 64:1/2", NULL, NULL },
    { SCORE("", BAR(NOTE("c", "2", ""), "<tempo tstamp='1'>Lento <rend>\xE2\x99\xA9</rend> = 50</tempo>")),
      "60:1/2", "Lento [1/4] = 50", NULL },
    { "<?xml-model href='https://music-encoding.org/mei.rng' type='application/xml'?>"
      SCORE("", BAR(NOTE("c", "2", ""), "")), "60:1/2", NULL, NULL },
    { SCORE("", BAR(NOTE("c", "2", "xml:id='a'"), "<slur startid='#a' endid='#lost'/>")),
      "60:1/2", NULL, "slurs that lack a note" },
    { SCORE("", BAR(NOTE("c", "2", ""), "<bend/>")), "60:1/2", NULL, "<bend>" },
};
/* clang-format on */

TABLE_TEST(a_document_gives_its_notes, documents)
{
    gmn_score *score = must_read_text(ctx, NULL, documents[row].mei);
    if (documents[row].warning)
        ck_assert_ptr_nonnull(find_diagnostic(ctx, "skipped", documents[row].warning));
    else
        assert_no_diagnostics(ctx);
    if (documents[row].gmn)
        assert_contains(must_write(score, "gmn", NULL), documents[row].gmn);
    ck_assert_str_eq(notes_of(ctx, score), documents[row].notes);
}

static const struct {
    const char *reading, *notes;
} readings[] = { { NULL, "60:1/4 67:1/4" },
                 { "B", "62:1/4 67:1/4" },
                 { "original", "60:1/4 65:1/4" } };

TABLE_TEST(one_reading_is_chosen_and_reported, readings)
{
    /* clang-format off */
    static const char edition[] = SCORE("", BAR(
        "<app><rdg source='#A #B'>" NOTE("d", "4", "") "</rdg><lem>" NOTE("c", "4", "") "</lem></app>"
        "<choice><sic>" NOTE("f", "4", "") "</sic><corr>" NOTE("g", "4", "") "</corr></choice>", ""));
    /* clang-format on */
    if (readings[row].reading)
        must_set(ctx, "reading", readings[row].reading);
    gmn_score *score = must_read_text(ctx, "mei", edition);
    ck_assert_ptr_nonnull(find_diagnostic(ctx, "skipped", "--reading"));
    ck_assert_str_eq(notes_of(ctx, score), readings[row].notes);
}

TEST(aligned_texts_of_one_title_are_its_lines)
{
    const char *mei =
        DOCUMENT("<mdiv><score><scoreDef><pgHead><title><rend halign='center'>Air</rend>"
                 "<rend halign='center'>for <rend>two</rend></rend></title></pgHead>"
                 "<staffGrp><staffDef n='1' lines='5'/></staffGrp></scoreDef>"
                 "<section>" BAR(NOTE("c", "2", ""), "") "</section></score></mdiv>");
    assert_contains(must_convert(ctx, "mei", mei, "gmn"), "\"Air\\nfor two\"");
}
