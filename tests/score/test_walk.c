/* The walk through a voice, and the report of what a writer did not use. */
#include "tests/support.h"

#include "score/parts.h"
#include "score/walk/walk.h"

/* Each note as onset:key, with > where a tie leaves it and its syllable, a voice after each ';'. */
static const char *describe(gmn_context *ctx, const char *gmn)
{
    const gmn_score *plain = gmn_score_plain(must_read_text(ctx, "gmn", gmn));
    gmn_buf text = { .arena = ctx->scratch };
    for (size_t voice = 0; voice < plain->voices.count; voice++) {
        gmn_walk *walk = gmn_walk_voice(ctx->scratch, plain, voice);
        gmn_buf_text(&text, voice ? "; " : "");
        for (const gmn_step *step = gmn_walk_next(walk); step; step = gmn_walk_next(walk)) {
            for (size_t i = 0; step->kind == GMN_STEP_EVENT && i < step->heads.count; i++) {
                const gmn_head *head = &step->heads.at[i];
                gmn_buf_frac(&text, step->time);
                gmn_buf_char(&text, ':');
                gmn_buf_real(&text, gmn_pitch_key(head->pitch) + (double)head->pitch.detune, 2);
                gmn_buf_text(&text, head->node->flags & GMN_TIED_ON ? ">" : "");
                GMN_EACH(const gmn_lyric, lyric, step->lyrics)
                    gmn_buf_printf(&text, "(%s%s%s)", lyric->continues ? "-" : "", lyric->text,
                                   lyric->hyphen ? "-" : "");
                gmn_buf_char(&text, ' ');
            }
        }
    }
    return squeezed(ctx, gmn_buf_string(&text));
}

static const struct {
    const char *gmn, *notes;
} walks[] = {
    { "[ {c/4, e/2} g/8 ]", "0:60 0:64 1/2:67" },
    { "[ c \\grace(d/16 e) f/4 ]", "0:60 1/4:62 1/4:64 1/4:65" },
    { "[ c \\cue(d e) f ]", "0:60 1/4:62 1/2:64 1/4:65" },
    { "[ \\alter<-0.5>(a) a \\alter<0.25> a ]", "0:68.5 1/4:69 1/2:69.25" },
    { "[ \\trill({e&, f}) \\trill({c, g}) ]", "0:63 1/4:60 1/4:67" },
    { "[ s6:3: s1:0: ]", "0:43 1/4:64" },
    /* Ties join equal pitches of neighbours. */
    { "[ \\tie(c# d& d d) ]", "0:61> 1/4:61 1/2:62> 3/4:62" },
    { "[ \\tie({c, e} {e, g}) ]", "0:60 0:64> 1/4:64 1/4:67" },
    { "[ {\\tieBegin:1 c, e} {c \\tieEnd:1, e} ]", "0:60> 0:64 1/4:60 1/4:64" },
    { "[ \\tie(c _ c) ]", "0:60 1/2:60" },
    { "{ [ _ c \\tieEnd:1 ], [ \\tieBegin:1 c ] }", "1/4:60 ; 0:60>" },
    { "[ \\tie(c \\grace(d) c) ]", "0:60> 1/4:62 1/4:60" },
    /* A rest uses up a syllable. */
    { "[ \\lyrics<\"Ky-ri--e~e x son\">(c d e f _ g) ]",
      "0:60(Ky-) 1/4:62(-ri-) 1/2:64 3/4:65(-e e) 5/4:67(son)" },
    /* A segment lasts as long as its longest sequence. */
    { "[ c { [d/4], [e/4 f] } g/4 ]", "0:60 1/4:62 3/4:67 ; 1/4:64 1/2:65" },
    { "[ \\alter<0.5>({ [c], [e] }) g ]", "0:60.5 1/4:67 ; 0:64.5" },
    /* Milliseconds follow the tempo, whichever voice sets it. */
    { "[ c*500ms d/4 ]", "0:60 1/4:62" },
    { "[ \\tempo<\"\", \"1/4=60\"> c \\tempo<\"\", \"1/4=1/2\"> d*500ms e/4 ]",
      "0:60 1/4:62 1/2:64" },
    { "[ \\tempo<\"\", \"1/4=60\"> c \\tempo<\"Doppio movimento\"> d*500ms e/4 ]",
      "0:60 1/4:62 1/2:64" },
    { "{ [ c*2500ms d/4 ], [ _/4 \\tempo<\"\", \"1/4=60\"> _ ] }", "0:60 3/4:62 ;" },
};

TABLE_TEST(the_walk_resolves_times_pitches_and_ties, walks)
{
    ck_assert_str_eq(describe(ctx, walks[row].gmn), walks[row].notes);
}

static const struct {
    const char *gmn;
    size_t parts, staves;
} ensembles[] = {
    { "{ [c], [d] }", 2, 2 },
    { "{ [\\staff<3> c], [\\staff<3> d] }", 1, 1 },
    { "{ [\\accol<0, \"1-2\"> c], [d], [e] }", 2, 3 },
    { "{ [\\accol<0, \"1-2\", \"straightBrace\"> c], [d] }", 2, 2 },
    { "{ [\\accol<0, \"1-2\"> \\instr<\"Violin\"> c], [\\instr<\"Viola\"> d] }", 2, 2 },
    { "{ [c \\staff<2> d], [e] }", 1, 2 },
};

TABLE_TEST(braces_and_crossing_voices_make_one_part, ensembles)
{
    const gmn_parts *parts =
        gmn_parts_of(ctx->scratch, must_read_text(ctx, "gmn", ensembles[row].gmn));
    ck_assert_uint_eq(parts->part_count, ensembles[row].parts);
    ck_assert_uint_eq(parts->staves.count, ensembles[row].staves);
}

TEST(syllables_left_over_are_reported)
{
    describe(ctx, "[ \\lyrics<\"one two\">(c) ]");
    ck_assert_ptr_nonnull(find_diagnostic(ctx, "dropped", "more syllables than notes"));
}

TEST(a_setting_that_goes_without_saying_is_no_loss)
{
    gmn_score_report_unused(must_read_text(ctx, "gmn", "[ \\auto<harmonyPos=\"above\"> ]"),
                            "paper");
    assert_no_diagnostics(ctx);
    gmn_score_report_unused(must_read_text(ctx, "gmn", "[ \\auto<harmonyPos=\"below\"> ]"),
                            "paper");
    ck_assert_ptr_nonnull(find_diagnostic(ctx, "layout", ""));
}

TEST(what_a_writer_did_not_use_is_reported)
{
    gmn_score *score =
        must_read_text(ctx, "gmn", "[ \\intens<\"p\", mood=\"sad\", dx=2> \\myTag c ]");
    gmn_tag *dynamic = gmn_score_opening_tag(score, GMN_TAG_INTENS);
    gmn_score_forget_use(score);
    gmn_tag_use(dynamic);
    gmn_tag_text(dynamic, "type");
    gmn_score_report_unused(score, "paper");
    ck_assert_ptr_nonnull(find_diagnostic(ctx, "dropped", "unknown parameter mood of dynamics"));
    ck_assert_ptr_nonnull(
        find_diagnostic(ctx, "dropped", "paper cannot show the unknown tag \\myTag"));
    ck_assert_ptr_nonnull(find_diagnostic(ctx, "layout", ""));
    ck_assert_ptr_null(gmn_diagnostic_at(ctx, 3));
}
