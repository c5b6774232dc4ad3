#include "notation/made.h"

/* They are listed in the one voice of the view's scratch score. */
gmn_tag *gmn_notation_made(gmn_notation *notation, gmn_tag *tag)
{
    if (!notation->score->voices.count)
        gmn_score_append_voice(notation->score);
    gmn_voice_put_tag(notation->score->voices.at[0], tag);
    return tag;
}

static bool is_kept(const gmn_tag *tag)
{
    const gmn_param *value = gmn_tag_peek(tag, "value");
    return tag->used && (!value || value->used);
}

void gmn_notation_report_made(const gmn_notation *notation, const char *format_name)
{
    if (!notation->score->voices.count)
        return;
    GMN_EACH(const gmn_node, node, notation->score->voices.at[0]->nodes)
        if (!is_kept(node->tag))
            gmn_report_altered(notation->score->ctx, node->tag, GMN_NOWHERE,
                               "%s writes %s as plain notes", format_name,
                               node->tag->kind == GMN_TAG_TECHNIQUE ? "tablature"
                                                                    : "a tremolo of two pitches");
}
