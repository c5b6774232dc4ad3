/* Every module's options in one list, and setting them by name. */
#include "api/strict.h"
#include "core/context.h"
#include "core/files/encoding.h"
#include "core/format.h"
#include "core/text.h"
#include "edit/edit.h"
#include "performance/performance.h"
#include "transcribe/live/live.h"
#include "transcribe/transcribe.h"

static const gmn_option_spec general_options[] = {
    { { "tune", "N", "read only the tune with X:N", "Reading" }, gmn_option_accepts_count },
    { { "encoding", "NAME", "the input's text encoding, where it does not say", "Reading" },
      gmn_encoding_is_known },
    { { "exact", NULL, "keep MIDI or Csound input event for event", "Reading" }, NULL },
    { { "keep-layout", NULL, "keep exact positions, spacing, fonts and colours", "Reading" },
      NULL },
    { { "literal", NULL, "play just the written notes, at full length", "Playing" }, NULL },
    { { "strict", NULL, "fail, and write nothing, if anything would be lost", "Checking" },
      gmn_accepts_strict },
    { { "verify", NULL, "read the output back, and fail if it differs without a warning",
        "Checking" },
      NULL },
    { { 0 }, NULL },
};

static const gmn_option_spec *const module_options[] = {
    general_options,        gmn_edit_options, gmn_playback_options,
    gmn_transcribe_options, gmn_live_options, gmn_limit_options,
};

/* The options of a format; NULL if it shares them with an earlier one, as mxl does. */
static const gmn_option_spec *format_options(const gmn_context *ctx, size_t index)
{
    const gmn_option_spec *table = gmn_format_at(ctx, index)->options;
    for (size_t i = 0; i < index; i++)
        if (gmn_format_at(ctx, i)->options == table)
            return NULL;
    return table;
}

static const gmn_option_spec *spec_at(const gmn_context *ctx, size_t index)
{
    size_t modules = GMN_COUNTOF(module_options);
    for (size_t i = 0; i < modules || gmn_format_at(ctx, i - modules); i++) {
        const gmn_option_spec *spec =
            i < modules ? module_options[i] : format_options(ctx, i - modules);
        for (; spec && spec->about.name; spec++)
            if (index-- == 0)
                return spec;
    }
    return NULL;
}

const gmn_option *gmn_option_at(const gmn_context *ctx, size_t index)
{
    const gmn_option_spec *spec = spec_at(ctx, index);
    return spec ? &spec->about : NULL;
}

static void set_option(gmn_context *ctx, void *argument)
{
    const gmn_setting *setting = argument;
    const gmn_option_spec *spec = NULL;
    for (size_t i = 0; (spec = spec_at(ctx, i)) != NULL; i++)
        if (gmn_text_equal(spec->about.name, setting->name))
            break;
    if (!spec)
        gmn_fail(ctx, GMN_ERR_USAGE, GMN_NOWHERE, "unknown option '%s'",
                 setting->name ? setting->name : "");
    if (setting->value)
        gmn_option_check(ctx, spec, setting->value);
    gmn_option_store(ctx, setting->name, setting->value);
}

gmn_status gmn_context_set(gmn_context *ctx, const char *name, const char *value)
{
    gmn_setting setting = { name, value };
    gmn_status status = gmn_run(ctx, set_option, &setting);
    gmn_limits_load(ctx);
    return status;
}

const char *gmn_context_get(const gmn_context *ctx, const char *name)
{
    return gmn_option_text(ctx, name);
}
