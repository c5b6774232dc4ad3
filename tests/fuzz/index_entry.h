/* What the fuzzer does with each input of the target "index". */
#ifndef GMN_TESTS_FUZZ_INDEX_ENTRY_H
#define GMN_TESTS_FUZZ_INDEX_ENTRY_H

#include <stddef.h>
#include <stdint.h>

/*
 * Searches a score of gmnfind's index whose three blocks each hold these bytes, as if their
 * checksums were right. The variant picks the query. Returns what went wrong, or NULL.
 */
const char *exercise_index_entry(const uint8_t *data, size_t size, unsigned variant);

#endif
