/* Reading and writing kern. In the tables a line ends with "\n", and "  " stands for a tab. */
#include "core/buf.h"
#include "core/sort.h"
#include "performance/performance.h"
#include "tests/support.h"

static char *with_tabs(gmn_context *ctx, const char *text)
{
    gmn_buf out = { .arena = ctx->scratch };
    for (; *text; text++) {
        bool is_tab = text[0] == ' ' && text[1] == ' ';
        gmn_buf_char(&out, (char)(is_tab ? '\t' : *text));
        text += is_tab;
    }
    return gmn_buf_string(&out);
}

static int by_onset_and_key(const void *left, const void *right)
{
    const gmn_sound *a = left, *b = right;
    int order = gmn_frac_compare(a->onset, b->onset);
    return order ? order : GMN_ORDER(a->key, b->key);
}

/* Each note that is played, as "key@onset+length" in 48ths of a whole note, lowest onset first. */
static char *played(gmn_context *ctx, const char *kern)
{
    enum { TICKS = 48 };
    GMN_VEC(gmn_sound) sounds = { 0 };
    gmn_buf out = { .arena = ctx->scratch };
    must_set(ctx, "literal", "true");
    const gmn_performance *performance =
        gmn_performance_from_score(must_read_text(ctx, NULL, with_tabs(ctx, kern)));
    GMN_EACH(gmn_track *const, track, performance->tracks)
        GMN_EACH(const gmn_sound, sound, (*track)->sounds)
            *GMN_PUSH(ctx->scratch, sounds) = *sound;
    GMN_SORT(ctx, sounds, by_onset_and_key);
    GMN_EACH(const gmn_sound, sound, sounds)
        gmn_buf_printf(&out, " %d@%d+%d", sound->key, (int)gmn_frac_ticks(sound->onset, TICKS),
                       (int)gmn_frac_ticks(sound->duration, TICKS));
    return squeezed(ctx, gmn_buf_string(&out));
}

#define ONE(lines) "**kern\n" lines "\n*-\n"
#define WITH(type, lines) "**kern  **" type "\n" lines "\n*-  *-\n"

static const struct {
    const char *kern, *notes;
} performances[] = {
    /* Accidentals are explicit: neither the key nor the bar adds any. */
    { ONE("*k[f#]\n4f\n4f#\n4f\n4BB-\n4ccc##"), "65@0+12 66@12+12 65@24+12 46@36+12 86@48+12" },
    { ONE("0c\n3%2d\n12.e\n24f"), "60@0+96 62@96+32 64@128+6 65@134+2" },
    { ONE("*ITrd1c2\n4c\n*8va\n4ccc\n*X8va"), "60@0+12 84@12+12" },
    { ONE("4c 2e\n8qg\n4d"), "60@0+12 64@0+24 62@12+12" },
    { ONE("[4c\n=\n4c_\n4c]"), "60@0+36" },
    { "**kern  **kern\n2c  1e\n=  =\n2d  .\n*-  *-\n", "60@0+24 64@0+48 62@24+24" },
    /* Spines split, change places, join and are added inside a bar. */
    { ONE("4c\n*^\n4d  8f\n.  8g\n*x  *x\n4a  4e\n*v  *v\n4c"),
      "60@0+12 62@12+12 65@12+6 67@18+6 64@24+12 69@24+12 60@36+12" },
    { ONE("4c\n*+\n*  **kern\n4d  4f\n*  *-"), "60@0+12 62@12+12 65@12+12" },
    /* Expansion lists: endings, a da capo, and an order with no repeat signs. */
    { ONE("*>[A,A1,A,A2]\n*>A\n4c\n=\n*>A1\n4d\n=:|!\n*>A2\n4e"),
      "60@0+12 62@12+12 60@24+12 64@36+12" },
    { ONE("*>[A,A,B,A]\n*>A\n4c\n=:|!\n*>B\n4d"), "60@0+12 60@12+12 62@24+12 60@36+12" },
    { ONE("*>[A,A,A]\n*>A\n4c\n!LO:TX:t=D.C.\n=:|!"), "60@0+12 60@12+12 60@24+12" },
    { ONE("*>[B,A,B]\n*>A\n4c\n=\n*>B\n4d"), "62@0+12 60@12+12 62@24+12" },
};

TABLE_TEST(notes_sound_as_humdrum_defines, performances)
{
    ck_assert_str_eq(played(ctx, performances[row].kern), performances[row].notes);
}

static const struct {
    const char *kern, *gmn;
} readings[] = {
    { "!!!OTL@@DE: Tr&auml;ume\n" ONE("4c"), "\\title<\"Träume\">" },
    { ONE("*k[b-]\n*d:\n4c"), "\\key<\"d\">" },
    { ONE("*M2/2\n*met(c|)\n1c"), "\\meter<\"C/\">" },
    { ONE("(4c\n4d)"), "\\slur(" },
    { ONE("4cZ") "!!!RDF**kern: Z = cue size\n", "\\cue" },
    { ONE("*tremolo\n16cLL\n16c\n16c\n16cJJ"), "\\trem<style=\"//\">(c1/4)" },
    { WITH("text", "4c  A-\n4d  -men"), "\"A-men\"" },
    { WITH("dynam", "2c  <\n.  [ f"), "\\intens<\"f\"" },
    { WITH("dynam", "4c  >"), "\"dim.\"" },
    { WITH("fb", "4C  6- 4"), "\\figures<\"6& 4\"" },
    { WITH("mxhm", "4c  B- minor-seventh/F"), "\\harmony<\"B&m7/F\"" },
};

TABLE_TEST(signs_become_their_tags, readings)
{
    assert_contains(must_convert(ctx, NULL, with_tabs(ctx, readings[row].kern), "gmn"),
                    readings[row].gmn);
    assert_no_diagnostics(ctx);
}

static const struct {
    const char *gmn, *kern;
} writings[] = {
    { "[ \\meter<\"2/4\"> \\key<1> f#/4 f/2 ]", "4f#\n[4fn\n=2\n4f]\n" },
    { "[ \\transposition<steps=-1, semitones=-2> \\key<0> c ]", "*ITrd1c2\n*k[]\n" },
    { "[ c/12 d e ]", "12cL\n12d\n12eJ\n" },
    { "{ [ c2/1 ], [ c0/2 d ] }", "2C  1cc\n2D  .\n" },
    { "{ [ \\staff<1> e/1 ], [ \\staff<1> empty/2 c ] }", "*^\n1e  2ryy\n.  2c\n*v  *v\n" },
    { "{ [ \\staff<1> c/1 ], [ \\staff<1> empty/2 \\i<\"p\"> empty/2 ] }", "1c  .\n.  p\n" },
    { "[ \\meter<\"1/4\"> c \\volta<\"1.\">(d) \\repeatEnd \\volta<\"2.\">(e) ]",
      "*>[A,A1,A,A2]\n" },
    { "[ \\text<\"a:b\"> \\lyrics<\"!\">(c) ]", "t=a&colon;b  !\n4c  &#33;\n" },
};

TABLE_TEST(scores_are_written_as_humdrum_defines, writings)
{
    assert_contains(must_convert(ctx, "gmn", writings[row].gmn, "kern"),
                    with_tabs(ctx, writings[row].kern));
}

TEST(each_piece_of_a_file_has_its_own_records)
{
    const char *two = "!!!OTL: One\n" ONE("4c") "!!!ENC: Me\n!!!OTL: Two\n" ONE("4d");
    gmn_reader *reader = NULL;
    ck_assert_int_eq(gmn_reader_new(ctx, NULL, two, strlen(two), NULL, &reader), GMN_OK);
    char *text = NULL;
    size_t size = 0;
    ck_assert_int_eq(gmn_reader_convert(reader, gmn_format_named(ctx, "kern"), &text, &size),
                     GMN_OK);
    assert_contains(text, "!!!OTL: One\n!!!ENC: Me\n**kern\n");
    assert_contains(text, "*-\n!!!OTL: Two\n**kern\n");
    gmn_free(text);
    gmn_reader_free(reader);
}

static const struct {
    const char *kern, *message;
} faults[] = {
    { "**kern  **kern\n4c 4d\n", "1 field for 2 spines" },
    { "**harm\nI\n*-\n", "no **kern spine" },
    { ONE("4cd"), "two pitches" },
    { ONE("*x"), "a second *x" },
};

TABLE_TEST(faults_are_named, faults)
{
    const char *text = with_tabs(ctx, faults[row].kern);
    gmn_score *score = NULL;
    ck_assert_int_eq(gmn_score_read(ctx, NULL, text, strlen(text), &score), GMN_ERR_SYNTAX);
    ck_assert_ptr_nonnull(find_diagnostic(ctx, "syntax", faults[row].message));
}

TEST(colours_pass_with_keep_layout)
{
    must_set(ctx, "keep-layout", "true");
    assert_contains(
        must_convert(ctx, "kern", ONE("4c@") "!!!RDF**kern: @ = marked note, color=blue\n", "kern"),
        "!LO:N:color=#0000ff\n4c\n");
}

static const struct {
    const char *gmn, *loss;
} reported[] = {
    { "[ c \\lyrics<\"la\">(\\hidden(empty)) d ]", "lyrics under a hidden rest" },
    /* No repeat sign closes these endings, and their double bars remain. */
    { "[ \\meter<\"2/4\"> c/2 \\volta<\"1.\">(d) \\doubleBar \\volta<\"2.\">(e) \\doubleBar f ]",
      "endings" },
};

TABLE_TEST(a_reported_loss_passes_verification, reported)
{
    must_set(ctx, "verify", "true");
    must_convert(ctx, "gmn", reported[row].gmn, "kern");
    ck_assert_ptr_nonnull(find_diagnostic(ctx, "dropped", reported[row].loss));
}
