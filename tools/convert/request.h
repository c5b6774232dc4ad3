/* What the command line asks for. */
#ifndef GCONVERT_REQUEST_H
#define GCONVERT_REQUEST_H

#include "tools/common/plugins.h"

enum { EXIT_DONE, EXIT_FAILED, EXIT_USAGE, EXIT_LOSS };

/* The tool's own options; all others are the library's. */
typedef enum {
    OPTION_OUTPUT,
    OPTION_FROM,
    OPTION_TO,
    OPTION_PLUGIN,
    OPTION_INTERACTIVE,
    OPTION_QUIET,
    OPTION_INFO,
    OPTION_JSON,
    OPTION_LIST_FORMATS,
    OPTION_HELP,
    OPTION_VERSION,
    OPTION_DIRECTORY,
    OPTION_FILES_FROM,
    OPTION_NULL,
    OPTION_JOBS,
    OPTION_UPDATE,
    OPTION_LONG_NAMES,
    OPTION_REPORT,
    OPTION_COUNT
} option_id;

typedef struct {
    gmn_option about;
    char letter; /* or 0 */
} tool_option;

extern const tool_option tool_options[OPTION_COUNT];

typedef struct {
    const char *name, *value;
} setting;

typedef struct {
    const char *program;
    const char *given[OPTION_COUNT]; /* the value, "true" for a flag, or NULL */
    const char **inputs;
    setting *settings;
    plugin_entry *plugins;
    size_t input_count, setting_count, plugin_count;
} request;

/* Fills the request and applies it to the context; a usage error ends the program. */
void request_parse(request *r, gmn_context *ctx, int argc, char **argv);
void request_free(request *r);

/* A further context with the same options. */
gmn_context *request_new_context(const request *r);

/* NULL leaves it to detection. */
const gmn_format *request_input_format(const request *r, const gmn_context *ctx, const char *input);
const gmn_format *request_output_format(const request *r, const gmn_context *ctx);

gmn_severity request_least_severity(const request *r);

#endif
