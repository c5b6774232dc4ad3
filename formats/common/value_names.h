/* The English names of note values that MusicXML and MuseScore share, from "1024th" to "maxima". */
#ifndef GMN_COMMON_VALUE_NAMES_H
#define GMN_COMMON_VALUE_NAMES_H

#include "core/frac.h"

enum { GMN_WHOLE_NAME = 10, GMN_VALUE_NAMES = 14 }; /* the index of "whole", and their number */
extern const char *const gmn_value_names[GMN_VALUE_NAMES];

/* Zero if the name, which may be NULL, is none of them. */
gmn_frac gmn_value_named(const char *name);

/* NULL if the value has none. */
static inline const char *gmn_value_name(gmn_frac value)
{
    if (!gmn_is_power_of_two(value.num) || !gmn_is_power_of_two(value.den))
        return NULL;
    int index = GMN_WHOLE_NAME + __builtin_ctzll((uint64_t)value.num) -
                __builtin_ctzll((uint64_t)value.den);
    return index >= 0 && index < GMN_VALUE_NAMES ? gmn_value_names[index] : NULL;
}

#endif
