#include "core/files/encoding.h"

#include "core/context.h"
#include "core/text.h"

#include <errno.h>
#include <pthread.h>

enum { CHUNK = 4096, REPLACEMENT_CHARACTER = 0xFFFD };

const char *gmn_encoding_wide(const char *data, size_t size)
{
    if (size < 4)
        return NULL;
    if (!memcmp(data, "\xFF\xFE", 2) || (data[0] && !data[1] && data[2] && !data[3]))
        return "UTF-16LE";
    if (!memcmp(data, "\xFE\xFF", 2) || (!data[0] && data[1] && !data[2] && data[3]))
        return "UTF-16BE";
    return NULL;
}

/*
 * glibc loads and unloads a module for each encoding under a lock that ThreadSanitizer cannot see.
 * This lock is one that it can see, so programs that link libgmn get no false reports.
 */
static pthread_mutex_t module_lock = PTHREAD_MUTEX_INITIALIZER;

bool gmn_converter_open(const char *to, const char *from, iconv_t *converter)
{
    pthread_mutex_lock(&module_lock);
    *converter = iconv_open(to, from);
    pthread_mutex_unlock(&module_lock);
    return (intptr_t)*converter != -1;
}

void gmn_converter_close(void *converter)
{
    pthread_mutex_lock(&module_lock);
    iconv_close(converter);
    pthread_mutex_unlock(&module_lock);
}

bool gmn_encoding_is_known(const char *encoding)
{
    iconv_t converter = NULL;
    if (!*encoding || !gmn_converter_open("UTF-8", encoding, &converter))
        return false;
    gmn_converter_close(converter);
    return true;
}

bool gmn_encoding_check(gmn_context *ctx, const char *encoding)
{
    errno = 0;
    bool known = gmn_encoding_is_known(encoding);
    if (!known && errno == ENOMEM)
        gmn_fail_no_memory(ctx);
    return known;
}

/* The commonest legacy encoding has a table, since iconv loads a module for it. */
static void convert_windows_1252(gmn_buf *out, const char *data, size_t size)
{
    static const uint16_t from_0x80[32] = {
        0x20AC, 0x81,   0x201A, 0x192,  0x201E, 0x2026, 0x2020, 0x2021, 0x2C6,  0x2030, 0x160,
        0x2039, 0x152,  0x8D,   0x17D,  0x8F,   0x90,   0x2018, 0x2019, 0x201C, 0x201D, 0x2022,
        0x2013, 0x2014, 0x2DC,  0x2122, 0x161,  0x203A, 0x153,  0x9D,   0x17E,  0x178,
    };
    for (size_t i = 0; i < size; i++) {
        uint8_t byte = (uint8_t)data[i];
        gmn_buf_utf8(out, byte >= 0x80 && byte < 0xA0 ? from_0x80[byte - 0x80] : byte);
    }
}

static bool name_holds(const char *encoding, const char *word)
{
    for (; *encoding; encoding++)
        if (gmn_text_after_any_case(encoding, word))
            return true;
    return false;
}

/* Appends a letter that the converter holds back in case an accent follows, and resets it. */
static void flush_converter(gmn_buf *out, iconv_t converter)
{
    char *to = gmn_buf_room(out, CHUNK);
    size_t room = CHUNK;
    iconv(converter, NULL, NULL, &to, &room);
    out->size += CHUNK - room;
}

static size_t convert_all(gmn_buf *out, iconv_t converter, const char *encoding, const char *data,
                          size_t size)
{
    size_t bad_bytes = 0;
    char *in = (char *)data;
    while (size) {
        char *to = gmn_buf_room(out, CHUNK);
        size_t room = CHUNK;
        bool stuck = iconv(converter, &in, &size, &to, &room) == (size_t)-1 && errno != E2BIG;
        out->size += CHUNK - room;
        if (!stuck)
            continue;
        /* Only these hold letters back. A reset would make ISO-2022 forget its character set. */
        if (name_holds(encoding, "1255") || name_holds(encoding, "1258"))
            flush_converter(out, converter);
        size_t unit = gmn_text_after_any_case(encoding, "UTF-16") ? 2 : 1;
        size_t skipped = GMN_MIN(unit, size);
        gmn_buf_utf8(out, REPLACEMENT_CHARACTER);
        in += skipped;
        size -= skipped;
        bad_bytes += skipped;
    }
    flush_converter(out, converter);
    return bad_bytes;
}

/*
 * iconv reads the bytes 5C and 7E of Shift_JIS as a yen sign and an overline, and 5C of Johab as a
 * won sign. Files mean the backslash and the tilde, which GMN and ABC need for their syntax. No
 * other bytes of these encodings give those three signs, so they are turned back, from `start` on.
 */
static void restore_ascii(gmn_buf *out, size_t start)
{
    enum { YEN_SIGN = 0xA5, OVERLINE = 0x203E, WON_SIGN = 0x20A9 };
    char *to = gmn_buf_string(out) + start;
    for (const char *at = to, *end = out->data + out->size; at < end;) {
        const char *first = at;
        int32_t code = gmn_utf8_next(&at, end);
        if (code == YEN_SIGN || code == WON_SIGN || code == OVERLINE)
            *to++ = code == OVERLINE ? '~' : '\\';
        else
            while (first < at)
                *to++ = *first++;
    }
    out->size = (size_t)(to - out->data);
}

static bool misreads_ascii(const char *encoding)
{
    static const char *const names[] = { "shift", "sjis", "kanji", "johab", "1361" };
    for (size_t i = 0; i < GMN_COUNTOF(names); i++)
        if (name_holds(encoding, names[i]))
            return true;
    return false;
}

size_t gmn_encoding_convert(gmn_buf *out, const char *encoding, const char *data, size_t size)
{
    if (gmn_text_equal_any_case(encoding, "windows-1252")) {
        convert_windows_1252(out, data, size);
        return 0;
    }
    gmn_context *ctx = out->arena->ctx;
    gmn_arena *holder = gmn_arena_child(ctx->scratch);
    iconv_t converter = NULL;
    if (!gmn_converter_open("UTF-8", encoding, &converter)) {
        if (errno == ENOMEM)
            gmn_fail_no_memory(ctx);
        gmn_fail(ctx, GMN_ERR_USAGE, GMN_NOWHERE, "unknown text encoding '%s'", encoding);
    }
    gmn_arena_defer(holder, gmn_converter_close, converter);
    size_t start = out->size;
    size_t bad_bytes = convert_all(out, converter, encoding, data, size);
    if (misreads_ascii(encoding))
        restore_ascii(out, start);
    gmn_arena_clear(holder);
    return bad_bytes;
}

static gmn_place first_invalid_line(const char *data, size_t size)
{
    uint32_t line = 1;
    for (const char *end = data + size; data < end;) {
        int32_t code = gmn_utf8_next(&data, end);
        if (code < 0)
            break;
        line += code == '\n';
    }
    return GMN_AT_LINE(line, 0);
}

/* Legacy text hardly ever forms UTF-8 sequences by chance. */
static bool is_mostly_utf8(const char *data, size_t size)
{
    size_t good = 0, bad = 0;
    for (const char *end = data + size; data < end;) {
        int32_t code = gmn_utf8_next(&data, end);
        good += code >= 0x80;
        bad += code < 0;
    }
    return good >= bad;
}

static void convert_stray_bytes(gmn_buf *out, const char *data, size_t size)
{
    for (const char *end = data + size; data < end;) {
        const char *start = data;
        if (gmn_utf8_next(&data, end) >= 0) {
            gmn_buf_put(out, start, (size_t)(data - start));
        } else {
            convert_windows_1252(out, start, 1);
            data = start + 1;
        }
    }
}

/* NULL stands for text that is valid UTF-8 or must be guessed at. */
static const char *choose_encoding(gmn_context *ctx, const char *data, size_t size,
                                   const char *declared)
{
    const char *encoding = gmn_encoding_wide(data, size);
    if (encoding)
        return encoding;
    if (size >= 3 && !memcmp(data, "\xEF\xBB\xBF", 3))
        return gmn_utf8_is_valid(data, size) ? NULL : "UTF-8";
    encoding = gmn_option_text(ctx, "encoding");
    return encoding ? encoding : declared;
}

static void convert_unmarked(gmn_buf *out, const char *data, size_t size)
{
    if (gmn_utf8_is_valid(data, size)) {
        gmn_buf_put(out, data, size);
        return;
    }
    bool mixed = is_mostly_utf8(data, size);
    gmn_report(out->arena->ctx, GMN_DIAG_GUESSED, first_invalid_line(data, size),
               "%s is not UTF-8 and was read as Windows-1252; --encoding names another",
               mixed ? "some of the text" : "the text");
    (mixed ? convert_stray_bytes : convert_windows_1252)(out, data, size);
}

static size_t tidy_line_ends(gmn_context *ctx, char *text, size_t size)
{
    if (!memchr(text, '\r', size) && !memchr(text, '\0', size))
        return size;
    size_t kept = 0;
    uint32_t line = 1;
    for (size_t i = 0; i < size; i++) {
        char c = text[i];
        if (c == '\0')
            gmn_report(ctx, GMN_DIAG_SKIPPED | GMN_DIAG_MINOR | GMN_DIAG_SILENT,
                       GMN_AT_LINE(line, 0), "skipped a NUL byte");
        else if (c != '\r' || text[i + 1] != '\n')
            text[kept++] = (char)(c == '\r' ? '\n' : c);
        line += c == '\n';
    }
    text[kept] = '\0';
    return kept;
}

char *gmn_decode_text(gmn_arena *arena, const char *data, size_t size, const char *declared,
                      size_t *length)
{
    gmn_buf out = { .arena = arena };
    const char *encoding = choose_encoding(arena->ctx, data, size, declared);
    if (!encoding)
        convert_unmarked(&out, data, size);
    else if (gmn_encoding_convert(&out, encoding, data, size))
        gmn_report(arena->ctx, GMN_DIAG_REPAIRED, GMN_NOWHERE, "replaced bytes that are not %s",
                   encoding);
    char *text = gmn_buf_string(&out);
    size_t mark = gmn_text_after(text, "\xEF\xBB\xBF") ? 3 : 0;
    *length = tidy_line_ends(arena->ctx, text + mark, out.size - mark);
    return text + mark;
}
