/*
 * libxml2 spends a quarter of its time on handing over indentation and texts of a word or two.
 * Called from its callbacks, these move its place past them. They are for the versions that keep
 * nothing else about that place across a callback, and leave anything unusual to libxml2.
 */
#ifndef GMN_FORMATS_COMMON_XML_SHORTCUTS_H
#define GMN_FORMATS_COMMON_XML_SHORTCUTS_H

#include "core/text.h"
#include "formats/common/libxml.h"

enum { GMN_XML_SHORT_TEXT = 16 };

#if LIBXML_VERSION < 21400

/* How often the first byte stands in a row, up to 16. A loop would be mispredicted at its end. */
static inline size_t gmn_xml_run_length(const xmlChar *text)
{
    uint64_t words[2], same = *text * UINT64_C(0x0101010101010101);
    memcpy(words, text, sizeof words);
    size_t word = words[0] == same;
    uint64_t others = words[word] ^ same;
    if (!others)
        return sizeof words;
    bool is_little_endian = __BYTE_ORDER__ == __ORDER_LITTLE_ENDIAN__;
    return 8 * word +
           (size_t)(is_little_endian ? __builtin_ctzll(others) : __builtin_clzll(others)) / 8;
}

static inline bool gmn_xml_can_look_ahead(const xmlParserInput *input)
{
    return input->end - input->cur > 2 * (ptrdiff_t)GMN_XML_SHORT_TEXT;
}

/* The '<' after a line end at `at` and an indentation, or NULL. */
static inline const xmlChar *gmn_xml_next_line(const xmlChar *at, int *column)
{
    at += *at == '\r';
    if (at[0] != '\n' || (at[1] != ' ' && at[1] != '\t'))
        return NULL;
    *column = 1 + (int)gmn_xml_run_length(at + 1);
    return at[*column] == '<' ? at + *column : NULL;
}

/* At an end tag. Text after one is never kept. */
static inline void gmn_xml_pass_indentation(xmlParserInput *input)
{
    int column = 0;
    const xmlChar *tag =
        gmn_xml_can_look_ahead(input) ? gmn_xml_next_line(input->cur, &column) : NULL;
    if (!tag)
        return;
    input->cur = tag;
    input->line++;
    input->col = column;
}

static inline bool gmn_xml_is_simple(xmlChar c)
{
    return (c >= 'a' && c <= 'z') || (c >= '-' && c <= ':') || (c >= 'A' && c <= 'Z');
}

/*
 * At a start tag, whose '>' libxml2 has still to take: moves that past the indentation of a first
 * child, or past a short and simple text. Returns the length of that text, which goes to `text`.
 */
static inline size_t gmn_xml_pass_content(xmlParserInput *input, char text[GMN_XML_SHORT_TEXT])
{
    if (*input->cur != '>' || !gmn_xml_can_look_ahead(input))
        return 0;
    const xmlChar *start = input->cur + 1;
    int column = 0;
    size_t length = 0;
    const xmlChar *child = gmn_xml_next_line(start, &column);
    if (child && gmn_is_letter((char)child[1])) {
        input->cur = child - 1;
        input->line++;
        input->col = column - 1;
    } else {
        for (; length < GMN_XML_SHORT_TEXT - 1 && gmn_xml_is_simple(start[length]); length++)
            text[length] = (char)start[length];
        input->cur += length;
        input->col += (int)length;
    }
    *(xmlChar *)input->cur = '>'; /* in libxml2's own copy of the input */
    return length;
}

#else

#define gmn_xml_pass_indentation(input) ((void)0)
#define gmn_xml_pass_content(input, text) ((size_t)0)

#endif

#endif
