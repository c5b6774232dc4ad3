#include "tools/convert/request.h"

#include "tools/common/memory.h"
#include "tools/common/messages.h"
#include "tools/common/suggest.h"

#include <stdarg.h>
#include <stdlib.h>
#include <string.h>

static const char general[] = "General", batch[] = "Many files";

const tool_option tool_options[OPTION_COUNT] = {
    [OPTION_OUTPUT] = { { "output", "FILE", "write to FILE, not to standard output", general },
                        'o' },
    [OPTION_FROM] = { { "from", "FORMAT", "the input's format (found from its content)", general },
                      'f' },
    [OPTION_TO] = { { "to", "FORMAT", "the output's format (from its extension, else GMN)",
                      general },
                    't' },
    [OPTION_PLUGIN] = { { "plugin", "FILE", "load further formats from a shared object", general },
                        0 },
    [OPTION_INTERACTIVE] = { { "interactive", NULL,
                               "on a terminal, ask where a transcription is unsure", general },
                             0 },
    [OPTION_QUIET] = { { "quiet", NULL, "print only errors", general }, 'q' },
    [OPTION_INFO] = { { "info", NULL, "describe each score of the inputs instead of converting",
                        general },
                      0 },
    [OPTION_JSON] = { { "json", NULL, "with --info, print a JSON line for each score", general },
                      0 },
    [OPTION_LIST_FORMATS] = { { "list-formats", NULL, "list the formats", general }, 0 },
    [OPTION_HELP] = { { "help", NULL, "show this help", general }, 'h' },
    [OPTION_VERSION] = { { "version", NULL, "show the version", general }, 0 },
    [OPTION_DIRECTORY] = { { "directory", "DIR",
                             "convert files and folders into DIR, a file per score", batch },
                           'd' },
    [OPTION_FILES_FROM] = { { "files-from", "LIST",
                              "take inputs from LIST, one a line; - is standard input", batch },
                            0 },
    [OPTION_NULL] = { { "null", NULL, "names in LIST end with NUL", batch }, '0' },
    [OPTION_JOBS] = { { "jobs", "N", "worker threads (one for each core)", batch }, 'j' },
    [OPTION_UPDATE] = { { "update", NULL, "pass over outputs that are newer than their input",
                          batch },
                        0 },
    [OPTION_LONG_NAMES] = { { "long-names", NULL, "keep the input's extension in the output's name",
                              batch },
                            0 },
    [OPTION_REPORT] = { { "report", "FILE", "write a JSON line for each score to FILE", batch },
                        0 },
};

__attribute__((format(printf, 2, 3))) static _Noreturn void usage_error(const request *r,
                                                                        const char *format, ...)
{
    va_list arguments;
    va_start(arguments, format);
    fprintf(stderr, "%s: ", r->program);
    vfprintf(stderr, format, arguments);
    va_end(arguments);
    fprintf(stderr, "\nTry '%s --help'.\n", r->program);
    fflush(stderr);
    _Exit(EXIT_USAGE);
}

/* The tool's options, then the library's. */
static const gmn_option *option_at(const gmn_context *ctx, size_t index)
{
    return index < OPTION_COUNT ? &tool_options[index].about
                                : gmn_option_at(ctx, index - OPTION_COUNT);
}

static size_t find_long_option(const request *r, const gmn_context *ctx, const char *name)
{
    suggestion near = { .typed = name };
    for (size_t i = 0; option_at(ctx, i); i++) {
        if (!strcmp(option_at(ctx, i)->name, name))
            return i;
        suggestion_consider(&near, option_at(ctx, i)->name);
    }
    if (near.best)
        usage_error(r, "unknown option '--%s'; did you mean '--%s'?", name, near.best);
    usage_error(r, "unknown option '--%s'", name);
}

static size_t find_short_option(const request *r, char letter)
{
    for (size_t i = 0; i < OPTION_COUNT; i++)
        if (tool_options[i].letter == letter)
            return i;
    usage_error(r, "unknown option '-%c'", letter);
}

static void record_option(request *r, gmn_context *ctx, size_t index, const char *value)
{
    const gmn_option *option = option_at(ctx, index);
    if (!value)
        usage_error(r, "--%s needs a value: %s", option->name, option->argument);
    if (index == OPTION_PLUGIN) {
        const char *why = plugin_load(ctx, value, &r->plugins[r->plugin_count++]);
        if (why)
            usage_error(r, "cannot load the plugin: %s", why);
    }
    if (index < OPTION_COUNT) {
        r->given[index] = value;
        return;
    }
    if (gmn_context_set(ctx, option->name, value) != GMN_OK)
        usage_error(r, "%s", gmn_diagnostic_message(gmn_diagnostic_at(ctx, 0)));
    r->settings[r->setting_count++] = (setting){ option->name, value };
}

/* Each returns whether it took the next word too. */
static bool parse_long(request *r, gmn_context *ctx, char *name, const char *next)
{
    char *value = strchr(name, '=');
    if (value)
        *value++ = '\0';
    size_t index = find_long_option(r, ctx, name);
    bool takes_value = option_at(ctx, index)->argument != NULL;
    if (value && !takes_value && index < OPTION_COUNT)
        usage_error(r, "--%s takes no value", name);
    record_option(r, ctx, index, value ? value : takes_value ? next : "true");
    return takes_value && !value;
}

static bool parse_short(request *r, gmn_context *ctx, const char *letters, const char *next)
{
    for (; *letters; letters++) {
        size_t index = find_short_option(r, *letters);
        if (tool_options[index].about.argument) {
            record_option(r, ctx, index, letters[1] ? letters + 1 : next);
            return !letters[1];
        }
        record_option(r, ctx, index, "true");
    }
    return false;
}

/* A format goes by its name or by an extension. */
static const gmn_format *format_called(const gmn_context *ctx, const char *word, size_t length)
{
    char extension[32];
    snprintf(extension, sizeof extension, ".%.*s", (int)length, word);
    const gmn_format *format = gmn_format_find(ctx, extension + 1);
    return format ? format : gmn_format_for_path(ctx, extension);
}

static void check_format(const request *r, const gmn_context *ctx, const char *name, unsigned trait)
{
    const gmn_format *format = name ? format_called(ctx, name, strlen(name)) : NULL;
    if (format && !(gmn_format_traits(format) & trait))
        usage_error(r, "%s cannot be %s", name, trait == GMN_FORMAT_READS ? "read" : "written");
    if (format || !name)
        return;
    suggestion near = { .typed = name };
    for (size_t i = 0; gmn_format_at(ctx, i); i++)
        suggestion_consider(&near, gmn_format_name(gmn_format_at(ctx, i)));
    if (near.best)
        usage_error(r, "unknown format '%s'; did you mean '%s'?", name, near.best);
    usage_error(r, "unknown format '%s'; --list-formats shows them all", name);
}

static void check_info(const request *r)
{
    static const option_id for_converting[] = { OPTION_OUTPUT, OPTION_TO, OPTION_DIRECTORY,
                                                OPTION_REPORT, OPTION_UPDATE };
    for (size_t i = 0; i < sizeof for_converting / sizeof *for_converting; i++)
        if (r->given[for_converting[i]])
            usage_error(r, "--info does not go with --%s",
                        tool_options[for_converting[i]].about.name);
}

static void check_request(const request *r, const gmn_context *ctx)
{
    const char *const *given = r->given;
    check_format(r, ctx, given[OPTION_FROM], GMN_FORMAT_READS);
    check_format(r, ctx, given[OPTION_TO], GMN_FORMAT_WRITES);
    const char *jobs = given[OPTION_JOBS];
    if (jobs && (jobs[strspn(jobs, "0123456789")] || strtol(jobs, NULL, 10) < 1))
        usage_error(r, "--jobs needs a number from 1 up, not '%s'", jobs);
    if (!r->input_count && !given[OPTION_FILES_FROM])
        usage_error(r, "no input; give a file, or - for standard input");
    if (given[OPTION_DIRECTORY] && !*given[OPTION_DIRECTORY])
        usage_error(r, "-d needs the name of a folder");
    if (given[OPTION_DIRECTORY] && (given[OPTION_OUTPUT] || given[OPTION_INTERACTIVE]))
        usage_error(r, "-d does not go with %s", given[OPTION_OUTPUT] ? "-o" : "--interactive");
    if (given[OPTION_JSON] && !given[OPTION_INFO])
        usage_error(r, "--json needs --info");
    if (given[OPTION_INFO])
        check_info(r);
    if (given[OPTION_DIRECTORY] || given[OPTION_INFO])
        return;
    if (r->input_count > 1)
        usage_error(r, "several inputs need -d DIR; an output is named with -o");
    static const option_id batch_only[] = { OPTION_FILES_FROM, OPTION_UPDATE, OPTION_LONG_NAMES };
    for (size_t i = 0; i < sizeof batch_only / sizeof *batch_only; i++)
        if (given[batch_only[i]])
            usage_error(r, "--%s needs -d DIR", tool_options[batch_only[i]].about.name);
}

void request_parse(request *r, gmn_context *ctx, int argc, char **argv)
{
    const char *slash = argc ? strrchr(argv[0], '/') : NULL;
    *r = (request){ .program = slash ? slash + 1 : argc ? argv[0] : "gconvert" };
    r->inputs = must_have(calloc((size_t)argc + 1, sizeof *r->inputs));
    r->settings = must_have(calloc((size_t)argc + 1, sizeof *r->settings));
    r->plugins = must_have(calloc((size_t)argc + 1, sizeof *r->plugins));
    bool options_ended = false;
    for (int i = 1; i < argc; i++) {
        char *word = argv[i];
        if (options_ended || word[0] != '-' || !word[1])
            r->inputs[r->input_count++] = word;
        else if (!strcmp(word, "--"))
            options_ended = true;
        else if (word[1] == '-')
            i += parse_long(r, ctx, word + 2, argv[i + 1]);
        else
            i += parse_short(r, ctx, word + 1, argv[i + 1]);
    }
    if (!r->given[OPTION_HELP] && !r->given[OPTION_VERSION] && !r->given[OPTION_LIST_FORMATS])
        check_request(r, ctx);
}

void request_free(request *r)
{
    free((void *)r->inputs);
    free(r->settings);
    free((void *)r->plugins);
}

gmn_context *request_new_context(const request *r)
{
    gmn_context *ctx = must_have(gmn_context_new());
    for (size_t i = 0; i < r->plugin_count; i++)
        must_have(r->plugins[i](ctx) == GMN_OK ? ctx : NULL);
    if (gmn_format_traits(request_output_format(r, ctx)) & GMN_FORMAT_TIMED)
        must_have(gmn_context_set(ctx, "exact", "true") == GMN_OK ? ctx : NULL);
    for (size_t i = 0; i < r->setting_count; i++)
        must_have(gmn_context_set(ctx, r->settings[i].name, r->settings[i].value) == GMN_OK ? ctx
                                                                                            : NULL);
    return ctx;
}

/* Run as "abc2gmn", the tool has its formats preset, unless an option or extension names others. */
static const gmn_format *preset_format(const request *r, const gmn_context *ctx, bool output)
{
    const char *two = strchr(r->program, '2');
    if (!two)
        return NULL;
    return output ? format_called(ctx, two + 1, strlen(two + 1))
                  : format_called(ctx, r->program, (size_t)(two - r->program));
}

const gmn_format *request_input_format(const request *r, const gmn_context *ctx, const char *input)
{
    const char *name = r->given[OPTION_FROM];
    if (name)
        return format_called(ctx, name, strlen(name));
    return gmn_format_for_path(ctx, input) ? NULL : preset_format(r, ctx, false);
}

const gmn_format *request_output_format(const request *r, const gmn_context *ctx)
{
    const char *name = r->given[OPTION_TO];
    const gmn_format *format = name ? format_called(ctx, name, strlen(name))
                                    : gmn_format_for_path(ctx, r->given[OPTION_OUTPUT]);
    format = format ? format : preset_format(r, ctx, true);
    return format ? format : gmn_format_at(ctx, 0);
}

gmn_severity request_least_severity(const request *r)
{
    return r->given[OPTION_QUIET] ? GMN_SEVERITY_ERROR : GMN_SEVERITY_NOTE;
}
