/*
 * After a write, reports each tag and parameter that the writer did not use, so that no writer has
 * to list what it leaves out. The words and the weight of each report come from the tag table.
 */
#include "core/format.h"
#include "core/text.h"
#include "score/names/tag_nouns.h"
#include "score/parts.h"

void gmn_score_forget_use(gmn_score *score)
{
    GMN_EACH(gmn_voice *, voice, score->voices) {
        const gmn_voice copy = **voice; /* so that its bounds stay in registers */
        GMN_EACH(gmn_node, node, copy.nodes) {
            if (node->kind != GMN_NODE_TAG)
                continue;
            node->tag->used = false;
            GMN_EACH_LINKED(gmn_param, param, node->tag->params)
                param->used = false;
        }
    }
}

enum { CACHED_KEYS = 64 };

typedef struct {
    gmn_context *ctx;
    gmn_score *score;
    const char *format;
    bool sound_only;
    const gmn_parts *parts; /* found when first needed */
    bool *kind_is_used;     /* likewise: whether the writer used any tag of each kind */
    size_t voice, bar;
    const gmn_node *node, *counted; /* the one in hand; how far `bar` has been counted */
    bool bar_has_events;
    /* Keys are constants or interned, so their rows can be cached by address. */
    struct cached_key {
        const char *key;
        const gmn_key_info *info;
    } keys[CACHED_KEYS];
} auditor;

static void count_bars(auditor *a)
{
    for (; a->counted < a->node; a->counted++) {
        const gmn_node *node = a->counted;
        a->bar_has_events |= gmn_node_is_event(node);
        if (a->bar_has_events && node->kind == GMN_NODE_TAG &&
            gmn_role(node->tag) == GMN_ROLE_BARLINE) {
            a->bar++;
            a->bar_has_events = false;
        }
    }
}

/* A title or the like belongs to no part or bar. */
static gmn_place place_of(auditor *a, const gmn_tag *tag)
{
    if (tag->line || gmn_role(tag) == GMN_ROLE_HEADER)
        return gmn_tag_place(tag);
    count_bars(a);
    a->parts = a->parts ? a->parts : gmn_parts_of(a->ctx->scratch, a->score);
    return GMN_AT_BAR(gmn_parts_staff(a->parts, a->parts->voice_staff[a->voice])->part, a->bar);
}

/* Only the first loss of layout or settings has its place kept. */
static gmn_place layout_place(auditor *a, const gmn_tag *tag)
{
    return a->sound_only || a->ctx->diagnostics.layout ? GMN_NOWHERE : place_of(a, tag);
}

static const gmn_key_info *key_info(auditor *a, const char *key)
{
    struct cached_key *cached = &a->keys[(uintptr_t)key / sizeof(void *) % CACHED_KEYS];
    if (cached->key != key)
        *cached = (struct cached_key){ key, gmn_key_find(key) };
    return cached->info;
}

/* Parameters that tell one program what every other format does anyway. */
static bool goes_without_saying(const gmn_tag *tag, const gmn_param *param)
{
    static const struct {
        gmn_tag_kind kind;
        const char *key, *text;
    } usual[] = {
        { GMN_TAG_AUTO, GMN_PARAM_HARMONY_POS, "above" },
        { GMN_TAG_AUTO, GMN_PARAM_INSTR_AUTO_POS, "on" },
        { GMN_TAG_TITLE, GMN_PARAM_MOVEMENT, "true" },
    };
    if (tag->kind == GMN_TAG_AUTO && gmn_text_equal(param->key, GMN_PARAM_SYSTEM_BREAK))
        return true; /* each program finds the breaks that it needs */
    for (size_t i = 0; i < GMN_COUNTOF(usual); i++)
        if (tag->kind == usual[i].kind && gmn_text_equal(param->key, usual[i].key))
            return gmn_text_equal(param->text, usual[i].text);
    return false;
}

static const char *verb_for(const auditor *a, const gmn_tag *tag)
{
    if (!a->sound_only)
        return "cannot show";
    return gmn_tag_has_flag(tag, GMN_TAG_SUNG) || !tag->kind ? "does not keep" : "does not play";
}

static void report_param(auditor *a, const gmn_tag *tag, const gmn_param *param)
{
    const gmn_key_info *info = key_info(a, param->key);
    unsigned flags = gmn_param_flags(tag, info);
    if (flags & (GMN_KEY_DRAWN | GMN_KEY_STYLING))
        gmn_report_layout(a->ctx, layout_place(a, tag));
    else if (a->sound_only && flags & GMN_KEY_SILENT)
        return;
    else if (!a->sound_only && flags & GMN_KEY_SETTING)
        gmn_report_setting(a->ctx, layout_place(a, tag));
    else if (info)
        gmn_report(a->ctx, GMN_DIAG_DROPPED | GMN_DIAG_MINOR, place_of(a, tag),
                   "%s %s the %s of %s", a->format, verb_for(a, tag), info->noun,
                   gmn_tag_noun(a->ctx->scratch, tag));
    else
        gmn_report(a->ctx, GMN_DIAG_DROPPED | GMN_DIAG_MINOR, place_of(a, tag),
                   "%s does not keep the unknown parameter %s%sof %s", a->format,
                   param->key ? param->key : "", param->key ? " " : "",
                   gmn_tag_noun(a->ctx->scratch, tag));
}

static bool any_of_kind_is_used(auditor *a, gmn_tag_kind kind)
{
    if (!a->kind_is_used) {
        a->kind_is_used = GMN_NEW_ARRAY(a->ctx->scratch, bool, GMN_TAG_KINDS);
        GMN_EACH(gmn_voice *, voice, a->score->voices)
            GMN_EACH(const gmn_node, node, (*voice)->nodes)
                if (node->kind == GMN_NODE_TAG && node->tag->used)
                    a->kind_is_used[node->tag->kind] = true;
    }
    return a->kind_is_used[kind];
}

/* "ABC cannot show slurs" would be untrue where it has shown most of them. */
static const char *quantifier_for(auditor *a, const gmn_tag *tag, const char *noun)
{
    if (noun != gmn_tag_table[tag->kind].noun || !any_of_kind_is_used(a, tag->kind))
        return "";
    return gmn_text_after(noun, "the ") ? "some of " : "some of the ";
}

static gmn_diag_code code_for(const gmn_tag *tag)
{
    if (gmn_tag_has_flag(tag, GMN_TAG_MAJOR))
        return GMN_DIAG_DROPPED | GMN_DIAG_MAJOR;
    bool is_notable = gmn_tag_has_flag(tag, GMN_TAG_NOTABLE | GMN_TAG_NAVIGATION);
    return is_notable ? GMN_DIAG_DROPPED : GMN_DIAG_DROPPED | GMN_DIAG_MINOR;
}

static void report_tag(auditor *a, const gmn_tag *tag)
{
    const char *noun = gmn_tag_noun(a->ctx->scratch, tag);
    if (!tag->partner && (tag->form == GMN_FORM_BEGIN || tag->form == GMN_FORM_END))
        gmn_report(a->ctx, code_for(tag), place_of(a, tag), "%s %s %s with only one end", a->format,
                   verb_for(a, tag), noun);
    else if (a->sound_only && tag->kind == GMN_TAG_VERSE)
        gmn_report(a->ctx, code_for(tag), place_of(a, tag),
                   "%s does not keep %s that no repeat leads to", a->format, noun);
    else
        gmn_report(a->ctx, code_for(tag), place_of(a, tag), "%s %s %s%s", a->format,
                   verb_for(a, tag), quantifier_for(a, tag, noun), noun);
}

/* Whether the format could not be expected to hold the tag, since it holds only sound. */
static bool is_no_loss(const auditor *a, const gmn_tag *tag)
{
    if (!a->sound_only)
        return false;
    if (gmn_tag_has_flag(tag, GMN_TAG_SUNG))
        return a->ctx->destination->has_no_lyrics;
    return !gmn_tag_has_sound(tag);
}

static void audit_unused_tag(auditor *a, const gmn_tag *tag)
{
    if (a->sound_only && tag->kind == GMN_TAG_HARMONY && !gmn_option_flag(a->ctx, "play-chords"))
        gmn_report(a->ctx, GMN_DIAG_GUESSED, place_of(a, tag),
                   "chord symbols are not played; --play-chords adds an accompaniment");
    else if (is_no_loss(a, tag))
        return;
    else if (gmn_tag_is_layout(tag))
        gmn_report_layout(a->ctx, layout_place(a, tag));
    else
        report_tag(a, tag);
}

GMN_NOT_INLINE static void audit_tag(auditor *a, const gmn_tag *tag)
{
    bool paired_end = tag->form == GMN_FORM_END && tag->partner;
    /* \auto is nothing but its parameters. */
    bool is_used = (paired_end ? tag->partner->used : tag->used) || tag->kind == GMN_TAG_AUTO;
    if (!is_used && !paired_end)
        audit_unused_tag(a, tag);
    if (!is_used || is_no_loss(a, tag))
        return;
    GMN_EACH_LINKED(const gmn_param, param, tag->params)
        if (!param->used && !goes_without_saying(tag, param))
            report_param(a, tag, param);
}

static void audit_voice(auditor *a, gmn_voice voice)
{
    a->counted = voice.nodes.at;
    a->bar = 0;
    a->bar_has_events = false;
    GMN_EACH(const gmn_node, node, voice.nodes) {
        if (node->kind == GMN_NODE_TAG && (!node->tag->used || node->tag->params)) {
            a->node = node;
            audit_tag(a, node->tag);
        }
    }
}

void gmn_score_report_unused(gmn_score *score, const char *format_name)
{
    auditor a = { .ctx = score->ctx,
                  .score = score,
                  .format = format_name,
                  .sound_only = gmn_writes_only_sound(score->ctx) };
    for (; a.voice < score->voices.count; a.voice++)
        audit_voice(&a, *score->voices.at[a.voice]);
}
