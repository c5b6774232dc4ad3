/* ABC notation, read and written through the notation view. */
#ifndef GMN_ABC_ABC_H
#define GMN_ABC_ABC_H

#include "core/format.h"

extern const gmn_format gmn_abc_format;

void gmn_abc_write(gmn_score *score, gmn_buf *out);

#endif
