/* What gconvert can do. Each returns the exit status. */
#ifndef GCONVERT_COMMANDS_H
#define GCONVERT_COMMANDS_H

#include "tools/convert/request.h"

int show_help(const request *r, const gmn_context *ctx);
int list_formats(const gmn_context *ctx);
int show_info(const request *r, gmn_context *ctx);
int convert_one(const request *r, gmn_context *ctx);
int convert_many(const request *r, const gmn_context *ctx);

#endif
