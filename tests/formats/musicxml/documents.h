/* Small MusicXML documents for tests, and a way to compare them. */
#ifndef GMN_TESTS_FORMATS_MUSICXML_DOCUMENTS_H
#define GMN_TESTS_FORMATS_MUSICXML_DOCUMENTS_H

#include "core/text.h"
#include "tests/support.h"

#define PITCH(step, octave) "<pitch><step>" #step "</step><octave>" #octave "</octave></pitch>"
/* At the six divisions that one_measure() declares. */
#define QUARTER(step, rest)                                                                        \
    "<note>" PITCH(step, 4) "<duration>6</duration><type>quarter</type>" rest "</note>"
#define NOTATED(step, marks) QUARTER(step, "<notations>" marks "</notations>")
#define DIRECTION(signs, rest)                                                                     \
    "<direction><direction-type>" signs "</direction-type>" rest "</direction>"

static inline char *one_measure(gmn_context *ctx, const char *content)
{
    return gmn_arena_printf(
        ctx->scratch,
        "<score-partwise><part-list><score-part id='P1'><part-name/></score-part></part-list>"
        "<part id='P1'><measure number='1'><attributes><divisions>6</divisions></attributes>%s"
        "</measure></part></score-partwise>",
        content);
}

static inline char *one_note(gmn_context *ctx, const char *header, const char *in_note)
{
    return gmn_arena_printf(ctx->scratch,
                            "<score-partwise>%s<part id='P1'><measure "
                            "number='1'><attributes><divisions>6</divisions></attributes>" QUARTER(
                                C, "%s") "</measure></part></score-partwise>",
                            header, in_note);
}

/* Without line breaks and indentation, and with single quotes. */
static inline char *compact(char *xml)
{
    char *to = xml;
    for (const char *from = xml; *from; from++)
        if (*from != '\n' && *from != '\t')
            *to++ = (char)(*from == '"' ? '\'' : *from);
    *to = '\0';
    return xml;
}

#endif
