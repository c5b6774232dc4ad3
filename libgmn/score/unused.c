/* Whatever a writer did not use is reported, so that no module has to list what it forgot. */
#include "core/text.h"
#include "score/parts.h"

/* Parameters of any tag that only say where or how it is drawn. */
static const char drawing_keys[] =
    "dx dy dx1 dy1 dx2 dy2 dx3 dy3 dx4 dy4 adx ady hdx hdy numDx numDy deltaY r3 h w size color "
    "font fsize fattrib textformat pageformat thickness lineThickness textSize bold autopos "
    "position curve length distance enclosure fill tr wavy anchor repeat begin hidden "
    "hideNaturals displayMeasNum measNum autoMeasuresNum autoBarlines group dispNote format "
    "abbreviation";

bool gmn_key_is_for_drawing(const char *key)
{
    return gmn_word_index(drawing_keys, key) >= 0;
}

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

typedef struct {
    gmn_score *score;
    const char *format;
    const gmn_parts *parts; /* found when first needed */
    size_t voice, bar;
    /* Keys are interned, so those known to be for drawing are remembered by address. */
    const char *drawing[64];
} auditor;

static gmn_place place_of(auditor *a, const gmn_tag *tag)
{
    if (tag->line)
        return gmn_tag_place(tag);
    a->parts = a->parts ? a->parts : gmn_parts_of(a->score->ctx->scratch, a->score);
    return GMN_AT_BAR(gmn_parts_staff(a->parts, a->parts->voice_staff[a->voice])->part, a->bar);
}

/* Only the first loss of layout has its place kept. */
static void report_layout(auditor *a, const gmn_tag *tag)
{
    gmn_context *ctx = a->score->ctx;
    gmn_report_layout(ctx, ctx->diagnostics.layout ? GMN_NOWHERE : place_of(a, tag));
}

static bool is_for_drawing(auditor *a, const char *key)
{
    const char **known = &a->drawing[(uintptr_t)key / 8 % GMN_COUNTOF(a->drawing)];
    if (*known != key && gmn_key_is_for_drawing(key))
        *known = key;
    return key && *known == key;
}

static void report_params(auditor *a, const gmn_tag *tag)
{
    gmn_context *ctx = a->score->ctx;
    GMN_EACH_LINKED(const gmn_param, param, tag->params) {
        if (param->used)
            continue;
        if (gmn_tag_has_flag(tag, GMN_TAG_DRAWN) || is_for_drawing(a, param->key))
            report_layout(a, tag);
        else
            gmn_report(ctx, GMN_DIAG_DROPPED, place_of(a, tag), "%s does not keep the %s of \\%s",
                       a->format, param->key ? param->key : "extra parameter", tag->name);
    }
}

/* Every other program has chord symbols above the staff without being told. */
static bool goes_without_saying(const gmn_tag *tag)
{
    const gmn_param *only = tag->params && !tag->params->next ? tag->params : NULL;
    return tag->kind == GMN_TAG_AUTO && only && gmn_text_equal(only->key, "harmonyPos") &&
           gmn_text_equal(only->text, "above");
}

static void report_tag(auditor *a, const gmn_tag *tag)
{
    gmn_context *ctx = a->score->ctx;
    bool paired_end = tag->form == GMN_FORM_END && tag->partner;
    if (paired_end ? tag->partner->used : tag->used)
        report_params(a, tag);
    else if (paired_end || goes_without_saying(tag))
        return;
    else if (gmn_tag_has_flag(tag, GMN_TAG_DRAWN))
        report_layout(a, tag);
    else if (!tag->partner && (tag->form == GMN_FORM_BEGIN || tag->form == GMN_FORM_END))
        gmn_report(ctx, GMN_DIAG_DROPPED, place_of(a, tag),
                   "%s does not keep a \\%s with only one end", a->format, tag->name);
    else
        gmn_report(ctx, GMN_DIAG_DROPPED, place_of(a, tag), "%s does not keep \\%s", a->format,
                   tag->name);
}

void gmn_score_report_unused(gmn_score *score, const char *format_name)
{
    auditor a = { .score = score, .format = format_name };
    for (; a.voice < score->voices.count; a.voice++) {
        bool bar_has_events = false;
        a.bar = 0;
        GMN_EACH(const gmn_node, node, score->voices.at[a.voice]->nodes) {
            bar_has_events |= gmn_node_is_event(node);
            if (node->kind != GMN_NODE_TAG)
                continue;
            if (!node->tag->used || node->tag->params)
                report_tag(&a, node->tag);
            if (gmn_role(node->tag) == GMN_ROLE_BARLINE && bar_has_events) {
                a.bar++;
                bar_has_events = false;
            }
        }
    }
}
