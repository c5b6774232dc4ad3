/* Whatever a writer did not use is reported, so that no module has to list what it forgot. */
#include "core/text.h"
#include "score/score.h"

/* Parameters of any tag that only say where or how it is drawn. */
static const char drawing_keys[] =
    "dx dy dx1 dy1 dx2 dy2 dx3 dy3 dx4 dy4 adx ady hdx hdy numDx numDy deltaY r3 h w size color "
    "font fsize fattrib textformat pageformat thickness lineThickness textSize bold autopos "
    "position curve length distance enclosure fill tr wavy anchor repeat begin hidden "
    "hideNaturals displayMeasNum measNum autoMeasuresNum autoBarlines group dispNote format "
    "abbreviation";

void gmn_score_forget_use(gmn_score *score)
{
    GMN_EACH(gmn_voice *, voice, score->voices) {
        GMN_EACH(gmn_node, node, (*voice)->nodes) {
            if (node->kind != GMN_NODE_TAG)
                continue;
            node->tag->used = false;
            GMN_EACH_LINKED(gmn_param, param, node->tag->params)
                param->used = false;
        }
    }
}

static void report_params(gmn_context *ctx, const gmn_tag *tag, gmn_place place, const char *format)
{
    GMN_EACH_LINKED(const gmn_param, param, tag->params) {
        if (param->used)
            continue;
        if (gmn_tag_has_flag(tag, GMN_TAG_DRAWN) || gmn_word_index(drawing_keys, param->key) >= 0)
            gmn_report_layout(ctx, place);
        else
            gmn_report(ctx, GMN_DIAG_DROPPED, place, "%s does not keep the %s of \\%s", format,
                       param->key ? param->key : "extra parameter", tag->name);
    }
}

static void report_tag(gmn_context *ctx, const gmn_tag *tag, gmn_place place, const char *format)
{
    bool paired_end = tag->form == GMN_FORM_END && tag->partner;
    if (paired_end ? tag->partner->used : tag->used)
        report_params(ctx, tag, place, format);
    else if (paired_end)
        return;
    else if (gmn_tag_has_flag(tag, GMN_TAG_DRAWN))
        gmn_report_layout(ctx, place);
    else if (!tag->partner && (tag->form == GMN_FORM_BEGIN || tag->form == GMN_FORM_END))
        gmn_report(ctx, GMN_DIAG_DROPPED, place, "%s does not keep a \\%s with only one end",
                   format, tag->name);
    else
        gmn_report(ctx, GMN_DIAG_DROPPED, place, "%s does not keep \\%s", format, tag->name);
}

void gmn_score_report_unused(gmn_score *score, const char *format_name)
{
    for (size_t voice = 0; voice < score->voices.count; voice++) {
        size_t bar = 0;
        bool bar_has_events = false;
        GMN_EACH(const gmn_node, node, score->voices.at[voice]->nodes) {
            bar_has_events |= gmn_node_is_event(node);
            if (node->kind != GMN_NODE_TAG)
                continue;
            const gmn_tag *tag = node->tag;
            if (!tag->used || tag->params)
                report_tag(score->ctx, tag, tag->line ? gmn_tag_place(tag) : GMN_AT_BAR(voice, bar),
                           format_name);
            if (gmn_role(tag) == GMN_ROLE_BARLINE && bar_has_events) {
                bar++;
                bar_has_events = false;
            }
        }
    }
}
