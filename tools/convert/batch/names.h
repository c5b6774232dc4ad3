/*
 * Output names. Each input claims a stem, in the order of the inputs, so the names do not depend
 * on threads. Its outputs are STEM.EXT or, from a file of several scores, STEM.12.EXT and for a
 * repeated number STEM.12-2.EXT.
 */
#ifndef TOOLS_CONVERT_BATCH_NAMES_H
#define TOOLS_CONVERT_BATCH_NAMES_H

#include "tools/common/hash_set.h"

/*
 * `taken` holds only the hashes of the names given so far. A chance match costs an input its first
 * choice of name, and nothing more.
 */

/* Says whether a stem must be avoided for a reason that `taken` does not show. */
typedef bool (*stem_test)(void *user, const char *stem);

/* The stem, to free(), for an input that would be at `relative` in the output folder. */
char *claim_stem(hash_set *taken, const char *relative, bool keep_extension, stem_test is_barred,
                 void *user);

/* "12" or "12-2", to free(), among the scores of one input. */
char *claim_number(hash_set *taken, size_t number);

/*
 * "part2-Viola" after `before`, to free(); "part02-Viola" where there are ten parts or more, so
 * that the files sort. Only the letters and digits of the name are used.
 */
char *part_suffix(const char *before, size_t number, size_t part_count, const char *name);

#endif
