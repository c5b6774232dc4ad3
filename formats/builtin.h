/* The formats that every context has. */
#ifndef GMN_FORMATS_BUILTIN_H
#define GMN_FORMATS_BUILTIN_H

#include "core/format.h"

/* Ends with NULL; the first is the default for output. */
extern const gmn_format *const gmn_builtin_formats[];

#endif
