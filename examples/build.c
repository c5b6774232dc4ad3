/* Builds a slurred scale and a chord, and writes them to the file named on the command line. */
#include <gmn/score.h>

/* GMN_OK is 0, so || stops at the first call that fails. */
static bool fails_to_build(gmn_score *score)
{
    static const char *const scale[] = { "d1", "e1", "f#1", "g1", "a1", "b1", "c#2", "d2" };
    gmn_voice *voice = NULL;
    bool failed =
        gmn_score_add_voice(score, &voice) || gmn_voice_add_tag(voice, "title", "Scale") ||
        gmn_voice_add_tag(voice, "key", "D") || gmn_voice_add_tag(voice, "meter", "4/4") ||
        gmn_voice_begin_range(voice, "slur", NULL);
    for (size_t i = 0; i < sizeof scale / sizeof *scale; i++)
        failed = failed || gmn_voice_add_note(voice, scale[i], (gmn_frac){ 1, 8 });
    return failed || gmn_voice_end_range(voice) ||
           gmn_voice_add_note(voice, "d1 f#1 a1", (gmn_frac){ 1, 1 });
}

int main(int argc, char **argv)
{
    gmn_context *ctx = argc == 2 ? gmn_context_new() : NULL;
    if (!ctx)
        return 2;
    gmn_score *score = NULL;
    bool failed = gmn_score_new(ctx, &score) || fails_to_build(score) ||
                  gmn_score_write_file(score, NULL, argv[1]);
    gmn_score_free(score);
    gmn_context_free(ctx);
    return failed;
}
