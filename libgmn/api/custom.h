/* Calls a format, whether it is built in or a program's own. */
#ifndef GMN_API_CUSTOM_H
#define GMN_API_CUSTOM_H

#include "api/files/pages.h"
#include "core/format.h"

int gmn_format_probe(const gmn_format *format, const char *data, size_t size);
void gmn_format_read(const gmn_format *format, gmn_source *source, gmn_score *score);
void gmn_format_write(const gmn_format *format, gmn_score *score, gmn_buf *out);
/* For a format that is made from another: replaces that one's bytes with its own. */
gmn_page_starts gmn_format_transform(const gmn_format *format, gmn_buf *bytes);

#endif
