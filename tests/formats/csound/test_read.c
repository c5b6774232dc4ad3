/* Reading Csound scores: what is heard, what is reported, and what may be included. */
#include "performance/performance.h"
#include "tests/formats/csound/sandbox.h"

/* "key@start+length" in beats, instrument by instrument. */
static char *heard(gmn_context *ctx, gmn_score *score)
{
    gmn_buf text = { .arena = ctx->scratch };
    gmn_performance *performance = gmn_performance_from_score(score);
    GMN_EACH(gmn_track *, track, performance->tracks) {
        GMN_EACH(gmn_sound, sound, (*track)->sounds) {
            gmn_buf_text(&text, text.size ? " " : "");
            gmn_buf_real(&text, sound->key + (double)sound->detune, 3);
            gmn_buf_char(&text, '@');
            gmn_buf_frac(&text, gmn_frac_scale(sound->onset, 4, 1));
            gmn_buf_char(&text, '+');
            gmn_buf_frac(&text, gmn_frac_scale(sound->duration, 4, 1));
        }
    }
    return gmn_buf_string(&text);
}

static const struct {
    const char *text, *notes, *guess;
} scores[] = {
    { "i1 0 1 9000 8.00\ni1 + . . 7.115", "60@0+1 59.5@1+1", "p5 is pitch as octave.pitch-class" },
    { "i1 0 1 0.5 440\ni1 + . . 261.6", "69@0+1 60@1+1",
      "p4 is amplitude (up to 1), p5 is pitch as hertz" },
    { "i1 0 1 70 8.75\ni1 + . . 8.25", "69@0+1 63@1+1",
      "p4 is decibels (up to 90.3), p5 is pitch as octaves" },
    { "i1 0 1 60 100\ni1 + . 64\ni1 + . 67", "60@0+1 64@1+1 67@2+1",
      "p5 is MIDI velocity, p4 is pitch as a MIDI key" },
    { "i1 0 1 8.04 10000", "64@0+1", "p4 is pitch" },
    { "i1 0 1 5000 1 8.02\ni1 + . . . 8.04", "62@0+1 64@1+1", "p6 is pitch" },
    { "i1 0 1\ni1 2 1", "60@0+1 60@2+1", "no field is pitch" },
    { "<CsoundSynthesizer>\n<CsInstruments>\ninstr 1\n; cpspch(p5)\nif = "
      "cpsmidinn(p4)\nendin\n</CsInstruments>\n"
      "<CsScore>\ni1 0 1 72 8.00\n</CsScore>\n</CsoundSynthesizer>",
      "72@0+1", "p4 is pitch as a MIDI key" },
    { "<CsoundSynthesizer>\n<CsInstruments>\ninstr 1\nifreq = p4\na1 oscili 3000, "
      "ifreq\nendin\n</CsInstruments>\n"
      "<CsScore>\ni1 0 1 55\ni1 1 1 110\n</CsScore>\n</CsoundSynthesizer>",
      "33@0+1 45@1+1", "p4 is pitch" },
    { "<CsoundSynthesizer>\n<CsInstruments>\ninstr 1\nout(poscil:a(ampdb(p4), p5, "
      "1))\nendin\n</CsInstruments>\n"
      "<CsScore>\ni1 0 1 70 55\n</CsScore>\n</CsoundSynthesizer>",
      "33@0+1", "p5 is pitch" },
    /* The oscillator here is a vibrato, and the converter tells the pitch. */
    { "<CsoundSynthesizer>\n<CsInstruments>\ninstr 1\nk1 oscil 1, p4\ninote init p5\nif = "
      "cpsmidinn(inote)\nendin\n</CsInstruments>\n"
      "<CsScore>\ni1 0 1 110 55\n</CsScore>\n</CsoundSynthesizer>",
      "55@0+1", "p5 is pitch" },
    /* Slips in function tables. */
    { "f1 0 1024 10 1 0.5.\ni1 0 1 8000 8.00", "60@0+1" },
    { "f1 0 1024 10 1 O.5 0,3 + <\ni1 0 1 8000 8.00", "60@0+1" },
    /* A section lasts as long as its notes, its tables or its `s` says. */
    { "i1 0 1 9000 8\ns 4\ni1 0 1 9000 8\nf0 3\ns\ni1 0 1 9000 8\ne\ni1 9 1",
      "60@0+1 60@4+1 60@7+1" },
    { "r 2\ni1 0 1 9000 8\ns 3\ni1 0 1 9000 9", "60@0+1 60@3+1 72@6+1" },
    { "i1 0 0.333333 9000 8\ni1 + .\ni1 + .\ni1 + 0.333",
      "60@0+1/3 60@1/3+1/3 60@2/3+1/3 60@1+333/1000" },
    /* A held note ends with the next of its very instrument, or with the score. */
    { "i1.1 0 -1 9000 8\ni1.2 0 -1 . 9\ni1.1 2 -1 . 8.02\ni-1.2 3 0\nd 1.1 4 0\ni1.3 5 -1 9000 "
      "7\nf0 9",
      "60@0+2 72@0+3 62@2+2 48@5+4" },
    { "i \"b\" 0 -1 9000 8\ni \"a\" 0 1 9000 9\ni \"-b\" 2 0\ni \"a\" + 2",
      "60@0+2 72@0+1 72@1+2" },
    { "a 0 1 2\ni1 0 4 9000 8\ni1 1 1 . 9\ni1 5 1 . 7", "60@0+2 48@3+1" },
    { "q 1 1 0\nq 1 2 1\ni1 0 1 9000 8\ni1 + .\ni1 + .", "60@0+1 60@2+1" },
    { "#define IN(p) #i1 + 1 9000 $p#\n#define OUT(p) #$IN($p)#\ni1 0 1 9000 8\n$OUT(8.02)",
      "60@0+1 62@1+1" },
    { "i1 0 1 9000 8\r\nc a comment\r\n/* i1 1 1\r\n*/ i1 2 1\r\nend\r\n", "60@0+1 60@2+1" },
    { "a 0 1 1\na 0 3 1\ni1 0 5 9000 8\ni1 5 1 . 9", "60@0+3 72@3+1" },
    { "i1 0 z 9000 8\nf0 3", "60@0+3" },
    { "; i1 fields: amp,pitch\n; i1 pitch: pch\ni1 0 1 9000 8.015\ni1 + . . 20.00", "61.5@0+1" },
    { "i1 9 1 9000 9\n{ [1+1] I\ni1 $I 1 9000 8\n}", "60@0+1 60@1+1 72@9+1" },
    { "  <CsoundSynthesizer>\n<CsInstruments>\ninstr 1\nif = cpspch(p6)\nendin\n</CsInstruments>\n"
      "<CsScore>\ni1 0 1 9000 8.00 9.00\n</CsScore>",
      "72@0+1", "p6 is pitch" },
    { "i1 0 1 9000 8\n#exit\ni1 1 1", "60@0+1" },
    { "i1 0 1 9000 8\n{ 0 I\ni1 1 1\n}\n/* open", "60@0+1" },
};

TABLE_TEST(a_score_is_detected_and_heard, scores)
{
    must_set(ctx, "exact", "true");
    ck_assert_str_eq(heard(ctx, must_read_text(ctx, NULL, scores[row].text)), scores[row].notes);
    if (scores[row].guess)
        ck_assert_ptr_nonnull(find_diagnostic(ctx, "guessed", scores[row].guess));
}

TEST(options_replace_the_guess)
{
    must_set(ctx, "exact", "true");
    must_set(ctx, "csound-fields", "-,pitch,db");
    must_set(ctx, "csound-pitch", "cps");
    gmn_score *score = must_read_text(ctx, "csound", "i1 0 1 8.00 55 80");
    assert_no_diagnostics(ctx);
    ck_assert_str_eq(heard(ctx, score), "33@0+1");
    ck_assert_int_eq(gmn_context_set(ctx, "csound-fields", "amp,amp"), GMN_ERR_USAGE);
}

TEST(without_exact_a_score_becomes_notation_and_the_rest_is_reported)
{
    const char *gmn = must_convert(
        ctx, "csound", "f1 0 8 10 1\nt 0 100\ni1 0 1 9000 8.00 3\ni1 + . . 8.04\n", "gmn");
    assert_contains(gmn, "\\meter");
    assert_contains(gmn, "c1/4 e");
    assert_contains(gmn, "1/4=100");
    ck_assert_ptr_nonnull(find_diagnostic(ctx, "skipped", "function table"));
    ck_assert_ptr_nonnull(find_diagnostic(ctx, "skipped", "further fields"));
}

static const struct {
    const char *text, *code, *warning, *gmn;
} doubtful[] = {
    { "i1 -1 1 9000 8", "repaired", "before 0", "c1/4" },
    { "i1 0 . 9000 8", "repaired", "no earlier note", "length=\"0\"" },
    { "i1 0 1 9000 8 .", "repaired", "no earlier note", "p6=0" },
    { "i1 0 1 9000 8 <", "repaired", "lacks a number at one end", "p6=0" },
    { "i1 0 1 9000 8 -1\ni1 1 1 . . (\ni1 2 1 . . 1", "repaired", "touches zero", "p6=0" },
    { "i1 0 1 9000 8 np6\ni1 1 1 . . pp6", "repaired", "refer to each other", "p6=0" },
    { "y 7\ni1 0 1 9000 8 [~ * 0 + 3]", "approximated", "random", "p6=3" },
    { "i1 0 1 9000 8 5\ni1 1 1 . . ~ 1\ni1 2 1 . . 5", "approximated", "random", "p6=5, p7=1" },
    { "t 0 2\ni1 0 1 9000 8", "approximated", "no tempo below", "1/4=3.576" },
    { "t 0 70\nt 0 90\ni1 0 1 9000 8", "skipped", "last `t`", "1/4=90" },
    { "f 0 z\ni1 0 1 9000 8", "skipped", "waits for ever", "c1/4" },
};

TABLE_TEST(what_is_repaired_or_left_out_is_reported, doubtful)
{
    must_set(ctx, "exact", "true");
    assert_contains(must_convert(ctx, "csound", doubtful[row].text, "gmn"), doubtful[row].gmn);
    ck_assert_ptr_nonnull(find_diagnostic(ctx, doubtful[row].code, doubtful[row].warning));
}

#define EIGHT_TIMES(text) text text text text text text text text

static const struct {
    const char *text;
    gmn_status status;
    const char *message;
    unsigned line;
} faulty[] = {
    { "i1 0 1\n\ni1 1 $LONG", GMN_ERR_SYNTAX, "$LONG is not defined", 3 },
    { "{ 2 I\ni1 0 1\ni1 0 [1 +]\n}", GMN_ERR_SYNTAX, "lacks a number", 3 },
    { "i1 0 [1/0]", GMN_ERR_SYNTAX, "no finite value", 1 },
    { "i1 0 1\n{ 2 I\ni1 0 1", GMN_ERR_SYNTAX, "lacks its '}'", 2 },
    { "/* a\nb */\nk 1", GMN_ERR_SYNTAX, "'k' is no Csound statement", 3 },
    { "i1 0 1 \"open\ni1 1 1 \"", GMN_ERR_SYNTAX, "closing quote", 1 },
    { "n verse", GMN_ERR_SYNTAX, "verse has not been marked", 1 },
    { "t 0 60 4 0", GMN_ERR_SYNTAX, "tempos above 0", 1 },
    { "#define A(x) #$x#\n$A(1'2)", GMN_ERR_SYNTAX, "number of arguments", 2 },
    { "#include \"a.sco\"", GMN_ERR_IO, "the input is not a file", 1 },
    { "#define A #$A#\n$A", GMN_ERR_LIMIT, "max-nesting", 2 },
    { "{ 999999 I\n{ 999999 J\n}\n}", GMN_ERR_LIMIT, "max-expansion" },
    { "r 1e17 N\n", GMN_ERR_LIMIT, "max-expansion" },
    { "#define A(x) #$A($x$x)#\n$A(123)", GMN_ERR_LIMIT, "max-expansion", 2 },
    { "i1 1e9 1", GMN_ERR_LIMIT, "max-length", 1 },
    { "#define A(x) #$x#\n$A 1", GMN_ERR_SYNTAX, "lacks its arguments", 2 },
    { "#define A #1", GMN_ERR_SYNTAX, "lacks a body", 1 },
    { "#define A #1#\n#undef A\n$A", GMN_ERR_SYNTAX, "$A is not defined", 3 },
    { "#ifdef A\ni1 0 1", GMN_ERR_SYNTAX, "lacks its #end", 1 },
    { "#include \"a.sco", GMN_ERR_SYNTAX, "lacks a file name", 1 },
    { "{ I\n}", GMN_ERR_SYNTAX, "lacks its count", 1 },
    { "i1 0 [@]", GMN_ERR_SYNTAX, "after '@'", 1 },
    { "i1 0 [(1]", GMN_ERR_SYNTAX, "do not match", 1 },
    { "i1 0 [1 2]", GMN_ERR_SYNTAX, "lacks an operator", 1 },
    { "i1 0 [" EIGHT_TIMES("((((((((") "1", GMN_ERR_SYNTAX, "nested too deeply", 1 },
    { "i1 0 1 " EIGHT_TIMES("\u00E9\u00E9"), GMN_ERR_SYNTAX, "\u00E9' is no Csound statement", 1 },
    { "i1 0 \"long\"", GMN_ERR_SYNTAX, "p3 must be a number", 1 },
    { "i1 0 1 +", GMN_ERR_SYNTAX, "only in p2", 1 },
    { "i1 1e13 1", GMN_ERR_LIMIT, "too long", 1 },
};

static const gmn_diagnostic *last_diagnostic(const gmn_context *ctx)
{
    return GMN_LAST(ctx->diagnostics.all);
}

TABLE_TEST(a_fault_is_named_with_its_line, faulty)
{
    must_set(ctx, "max-expansion", "100000");
    gmn_score *score = NULL;
    const char *text = faulty[row].text;
    ck_assert_int_eq(
        gmn_score_read(ctx, gmn_format_find(ctx, "csound"), text, strlen(text), &score),
        faulty[row].status);
    assert_contains(last_diagnostic(ctx)->message, faulty[row].message);
    if (faulty[row].line)
        ck_assert_uint_eq(last_diagnostic(ctx)->place.line, faulty[row].line);
}

/* The input lies in piece/, beside a folder whose name starts the same. */
static const struct {
    const char *name;
    gmn_status status;
} includes[] = {
    { "parts/a.sco", GMN_OK },         { "parts/../parts/b.sco", GMN_OK },
    { "inner-link.sco", GMN_OK },      { "../outside.sco", GMN_ERR_IO },
    { "../piece2/c.sco", GMN_ERR_IO }, { "outer-link.sco", GMN_ERR_IO },
    { "up/outside.sco", GMN_ERR_IO },  { "parts", GMN_ERR_IO },
    { "missing.sco", GMN_ERR_IO },     { NULL, GMN_ERR_IO }, /* outside.sco by its full path */
    { "main.sco", GMN_ERR_LIMIT },
};

TABLE_TEST(include_reads_only_beneath_the_folder_of_the_input, includes)
{
    static const char note[] = "i1 0 1 9000 8.02";
    const char *folder = sandbox_new(ctx);
    sandbox_run(ctx, folder,
                "mkdir -p piece/parts piece2 && cd piece && ln -s .. up && "
                "ln -s ../outside.sco outer-link.sco && ln -s parts/b.sco inner-link.sco");
    const char *outside = sandbox_put(ctx, folder, "outside.sco", note);
    sandbox_put(ctx, folder, "piece2/c.sco", note);
    sandbox_put(ctx, folder, "piece/parts/a.sco", "#include \"b.sco\"\n");
    sandbox_put(ctx, folder, "piece/parts/b.sco", note);
    const char *name = includes[row].name ? includes[row].name : outside;
    const char *path =
        sandbox_put(ctx, folder, "piece/main.sco",
                    gmn_arena_printf(ctx->scratch, "#include \"%s\"\ni1 + 1\n", name));
    must_set(ctx, "exact", "true");
    gmn_score *score = NULL;
    ck_assert_int_eq(gmn_score_read_file(ctx, NULL, path, &score), includes[row].status);
    if (score)
        ck_assert_str_eq(heard(ctx, score), "62@0+1 62@1+1");
    gmn_score_free(score);
}
