/*
 * Shows the bytes of an event as text that can be read and edited, and turns that back into bytes.
 */
#include "core/text.h"
#include "core/files/encoding.h"
#include "performance/exact/tags.h"

#include <errno.h>

static const char hex_digits[] = "0123456789ABCDEF";

static void put_hex(gmn_buf *out, uint8_t byte)
{
    gmn_buf_char(out, hex_digits[byte >> 4]);
    gmn_buf_char(out, hex_digits[byte & 15]);
}

static int hex_digit(char c)
{
    const char *found = c ? strchr(hex_digits, gmn_upper(c)) : NULL;
    return found ? (int)(found - hex_digits) : -1;
}

/* The byte that two digits stand for, or -1. */
static int hex_byte(const char *text)
{
    int high = hex_digit(text[0]), low = high < 0 ? -1 : hex_digit(text[1]);
    return low < 0 ? -1 : 16 * high + low;
}

static void take_bytes(gmn_message *message, gmn_buf *bytes)
{
    message->data = (const uint8_t *)gmn_buf_string(bytes);
    message->size = (uint32_t)bytes->size;
}

void gmn_tag_set_bytes(gmn_score *score, gmn_tag *tag, const gmn_message *message)
{
    gmn_buf text = { .arena = score->ctx->scratch };
    for (size_t i = 0; i < message->size; i++) {
        gmn_buf_repeat(&text, ' ', i > 0);
        put_hex(&text, message->data[i]);
    }
    gmn_tag_set_text(score, tag, GMN_PARAM_DATA, gmn_buf_string(&text));
}

void gmn_message_read_bytes(gmn_arena *arena, gmn_tag *tag, gmn_message *message)
{
    gmn_buf bytes = { .arena = arena };
    const char *text = gmn_tag_text(tag, GMN_PARAM_DATA);
    for (text = gmn_skip_spaces(text ? text : ""); *text; text = gmn_skip_spaces(text + 2)) {
        int byte = hex_byte(text);
        if (byte < 0)
            gmn_fail(arena->ctx, GMN_ERR_SYNTAX, gmn_tag_place(tag),
                     "the data of \\%s must be pairs of hexadecimal digits, such as \"7E 7F\"",
                     tag->name);
        gmn_buf_char(&bytes, (char)byte);
    }
    take_bytes(message, &bytes);
}

/* The byte that an escape at the start of the text stands for, or -1. */
static int escaped_byte(const char *text, size_t size)
{
    return size >= 4 && text[0] == '{' && text[3] == '}' ? hex_byte(text + 1) : -1;
}

/*
 * The text with "{0D}" for each control character, each byte above `last_plain`, and each brace
 * that would be taken for such an escape.
 */
static const char *escaped(gmn_arena *arena, const char *text, size_t size, uint8_t last_plain)
{
    gmn_buf out = { .arena = arena };
    for (size_t i = 0; i < size; i++) {
        uint8_t byte = (uint8_t)text[i];
        if (byte < ' ' || byte == 0x7F || byte > last_plain ||
            escaped_byte(text + i, size - i) >= 0) {
            gmn_buf_char(&out, '{');
            put_hex(&out, byte);
            gmn_buf_char(&out, '}');
        } else {
            gmn_buf_char(&out, text[i]);
        }
    }
    return gmn_buf_string(&out);
}

/* Appends UTF-8 in the encoding, which is NULL for UTF-8. False if that has no way to say it. */
static bool encode(gmn_buf *out, const char *encoding, const char *text, size_t size)
{
    if (!encoding || !size) {
        gmn_buf_put(out, text, size);
        return true;
    }
    gmn_arena *temporary = gmn_arena_child(out->arena);
    iconv_t converter = NULL;
    bool opened = gmn_converter_open(encoding, "UTF-8", &converter);
    if (!opened) {
        if (errno == ENOMEM)
            gmn_fail_no_memory(temporary->ctx);
        return false;
    }
    gmn_arena_defer(temporary, gmn_converter_close, converter);
    size_t wanted = 4 * size + 16, room = wanted;
    char *in = (char *)text, *to = gmn_buf_room(out, room);
    bool whole = iconv(converter, &in, &size, &to, &room) == 0 &&
                 iconv(converter, NULL, NULL, &to, &room) == 0;
    out->size += wanted - room;
    gmn_arena_clear(temporary);
    return whole;
}

static bool unescape(gmn_buf *out, const char *encoding, const char *text)
{
    const char *plain = text, *end = text + strlen(text);
    while ((text = strchr(text, '{')) != NULL) {
        int byte = escaped_byte(text, (size_t)(end - text));
        if (byte < 0) {
            text++;
            continue;
        }
        if (!encode(out, encoding, plain, (size_t)(text - plain)))
            return false;
        gmn_buf_char(out, (char)byte);
        plain = text += 4;
    }
    return encode(out, encoding, plain, (size_t)(end - plain));
}

/* The bytes read in the encoding, or NULL if that text would not give them back. */
static const char *decoded(gmn_arena *arena, const char *encoding, const char *bytes, size_t size)
{
    gmn_buf text = { .arena = arena }, back = { .arena = arena };
    if (gmn_encoding_convert(&text, encoding, bytes, size))
        return NULL;
    const char *shown = escaped(arena, text.data, text.size, UINT8_MAX);
    bool same = unescape(&back, encoding, shown) && back.size == size &&
                !memcmp(gmn_buf_string(&back), bytes, size);
    return same ? shown : NULL;
}

void gmn_tag_set_words(gmn_score *score, gmn_tag *tag, const gmn_message *message,
                       const char *encoding)
{
    gmn_arena *arena = score->ctx->scratch;
    const char *words = message->text ? message->text : "";
    const char *bytes = message->data ? (const char *)message->data : words;
    size_t size = message->data ? message->size : strlen(words);
    bool is_utf8 = gmn_utf8_is_valid(bytes, size);
    const char *as_is = escaped(arena, bytes, size, is_utf8 ? UINT8_MAX : 0x7F);
    const char *text = NULL;
    if (encoding && !(is_utf8 && !strcmp(words, as_is)))
        text = decoded(arena, encoding, bytes, size);
    gmn_tag_set_text(score, tag, GMN_PARAM_TEXT, text ? text : as_is);
    if (text && strcmp(text, as_is) != 0)
        gmn_tag_set_text(score, tag, GMN_PARAM_ENCODING, encoding);
}

void gmn_message_read_words(gmn_arena *arena, gmn_tag *tag, gmn_message *message)
{
    const char *text = gmn_tag_text(tag, GMN_PARAM_TEXT),
               *encoding = gmn_tag_text(tag, GMN_PARAM_ENCODING);
    message->text = text ? text : "";
    gmn_buf bytes = { .arena = arena };
    if (!unescape(&bytes, encoding, message->text)) {
        gmn_report(arena->ctx, GMN_DIAG_APPROXIMATED | GMN_DIAG_MINOR, gmn_tag_place(tag),
                   "text that cannot be put in %s is written as UTF-8", encoding);
        bytes.size = 0;
        unescape(&bytes, NULL, message->text);
    }
    take_bytes(message, &bytes);
}
