#include "find/search/hit.h"

#include "find/entry/lengths.h"
#include "find/entry/utf8.h"

#include <inttypes.h>
#include <math.h>
#include <stdlib.h>
#include <string.h>

/* Distances and beats are rounded to this many parts, so that they sort as they are printed. */
static const double decimal_parts = 10000;

static void put_length(buffer *out, gmn_frac length, gmn_frac *carried)
{
    if (length.num == carried->num && length.den == carried->den)
        return;
    if (length.num == 3 && length.den > 1 && !(length.den & (length.den - 1))) {
        gmnf_buffer_print(out, "/%" PRId64 ".", length.den / 2);
        *carried = (gmn_frac){ 0, 0 }; /* programs differ on whether a dot is carried over */
        return;
    }
    if (length.num != 1)
        gmnf_buffer_print(out, "*%" PRId64, length.num);
    gmnf_buffer_print(out, "/%" PRId64, length.den);
    *carried = length;
}

static void put_notes(buffer *out, const entry_note *notes, size_t count)
{
    gmn_frac length = { 0, 0 };
    int last_octave = 0;
    gmnf_buffer_put_text(out, "[");
    for (size_t i = 0; i < count; i++) {
        const entry_note *note = &notes[i];
        int octave = (note->key - note->transposition - gmnf_key_of(note->step, note->alter, 0)) /
                     SEMITONES_PER_OCTAVE;
        gmnf_buffer_print(out, " %c%.*s", "cdefgab"[note->step], abs(note->alter),
                          note -> alter > 0 ? "####" : "&&&&");
        if (!i || octave != last_octave)
            gmnf_buffer_print(out, "%d", octave);
        last_octave = octave;
        put_length(out, note->length, &length);
        if (note->rest.num && i + 1 < count) {
            gmnf_buffer_put_text(out, " _");
            put_length(out, note->rest, &length);
        }
    }
    gmnf_buffer_put_text(out, " ]");
}

static void put_json_string(buffer *out, const char *name, const char *text)
{
    gmnf_buffer_print(out, "\"%s\":%s", name, text ? "\"" : "null");
    for (const char *next = text, *start = text; text && *start; start = next) {
        uint32_t code = utf8_next(&next);
        if (code == '"' || code == '\\')
            gmnf_buffer_print(out, "\\%c", *start);
        else if (code < ' ' || (code >= 0x7F && code < 0xA0) || code == REPLACEMENT_CHARACTER)
            gmnf_buffer_print(out, "\\u%04" PRIx32, code);
        else
            gmnf_buffer_put(out, start, (size_t)(next - start));
    }
    gmnf_buffer_put_text(out, text ? "\"" : "");
}

/* printf() would write the decimal point of the program's locale. */
static void put_json_number(buffer *out, const char *name, double value)
{
    double whole = floor(value);
    long decimals = lround((value - whole) * decimal_parts);
    int digits = 4;
    gmnf_buffer_print(out, ",\"%s\":%.0f", name, whole);
    for (; decimals && decimals % 10 == 0; digits--)
        decimals /= 10;
    if (decimals)
        gmnf_buffer_print(out, ".%0*ld", digits, decimals);
}

static void put_json(buffer *out, const gmn_hit *shown)
{
    gmnf_buffer_put_text(out, "{");
    put_json_string(out, "input", shown->input);
    gmnf_buffer_print(out, ",\"position\":%zu,", shown->position);
    put_json_string(out, "title", shown->title);
    gmnf_buffer_print(out, ",\"part\":%zu,", shown->part);
    put_json_string(out, "part_name", shown->part_name);
    gmnf_buffer_print(out, ",\"bar\":%ld", shown->bar);
    put_json_number(out, "beat", shown->beat);
    gmnf_buffer_print(out, ",\"start\":[%" PRId64 ",%" PRId64 "]", shown->start.num,
                      shown->start.den);
    gmnf_buffer_print(out, ",\"end\":[%" PRId64 ",%" PRId64 "]", shown->end.num, shown->end.den);
    put_json_number(out, "distance", shown->distance);
    gmnf_buffer_put_text(out, ",");
    put_json_string(out, "notes", shown->notes);
    gmnf_buffer_put_text(out, "}");
}

/* A copy of the hit that holds its own strings. */
static hit *copy_of(gmn_hit shown, word_field field)
{
    const char **strings[] = { &shown.input, &shown.title, &shown.part_name, &shown.notes,
                               &shown.json };
    size_t size = sizeof(hit);
    for (size_t i = 0; i < COUNT_OF(strings); i++)
        size += *strings[i] ? strlen(*strings[i]) + 1 : 0;
    hit *copy = malloc(size);
    if (!copy)
        return NULL;
    char *end = copy->strings;
    for (size_t i = 0; i < COUNT_OF(strings); i++) {
        if (*strings[i]) {
            size_t length = strlen(*strings[i]) + 1;
            *strings[i] = memcpy(end, *strings[i], length);
            end += length;
        }
    }
    copy->shown = shown;
    copy->field = field;
    return copy;
}

static double rounded(double value)
{
    return round(value * decimal_parts) / decimal_parts;
}

/* When the note that follows `count` others starts, if the first starts at `time`. */
static gmn_frac time_after(gmn_frac time, const entry_note *notes, size_t count)
{
    for (size_t i = 0; i < count; i++) {
        time = gmnf_frac_add(time, notes[i].length);
        if (notes[i].rest.num)
            time = gmnf_frac_add(time, notes[i].rest);
    }
    return time;
}

static void set_place(gmn_hit *shown, const hit_source *source, const entry_note *first)
{
    const entry_voice *voice =
        (const entry_voice *)source->details->voices.data + source->notes.voice;
    size_t before = source->notes.first, last = source->notes.count - 1;
    shown->part = voice->part + 1;
    shown->part_name = *voice->part_name ? voice->part_name : NULL;
    shown->bar = first->bar;
    shown->beat = rounded(first->beat + 1);
    if (source->is_in_music) {
        shown->start = time_after(voice->start, first - before, before);
        shown->end = gmnf_frac_add(time_after(shown->start, first, last), first[last].length);
    }
}

hit *gmnf_hit_new(const hit_source *source)
{
    const entry_details *details = source->details;
    const entry_note *first = NULL;
    gmn_hit shown = { .input = source->input,
                      .position = source->position,
                      .title = *details->title ? details->title : NULL,
                      .part = 1,
                      .bar = 1,
                      .beat = 1,
                      .distance = rounded(source->distance),
                      .start = { 0, 1 },
                      .end = { 0, 1 } };
    if (source->notes.count) {
        const entry_voice *voice = (const entry_voice *)details->voices.data + source->notes.voice;
        first = (const entry_note *)details->notes.data + voice->first_note + source->notes.first;
        set_place(&shown, source, first);
    }
    buffer notes = { 0 }, json = { 0 };
    put_notes(&notes, first, source->notes.count);
    shown.notes = notes.data;
    put_json(&json, &shown);
    shown.json = json.data;
    hit *made = notes.failed || json.failed ? NULL : copy_of(shown, source->field);
    gmnf_buffer_free(&notes);
    gmnf_buffer_free(&json);
    return made;
}

static int best_first(const void *left, const void *right)
{
    const hit *a = *(const hit *const *)left, *b = *(const hit *const *)right;
    if (a->shown.distance != b->shown.distance)
        return a->shown.distance < b->shown.distance ? -1 : 1;
    if (a->field != b->field)
        return a->field < b->field ? -1 : 1;
    int by_input = strcmp(a->shown.input, b->shown.input);
    return by_input
               ? by_input
               : (a->shown.position > b->shown.position) - (a->shown.position < b->shown.position);
}

void gmnf_hits_sort(hit_list *list)
{
    hit **hits = list->hits.data;
    size_t count = ITEM_COUNT(list->hits, hit *), kept = 0;
    if (count)
        qsort((void *)hits, count, sizeof(hit *), best_first);
    for (size_t i = 0; i < count; i++) {
        /* Inputs may overlap, and then a score is found twice. */
        if (kept < list->limit && (!kept || best_first((void *)&hits[kept - 1], (void *)&hits[i])))
            hits[kept++] = hits[i];
        else
            free(hits[i]);
    }
    list->hits.size = kept * sizeof(hit *);
    if (kept && kept == list->limit)
        list->worst = fmin(list->worst, hits[kept - 1]->shown.distance + 0.5 / decimal_parts);
}

bool gmnf_hits_add(hit_list *list, hit *added)
{
    if (added)
        gmnf_buffer_put(&list->hits, (void *)&added, sizeof(hit *));
    if (!added || list->hits.failed) {
        free(added);
        return false;
    }
    if (ITEM_COUNT(list->hits, hit *) / 2 >= list->limit)
        gmnf_hits_sort(list);
    return true;
}

void gmnf_hits_free(hit_list *list)
{
    hit **hits = list->hits.data;
    for (size_t i = 0; i < ITEM_COUNT(list->hits, hit *); i++)
        free(hits[i]);
    gmnf_buffer_free(&list->hits);
}
