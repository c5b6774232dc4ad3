/* Gzip, which any input may be packed in, and any output file whose name ends in ".gz". */
#ifndef GMN_API_FILES_GZIP_H
#define GMN_API_FILES_GZIP_H

#include "core/format.h"

/* Replaces gzipped data with what it holds, in the source's arena. */
void gmn_source_gunzip(gmn_source *source);

/* Replaces the bytes with their gzipped form, which holds no name and no time. */
void gmn_gzip(gmn_buf *bytes);

#endif
