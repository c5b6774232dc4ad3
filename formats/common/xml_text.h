/* The bytes of an XML document, in any encoding, as pieces of UTF-8 that XML allows. */
#ifndef GMN_FORMATS_COMMON_XML_TEXT_H
#define GMN_FORMATS_COMMON_XML_TEXT_H

#include "formats/common/xml_in.h"

typedef struct {
    gmn_xml_input input;
    gmn_buf raw, converted, repaired;
    const char *encoding; /* NULL for UTF-8 */
    size_t unit;          /* bytes that a '>' takes; 0 until the start has been seen */
    size_t taken;         /* of raw, by the last piece */
    bool ended;
} gmn_xml_decoder;

gmn_xml_decoder gmn_xml_decoder_for(gmn_arena *arena, gmn_xml_input input);
/* The next piece, valid until the next call; *size is 0 at the end. */
const char *gmn_xml_decode(gmn_xml_decoder *decoder, size_t *size);

#endif
