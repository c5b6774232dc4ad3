/* What a tag says, apart from how it is spelled and drawn. */
#include "compare/facts.h"
#include "core/sort.h"
#include "core/text.h"
#include "score/harmony.h"

enum {
    FOR_ALL = 1, /* concerns all parts, whichever it stands in */
    CLOSES = 2,
    BARE = 4 /* its parameters say nothing about the music */
};

typedef struct {
    const char *name;
    gmn_topic topic; /* 0 for a mark */
    unsigned flags;
} wording;

/* A tag without a row goes by its own name. One that is only drawn counts if it has a row. */
static const wording wordings[GMN_TAG_KINDS] = {
    [GMN_TAG_FOOTER] = { "rights", 0, 0 },
    [GMN_TAG_INSTR] = { "instrument", 0, 0 },
    [GMN_TAG_DOUBLE_BAR] = { "double bar", 0, FOR_ALL | CLOSES | BARE },
    [GMN_TAG_REPEAT_BEGIN] = { "repeat start", GMN_FACT_REPEAT, FOR_ALL },
    [GMN_TAG_REPEAT_END] = { "repeat end", GMN_FACT_REPEAT, FOR_ALL | CLOSES },
    [GMN_TAG_VOLTA] = { "ending", GMN_FACT_REPEAT, FOR_ALL },
    [GMN_TAG_SEGNO] = { "segno", GMN_FACT_REPEAT, FOR_ALL },
    [GMN_TAG_CODA] = { "coda", GMN_FACT_REPEAT, FOR_ALL },
    [GMN_TAG_FINE] = { "fine", GMN_FACT_REPEAT, FOR_ALL | CLOSES },
    [GMN_TAG_DA_CAPO] = { "da capo", GMN_FACT_REPEAT, FOR_ALL | CLOSES },
    [GMN_TAG_DA_CAPO_AL_FINE] = { "da capo al fine", GMN_FACT_REPEAT, FOR_ALL | CLOSES },
    [GMN_TAG_DAL_SEGNO] = { "dal segno", GMN_FACT_REPEAT, FOR_ALL | CLOSES },
    [GMN_TAG_DAL_SEGNO_AL_FINE] = { "dal segno al fine", GMN_FACT_REPEAT, FOR_ALL | CLOSES },
    [GMN_TAG_DA_CODA] = { "to coda", GMN_FACT_REPEAT, FOR_ALL | CLOSES },
    [GMN_TAG_MARK] = { "rehearsal mark", 0, FOR_ALL },
    [GMN_TAG_INTENS] = { "dynamic", 0, 0 },
    [GMN_TAG_LABEL] = { "text", 0, 0 },
    [GMN_TAG_HARMONY] = { "chord symbol", 0, 0 },
    [GMN_TAG_FIGURES] = { "figured bass", 0, 0 },
    [GMN_TAG_PEDAL_ON] = { "pedal", 0, 0 },
    [GMN_TAG_PEDAL_OFF] = { "pedal release", 0, 0 },
    [GMN_TAG_CRESC] = { "crescendo", 0, 0 },
    [GMN_TAG_DIM] = { "diminuendo", 0, 0 },
    [GMN_TAG_ACCEL] = { "accelerando", 0, 0 },
    [GMN_TAG_RIT] = { "ritardando", 0, 0 },
    [GMN_TAG_OCT] = { "octave line", 0, 0 },
    [GMN_TAG_STACC] = { "staccato", 0, 0 },
    [GMN_TAG_TENUTO] = { "tenuto", 0, 0 },
    [GMN_TAG_PIZZ] = { "pizzicato", 0, 0 },
    [GMN_TAG_BREATH_MARK] = { "breath mark", 0, 0 },
    [GMN_TAG_MORD] = { "mordent", 0, 0 },
    [GMN_TAG_TREM] = { "tremolo", 0, 0 },
};

static const char *own_name(gmn_facts *facts, const gmn_tag *tag)
{
    const char *names = tag->kind ? gmn_tag_table[tag->kind].names : tag->name;
    return gmn_arena_text(facts->arena, names, strcspn(names, " "));
}

static bool counts(const gmn_facts *facts, const gmn_param *param)
{
    return *param->text && !gmn_key_is_for_drawing(param->key) &&
           !(facts->dropped && gmn_map_get(facts->dropped, (const void *)&param, sizeof(void *)));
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

/* The first parameter, then the others by name; all but those in `except`. */
static const char *parameters(gmn_facts *facts, const gmn_tag *tag, const char *except)
{
    gmn_buf text = { .arena = facts->arena };
    GMN_VEC(const gmn_param *) named = { 0 };
    GMN_EACH_LINKED(const gmn_param, param, tag->params) {
        if (!counts(facts, param) || gmn_word_index(except, param->key) >= 0)
            continue;
        if (is_main(tag, param)) {
            gmn_buf_text(&text, text.size ? " " : "");
            put_value(&text, param);
        } else {
            *GMN_PUSH(facts->arena, named) = param;
        }
    }
    GMN_SORT(facts->ctx, named, by_key);
    GMN_EACH(const gmn_param *, param, named) {
        gmn_buf_printf(&text, " %s=", (*param)->key);
        put_value(&text, *param);
    }
    return text.size ? gmn_facts_words(facts, gmn_buf_string(&text)) : NULL;
}

static const char *passes_text(gmn_facts *facts, uint64_t passes)
{
    gmn_buf text = { .arena = facts->arena };
    for (int pass = 1; passes; pass++, passes >>= 1)
        if (passes & 1)
            gmn_buf_printf(&text, "%s%d", text.size ? "," : "", pass);
    return gmn_buf_string(&text);
}

static const char *value_of(gmn_facts *facts, gmn_tag *tag)
{
    gmn_harmony harmony;
    if (tag->kind == GMN_TAG_HARMONY && gmn_harmony_from_tag(facts->arena, tag, &harmony)) {
        gmn_buf text = { .arena = facts->arena };
        gmn_harmony_print(&text, &harmony, 'b');
        return gmn_facts_words(facts, gmn_buf_string(&text));
    }
    if (tag->kind == GMN_TAG_VOLTA && gmn_volta_passes(tag))
        return passes_text(facts, gmn_volta_passes(tag));
    if (!tag->params || wordings[tag->kind].flags & BARE)
        return NULL;
    if (gmn_role(tag) == GMN_ROLE_BARLINE)
        return parameters(
            facts, tag, gmn_tag_int(tag, "times", 2) == 2 ? "times inside style" : "inside style");
    return parameters(facts, tag, "");
}

static void add_tempo_fact(gmn_facts *facts, const gmn_tag *tag, const char *name,
                           const char *value, gmn_frac time)
{
    value = gmn_facts_words(facts, value);
    if (!value)
        return;
    gmn_fact *fact = gmn_facts_add(facts, GMN_FACT_TEMPO, name, 0, time);
    fact->value = value;
    fact->tag = tag;
}

/* Words and numbers are facts of their own, since formats join and split them freely. */
static void add_tempo(gmn_facts *facts, gmn_tag *tag, gmn_frac time)
{
    gmn_tempo tempo;
    gmn_tempo_from_tag(facts->arena, tag, &tempo);
    gmn_buf rate = { .arena = facts->arena };
    if (tempo.quarters_per_minute > 0) {
        gmn_buf_text(&rate, "1/4=");
        gmn_buf_real(&rate, tempo.quarters_per_minute, 1);
    } else if (tempo.beat.num) {
        gmn_buf_frac(&rate, tempo.beat);
        gmn_buf_printf(&rate, "=%s", tempo.rate ? tempo.rate : "");
        if (tempo.new_beat.num)
            gmn_buf_frac(&rate, tempo.new_beat);
    }
    add_tempo_fact(facts, tag, "tempo marking", tempo.words, time);
    add_tempo_fact(facts, tag, "tempo", gmn_buf_string(&rate), time);
}

static bool is_music(const gmn_tag *tag)
{
    if (gmn_role(tag) == GMN_ROLE_ATTRIBUTE || tag->kind == GMN_TAG_BAR)
        return false;
    return wordings[tag->kind].name || !gmn_tag_has_flag(tag, GMN_TAG_DRAWN);
}

void gmn_facts_add_mark(gmn_facts *facts, gmn_tag *tag, gmn_edge edge, size_t part, gmn_frac time)
{
    if (tag->kind == GMN_TAG_TEMPO || tag->kind == GMN_TAG_PLAY_TEMPO) {
        add_tempo(facts, tag, time);
        return;
    }
    if (!is_music(tag))
        return;
    const wording *row = &wordings[tag->kind];
    const char *name = row->name ? row->name : own_name(facts, tag);
    const char *value = edge == GMN_EDGE_STOP ? NULL : value_of(facts, tag);
    if (edge == GMN_EDGE_STOP)
        name = gmn_arena_printf(facts->arena, "end of %s", name);
    gmn_fact *fact = gmn_facts_add(facts, row->topic ? row->topic : GMN_FACT_MARK, name,
                                   row->flags & FOR_ALL ? 0 : part, time);
    fact->value = value;
    fact->tag = tag;
    fact->closes = row->flags & CLOSES || (edge == GMN_EDGE_STOP && gmn_role(tag) == GMN_ROLE_LINE);
}

static void add_field(gmn_facts *facts, const gmn_tag *tag, size_t part, const char *name,
                      const char *value)
{
    if (!value)
        return;
    gmn_fact *fact =
        gmn_facts_add(facts, part ? GMN_FACT_PART : GMN_FACT_HEADER, name, part, GMN_FRAC_ZERO);
    fact->value = value;
    fact->tag = tag;
    fact->timeless = true;
}

void gmn_facts_add_header(gmn_facts *facts, const gmn_mark *header, size_t part)
{
    GMN_EACH_LINKED(const gmn_mark, mark, header) {
        gmn_tag *tag = mark->tag;
        const char *name = tag->kind == GMN_TAG_INFO ? gmn_tag_text(tag, "name") : NULL;
        if (name)
            add_field(facts, tag, part, name, gmn_facts_words(facts, gmn_tag_text(tag, "value")));
        else if (tag->kind == GMN_TAG_INSTR)
            add_field(facts, tag, part, "name", gmn_facts_words(facts, gmn_tag_text(tag, "name")));
        else if (!part)
            add_field(facts, tag, part,
                      wordings[tag->kind].name ? wordings[tag->kind].name : own_name(facts, tag),
                      parameters(facts, tag, ""));
    }
}
