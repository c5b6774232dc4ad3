/* Writing GMN: what is kept as typed, and that any score reads back the same. */
#include "core/buf.h"
#include "tests/support.h"

static void assert_stable(gmn_context *ctx, const char *gmn)
{
    const char *again = must_convert(ctx, "gmn", gmn, "gmn");
    ck_assert_msg(!strcmp(again, gmn), "%.1500s\nbecame\n%.1500s", gmn, again);
}

static const struct {
    const char *gmn, *written;
} layouts[] = {
    { "[c1/4   d\n\n\te|f]", "[ c1/4 d\n  e | f ]\n" },
    { "{[c]}", "[ c ]\n" },
    { "% a\n{ % b\n[c % c\n], (* d *) [] % e\n} % f",
      "% a\n{\n  % b\n  [ c % c\n  ],\n  (* d *)\n  [ ]\n  % e\n}\n% f\n" },
    { "[{c % low\n, e}]", "[ {c % low\n  , e} ]\n" },
    { "$n = 2; $v = 'c d'; [\\staff<$n> $v]", "[ \\staff<2> c d ]\n" },
    { "[c/4....]", "[ c*31/64 ]\n" },
    /* The engine pairs the colon of an id with the next on the line. */
    { "[\\x:1<\"3:2\"> c]", "[ \\x:1\n  <\"3:2\"> c ]\n" },
    { "[\\tieBegin:1 c | % a:b\n]", "[ \\tieBegin:1 c |\n  % a:b\n]\n" },
    { "[\\tieBegin:1 s1:0:]", "[ \\tieBegin:1\n  s1:0: ]\n" },
    { "[\\tieBegin:1 c \\t<\"a:b\">]", "[ \\tieBegin:1 c \\t<\"a:b\"> ]\n" },
};

TABLE_TEST(gmn_keeps_its_lines_and_comments, layouts)
{
    ck_assert_str_eq(must_convert(ctx, "gmn", layouts[row].gmn, "gmn"), layouts[row].written);
    assert_stable(ctx, layouts[row].written);
}

/* The score as another format would make it: with no record of how it was typed. */
static char *written_afresh(gmn_context *ctx, const char *gmn)
{
    gmn_score *score = must_read_text(ctx, "gmn", gmn);
    GMN_EACH(gmn_voice *, voice, score->voices)
        GMN_EACH(gmn_node, node, (*voice)->nodes)
            node->flags &= ~(GMN_OCTAVE_WRITTEN | GMN_DURATION_WRITTEN | GMN_STARTS_LINE);
    return must_write(score, "gmn", NULL);
}

#define BAR "c1/8 d e f g a b a | "
#define GROUP "\\beam(c1/16 d e f g a b a) "
#define NEXT_GROUP "\\beam(c d e f g a b a)"
#define NEXT_BAR "c d e f g a b a |"

static const struct {
    const char *gmn, *written;
} fresh[] = {
    { "[c d1/4 e2 _ f/8]", "[ c1/4 d e2 _ f/8 ]\n" },
    { "[_ c]", "[ _/4 c1 ]\n" },
    { "[c/4. d {e, g} a]", "[ c1/4. d/4. {e/4., g} a1/4. ]\n" },
    { "[c \\grace(d) e]", "[ c1/4 \\grace(d) e1/4 ]\n" },
    { "[\\title<\"T\"> \\clef<\"g\"> \\meter<\"C\"> \\i<\"p\"> c]",
      "[ \\title<\"T\">\n  \\clef<\"g\"> \\meter<\"C\">\n  \\i<\"p\"> c1/4 ]\n" },
    { "[" BAR BAR BAR BAR BAR BAR "]",
      "[ " BAR NEXT_BAR " " NEXT_BAR " " NEXT_BAR "\n  " BAR NEXT_BAR " ]\n" },
    /* A bar that is longer than a line breaks before a range, and the next starts a line. */
    { "[" GROUP GROUP GROUP GROUP "| c]",
      "[ " GROUP NEXT_GROUP " " NEXT_GROUP "\n  " GROUP "|\n  c1/16 ]\n" },
};

TABLE_TEST(other_scores_are_laid_out, fresh)
{
    ck_assert_str_eq(written_afresh(ctx, fresh[row].gmn), fresh[row].written);
}

static const char *const texts[] = {
    "",        "\"> c \\x<\"",     "ends in \\", "\\n", "a\nb\r\nc\r",
    "*) c (*", "% $a 'é' ♭\t\x01", "(* a *) c",
};

TABLE_TEST(text_never_becomes_syntax, texts)
{
    gmn_score *score = gmn_score_create_in(ctx->scratch);
    gmn_voice *voice = gmn_score_append_voice(score);
    gmn_voice_add(voice, GMN_NODE_COMMENT)->text = texts[row];
    gmn_voice_put_tag(voice, gmn_tag_with_text(score, GMN_TAG_TEXT, texts[row]));
    gmn_score *back = must_read_text(ctx, "gmn", must_write(score, "gmn", NULL));
    const gmn_node *node = back->voices.at[0]->nodes.at;
    while (node->kind == GMN_NODE_COMMENT)
        node++;
    ck_assert_ptr_eq(node, &GMN_LAST(back->voices.at[0]->nodes));
    ck_assert_str_eq(gmn_tag_text(node->tag, "text"), texts[row]);
    assert_no_diagnostics(ctx);
}

TEST(bytes_that_are_not_utf8_are_replaced_and_reported)
{
    gmn_score *score = gmn_score_create_in(ctx->scratch);
    gmn_voice_put_tag(gmn_score_append_voice(score),
                      gmn_tag_with_text(score, GMN_TAG_TEXT, "é\xE9"));
    assert_contains(must_write(score, "gmn", NULL), "\"é\xEF\xBF\xBD\"");
    ck_assert_ptr_nonnull(find_diagnostic(ctx, "approximated", "UTF-8"));
}

static const char *any_music(gmn_context *ctx, uint32_t seed)
{
    static const char *const pieces[] = {
        "c",
        "d#2",
        "sol&0/8",
        "e*3/8",
        "f/4.",
        "g.",
        "_",
        "_/16",
        "a*125ms",
        "empty3",
        "s2:1:",
        "|",
        "|",
        "\\repeatEnd",
        "\n",
        "% a:b\n",
        "(* x\ny *)",
        "{c, e2/2, g}",
        "{\\x(c) % y\n, e}",
        "\\slurBegin:2",
        "\\slurEnd:2",
        "\\y:1<\"a:b\">",
        "\\title<\"T\">",
        "\\accentBegin",
        "\\accentEnd",
        "\\repeatEnd<1>(d)",
    };
    static const char *const brackets[][2] = {
        { "\\slur(", ")" }, { "\\grace(", ")" }, { "[", "]" }, { "{[c2], [", "]}" }
    };
    gmn_buf text = { .arena = ctx->scratch };
    const char *closers[4];
    size_t depth = 0;
    gmn_buf_char(&text, '[');
    for (int i = 0; i < 150 || depth; i++) {
        seed = seed * 1664525 + 1013904223;
        uint32_t choice = (seed >> 16) % 40, bracket = (seed >> 8) % GMN_COUNTOF(brackets);
        if (choice < GMN_COUNTOF(pieces)) {
            gmn_buf_printf(&text, "%s ", pieces[choice]);
        } else if (choice < 30 && depth < GMN_COUNTOF(closers)) {
            gmn_buf_text(&text, brackets[bracket][0]);
            closers[depth++] = brackets[bracket][1];
        } else if (depth) {
            gmn_buf_text(&text, closers[--depth]);
        }
    }
    gmn_buf_char(&text, ']');
    return gmn_buf_string(&text);
}

static void assert_same_nodes(gmn_context *ctx, const char *gmn, const char *written)
{
    const gmn_voice *a = must_read_text(ctx, "gmn", gmn)->voices.at[0];
    const gmn_voice *b = must_read_text(ctx, "gmn", written)->voices.at[0];
    ck_assert_uint_eq(a->nodes.count, b->nodes.count);
    for (size_t i = 0; i < a->nodes.count; i++) {
        const gmn_node *x = &a->nodes.at[i], *y = &b->nodes.at[i];
        bool same = x->kind == y->kind &&
                    !((x->flags ^ y->flags) & (GMN_MILLISECONDS | GMN_MEMBER_START)) &&
                    gmn_frac_equal(gmn_node_duration(x), gmn_node_duration(y)) &&
                    (x->kind != GMN_NODE_TAG || gmn_tag_equal(x->tag, y->tag)) &&
                    (x->kind != GMN_NODE_NOTE ||
                     gmn_pitch_key(gmn_node_pitch(x)) == gmn_pitch_key(gmn_node_pitch(y)));
        if (!same)
            ck_abort_msg("node %zu differs in %.1500s", i, written);
    }
}

TEST_ROWS(any_score_reads_back_the_same_and_is_stable, 10)
{
    for (uint32_t seed = 20 * row; seed < 20 * (row + 1U); seed++) {
        const char *gmn = any_music(ctx, seed);
        const char *outputs[] = { must_convert(ctx, "gmn", gmn, "gmn"), written_afresh(ctx, gmn) };
        for (size_t i = 0; i < GMN_COUNTOF(outputs); i++) {
            assert_same_nodes(ctx, gmn, outputs[i]);
            assert_stable(ctx, outputs[i]);
        }
    }
}
