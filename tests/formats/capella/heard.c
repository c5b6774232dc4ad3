#include "tests/formats/capella/heard.h"

#include "core/buf.h"
#include "performance/performance.h"

char *heard(gmn_context *ctx, gmn_score *score)
{
    must_set(ctx, "literal", "true");
    gmn_buf text = { .arena = ctx->scratch };
    gmn_performance *performance = gmn_performance_from_score(score);
    GMN_EACH(gmn_track *, track, performance->tracks) {
        if (text.size && (*track)->sounds.count)
            gmn_buf_text(&text, " |");
        GMN_EACH(gmn_sound, sound, (*track)->sounds) {
            gmn_buf_printf(&text, "%s%d@", text.size ? " " : "", sound->key);
            gmn_buf_frac(&text, gmn_frac_scale(sound->onset, 4, 1));
            gmn_buf_char(&text, '+');
            gmn_buf_frac(&text, gmn_frac_scale(sound->duration, 4, 1));
        }
    }
    return gmn_buf_string(&text);
}

void assert_score(gmn_context *ctx, gmn_score *score, const expectation *wanted)
{
    bool reported = false;
    const gmn_diagnostic *each;
    for (size_t i = 0; (each = gmn_diagnostic_at(ctx, i)) != NULL; i++) {
        if (wanted->report)
            reported |= strstr(each->message, wanted->report) != NULL;
        else
            ck_assert_msg(!strcmp(each->code, "layout"), "unexpected: %s", each->message);
    }
    ck_assert_msg(reported || !wanted->report, "no report of '%s'", wanted->report);
    const char *gmn = squeezed(ctx, must_write(score, "gmn", NULL));
    for (size_t i = 0; i < GMN_COUNTOF(wanted->texts) && wanted->texts[i]; i++)
        assert_contains(gmn, wanted->texts[i]);
    if (wanted->notes)
        ck_assert_str_eq(heard(ctx, score), wanted->notes);
}

void assert_refused(gmn_context *ctx, const void *data, size_t size, const char *message)
{
    gmn_score *score = NULL;
    gmn_diagnostics_clear(ctx);
    ck_assert_int_eq(gmn_score_read(ctx, gmn_format_find(ctx, "capella"), data, size, &score),
                     GMN_ERR_SYNTAX);
    ck_assert_msg(find_diagnostic(ctx, "syntax", message), "no error with '%s'", message);
}
