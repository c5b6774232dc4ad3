#include "formats/common/xml_text.h"

#include "core/context.h"
#include "core/files/encoding.h"
#include "core/text.h"

enum { PIECE = 32768, DECLARATION = 200 };

gmn_xml_decoder gmn_xml_decoder_for(gmn_arena *arena, gmn_xml_input input)
{
    gmn_buf empty = { .arena = arena };
    return (gmn_xml_decoder){ .input = input, .raw = empty, .converted = empty, .repaired = empty };
}

static void fill(gmn_xml_decoder *d, size_t wanted)
{
    char *into = gmn_buf_room(&d->raw, wanted);
    size_t got = GMN_MIN(wanted, d->input.size);
    if (d->input.zip) {
        got = gmn_zip_read(d->input.zip, into, wanted);
    } else if (got) {
        memcpy(into, d->input.data, got);
        d->input.data += got;
        d->input.size -= got;
    }
    d->raw.size += got;
    d->ended = got == 0;
}

static const char *declared_encoding(gmn_arena *arena, const gmn_buf *raw)
{
    char *head = gmn_arena_text(arena, raw->data, GMN_MIN(raw->size, (size_t)DECLARATION));
    char *end = strstr(head, "?>"), *name = strstr(head, "encoding");
    /* Not "<?xml-model", whose addresses may hold that word. */
    const char *rest = gmn_text_after(gmn_skip_spaces(head), "<?xml");
    if (!rest || !gmn_is_space(*rest) || !end || !name || name > end)
        return NULL;
    name += strcspn(name, "\"'");
    name += *name != '\0';
    name[strcspn(name, "\"'")] = '\0';
    /* Files often say UTF-16 after they were saved as UTF-8. */
    return gmn_text_after_any_case(name, "UTF") ? NULL : name;
}

static void find_encoding(gmn_xml_decoder *d)
{
    gmn_arena *arena = d->raw.arena;
    d->encoding = gmn_encoding_wide(d->raw.data, d->raw.size);
    d->unit = d->encoding ? 2 : 1;
    if (d->encoding || (d->raw.size >= 3 && memcmp(d->raw.data, "\xEF\xBB\xBF", 3) == 0))
        return;
    d->encoding = gmn_option_text(arena->ctx, "encoding");
    if (d->encoding)
        return;
    d->encoding = declared_encoding(arena, &d->raw);
    if (d->encoding && !gmn_encoding_check(arena->ctx, d->encoding))
        gmn_fail(arena->ctx, GMN_ERR_SYNTAX, GMN_AT_LINE(1, 1),
                 "the encoding \"%s\" is unknown; --encoding overrules it", d->encoding);
}

/* A piece ends after a '>', which no encoding uses inside another character. 0 if there is none. */
static size_t find_cut(const gmn_xml_decoder *d)
{
    const char *sign = d->unit == 1 ? ">" : strstr(d->encoding, "LE") ? ">\0" : "\0>";
    size_t end = d->raw.size - d->raw.size % d->unit;
    while (end && memcmp(d->raw.data + end - d->unit, sign, d->unit) != 0)
        end -= d->unit;
    return d->ended ? d->raw.size : end;
}

/* UTF-8 in memory needs no copy. A piece ends where a character does. */
static const char *take_in_place(gmn_xml_decoder *d, size_t *size)
{
    const char *text = d->input.data;
    *size = GMN_MIN(d->input.size, (size_t)PIECE);
    for (int more = 3; more && *size < d->input.size && (text[*size] & 0xC0) == 0x80; more--)
        ++*size;
    d->input.data += *size;
    d->input.size -= *size;
    return text;
}

static bool is_plain(char c)
{
    return ((signed char)c >= ' ') | (c == '\n') | (c == '\t') | (c == '\r');
}

/* The length of the start of the text that is plain ASCII. Whole blocks go first, for speed. */
static size_t plain_length(const char *text, size_t size)
{
    enum { BLOCK = 256 };
    size_t at = 0;
    for (; at + BLOCK <= size; at += BLOCK) {
        unsigned char plain = 0xFF;
        for (size_t i = 0; i < BLOCK; i++)
            plain &= is_plain(text[at + i]) ? 0xFF : 0;
        if (!plain)
            break;
    }
    while (at < size && is_plain(text[at]))
        at++;
    return at;
}

static void repair_character(gmn_buf *out, const char **text, const char *end)
{
    const char *start = *text;
    int32_t code = gmn_utf8_next(text, end);
    if (code < 0) {
        *text = start + 1;
        gmn_encoding_convert(out, "WINDOWS-1252", start, 1);
        gmn_report(out->arena->ctx, GMN_DIAG_REPAIRED, GMN_NOWHERE,
                   "read bytes that are not UTF-8 as Windows-1252; --encoding overrules this");
    } else if (code < ' ' || code == 0xFFFE || code == 0xFFFF) {
        gmn_report(out->arena->ctx, GMN_DIAG_REPAIRED | GMN_DIAG_MINOR | GMN_DIAG_SILENT,
                   GMN_NOWHERE, "left out a control character, which XML does not allow");
    } else {
        gmn_buf_put(out, start, (size_t)(*text - start));
    }
}

static const char *repair(gmn_buf *out, const char *text, size_t *size)
{
    size_t plain = plain_length(text, *size);
    if (plain == *size)
        return text;
    out->size = 0;
    for (const char *end = text + *size; text < end;) {
        gmn_buf_put(out, text, plain);
        text += plain;
        if (text < end)
            repair_character(out, &text, end);
        plain = plain_length(text, (size_t)(end - text));
    }
    *size = out->size;
    return gmn_buf_string(out);
}

/* Nothing may stand before the XML declaration, but a byte order mark and blank lines often do. */
static const char *skip_lead(const char *text, size_t *size)
{
    size_t lead = *size >= 3 && memcmp(text, "\xEF\xBB\xBF", 3) == 0 ? 3 : 0, at = lead;
    while (at < *size && gmn_is_space(text[at]))
        at++;
    if (*size - at >= 5 && memcmp(text + at, "<?xml", 5) == 0)
        lead = at;
    *size -= lead;
    return text + lead;
}

static const char *decode_in_place(gmn_xml_decoder *d, size_t *size)
{
    size_t unused = d->raw.size - d->taken;
    d->input.data -= unused;
    d->input.size += unused;
    d->raw.size = d->taken = 0;
    const char *text = NULL;
    do
        text = repair(&d->repaired, take_in_place(d, size), size);
    while (!*size && d->input.size);
    return text;
}

const char *gmn_xml_decode(gmn_xml_decoder *d, size_t *size)
{
    bool first = d->unit == 0;
    if (!first && !d->encoding && !d->input.zip)
        return decode_in_place(d, size);
    if (d->taken)
        memmove(d->raw.data, d->raw.data + d->taken, d->raw.size - d->taken);
    d->raw.size -= d->taken;
    do {
        if (!d->ended)
            fill(d, GMN_MAX(d->raw.size, (size_t)PIECE));
        if (!d->unit)
            find_encoding(d);
        d->taken = find_cut(d);
    } while (!d->taken && !d->ended);

    const char *text = d->raw.data;
    *size = d->taken;
    if (d->encoding && *size) {
        d->converted.size = 0;
        if (gmn_encoding_convert(&d->converted, d->encoding, text, *size))
            gmn_report(d->raw.arena->ctx, GMN_DIAG_REPAIRED, GMN_NOWHERE,
                       "replaced bytes that are not %s", d->encoding);
        text = gmn_buf_string(&d->converted);
        *size = d->converted.size;
    }
    return repair(&d->repaired, first ? skip_lead(text, size) : text, size);
}
