#include "find/match/read_query.h"

#include "find/entry/buffer.h"
#include "find/errors.h"
#include "find/match/query_from_score.h"

#include <gmn/parser.h>
#include <string.h>

static const char blanks[] = " \t\r\n";

void gmnf_query_ignore_pitch(query *wanted)
{
    for (size_t i = 0; i < wanted->count; i++)
        wanted->notes[i].pitch = MATCH_ANY;
}

void gmnf_query_ignore_rhythm(query *wanted)
{
    for (size_t i = 0; i < wanted->count; i++)
        wanted->notes[i].rhythm = MATCH_ANY;
}

/* Whether GMN text has an octave, or a note value, anywhere. */
typedef struct {
    bool has_octave, has_value;
} written_details;

static bool note_details(void *user, const gmn_item *item)
{
    written_details *details = user;
    details->has_octave |= item->octave_written || item->kind == GMN_ITEM_TAB;
    details->has_value |= item->duration_written || item->dots;
    return true;
}

/* Has the query ignore what its GMN text leaves out. */
static gmn_status ignore_unwritten(gmn_context *ctx, const buffer *text, query *wanted)
{
    written_details details = { false, false };
    gmn_parser_callbacks callbacks = { .size = sizeof callbacks,
                                       .note = note_details,
                                       .rest = note_details };
    gmn_status status = gmn_parse(ctx, text->data, text->size, &callbacks, &details);
    if (!details.has_octave)
        wanted->pitch_kind = PITCH_CLASS;
    if (!details.has_value)
        gmnf_query_ignore_rhythm(wanted);
    return status;
}

/* Whether the text is a whole score, and not just what goes between the brackets of a voice. */
static bool has_brackets(const char *text)
{
    text += strspn(text, blanks);
    if (*text == '{')
        text += 1 + strspn(text + 1, blanks);
    return *text == '[' || *text == '%' || *text == '$' || !strncmp(text, "(*", 2);
}

/* Puts the note name at the start of a word as GUIDO spells it, and returns what follows. */
static const char *put_note_name(buffer *out, const char *word)
{
    static const char *const accidentals[][2] = { { "b", "&" }, { "♭", "&" }, { "♯", "#" } };
    static const char after_name[] = " \t\r\n,#&0123456789-/*.";
    if (!strchr("ABCDEFGabcdefg", *word))
        return word;
    const char *rest = word + 1, *accidental = "";
    for (size_t i = 0; i < COUNT_OF(accidentals) && !*accidental; i++) {
        if (!strncmp(rest, accidentals[i][0], strlen(accidentals[i][0]))) {
            rest += strlen(accidentals[i][0]);
            accidental = accidentals[i][1];
        }
    }
    if (!strchr(after_name, *rest))
        return word;
    gmnf_buffer_put_byte(out, (unsigned)(*word < 'a' ? *word - 'A' + 'a' : *word));
    gmnf_buffer_put_text(out, accidental);
    return rest;
}

/* A plain list of notes may be typed as people write one: "D, E, F♯, Bb". */
static void put_note_list(buffer *out, const char *text)
{
    for (bool starts_word = true; *text;) {
        const char *rest = starts_word ? put_note_name(out, text) : text;
        starts_word = rest == text && (*text == ',' || strchr(blanks, *text));
        if (rest == text)
            gmnf_buffer_put_byte(out, *rest++ == ',' ? ' ' : (unsigned char)*text);
        text = rest;
    }
}

gmn_status gmnf_query_from_gmn(gmn_context *ctx, const char *text, query *out)
{
    buffer whole = { 0 };
    gmn_score *score = NULL;
    bool is_whole = has_brackets(text);
    gmnf_buffer_put_text(&whole, is_whole ? "" : "[ ");
    if (is_whole || strpbrk(text, "\\{%"))
        gmnf_buffer_put_text(&whole, text);
    else
        put_note_list(&whole, text);
    gmnf_buffer_put_text(&whole, is_whole ? "" : strchr(text, '%') ? "\n]" : " ]");
    gmn_status status = whole.failed ? GMN_ERR_NOMEM
                                     : gmn_score_read(ctx, gmn_format_named(ctx, "gmn"), whole.data,
                                                      whole.size, &score);
    if (status == GMN_OK)
        status = gmnf_query_from_score(score, out);
    if (status == GMN_OK)
        status = ignore_unwritten(ctx, &whole, out);
    gmn_score_free(score);
    gmnf_buffer_free(&whole);
    return status;
}

gmn_status gmnf_query_from_file(gmn_context *ctx, const char *path, query *out)
{
    gmn_score *score = NULL;
    gmn_status status = gmn_score_read_file(ctx, NULL, strcmp(path, "-") ? path : NULL, &score);
    if (status == GMN_OK)
        status = gmnf_query_from_score(score, out);
    gmn_score_free(score);
    return status;
}

gmn_status gmnf_query_from_contour(gmn_context *ctx, const char *letters, query *out)
{
    static const query_note any_note = { { .pitch = CONTOUR_REPEAT }, MATCH_ANY, MATCH_ANY };
    *out = (query){ .notes = { any_note }, .count = 1, .pitch_kind = PITCH_CONTOUR };
    /* Parsons code begins with a star for the first note. */
    for (const char *at = letters + (*letters == '*'); *at; at++) {
        if (strchr(blanks, *at))
            continue;
        if (!strchr("UuDdRr?", *at))
            return gmnf_fail(ctx, "usage",
                             "a contour is made of U (up), D (down), R (repeated) and ? (any), so "
                             "it cannot go on with '%s'",
                             at);
        if (out->count == MOST_QUERY_NOTES)
            return gmnf_fail(ctx, "usage", "a contour can have %d steps at most",
                             MOST_QUERY_NOTES - 1);
        query_note *note = &out->notes[out->count++];
        *note = any_note;
        note->pitch = *at == '?' ? MATCH_ANY : MATCH_NORMAL;
        note->note.pitch = strchr("Uu", *at)   ? CONTOUR_UP
                           : strchr("Dd", *at) ? CONTOUR_DOWN
                                               : CONTOUR_REPEAT;
    }
    return out->count > 1 ? GMN_OK : gmnf_fail(ctx, "usage", "a contour needs at least one step");
}

/* Turns each bare note value, such as "4." or "3/8", into a note. */
static void put_values_as_notes(buffer *out, const char *text)
{
    for (size_t length = 0; *text; text += length) {
        length = MAX(strcspn(text, blanks), 1);
        if (*text >= '0' && *text <= '9')
            gmnf_buffer_put_text(out, memchr(text, '/', length) ? "c*" : "c/");
        gmnf_buffer_put(out, text, length);
    }
}

gmn_status gmnf_query_from_rhythm(gmn_context *ctx, const char *text, query *out)
{
    buffer notes = { 0 };
    put_values_as_notes(&notes, text);
    gmn_status status =
        notes.failed ? GMN_ERR_NOMEM : gmnf_query_from_gmn(ctx, notes.size ? notes.data : "", out);
    if (status == GMN_OK)
        gmnf_query_ignore_pitch(out);
    gmnf_buffer_free(&notes);
    return status;
}
