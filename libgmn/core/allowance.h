/* Some limits grow with the input, so that a tiny file gets little and a large one enough. */
#ifndef GMN_CORE_ALLOWANCE_H
#define GMN_CORE_ALLOWANCE_H

#include "core/base.h"

/*
 * Raises those limits, unless an option sets them, to suit an input of `size` bytes or a score of
 * `size` nodes. The greatest size counts, until the operation ends.
 */
void gmn_limits_allow(gmn_context *ctx, uint64_t size);

#endif
