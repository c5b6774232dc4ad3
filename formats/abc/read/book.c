/* Recognises ABC, splits a file into its tunes, and declares the format. */
#include "core/files/encoding.h"
#include "formats/abc/abc.h"
#include "formats/abc/read/reader.h"

enum { PROBED_BYTES = 65536 };

typedef struct {
    abc_book shared;
    abc_lines rest; /* from the next tune's first line */
    int64_t wanted; /* the option "tune", or -1 */
} book_reading;

static const char *skip_blanks(const char *at, const char *end)
{
    while (at < end && (*at == ' ' || *at == '\t'))
        at++;
    return at;
}

/* For bytes that are not decoded yet, whose lines may end in CR alone. */
static const char *next_raw_line(const char *at, const char *end)
{
    while (at < end && *at != '\n' && *at != '\r')
        at++;
    return skip_blanks(at + (at < end), end);
}

static bool has_key_field(const char *data, const char *end)
{
    for (const char *at = data; (at = memchr(at, 'K', (size_t)(end - at))) != NULL; at++) {
        const char *start = at;
        if (!gmn_bytes_start_with(at, end, "K:"))
            continue;
        while (start > data && (start[-1] == ' ' || start[-1] == '\t'))
            start--;
        if (start == data || start[-1] == '\n' || start[-1] == '\r')
            return true;
    }
    return false;
}

/* Every input is probed, so a long one is taken line by line only if it holds a key. */
static const char *probed_end(const char *data, size_t size)
{
    return data + (size <= PROBED_BYTES || has_key_field(data, data + size) ? size : PROBED_BYTES);
}

static int probe(const char *data, size_t size)
{
    const char *end = probed_end(data, size);
    if (gmn_bytes_start_with(data, end, "%abc"))
        return GMN_BID_CERTAIN;
    bool numbered = false, has_field = false;
    for (const char *at = skip_blanks(data, end); at < end; at = next_raw_line(at, end)) {
        if (end - at < 2 || at[1] != ':')
            continue;
        if (*at == 'K' && (numbered || has_field || at == data))
            return numbered ? GMN_BID_LIKELY : GMN_BID_MAYBE;
        numbered |= *at == 'X';
        has_field |= *at == 'T' || *at == 'M' || *at == 'L';
    }
    return numbered && has_field ? GMN_BID_MAYBE : GMN_BID_NO;
}

/* The character set that the file names before its first K: field, or NULL. */
static const char *declared_charset(const gmn_source *source)
{
    static const char directive[] = "abc-charset";
    const char *at = source->data, *end = at + source->size;
    for (; at < end && !gmn_bytes_start_with(at, end, "K:"); at = next_raw_line(at, end)) {
        if (!gmn_bytes_start_with(at, end, "%%") && !gmn_bytes_start_with(at, end, "I:"))
            continue;
        const char *word = skip_blanks(at + 2, end);
        if (!gmn_bytes_start_with(word, end, directive))
            continue;
        const char *name = skip_blanks(word + strlen(directive), end), *stop = name;
        while (stop != end && *stop > ' ' && *stop != '%')
            stop++;
        name = gmn_arena_text(source->arena, name, (size_t)(stop - name));
        if (gmn_encoding_check(source->ctx, name))
            return name;
        gmn_report(source->ctx, GMN_DIAG_SKIPPED | GMN_DIAG_MINOR | GMN_DIAG_SILENT, GMN_NOWHERE,
                   "skipped an unknown abc-charset");
    }
    return NULL;
}

static void drop_line(abc_lines *lines)
{
    const char *end = gmn_abc_line_end(lines->at, lines->end);
    lines->at = end + (end < lines->end);
    lines->line++;
}

static inline bool at_tune(const abc_lines *lines)
{
    const char *at = skip_blanks(lines->at, lines->end);
    return at[0] == 'X' && at[1] == ':' && at[2] != '|' && at[2] != ':';
}

/* Takes the lines up to the next X: field. */
static abc_lines take_until_tune(abc_lines *lines)
{
    abc_lines taken = *lines;
    while (lines->at < lines->end && !at_tune(lines))
        drop_line(lines);
    taken.end = lines->at;
    return taken;
}

static abc_lines take_tune(abc_lines *lines)
{
    abc_lines tune = *lines;
    drop_line(lines);
    tune.end = take_until_tune(lines).end;
    return tune;
}

static long number_of(const abc_lines *tune)
{
    int64_t number = -1;
    if (at_tune(tune)) {
        const char *digits = skip_blanks(skip_blanks(tune->at, tune->end) + 2, tune->end);
        gmn_scan_int(&digits, &number);
    }
    return number >= 0 && number <= INT32_MAX ? (long)number : -1;
}

static void find_wanted(book_reading *book)
{
    while (book->wanted >= 0 && book->rest.at < book->rest.end &&
           number_of(&book->rest) != book->wanted)
        take_tune(&book->rest);
}

static bool declares_strict_version(const char *text)
{
    const char *version = gmn_text_after(text, "%abc-");
    gmn_frac number = GMN_FRAC_ZERO;
    return version && gmn_frac_scan(&version, &number) &&
           !gmn_frac_less(number, (gmn_frac){ 21, 10 });
}

static book_reading *open_book(gmn_source *source)
{
    size_t length = 0;
    const char *text = gmn_decode_text(source->arena, source->data, source->size,
                                       declared_charset(source), &length);
    book_reading *book = GMN_NEW(source->arena, book_reading);
    book->shared.arena = source->arena;
    book->rest = (abc_lines){ text, text + length, 1 };
    book->shared.header = take_until_tune(&book->rest);
    if (book->rest.at == book->rest.end) { /* a lone tune often has no X: field */
        if (probe(text, length) == GMN_BID_NO && !strchr(text, '|'))
            gmn_fail(source->ctx, GMN_ERR_SYNTAX, GMN_NOWHERE,
                     "found no tune: one starts with an X: line and has a K: line");
        book->rest = book->shared.header;
        book->shared.header.end = book->shared.header.at;
    }
    book->shared.strict = declares_strict_version(text);
    book->wanted = gmn_option_int(source->ctx, "tune", -1);
    find_wanted(book);
    if (book->rest.at == book->rest.end)
        gmn_fail(source->ctx, GMN_ERR_USAGE, GMN_NOWHERE, "there is no tune with X:%lld",
                 (long long)book->wanted);
    return book;
}

static void read_next_tune(gmn_source *source, gmn_score *score)
{
    if (!source->state)
        source->state = open_book(source);
    book_reading *book = source->state;
    abc_lines tune = take_tune(&book->rest);
    find_wanted(book);
    source->number = number_of(&tune);
    source->more = book->rest.at < book->rest.end;
    gmn_abc_read_tune(score, &book->shared, tune);
}

static const gmn_option_spec options[] = {
    { { "abc-accidentals", ABC_CARRY_CHOICES,
        "an ABC accidental holds in all octaves, its own, or for one note", "Reading" },
      NULL },
    { { 0 }, NULL },
};

const gmn_format gmn_abc_format = {
    .name = "abc",
    .title = "ABC",
    .description = "ABC notation",
    .extensions = "abc",
    .traits = GMN_FORMAT_SEVERAL,
    .options = options,
    .probe = probe,
    .read = read_next_tune,
    .write = gmn_abc_write,
};
