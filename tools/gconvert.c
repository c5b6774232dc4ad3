/* gconvert: converts one file, or files into a folder. */
#include <gmn/gmn.h>

#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <sys/stat.h>

typedef struct {
    const gmn_format *from, *to;
    const char *output, *folder;
} request;

static void print_diagnostics(gmn_context *ctx, const char *input)
{
    static const char *const severities[] = { "note", "warning", "error" };
    const gmn_diagnostic *d = NULL;
    for (size_t i = 0; (d = gmn_diagnostic_at(ctx, i)) != NULL; i++) {
        gmn_place place = gmn_diagnostic_place(d);
        fprintf(stderr, "%s:%u:%u: %s: %s (%zu) [%s]\n", input, place.line, place.column,
                severities[gmn_diagnostic_severity(d)], gmn_diagnostic_message(d),
                gmn_diagnostic_count(d), gmn_diagnostic_code(d));
        if (gmn_diagnostic_excerpt(d))
            fprintf(stderr, "%s\n", gmn_diagnostic_excerpt(d));
    }
    gmn_diagnostics_clear(ctx);
}

static gmn_status write_score(gmn_score *score, const request *r, size_t index)
{
    if (r->folder) {
        char path[4096];
        const char *extensions = gmn_format_extensions(r->to);
        snprintf(path, sizeof path, "%s/%zu.%.*s", r->folder, index, (int)strcspn(extensions, " "),
                 extensions);
        return gmn_score_write_file(score, r->to, path);
    }
    if (r->output)
        return gmn_score_write_file(score, r->to, r->output);
    char *data = NULL;
    size_t size = 0;
    gmn_status status = gmn_score_write(score, r->to, &data, &size);
    if (status == GMN_OK)
        fwrite(data, 1, size, stdout);
    gmn_free(data);
    return status;
}

static int convert(gmn_context *ctx, const request *r, const char *input)
{
    gmn_reader *reader = NULL;
    int failed =
        gmn_reader_open(ctx, r->from, strcmp(input, "-") ? input : NULL, &reader) != GMN_OK;
    for (size_t index = 1; reader && gmn_reader_has_more(reader); index++) {
        gmn_score *score = NULL;
        failed |=
            gmn_reader_next(reader, &score) != GMN_OK || write_score(score, r, index) != GMN_OK;
        gmn_score_free(score);
        print_diagnostics(ctx, input);
    }
    print_diagnostics(ctx, input);
    gmn_reader_free(reader);
    return failed;
}

static bool set_option(gmn_context *ctx, char ***words)
{
    char *name = **words + 2, *value = strchr(name, '=');
    if (value)
        *value++ = '\0';
    const gmn_option *option = NULL;
    for (size_t i = 0; !value && (option = gmn_option_at(ctx, i)) != NULL; i++)
        if (!strcmp(option->name, name) && option->argument && (*words)[1])
            value = *++*words;
    return gmn_context_set(ctx, name, value ? value : "true") == GMN_OK;
}

int main(int argc, char **argv)
{
    gmn_context *ctx = gmn_context_new();
    request r = { 0 };
    const char *input = NULL;
    bool good = ctx && argc > 1;
    for (char **word = argv + 1; good && *word; word++) {
        if (!strncmp(*word, "--", 2))
            good = set_option(ctx, &word);
        else if (**word != '-' || !(*word)[1] || !word[1])
            input = *word;
        else if ((*word++)[1] == 'o')
            r.output = *word;
        else if (word[-1][1] == 'd')
            mkdir(r.folder = *word, 0777);
        else if (word[-1][1] != 'j')
            good = (*(word[-1][1] == 'f' ? &r.from : &r.to) = gmn_format_find(ctx, *word)) != NULL;
    }
    int status = 2;
    if (good && input) {
        r.to = r.to ? r.to : gmn_format_for_path(ctx, r.output);
        r.to = r.to ? r.to : gmn_format_at(ctx, 0);
        if (gmn_format_traits(r.to) & GMN_FORMAT_TIMED)
            gmn_context_set(ctx, "exact", "true");
        status = convert(ctx, &r, input);
    } else if (ctx) {
        print_diagnostics(ctx, "gconvert");
        fputs("usage: gconvert [OPTION...] INPUT [-o OUTPUT]\n", stderr);
    }
    gmn_context_free(ctx);
    return status;
}
