/*
 * Writing indented XML. Any text is safe: it is escaped, and what XML cannot hold is reported.
 * The commonest calls are inline, so that a name's length and bytes are constants.
 */
#ifndef GMN_FORMATS_COMMON_XML_OUT_H
#define GMN_FORMATS_COMMON_XML_OUT_H

#include "core/buf.h"

#define GMN_XML_INLINE static inline __attribute__((always_inline))

enum { GMN_XML_DEEPEST = 16, GMN_XML_LINE_ROOM = GMN_XML_DEEPEST + 48 };

typedef struct {
    gmn_buf *buf; /* `gmn_xml_out out = { .buf = buf }` is ready */
    size_t depth;
    bool in_tag, in_text;
    struct gmn_xml_level {
        const char *name;
        size_t length, start;
        bool parent_in_tag;
    } levels[GMN_XML_DEEPEST];
} gmn_xml_out;

/* Starts the document: the declaration, and the rest of a DOCTYPE unless that is NULL. */
void gmn_xml_put_prolog(gmn_xml_out *out, const char *doctype);

/* For the functions below: starts a line with '<', and returns where `room` more bytes may go. */
char *gmn_xml_start_line(gmn_xml_out *out, size_t room);
/* Likewise: writes a number, and returns its end. */
char *gmn_xml_digits(char *at, int64_t value);

GMN_XML_INLINE char *gmn_xml_copy(char *at, const char *text)
{
    size_t length = strlen(text);
    /* NOLINTNEXTLINE(bugprone-not-null-terminated-result): more is appended after it */
    return (char *)memcpy(at, text, length) + length;
}

/* Opens an element, within GMN_XML_DEEPEST. Its attributes come next, then its text or children. */
GMN_XML_INLINE void gmn_xml_open(gmn_xml_out *out, const char *name)
{
    struct gmn_xml_level level = { name, strlen(name), out->buf->size, out->in_tag };
    char *at = gmn_xml_copy(gmn_xml_start_line(out, level.length), name);
    out->buf->size = (size_t)(at - out->buf->data);
    out->levels[out->depth++] = level;
    out->in_tag = true;
}

void gmn_xml_close(gmn_xml_out *out);
/* Closes the element, or takes it back if it has no attribute or content; true if it stays. */
bool gmn_xml_close_if_filled(gmn_xml_out *out);

/* Attributes. A NULL value writes nothing. */
void gmn_xml_set(gmn_xml_out *out, const char *name, const char *value);
void gmn_xml_set_int(gmn_xml_out *out, const char *name, int64_t value);
void gmn_xml_set_real(gmn_xml_out *out, const char *name, double value);

void gmn_xml_put_text(gmn_xml_out *out, const char *text);

/* Whole elements. A NULL text writes nothing, and "" an empty element. */
void gmn_xml_put(gmn_xml_out *out, const char *name, const char *text);
void gmn_xml_put_real(gmn_xml_out *out, const char *name, double value);

GMN_XML_INLINE void gmn_xml_end_line(gmn_xml_out *out, char *at, const char *name)
{
    at = gmn_xml_copy(gmn_xml_copy(gmn_xml_copy(at, "</"), name), ">\n");
    out->buf->size = (size_t)(at - out->buf->data);
}

GMN_XML_INLINE void gmn_xml_put_int(gmn_xml_out *out, const char *name, int64_t value)
{
    char *at = gmn_xml_copy(gmn_xml_start_line(out, 2 * strlen(name)), name);
    *at++ = '>';
    gmn_xml_end_line(out, gmn_xml_digits(at, value), name);
}

/* For a word of the program's own, of at most 20 bytes that need no escape. */
GMN_XML_INLINE void gmn_xml_put_word(gmn_xml_out *out, const char *name, const char *word)
{
    char *at = gmn_xml_copy(gmn_xml_start_line(out, 2 * strlen(name)), name);
    *at++ = '>';
    while (*word)
        *at++ = *word++;
    gmn_xml_end_line(out, at, name);
}

#endif
