/* Preprocessing, against what Csound's scsort makes of the same text. */
#include "formats/csound/csound.h"
#include "tests/formats/csound/sandbox.h"

#include <stdlib.h>

static void put_value(gmn_buf *out, double value)
{
    gmn_buf_char(out, ' ');
    gmn_buf_real(out, value, 5);
}

/* A line for each `i`: p1, its start in beats and seconds, its length in beats, and the rest. */
static char *ours(gmn_context *ctx, const char *text)
{
    cs_text expanded = gmn_cs_expand(ctx, text, 1, NULL);
    cs_score *score = gmn_cs_parse(ctx, &expanded);
    gmn_cs_lay_out(score);
    gmn_buf out = { .arena = ctx->scratch };
    GMN_EACH(cs_section, section, score->sections) {
        size_t before = out.size;
        GMN_EACH(cs_statement, note, section->statements) {
            if (note->op != 'i')
                continue;
            put_value(&out, note->p1.number);
            put_value(&out, gmn_frac_real(note->start));
            put_value(&out, note->seconds);
            put_value(&out, gmn_frac_real(note->length) * (note->held ? -1 : 1));
            for (size_t i = 0; i < note->count; i++) {
                if (note->fields[i].text)
                    gmn_buf_printf(&out, " \"%s\"", note->fields[i].text);
                else
                    put_value(&out, note->fields[i].number);
            }
            gmn_buf_char(&out, '\n');
        }
        gmn_buf_text(&out, out.size > before ? "s\n" : "");
    }
    return gmn_buf_string(&out);
}

static void put_sorted_note(gmn_buf *out, char *at)
{
    enum { LENGTH_IN_SECONDS = 4 };
    for (int field = 0; *(at += strspn(at, " ")); field++) {
        if (*at == '"') {
            size_t size = strcspn(at + 1, "\"") + 2;
            gmn_buf_printf(out, " %.*s", (int)size, at);
            at += size;
            continue;
        }
        const char *start = at;
        double value = strtod(start, &at);
        ck_assert_ptr_ne(at, start);
        if (field != LENGTH_IN_SECONDS)
            put_value(out, value);
    }
    gmn_buf_char(out, '\n');
}

static char *theirs(gmn_context *ctx, const char *text)
{
    const char *folder = sandbox_new(ctx);
    sandbox_put(ctx, folder, "in.sco", text);
    gmn_buf out = { .arena = ctx->scratch };
    size_t section_start = 0;
    char *rest = NULL, *sorted = sandbox_run(ctx, folder, "scsort <in.sco").data;
    for (char *line = strtok_r(sorted, "\n", &rest); line; line = strtok_r(NULL, "\n", &rest)) {
        if (*line == 'i')
            put_sorted_note(&out, line + 1);
        if ((*line == 's' || *line == 'e') && out.size > section_start) {
            gmn_buf_text(&out, "s\n");
            section_start = out.size;
        }
    }
    ck_assert_uint_gt(out.size, 0);
    return gmn_buf_string(&out);
}

static const char *const scores[] = {
    "i1 0 1 10 8\ni1 + .\ni1\ni2 0 1\ni1 5 1\n",
    "i1 0 1 10 8\ni1.1 ^+2 1 !\ni1 ^-1 1\ni . + 2\n",
    "i1 0 1 10 8\ni2 3 1 5 5\nf1 0 8 10 1\ni1 + 1 . 7\ni2 ^+1 1\n",
    "i1 0 1 1\ni1 + 1 2\ni1 . 2 3\ni1 . 1 4\ni1 9 1\ni1 . 2\n",
    "i1 0 -2 1\ni1 + 1 2\n",
    "i1 0 1 5 6\nC 0\ni1 + 1\ni1 3 1 7\n",
    "t 0 60 4 120 6 120 6 30\ni1 0 1 0 1\ni1 1 1 < (\ni2 1 1 7 7\ni1 3 1 > )\ni1 7 1 8 16\n",
    "i1 3 1 10\ni1 1 1 <\ni1 2 1\ni1 0 1 4\n",
    "i1 0 1 np5 1\ni1 1 1 pp5 np4\ni2 1 1 7 7\ni1 2 1 5 np5\n",
    "i1 0 1 np4 np3\ni1 1 2 np4 pp2\ni1 2 1 9 0\n",
    ("i1 0 1 [2^3^2] [1+2*3%4] [@5] [@@5] [@8] [@@9] [6&3] [6|1] [6#3] [-2^2] [2*(3+1)] [1e2] "
     "2.5e-1\n"),
    "i1 [1/3] [2/3] [2*-3] [1+2&2] [2^2*3] [10-2*3-1] [440 * 2 ^ (7 / 12)] [[1+2]*3] [8/2/2]\n",
    "i1 0 1 1\nb 4\ni1 0 1 2\ni1 + 1 3\nb 1\ni1 0 1 4\nB 2\ni1 0 1 5\ns\ni1 0 1 6\n",
    "v 2\ni1 1 1 1\ni1 + 1 2\ni1 ^+1 . 3\nb 1\ni1 10 1 4\ns\ni1 1 1 5\n",
    "m A\ni1 0 1 1\ns\ni1 0 1 2\ns\nn A\ni1 0 1 3\ne\n",
    "i1 0 1 9\nr 2 N\ni1 0 2 $N\nr 2 M\ni1 0 2 $M.\ns\ni1 0 1 7\n",
    "r 3\nt 0 120\ni1 1 1\ne\n",
    "i1 0 1 1\nx\ni1 1 1 2\ns\ni1 0 1 3\n",
    "{ 2 I\n{ 3 J ; inner }\ni1 [$I * 3 + $J] 1 $J\n}\ni2 $I 1\n}\n",
    "#define COUNT #2#\n{ $COUNT I\ni1 $I 1\n}\n",
    "#define A(x'y) #i1 $x 1 $y#\n#define B #3#\n$A(1'[$B+1])\n$A(2#$B.5)\n",
    "#define BAR(t) #\ni1 $t 1 8 ; first\ni1 + 1 9\n#\n$BAR(0)\n$BAR(4)\n",
    ("#define B #3#\n#ifdef B\ni2 0 1\n#else\ni3 0 1\n#end\n#ifndef B\ni4 0 1\n#else\ni5 0 "
     "1\n#end\n"),
    "i1 0 1 2 /* a */ 4 // x\n 5 6 ; y\ni1 1 1 \"a;b c\"\n",
    "i1 0 1 np1\ni1.5 1 1 2\n",
    "i1 0 1 np1 1\ni1.5 1 1 np5 <\ni1 1 1 2 <\ni1 3 1 2 7\n",
    "#ifndef A\ni1 0 1\n#end\n#ifdef A\n#define B #1#\n#end\ni2 0 1\n",
};

TABLE_TEST(a_score_is_sorted_as_scsort_sorts_it, scores)
{
    ck_assert_str_eq(ours(ctx, scores[row]), theirs(ctx, scores[row]));
}

static unsigned draw(uint32_t *state, unsigned count)
{
    *state = *state * 1664525 + 1013904223;
    return (*state >> 16) % count;
}

TEST_ROWS(random_carries_and_sums_agree_with_scsort, 4)
{
    static const char *const starts[] = { "+", ".", "^+1.5", "^+0.25" };
    uint32_t state = (uint32_t)row;
    gmn_buf text = { .arena = ctx->scratch };
    gmn_buf_text(&text, "t 0 90 10 50 20 140\ni1 0 1 1 2\ni2 0 1 3 4\n");
    for (int line = 0; line < 30; line++) {
        unsigned instrument = 1 + draw(&state, 2), start = draw(&state, 4);
        gmn_buf_printf(&text, "i%u %s %d.125 [2", instrument, starts[start], 2 + line);
        for (unsigned terms = draw(&state, 5); terms; terms--) {
            char sign = "+-*/"[draw(&state, 4)];
            gmn_buf_printf(&text, " %c %u", sign, 1 + draw(&state, 9));
        }
        gmn_buf_text(&text, draw(&state, 2) ? "] .\n" : "]\n");
    }
    ck_assert_str_eq(ours(ctx, gmn_buf_string(&text)), theirs(ctx, text.data));
}
