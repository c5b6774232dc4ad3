/* Any input may be gzipped. */
#ifndef GMN_API_GZIP_H
#define GMN_API_GZIP_H

#include "core/format.h"

/* Replaces gzipped data with what it holds, in the source's arena. */
void gmn_source_gunzip(gmn_source *source);

#endif
