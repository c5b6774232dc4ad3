/* What a file's name says about its content: a format, and perhaps gzip or a container round it. */
#ifndef GMN_API_FILES_FILE_NAME_H
#define GMN_API_FILES_FILE_NAME_H

#include "core/format.h"

enum { GMN_LONGEST_EXTENSION = 15 };

typedef struct {
    char extension[GMN_LONGEST_EXTENSION + 1]; /* in lower case, before any ".gz"; may be empty */
    bool is_gzipped;
} gmn_file_name;

/* The path may be NULL. */
gmn_file_name gmn_file_name_parse(const char *path);

/*
 * The format to write a file of that name in, or NULL if the name says nothing. Fails with
 * GMN_ERR_USAGE if it is the name of a format that cannot be written.
 */
const gmn_format *gmn_file_name_writer(gmn_context *ctx, const char *path);

/* Whether a file of that name holds the format's bytes in gzip or in a container. */
bool gmn_file_name_needs_packing(const gmn_format *format, const char *path);

/* Puts the format's bytes into the container and the gzip that the name asks for, if any. */
void gmn_file_name_pack(const gmn_format *format, const char *path, gmn_buf *bytes);

#endif
