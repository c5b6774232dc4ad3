/*
 * The bytes of an XML document, in any encoding, as pieces of UTF-8 that XML allows. The line
 * breaks and indentation between tags are taken out, since libxml2 spends a fifth of its time
 * there.
 */
#ifndef GMN_FORMATS_COMMON_XML_TEXT_H
#define GMN_FORMATS_COMMON_XML_TEXT_H

#include "formats/common/xml_in.h"

/* Where in the pieces, counted together, a line break was, and the blanks that followed it. */
typedef struct {
    uint64_t at;
    size_t indent;
} gmn_xml_gap;

typedef struct {
    gmn_xml_input input;
    gmn_buf raw, converted, repaired, joined;
    const char *encoding; /* NULL for UTF-8 */
    size_t unit;          /* bytes that a '>' takes; 0 until the start has been seen */
    size_t taken;         /* of raw, by the last piece */
    bool ended, has_cdata;
    uint64_t given; /* bytes in all pieces so far */
    GMN_VEC(gmn_xml_gap) gaps;
    size_t gaps_passed;
    uint32_t lines_passed;
} gmn_xml_decoder;

gmn_xml_decoder gmn_xml_decoder_for(gmn_arena *arena, gmn_xml_input input);
/* The next piece, valid until the next call; *size is 0 at the end. */
const char *gmn_xml_decode(gmn_xml_decoder *decoder, size_t *size);

/* The place in the document of one in the pieces. Offsets must not go back. */
gmn_place gmn_xml_locate(gmn_xml_decoder *decoder, uint64_t offset, gmn_place in_pieces);

#endif
