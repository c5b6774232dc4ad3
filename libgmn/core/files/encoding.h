/* Text in other encodings becomes UTF-8 here. */
#ifndef GMN_CORE_FILES_ENCODING_H
#define GMN_CORE_FILES_ENCODING_H

#include "core/buf.h"

#include <iconv.h>

/* As iconv_open() and iconv_close(); errno says why the first returned false. */
bool gmn_converter_open(const char *to, const char *from, iconv_t *converter);
void gmn_converter_close(void *converter);

/* "UTF-16LE" or "UTF-16BE" if a byte order mark or the zeros of ASCII text say so, else NULL. */
const char *gmn_encoding_wide(const char *data, size_t size);

/* Whether iconv knows the encoding. */
bool gmn_encoding_is_known(const char *encoding);
/* The same within an operation, which fails if iconv lacks the memory to tell. */
bool gmn_encoding_check(gmn_context *ctx, const char *encoding);

/*
 * Appends the text as UTF-8 and returns how many bytes made no sense; each becomes U+FFFD.
 * Fails with GMN_ERR_USAGE for an unknown encoding.
 */
size_t gmn_encoding_convert(gmn_buf *out, const char *encoding, const char *data, size_t size);

/*
 * A whole text file as UTF-8 with LF line ends, no byte order mark, no NUL but one at the end.
 * The encoding is the first of: what the bytes mark, the option "encoding", `declared` (may be
 * NULL), UTF-8 if valid, Windows-1252, which is reported as a guess.
 */
GMN_NEVER_NULL char *gmn_decode_text(gmn_arena *arena, const char *data, size_t size,
                                     const char *declared, size_t *length);

#endif
