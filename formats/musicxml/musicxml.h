/* MusicXML, plain and compressed. */
#ifndef GMN_FORMATS_MUSICXML_MUSICXML_H
#define GMN_FORMATS_MUSICXML_MUSICXML_H

#include "core/format.h"

extern const gmn_format gmn_musicxml_format, gmn_mxl_format;

#endif
