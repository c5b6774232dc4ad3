/*
 * Lets a hot loop use wider vector registers where the processor has them. Each element is worked
 * out by the same operations in the same order either way, so the results are the same bits.
 */
#ifndef GMN_TRANSCRIBE_VECTORS_H
#define GMN_TRANSCRIBE_VECTORS_H

#include "core/base.h"

enum { GMN_VECTOR_BYTES = 64 }; /* of the widest register, and of a cache line */

/*
 * Defines the function `name`, which calls the inline function `body` as compiled for the
 * processor at hand. The parameters and arguments are lists in parentheses.
 */
#if defined(__x86_64__) && defined(__GNUC__) && !defined(__TINYC__)
#define GMN_VECTORIZED(name, body, parameters, arguments)                                          \
    __attribute__((target("avx512f,avx512bw,avx512vl"))) static void name##_512 parameters         \
    {                                                                                              \
        body arguments;                                                                            \
    }                                                                                              \
    __attribute__((target("avx2"))) static void name##_256 parameters                              \
    {                                                                                              \
        body arguments;                                                                            \
    }                                                                                              \
    static void name parameters                                                                    \
    {                                                                                              \
        if (__builtin_cpu_supports("avx512bw") && __builtin_cpu_supports("avx512vl"))              \
            name##_512 arguments;                                                                  \
        else if (__builtin_cpu_supports("avx2"))                                                   \
            name##_256 arguments;                                                                  \
        else                                                                                       \
            body arguments;                                                                        \
    }
#else
#define GMN_VECTORIZED(name, body, parameters, arguments)                                          \
    static void name parameters                                                                    \
    {                                                                                              \
        body arguments;                                                                            \
    }
#endif

#endif
