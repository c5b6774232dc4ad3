/* One input to one output. */
#include "tools/common/messages.h"
#include "tools/common/paths.h"
#include "tools/convert/commands.h"
#include "tools/convert/report.h"

#include <stdlib.h>
#include <unistd.h>

static size_t ask_on_terminal(void *user, const char *question, const char *const *choices,
                              size_t count)
{
    (void)user;
    fprintf(stderr, "%s\n", question);
    for (size_t i = 0; i < count; i++)
        fprintf(stderr, "  %zu) %s\n", i + 1, choices[i]);
    for (;;) {
        char line[64];
        fprintf(stderr, "Choose 1-%zu [1]: ", count);
        fflush(stderr);
        if (!fgets(line, sizeof line, stdin) || line[0] == '\n')
            return 0;
        unsigned long choice = strtoul(line, NULL, 10);
        if (choice >= 1 && choice <= count)
            return choice - 1;
    }
}

static gmn_status convert_to_stdout(gmn_reader *reader, const gmn_format *to)
{
    char *data = NULL;
    size_t size = 0;
    gmn_status status = gmn_reader_convert(reader, to, &data, &size);
    if (data)
        fwrite(data, 1, size, stdout);
    gmn_free(data);
    return status;
}

static gmn_status convert(const request *r, gmn_context *ctx, const char *input, record *result)
{
    gmn_reader *reader = NULL;
    gmn_status status =
        gmn_reader_new_file(ctx, request_input_format(r, ctx, input), input, &reader);
    if (status != GMN_OK)
        return status;
    result->from = gmn_reader_format(reader);
    status = result->output ? gmn_reader_convert_file(reader, result->to, result->output)
                            : convert_to_stdout(reader, result->to);
    result->number = gmn_reader_score_number(reader);
    gmn_reader_free(reader);
    return status;
}

int convert_one(const request *r, gmn_context *ctx)
{
    const char *input = unless_dash(r->inputs[0]);
    record result = { .input = r->inputs[0],
                      .output = unless_dash(r->given[OPTION_OUTPUT]),
                      .to = request_output_format(r, ctx),
                      .number = -1 };
    if (!result.output && gmn_format_traits(result.to) & GMN_FORMAT_BINARY &&
        isatty(STDOUT_FILENO)) {
        fprintf(stderr, "%s: %s is binary and not for a terminal; name a file with -o\n",
                r->program, gmn_format_name(result.to));
        return EXIT_USAGE;
    }
    if (r->given[OPTION_INTERACTIVE] && input && isatty(STDIN_FILENO))
        gmn_context_set_chooser(ctx, ask_on_terminal, NULL);
    report log;
    if (!report_open(&log, r))
        return EXIT_FAILED;

    gmn_status status = convert(r, ctx, input, &result);
    result.outcome = outcome_of(ctx, status);
    result.input_digest = report_digest(&log, input);
    report_note_diagnostics(&log, ctx, &result);
    report_add(&log, &result);
    flush_diagnostics(ctx, input ? input : "<stdin>", request_least_severity(r));
    if (!report_close(&log))
        return EXIT_FAILED;
    return status == GMN_OK          ? EXIT_DONE
           : status == GMN_ERR_LOSS  ? EXIT_LOSS
           : status == GMN_ERR_USAGE ? EXIT_USAGE
                                     : EXIT_FAILED;
}
