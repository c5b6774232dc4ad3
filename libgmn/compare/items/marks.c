/* Turns a tag into items that give its meaning, whatever its spelling and position. */
#include "compare/items/items.h"
#include "core/sort.h"
#include "core/text.h"
#include "performance/performance.h"
#include "score/harmony/harmony.h"

enum {
    ALL_PARTS = 1, /* concerns all parts, whichever it stands in */
    ENDS_BAR = 2,
    IGNORES_PARAMETERS = 4, /* its parameters say nothing about the music */
    NEEDS_TEXT = 8          /* it is left out if it has no text */
};

typedef struct {
    const char *name;
    gmn_topic topic; /* 0 for a mark */
    unsigned flags;
} mark_name;

/* A tag without a row goes by its own name. One that only affects drawing needs a row to count. */
static const mark_name mark_names[GMN_TAG_KINDS] = {
    [GMN_TAG_INSTR] = { "instrument", 0, NEEDS_TEXT },
    [GMN_TAG_DOUBLE_BAR] = { GMN_DOUBLE_BAR, 0, ALL_PARTS | ENDS_BAR | IGNORES_PARAMETERS },
    [GMN_TAG_END_BAR] = { GMN_DOUBLE_BAR, 0, ALL_PARTS | ENDS_BAR | IGNORES_PARAMETERS },
    [GMN_TAG_REPEAT_BEGIN] = { GMN_REPEAT_START, GMN_ITEM_REPEAT, ALL_PARTS },
    [GMN_TAG_REPEAT_END] = { "repeat end", GMN_ITEM_REPEAT, ALL_PARTS | ENDS_BAR },
    [GMN_TAG_VOLTA] = { "ending", GMN_ITEM_REPEAT, ALL_PARTS },
    [GMN_TAG_SEGNO] = { "segno", GMN_ITEM_REPEAT, ALL_PARTS },
    [GMN_TAG_CODA] = { "coda", GMN_ITEM_REPEAT, ALL_PARTS },
    [GMN_TAG_FINE] = { "fine", GMN_ITEM_REPEAT, ALL_PARTS | ENDS_BAR },
    [GMN_TAG_DA_CAPO] = { "da capo", GMN_ITEM_REPEAT, ALL_PARTS | ENDS_BAR },
    [GMN_TAG_DA_CAPO_AL_FINE] = { "da capo al fine", GMN_ITEM_REPEAT, ALL_PARTS | ENDS_BAR },
    [GMN_TAG_DAL_SEGNO] = { "dal segno", GMN_ITEM_REPEAT, ALL_PARTS | ENDS_BAR },
    [GMN_TAG_DAL_SEGNO_AL_FINE] = { "dal segno al fine", GMN_ITEM_REPEAT, ALL_PARTS | ENDS_BAR },
    [GMN_TAG_DA_CODA] = { "to coda", GMN_ITEM_REPEAT, ALL_PARTS | ENDS_BAR },
    [GMN_TAG_MOVEMENT] = { "start of a movement", 0, ALL_PARTS | IGNORES_PARAMETERS },
    [GMN_TAG_MARK] = { "rehearsal mark", 0, ALL_PARTS },
    [GMN_TAG_INTENS] = { "dynamic", 0, NEEDS_TEXT },
    [GMN_TAG_TEXT] = { "text", 0, NEEDS_TEXT },
    [GMN_TAG_LABEL] = { "text", 0, NEEDS_TEXT },
    [GMN_TAG_HARMONY] = { "chord symbol", 0, 0 },
    [GMN_TAG_FIGURES] = { "figured bass", 0, 0 },
    [GMN_TAG_PEDAL_ON] = { "pedal", 0, 0 },
    [GMN_TAG_PEDAL_OFF] = { "pedal release", 0, 0 },
    [GMN_TAG_CRESC] = { "crescendo", 0, 0 },
    [GMN_TAG_DIM] = { "diminuendo", 0, 0 },
    [GMN_TAG_ACCEL] = { "dashes", 0, IGNORES_PARAMETERS },
    [GMN_TAG_RIT] = { "dashes", 0, IGNORES_PARAMETERS },
    [GMN_TAG_OCT] = { "octave line", 0, 0 },
    [GMN_TAG_STACC] = { "staccato", 0, 0 },
    [GMN_TAG_TENUTO] = { "tenuto", 0, 0 },
    [GMN_TAG_PIZZ] = { "pizzicato", 0, 0 },
    [GMN_TAG_BREATH_MARK] = { "breath mark", 0, 0 },
    [GMN_TAG_MORD] = { "mordent", 0, 0 },
    [GMN_TAG_TREM] = { "tremolo", 0, 0 },
};

/* Parameters that are items of their own, or only say how a sign is set out. */
static const char *const separate_parameters[] = { GMN_PARAM_BEFORE,
                                                   GMN_PARAM_AFTER,
                                                   GMN_PARAM_TO,
                                                   GMN_PARAM_FERMATA,
                                                   GMN_PARAM_FOLLOWS,
                                                   GMN_PARAM_INSIDE,
                                                   GMN_PARAM_STYLE,
                                                   GMN_PARAM_LINE,
                                                   GMN_PARAM_SIGN,
                                                   GMN_PARAM_PRINTED,
                                                   NULL };
static const char *const ornament_pitch_parameters[] = { GMN_PARAM_NOTE, GMN_PARAM_ACCIDENTAL,
                                                         NULL };
static const char *const name_parameter[] = { GMN_PARAM_NAME, NULL };

/* Signs that can be written in two ways. */
static const struct {
    const char *name, *value, *same_name, *same_value;
} synonyms[] = {
    { "fermata", "regular", "fermata", NULL },      { "shortFermata", NULL, "fermata", "short" },
    { "pizzicato", "lefthand", "+ sign", NULL },    { "pizzicato", NULL, "+ sign", NULL },
    { "technique", "stopped", "+ sign", NULL },     { "figured bass", "-", "figured bass", NULL },
    { "pizzicato", "bartok", "pizzicato", "snap" },
};

static const char *own_name(gmn_items *items, const gmn_tag *tag)
{
    const char *names = tag->kind ? gmn_tag_table[tag->kind].names : tag->name;
    return gmn_arena_text(items->arena, names, strcspn(names, " "));
}

static bool is_compared(const gmn_items *items, const gmn_param *param)
{
    return *param->text && !gmn_key_is_for_drawing(param->key) &&
           !gmn_loss_index_is_unused(items->losses, param);
}

static bool is_main(const gmn_tag *tag, const gmn_param *param)
{
    const char *keys = gmn_tag_table[tag->kind].parameters;
    const char *rest = param->key && keys ? gmn_text_after(keys, param->key) : NULL;
    return !param->key || (rest && (!*rest || *rest == ' ' || *rest == ';'));
}

static int by_key(const void *left, const void *right)
{
    const gmn_param *a = *(const gmn_param *const *)left, *b = *(const gmn_param *const *)right;
    return strcmp(a->key, b->key);
}

static void put_value(gmn_buf *out, const gmn_param *param)
{
    const char *text = param->text;
    double number = 0;
    if (param->type == GMN_VALUE_NUMBER && gmn_scan_real(&text, &number) && !*text)
        gmn_buf_real(out, number, 4);
    else
        gmn_buf_text(out, param->text);
}

static bool is_listed(const char *const *keys, const char *key)
{
    while (*keys && !gmn_text_equal(*keys, key))
        keys++;
    return *keys != NULL;
}

/* The first parameter, then the others by name; all but those in `except`. */
static const char *parameters(gmn_items *items, const gmn_tag *tag, const char *const *except)
{
    gmn_buf text = { .arena = items->arena };
    GMN_VEC(const gmn_param *) named = { 0 };
    GMN_EACH_LINKED(const gmn_param, param, tag->params) {
        if (!is_compared(items, param) || is_listed(except, param->key))
            continue;
        if (is_main(tag, param)) {
            gmn_buf_text(&text, text.size ? " " : "");
            put_value(&text, param);
        } else {
            *GMN_PUSH(items->arena, named) = param;
        }
    }
    GMN_SORT(items->ctx, named, by_key);
    GMN_EACH(const gmn_param *, param, named) {
        gmn_buf_printf(&text, " %s=", (*param)->key);
        put_value(&text, *param);
    }
    return text.size ? gmn_items_tidy_text(items, gmn_buf_string(&text)) : NULL;
}

static const char *passes_text(gmn_items *items, uint64_t passes)
{
    gmn_buf text = { .arena = items->arena };
    for (int pass = 1; passes; pass++, passes >>= 1)
        if (passes & 1)
            gmn_buf_printf(&text, "%s%d", text.size ? "," : "", pass);
    return gmn_buf_string(&text);
}

/* An ornament's other note says something only where it departs from the key. */
static const char *ornament_text(gmn_items *items, gmn_tag *tag)
{
    const char *rest = parameters(items, tag, ornament_pitch_parameters);
    const gmn_param *param = gmn_tag_peek(tag, GMN_PARAM_NOTE);
    const char *text = param && is_compared(items, param) ? param->text : "";
    gmn_pitch pitch;
    if (!gmn_pitch_scan_name(&text, &pitch) || !items->key_alters ||
        items->key_alters[pitch.step] == (float)pitch.alter)
        return rest;
    return gmn_arena_printf(items->arena, "%s%s%s",
                            pitch.alter > 0   ? "sharp"
                            : pitch.alter < 0 ? "flat"
                                              : "natural",
                            rest ? " " : "", rest ? rest : "");
}

static const char *value_of(gmn_items *items, gmn_tag *tag)
{
    gmn_harmony harmony;
    if (!tag->params || mark_names[tag->kind].flags & IGNORES_PARAMETERS)
        return NULL;
    if (tag->kind == GMN_TAG_HARMONY && gmn_harmony_from_tag(items->arena, tag, &harmony)) {
        gmn_buf text = { .arena = items->arena };
        gmn_harmony_print(&text, &harmony, 'b');
        return gmn_items_tidy_text(items, gmn_buf_string(&text));
    }
    if (tag->kind == GMN_TAG_VOLTA && gmn_volta_passes(tag))
        return passes_text(items, gmn_volta_passes(tag));
    if (tag->kind == GMN_TAG_TRILL || tag->kind == GMN_TAG_MORD || tag->kind == GMN_TAG_TURN)
        return ornament_text(items, tag);
    const gmn_param *name = gmn_tag_peek(tag, GMN_PARAM_NAME),
                    *value = gmn_tag_peek(tag, GMN_PARAM_VALUE);
    if (name && value && gmn_text_after(name->text, "other-"))
        return gmn_items_tidy_text(items, value->text);
    if (tag->kind == GMN_TAG_REPEAT_END && gmn_tag_int(tag, GMN_PARAM_TIMES, 2) == 2)
        return NULL;
    return parameters(items, tag,
                      tag->kind == GMN_TAG_INSTR ? name_parameter : separate_parameters);
}

static void add_tempo_item(gmn_items *items, const gmn_tag *tag, const char *name,
                           const char *value, gmn_frac time)
{
    value = gmn_items_tidy_text(items, value);
    if (!value)
        return;
    gmn_item *item = gmn_items_add(items, GMN_ITEM_TEMPO, name, 0, time);
    item->value = value;
    item->tag = tag;
}

/* Words and numbers are items of their own, since formats join and split them freely. */
static void add_tempo(gmn_items *items, gmn_tag *tag, gmn_frac time)
{
    gmn_tempo tempo;
    gmn_tempo_from_tag(items->arena, tag, &tempo);
    gmn_buf rate = { .arena = items->arena };
    if (tempo.quarters_per_minute > 0) {
        gmn_buf_text(&rate, "1/4=");
        gmn_buf_real(&rate, tempo.quarters_per_minute, 1);
    } else if (tempo.beat.num) {
        gmn_buf_frac(&rate, tempo.beat);
        gmn_buf_printf(&rate, "=%s", tempo.rate ? tempo.rate : "");
        if (tempo.new_beat.num)
            gmn_buf_frac(&rate, tempo.new_beat);
    }
    add_tempo_item(items, tag, GMN_TEMPO_WORDS, tempo.words, time);
    /* The default tempo at the start is the same as no tempo. */
    if (time.num || tempo.quarters_per_minute != GMN_USUAL_TEMPO)
        add_tempo_item(items, tag, "tempo", gmn_buf_string(&rate), time);
}

static bool is_music(const gmn_tag *tag)
{
    /* Ties are compared on their notes. Among the marks, these two only hold a tie's look. */
    bool is_tie = tag->kind == GMN_TAG_TIE || tag->kind == GMN_TAG_TIE_START;
    if (gmn_role(tag) == GMN_ROLE_ATTRIBUTE || tag->kind == GMN_TAG_BAR || is_tie)
        return false;
    return mark_names[tag->kind].name || !gmn_tag_has_flag(tag, GMN_TAG_DRAWN);
}

typedef struct {
    gmn_items *items;
    gmn_tag *tag;
    gmn_edge edge;
    size_t part;
    gmn_frac time;
} placed_tag;

static gmn_item *add_sign(const placed_tag *p, const char *name, const char *value)
{
    gmn_item *item = gmn_items_add(p->items, GMN_ITEM_MARK, name, p->part, p->time);
    item->value = value;
    item->tag = p->tag;
    for (size_t i = 0; i < GMN_COUNTOF(synonyms); i++) {
        if (gmn_text_equal(synonyms[i].name, name) && gmn_text_equal(synonyms[i].value, value)) {
            item->name = synonyms[i].same_name;
            item->value = synonyms[i].same_value;
        }
    }
    return item;
}

static const char *parameter(const placed_tag *p, const char *key)
{
    const gmn_param *param = gmn_tag_peek(p->tag, key);
    return param && is_compared(p->items, param) ? gmn_items_tidy_text(p->items, param->text)
                                                 : NULL;
}

/* Some parameters, such as the words before a dynamic, are separate marks in other formats. */
static void add_implied_marks(const placed_tag *p)
{
    const char *before = parameter(p, GMN_PARAM_BEFORE), *after = parameter(p, GMN_PARAM_AFTER);
    const char *goal = parameter(p, GMN_PARAM_TO);
    const char *player = p->tag->kind == GMN_TAG_INSTR ? parameter(p, GMN_PARAM_NAME) : NULL;
    if (player)
        add_sign(p, "text", player);
    if (before && p->edge != GMN_EDGE_STOP)
        add_sign(p, "text", before);
    if (after && p->edge != GMN_EDGE_START)
        add_sign(p, "text", after);
    if (goal && p->edge == GMN_EDGE_STOP)
        add_sign(p, "dynamic", goal);
    if (gmn_text_equal(parameter(p, GMN_PARAM_FERMATA), "true"))
        add_sign(p, "fermata", NULL);
    if (p->tag->kind == GMN_TAG_NOTE_FORMAT &&
        gmn_text_equal(parameter(p, GMN_PARAM_STYLE), "cluster"))
        add_sign(p, "cluster", NULL);
}

static void add_main_sign(const placed_tag *p)
{
    gmn_tag *tag = p->tag;
    const mark_name *row = &mark_names[tag->kind];
    const char *name = row->name ? row->name : own_name(p->items, tag);
    bool stops = p->edge == GMN_EDGE_STOP;
    const char *value = stops ? NULL : value_of(p->items, tag);
    if (!value && row->flags & NEEDS_TEXT)
        return;
    gmn_item *item =
        add_sign(p, stops ? gmn_arena_printf(p->items->arena, "end of %s", name) : name, value);
    item->topic = (uint8_t)(row->topic ? row->topic : GMN_ITEM_MARK);
    item->part = row->flags & ALL_PARTS ? 0 : item->part;
    item->ends_bar = row->flags & ENDS_BAR || (stops && gmn_role(tag) == GMN_ROLE_LINE);
}

void gmn_items_add_mark(gmn_items *items, gmn_tag *tag, gmn_edge edge, size_t part, gmn_frac time)
{
    const placed_tag placed = { items, tag, edge, part, time };
    bool changes_tempo = tag->kind == GMN_TAG_ACCEL || tag->kind == GMN_TAG_RIT;
    if (tag->form == GMN_FORM_END && !tag->partner && gmn_role(tag) == GMN_ROLE_LINE)
        return; /* it ends nothing */
    if (tag->params)
        add_implied_marks(&placed);
    if (changes_tempo && edge != GMN_EDGE_STOP)
        add_sign(&placed, "text", tag->kind == GMN_TAG_RIT ? "rit." : "accel.");
    if (tag->kind == GMN_TAG_TEMPO || tag->kind == GMN_TAG_PLAY_TEMPO ||
        (changes_tempo && edge == GMN_EDGE_STOP))
        add_tempo(items, tag, time);
    if (tag->kind != GMN_TAG_TEMPO && tag->kind != GMN_TAG_PLAY_TEMPO && is_music(tag))
        add_main_sign(&placed);
}
