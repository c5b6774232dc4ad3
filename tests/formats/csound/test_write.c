/* Writing Csound scores and their orchestra. */
#include "score/tag.h"
#include "tests/formats/csound/sandbox.h"

#include <math.h>

static const struct {
    const char *gmn, *fields, *pitch, *wanted;
} spellings[] = {
    { "[ \\sequence \\velocity<127> c1/4 b&0/8 a1/12 ]", NULL, NULL,
      "i1 0 1 32767 8.00\ni1 1 0.5 32767 7.10\ni1 1.5 0.333333333 32767 8.09\n" },
    { "[ \\alter<0.5>(d) \\alter<-0.25>(c) ]", "pitch", NULL, "i1 0 1 8.025\ni1 1 1 7.1175\n" },
    { "[ a ]", "pitch", "cps", "i1 0 1 440\n" },
    { "[ a ]", "pitch", "oct", "i1 0 1 8.75\n" },
    { "[ \\sequence \\velocity<90> a ]", "pitch,velocity,-,0.5", "midi", "i1 0 1 69 90 0 0.5\n" },
    { "[ \\sequence \\velocity<127> a ]", "dbfs,pitch", NULL, "i1 0 1 0 8.09\n" },
    { "{ [ c ], [ e ] }", "pitch", NULL, "i2 0 1 8.04\n" },
    { "[ \\playTempo<\"1/4=90\"> c d \\playTempo<\"3/8=40\"> e ]", NULL, NULL,
      "t 0 90  2 90 2 60\n" },
    { "[ c ]", NULL, NULL, "p5 is pitch as octave.pitch-class" },
    { "[ \\sequence \\synthEvent<7, length=\"1/2\", held=\"off\"> ]", NULL, NULL,
      "i7 0 -2\nd 7 2 0\n" },
    { "{ [ \\sequence \\synth<2> c ], [ \\track<2> \\synth<2> e ] }", "pitch", NULL,
      "i1 0 1 8.04\n" },
    { "[ \\sequence \\synthFields<p5=8.00> c ]", "pitch", "midi", "i1 0 1 60\n" },
};

TABLE_TEST(fields_are_written_as_asked, spellings)
{
    must_set(ctx, "literal", "true");
    must_set(ctx, "csound-fields", spellings[row].fields);
    must_set(ctx, "csound-pitch", spellings[row].pitch);
    assert_contains(must_convert(ctx, "gmn", spellings[row].gmn, "csound"), spellings[row].wanted);
    assert_no_diagnostics(ctx);
}

static const struct {
    const char *gmn, *fields, *warning;
} losses[] = {
    { "[ \\pedalOn c \\pedalOff ]", NULL, "sustain pedal" },
    { "[ \\sequence \\bend<100> c ]", NULL, "pitch bends" },
    { "[ c ]", "amp", "no pitch" },
};

TABLE_TEST(what_a_score_cannot_hold_is_reported, losses)
{
    must_set(ctx, "csound-fields", losses[row].fields);
    must_convert(ctx, "gmn", losses[row].gmn, "csound");
    ck_assert_ptr_nonnull(find_diagnostic(ctx, "dropped", losses[row].warning));
}

TEST(a_tempo_that_would_not_be_read_back_is_written_and_announced)
{
    must_set(ctx, "verify", "true");
    assert_contains(must_convert(ctx, "gmn", "[ \\playTempo<\"1/4=0.5\"> d/2 ]", "csound"),
                    "t 0 0.5\n");
    ck_assert_ptr_nonnull(find_diagnostic(ctx, "approximated", "not read back"));
}

static const char *sorted(gmn_context *ctx, const char *text)
{
    const char *folder = sandbox_new(ctx);
    sandbox_put(ctx, folder, "in.sco", text);
    return sandbox_run(ctx, folder, "scsort <in.sco | grep '^[if]'").data;
}

TEST(fields_and_tables_survive_exact_gmn)
{
    static const char score[] = "f1 0 8192 10 1 0.5\nf2 1 0 1 \"a b.wav\" 0 0 0\nt 0 90\n"
                                "i1 0 1 10000 8.00 0.25 \"left\"\ni1 1 0.5 10001 8.045 !\n"
                                "i1 1.5 0.5 9000 7.13 1 2 3\ni1 3 0 9000 8.01 !\n"
                                "i2.1 0 -2 0.3 440\ni2.1 2 1 0.35 445.3\ni99 0 6 0.5\nf0 8\ne\n";
    must_set(ctx, "exact", "true");
    const char *gmn = must_convert(ctx, "csound", score, "gmn");
    assert_contains(gmn, "\\waveTable<1, \"8192 10 1 0.5\">");
    gmn_diagnostics_clear(ctx);
    const char *back = must_convert(ctx, "gmn", gmn, "csound");
    assert_no_diagnostics(ctx);
    ck_assert_str_eq(sorted(ctx, back), sorted(ctx, score));
}

TEST(a_changed_note_overrules_the_field_kept_for_it)
{
    assert_contains(
        must_convert(ctx, "gmn",
                     "[ \\sequence \\velocity<127> \\synthFields<p4=5, p5=7.13, p6=2> d ]",
                     "csound"),
        "i1 0 1 32767 8.02 2\n");
}

static void assert_csound_accepts(gmn_context *ctx, const char *csd)
{
    const char *folder = sandbox_new(ctx);
    sandbox_put(ctx, folder, "in.csd", csd);
    sandbox_run(ctx, folder, "csound -n in.csd");
}

static const char *const titles[] = {
    "</CsScore>",
    "a \"quoted\" one, and a lone \"",
    "two\ni1 0 9 30000 9.00\rlines",
    " \\x41 /* $MACRO #include \"x\" \\",
    "Gr\u00FC\u00DFe <CsInstruments>",
};

TABLE_TEST(a_title_stays_text_and_comes_back, titles)
{
    gmn_score *score = must_read_text(ctx, "gmn", "[ \\title<\"t\"> c/16 ]");
    gmn_tag_set_text(score, gmn_score_opening_tag(score, GMN_TAG_TITLE), "name", titles[row]);
    const char *csd = must_write(score, "csd", NULL);
    assert_csound_accepts(ctx, csd);
    gmn_score *back = must_read_text(ctx, NULL, csd);
    ck_assert_str_eq(gmn_tag_text(gmn_score_opening_tag(back, GMN_TAG_TITLE), "name"), titles[row]);
    ck_assert_str_eq(sorted(ctx, must_write(score, "csound", NULL)),
                     sorted(ctx, must_convert(ctx, "gmn", "[ c/16 ]", "csound")));
}

TEST(the_text_of_tags_does_not_become_syntax)
{
    const char *csd =
        must_convert(ctx, "gmn",
                     "[ \\sequence \\synth<\"a\\nendin\"> \\waveTable<1, \"8 10 1\\ni9 0 1\"> "
                     "\\synthFields<p6=\"</CsScore>\", p7=\"x\\\"\\ni9 0 1\"> c/16 ]",
                     "csd");
    ck_assert_ptr_null(strstr(csd, "i9"));
    ck_assert_ptr_nonnull(find_diagnostic(ctx, "dropped", "p6"));
    ck_assert_ptr_nonnull(find_diagnostic(ctx, "dropped", "function tables"));
    assert_csound_accepts(ctx, csd);
}

TEST(names_held_notes_and_effects_all_have_their_instruments)
{
    must_set(ctx, "exact", "true");
    assert_csound_accepts(
        ctx,
        must_convert(ctx, "csound",
                     "t 0 600\ni \"pad\" 0 -1 9000 8.00\ni \"-pad\" 1 0\ni99 0 1 0.5\n", "csd"));
}

enum { RATE = 44100 };

typedef struct {
    const float *samples; /* two to a frame */
    size_t frames;
} audio;

/* As floating point, in which a sample past full scale shows. */
static audio rendered(gmn_context *ctx, const char *gmn)
{
    const char *folder = sandbox_new(ctx);
    sandbox_put(ctx, folder, "in.csd", must_convert(ctx, "gmn", gmn, "csd"));
    gmn_buf raw = sandbox_run(ctx, folder, "csound -f -h -o out.raw in.csd >&2 && cat out.raw");
    return (audio){ memcpy(GMN_NEW_ARRAY(ctx->scratch, float, raw.size / sizeof(float) + 1),
                           raw.data, raw.size),
                    raw.size / (2 * sizeof(float)) };
}

/* The strongest of the quarter tones from key 45 to 93, over a fifth of a second. */
static double key_at(audio sound, double seconds)
{
    size_t start = (size_t)(seconds * RATE), count = RATE / 5;
    ck_assert_uint_le(start + count, sound.frames);
    double best = 0, best_power = 0;
    for (int quarter_tones = 90; quarter_tones <= 186; quarter_tones++) {
        double key = quarter_tones / 2.0;
        double factor = 2 * cos(2 * M_PI * 440 * exp2((key - 69) / 12) / RATE), last = 0,
               before = 0;
        for (size_t i = 0; i < count; i++) {
            double next = sound.samples[2 * (start + i)] + factor * last - before;
            before = last;
            last = next;
        }
        double power = last * last + before * before - factor * last * before;
        best = power > best_power ? key : best;
        best_power = fmax(power, best_power);
    }
    return best;
}

TEST(csound_plays_the_pitches_at_their_times)
{
    audio sound = rendered(
        ctx,
        "[ \\playTempo<\"1/4=120\"> c1/4 a0 \\alter<0.5>(b1) \\playTempo<\"1/4=60\"> f#2 e&1 ]");
    static const double seconds[] = { 0.1, 0.6, 1.1, 2.1, 2.6 }, keys[] = { 60, 57, 71.5, 78, 63 };
    for (size_t i = 0; i < GMN_COUNTOF(keys); i++)
        ck_assert_double_eq(key_at(sound, seconds[i]), keys[i]);
}

TEST(a_loud_unison_with_drums_does_not_clip)
{
    audio sound =
        rendered(ctx, "{ [ \\intens<\"fff\"> {c1/8, c2, g2} ], [ \\intens<\"fff\"> c1/8 ], "
                      "[ \\intens<\"fff\"> c1/8 ], [ \\clef<\"perc\"> \\intens<\"fff\"> f1/8 ] }");
    float peak = 0;
    for (size_t i = 0; i < 2 * sound.frames; i++)
        peak = fmaxf(peak, fabsf(sound.samples[i]));
    ck_assert(peak > 0.3 && peak < 1);
}
