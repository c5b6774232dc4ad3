/* The option "verify": an output is read back and compared with the score that it came from. */
#ifndef GMN_COMPARE_VERIFY_H
#define GMN_COMPARE_VERIFY_H

#include "core/format.h"

typedef void (*gmn_read_call)(const gmn_format *format, gmn_source *source, gmn_score *score);

/*
 * Call it after the write, while ctx->losses and the score's tags show what that announced. Reports
 * each difference that was not announced, and fails with GMN_ERR_LOSS if there is one.
 */
void gmn_verify(gmn_score *score, const gmn_format *format, const gmn_buf *output,
                gmn_read_call read);

#endif
