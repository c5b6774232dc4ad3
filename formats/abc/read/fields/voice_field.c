/* Reads the V: field, which declares a voice or switches to it. */
#include "formats/abc/read/reader.h"

/* A P: field before a V: field starts the part for all voices, also for those that were silent. */
static void start_part_together(abc_reader *r)
{
    gmn_frac start = GMN_FRAC_ZERO;
    GMN_EACH(abc_voice *, voice, r->voices)
        start = gmn_frac_max(start, gmn_abc_now(*voice));
    if (gmn_frac_less(gmn_abc_now(r->voice), start))
        return;
    GMN_EACH(abc_voice *, voice, r->voices) {
        if (!(*voice)->started) {
            gmn_abc_use_layer(r, *voice, 0, GMN_FRAC_ZERO);
            (*voice)->entry = (*voice)->bar_start = start;
        }
        gmn_abc_end_section(r, *voice);
    }
}

static void switch_voice(abc_reader *r, abc_voice *voice)
{
    if (r->header.has_key && !r->header.in_body)
        gmn_abc_begin_body(r);
    if (r->grace.tag)
        gmn_abc_close_grace(r);
    if (r->header.in_body && r->voice && r->voice != voice)
        gmn_abc_mark_moment(r);
    if (r->parts.fresh_label && r->parts.order.text && r->voice)
        start_part_together(r);
    r->parts.fresh_label = NULL;
    r->voice = voice;
    r->music.spaced = true;
}

static bool set_voice_property(abc_voice *voice, abc_property p)
{
    if (p.value && gmn_abc_property_is(p, "name nm"))
        voice->name = p.value;
    else if (p.value && gmn_abc_property_is(p, "subname sname snm"))
        voice->short_name = p.value;
    else if (gmn_abc_property_is(p, "merge"))
        voice->merges = true;
    else
        return false;
    return true;
}

void gmn_abc_read_voice(abc_reader *r, const char *value)
{
    size_t length = strcspn(value, " \t");
    if (!length) {
        ABC_SKIPPED(r, "skipped a V: field that names no voice");
        return;
    }
    abc_voice *voice = gmn_abc_voice_named(r, value, length);
    switch_voice(r, voice);
    for (const char *at = gmn_skip_spaces(value + length); *at;) {
        abc_property p = gmn_abc_take_property(r, &at);
        if (!set_voice_property(voice, p) && !gmn_abc_set_staff_property(r, &voice->set, p))
            ABC_SKIPPED(r, "skipped '%s' in a V: field", p.name);
    }
}
