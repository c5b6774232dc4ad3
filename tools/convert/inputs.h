/* Goes through the files that the command line names, in an order that is the same on every run. */
#ifndef GCONVERT_INPUTS_H
#define GCONVERT_INPUTS_H

#include "tools/convert/request.h"

typedef struct {
    const char *path;
    const char *relative; /* where it would be in the output folder */
    uint64_t size;
    bool from_folder; /* found, not named, so it need not be music */
} input;

typedef void (*input_visitor)(void *user, const input *file);

/* What cannot be read is visited as a file, and fails there. False if the list cannot be read. */
bool for_each_input(const request *r, const gmn_context *ctx, input_visitor visit, void *user);

/* Whether going through the inputs leaves them there for a second time. */
bool inputs_can_be_counted(const request *r);

#endif
