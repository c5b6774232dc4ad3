/* Writing within an operation. */
#ifndef GMN_API_WRITE_H
#define GMN_API_WRITE_H

#include "core/format.h"

/* The output, in the scratch arena, with its losses reported. A NULL format is the default. */
gmn_buf gmn_render(gmn_score *score, const gmn_format *format);

/* Gives the caller a copy to release with gmn_free(). */
void gmn_hand_over(gmn_buf *bytes, char **data, size_t *size);

#endif
