#include "tools/convert/options.h"

#include "tools/common/memory.h"
#include "tools/common/suggest.h"
#include "tools/convert/rendering.h"

#include <stdio.h>
#include <stdlib.h>
#include <string.h>

static const char general[] = "General", batch[] = "Many files", composing[] = "Composing";

const tool_option gconvert_options[OPTION_COUNT] = {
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
    [OPTION_VERBOSE] = { { "verbose", NULL, "on a terminal, list the small losses too", general },
                         0 },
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
    [OPTION_JOIN] = { { "join", NULL, "put the inputs one after another", composing }, 0 },
    [OPTION_AS_MOVEMENTS] = { { "as-movements", NULL, "with --join, make each input a movement",
                                composing },
                              0 },
    [OPTION_STACK] = { { "stack", NULL, "put the inputs under each other, to sound at once",
                         composing },
                       0 },
    [OPTION_RHYTHM_OF] = { { "rhythm-of", "FILE", "give the notes the rhythm of that score",
                             composing },
                           0 },
    [OPTION_PITCHES_OF] = { { "pitches-of", "FILE", "give the notes the pitches of that score",
                              composing },
                            0 },
    [OPTION_FILL] = { { "fill", "NAME=FILE", "put that score where the input has ref<NAME>",
                        composing },
                      0 },
    [OPTION_EACH_PART] = { { "each-part", NULL, "with -d, write a file for each player",
                             composing },
                           0 },
};

/* A format may be called by its name or by one of its extensions. */
static const gmn_format *format_called(const gmn_context *ctx, const char *word, size_t length)
{
    char extension[32];
    snprintf(extension, sizeof extension, ".%.*s", (int)length, word);
    const gmn_format *format = gmn_format_find(ctx, extension + 1);
    return format ? format : gmn_format_for_path(ctx, extension);
}

static void check_format(const command_line *command, const gmn_context *ctx, const char *name,
                         unsigned trait)
{
    const gmn_format *format = name ? format_called(ctx, name, strlen(name)) : NULL;
    if (format && !(gmn_format_traits(format) & trait))
        usage_error(command, "%s cannot be %s", name,
                    trait == GMN_FORMAT_READS ? "read" : "written");
    if (format || !name)
        return;
    suggestion near = { .typed = name };
    for (size_t i = 0; gmn_format_at(ctx, i); i++)
        suggestion_consider(&near, gmn_format_name(gmn_format_at(ctx, i)));
    if (near.best)
        usage_error(command, "unknown format '%s'; did you mean '%s'?", name, near.best);
    usage_error(command, "unknown format '%s'; --list-formats shows them all", name);
}

static void check_info(const command_line *command)
{
    static const option_id for_converting[] = { OPTION_OUTPUT, OPTION_TO, OPTION_DIRECTORY,
                                                OPTION_REPORT, OPTION_UPDATE };
    for (size_t i = 0; i < sizeof for_converting / sizeof *for_converting; i++)
        if (command->given[for_converting[i]])
            usage_error(command, "--info does not go with --%s",
                        gconvert_options[for_converting[i]].about.name);
}

static void check_composing(const command_line *command)
{
    const char *const *given = command->given;
    if (given[OPTION_JOIN] && given[OPTION_STACK])
        usage_error(command, "--join does not go with --stack");
    if (given[OPTION_AS_MOVEMENTS] && !given[OPTION_JOIN])
        usage_error(command, "--as-movements needs --join");
    if (given[OPTION_EACH_PART] && !given[OPTION_DIRECTORY])
        usage_error(command, "--each-part needs -d DIR");
    if ((given[OPTION_JOIN] || given[OPTION_STACK]) &&
        (given[OPTION_DIRECTORY] || given[OPTION_INFO]))
        usage_error(command, "--%s makes one score: write it with -o, and then use %s on that",
                    given[OPTION_JOIN] ? "join" : "stack", given[OPTION_INFO] ? "--info" : "-d");
    for (size_t i = 0; i < command->setting_count; i++)
        if (command->settings[i].option == &gconvert_options[OPTION_FILL].about &&
            !strchr(command->settings[i].value, '='))
            usage_error(command, "--fill needs NAME=FILE, not '%s'", command->settings[i].value);
}

static void check_options(const command_line *command, const gmn_context *ctx)
{
    const char *const *given = command->given;
    check_format(command, ctx, given[OPTION_FROM], GMN_FORMAT_READS);
    check_format(command, ctx, given[OPTION_TO], GMN_FORMAT_WRITES);
    const char *jobs = given[OPTION_JOBS];
    if (jobs && (jobs[strspn(jobs, "0123456789")] || strtol(jobs, NULL, 10) < 1))
        usage_error(command, "--jobs needs a number from 1 up, not '%s'", jobs);
    if (!command->input_count && !given[OPTION_FILES_FROM])
        usage_error(command, "no input; give a file, or - for standard input");
    if (given[OPTION_DIRECTORY] && !*given[OPTION_DIRECTORY])
        usage_error(command, "-d needs the name of a folder");
    if (given[OPTION_DIRECTORY] && (given[OPTION_OUTPUT] || given[OPTION_INTERACTIVE]))
        usage_error(command, "-d does not go with %s",
                    given[OPTION_OUTPUT] ? "-o" : "--interactive");
    if (given[OPTION_JSON] && !given[OPTION_INFO])
        usage_error(command, "--json needs --info");
    check_composing(command);
    if (given[OPTION_INFO])
        check_info(command);
    if (given[OPTION_DIRECTORY] || given[OPTION_INFO])
        return;
    if (command->input_count > 1 && !given[OPTION_JOIN] && !given[OPTION_STACK])
        usage_error(command, "several inputs need -d DIR; an output is named with -o");
    static const option_id batch_only[] = { OPTION_FILES_FROM, OPTION_UPDATE, OPTION_LONG_NAMES };
    for (size_t i = 0; i < sizeof batch_only / sizeof *batch_only; i++)
        if (given[batch_only[i]])
            usage_error(command, "--%s needs -d DIR", gconvert_options[batch_only[i]].about.name);
}

command_line parse_options(gmn_context *ctx, int argc, char **argv)
{
    command_line command = command_line_parse(gconvert_options, OPTION_COUNT, ctx, argc, argv);
    const char *const *given = command.given;
    if (!given[OPTION_HELP] && !given[OPTION_VERSION] && !given[OPTION_LIST_FORMATS])
        check_options(&command, ctx);
    return command;
}

gmn_context *new_worker_context(const command_line *command)
{
    gmn_context *ctx = check_memory(gmn_context_new());
    add_rendered_formats(ctx);
    command_line_load_plugins(command, ctx);
    bool is_timed = gmn_format_traits(preferred_output_format(command, ctx)) & GMN_FORMAT_TIMED;
    if (is_timed && gmn_context_set(ctx, "exact", "true") != GMN_OK)
        exit_out_of_memory();
    command_line_set_options(command, ctx);
    return ctx;
}

bool has_readable_extension(const gmn_context *ctx, const char *path)
{
    const gmn_format *format = gmn_format_for_path(ctx, path);
    return format && gmn_format_traits(format) & GMN_FORMAT_READS;
}

/* Run as "abc2gmn", the tool has its formats preset, unless an option or extension names others. */
static const gmn_format *preset_format(const command_line *command, const gmn_context *ctx,
                                       bool output)
{
    const char *two = strchr(command->program, '2');
    if (!two)
        return NULL;
    return output ? format_called(ctx, two + 1, strlen(two + 1))
                  : format_called(ctx, command->program, (size_t)(two - command->program));
}

const gmn_format *given_input_format(const command_line *command, const gmn_context *ctx,
                                     const char *input)
{
    const char *name = command->given[OPTION_FROM];
    if (name)
        return format_called(ctx, name, strlen(name));
    return has_readable_extension(ctx, input) ? NULL : preset_format(command, ctx, false);
}

const gmn_format *preferred_output_format(const command_line *command, const gmn_context *ctx)
{
    const char *name = command->given[OPTION_TO];
    const gmn_format *format =
        name ? format_called(ctx, name, strlen(name)) : preset_format(command, ctx, true);
    return format ? format : gmn_format_at(ctx, 0);
}
