/* Whole scores, read back from our MIDI by libsmf. */
#include "core/buf.h"
#include "core/frac.h"
#include "tests/support.h"

#include <math.h>
#include <smf.h>

/* "60@0-500": each note's key, start and end in milliseconds, in the order of their ends. */
static const char *heard(gmn_context *ctx, const char *gmn)
{
    size_t size = 0;
    char *bytes = must_write(must_read_text(ctx, "gmn", gmn), "midi", &size);
    smf_t *smf = smf_load_from_memory(bytes, (int)size);
    ck_assert_ptr_nonnull(smf);
    gmn_buf out = { .arena = ctx->scratch };
    long started[16][128] = { { 0 } };
    for (smf_event_t *event = NULL; (event = smf_get_next_event(smf)) != NULL;) {
        const unsigned char *data = event->midi_buffer;
        long now = lround(1000 * event->time_seconds);
        if (data[0] >> 4 == 9 && data[2])
            started[data[0] & 15][data[1]] = now;
        else if (data[0] >> 5 == 4)
            gmn_buf_printf(&out, "%s%d@%ld-%ld", out.size ? " " : "", data[1],
                           started[data[0] & 15][data[1]], now);
    }
    smf_delete(smf);
    return gmn_buf_string(&out);
}

static const struct {
    const char *gmn, *notes;
} scores[] = {
    { "[ \\tempo<\"\", \"1/4=60\"> \\tie(c c/8) d/12 e f ]",
      "60@0-1500 62@1500-1833 64@1833-2167 65@2167-2500" },
    { "[ c \\volta<\"1\">(d) \\repeatEnd \\volta<\"2\">(\\fermata(e)) \\stacc(f) ]",
      "60@0-500 62@500-1000 60@1000-1500 64@1500-2500 65@2500-2750" },
    { "[ \\tempo<\"Largo\"> c*300ms d/4 ]", "60@0-300 62@300-1500" },
    { "[ c \\fine \\tempo<\"\", \"1/2=120\"> d \\daCapoAlFine ]",
      "60@0-500 62@500-750 60@750-1250" },
    { "{ [ \\grace<16>(d) c/4 ], [ \\clef<\"perc\"> c2/2 ] }", "62@0-125 60@125-500 38@0-1000" },
};

TABLE_TEST(libsmf_hears_the_notes_worked_out_from_the_score, scores)
{
    ck_assert_str_eq(heard(ctx, scores[row].gmn), scores[row].notes);
}
