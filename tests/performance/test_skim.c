#include "core/buf.h"
#include "performance/skim.h"
#include "tests/support.h"

static const char *const pieces[] = {
    "c/4 ",
    "d/12 ",
    "_/8. ",
    "empty*5/7 ",
    "{c/2, e/8} ",
    "\\grace(d/16 {e, g}) ",
    "\\cue(c d) ",
    "\\cue(e \\text<\"in\"> \\cue(f) g) ",
    "\\text<\"x\"> ",
    "\\staff<3> ",
    "\\staff<1> ",
    "\\cresc(c {d, f}) ",
    "\\dimBegin c {\\dimEnd e, g} ",
    "{\\text<\"y\"> c, \\dim(e/1)} ",
    "| ",
    "{[c d], [e/2.]} ",
    "g*300ms ",
};

static const gmn_score *random_score(gmn_context *ctx, unsigned state)
{
    gmn_buf text = { .arena = ctx->scratch };
    gmn_buf_text(&text, "[ \\text<\"start\"> ");
    for (int i = 0; i < 40; i++) {
        state = state * 1664525U + 1013904223U;
        gmn_buf_text(&text, pieces[(state >> 16) % GMN_COUNTOF(pieces)]);
    }
    gmn_buf_text(&text, "]");
    return gmn_score_plain(must_read_text(ctx, "gmn", gmn_buf_string(&text)));
}

TEST_ROWS(the_skim_finds_tags_where_the_walk_does, 20)
{
    const gmn_score *score = random_score(ctx, (unsigned)row);
    gmn_skim skim = { .arena = ctx->scratch };
    skim.wanted[GMN_TAG_TEXT] = skim.wanted[GMN_TAG_CRESC] = skim.wanted[GMN_TAG_DIM] = true;
    gmn_frac length = gmn_skim_voice(&skim, score, 0);
    gmn_skim_close(&skim);
    gmn_walk *walk = gmn_walk_voice(ctx->scratch, score, 0);
    size_t found = 0;
    for (const gmn_step *step = NULL; (step = gmn_walk_next(walk)) != NULL;) {
        if (step->kind == GMN_STEP_EVENT || !skim.wanted[step->tag->kind])
            continue;
        const gmn_sign *sign = &skim.signs.at[step->tag->scratch];
        ck_assert_ptr_eq(sign->tag, step->tag);
        assert_frac(step->kind == GMN_STEP_CLOSE ? sign->end : sign->time, step->time.num,
                    step->time.den);
        ck_assert(step->kind == GMN_STEP_CLOSE || sign->staff == step->staff);
        found += step->kind != GMN_STEP_CLOSE;
    }
    ck_assert_uint_eq(found, skim.signs.count);
    assert_frac(length, gmn_walk_time(walk).num, gmn_walk_time(walk).den);
}
