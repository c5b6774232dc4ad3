/* Finding the format of an input. */
#ifndef GMN_API_FILES_DETECT_H
#define GMN_API_FILES_DETECT_H

#include "core/format.h"

/* By content, then by extension. Fails with GMN_ERR_FORMAT. */
GMN_NEVER_NULL const gmn_format *gmn_format_detect(const gmn_source *source);
/* Returns the format that the caller named, unless the input is plainly a PDF or the like. */
const gmn_format *gmn_format_confirm(const gmn_source *source, const gmn_format *format);

#endif
