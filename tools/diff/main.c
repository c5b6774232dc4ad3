/* gmndiff: how two scores differ as music. */
#include "tools/common/memory.h"
#include "tools/common/messages.h"
#include "tools/common/paths.h"
#include "tools/common/suggest.h"
#include "tools/diff/print.h"

#include <errno.h>
#include <stdarg.h>
#include <stdlib.h>
#include <string.h>

enum { SAME, DIFFERENT, TROUBLE, GO_ON };

#define KINDS                                                                                      \
    "header,part,bar,repeat,clef,key,meter,tempo,program,control,note,pitch,spelling,length,"      \
    "velocity,mark,lyric"

static const char usage[] =
    "Usage: gmndiff [OPTION...] A B\n"
    "Compare two scores, in any formats, as music. \"-\" is standard input.\n\n"
    "  -q, --brief          say only whether they differ\n"
    "      --json           print the differences as JSON\n"
    "      --sound          compare what is played; implied if either is MIDI or Csound\n"
    "      --transcribe     compare MIDI and Csound as the notation that they transcribe to\n"
    "      --ignore KINDS   leave out these kinds of difference, given between commas:\n"
    "                       header part bar repeat clef key meter tempo program control\n"
    "                       note pitch spelling length velocity mark lyric\n"
    "      --tune N         in a tunebook, the tune with X:N\n"
    "  -h, --help           print this help\n"
    "      --version        print the version\n\n"
    "gconvert's options for reading, playing and limits apply too.\n"
    "Exit status: 0 the same music, 1 different, 2 trouble.\n";

typedef struct {
    gmn_context *ctx;
    outcome outcome;
    size_t path_count;
    bool brief, json, sound, transcribe, help, version;
} request;

__attribute__((format(printf, 1, 2))) static int refuse(const char *format, ...)
{
    va_list arguments;
    va_start(arguments, format);
    fputs("gmndiff: ", stderr);
    vfprintf(stderr, format, arguments);
    fputs("\nTry 'gmndiff --help'.\n", stderr);
    va_end(arguments);
    return TROUBLE;
}

static bool *find_flag(request *r, const char *word, suggestion *near)
{
    const struct {
        const char *name;
        bool *flag;
    } flags[] = { { "-q", &r->brief },    { "--brief", &r->brief },
                  { "--json", &r->json }, { "--sound", &r->sound },
                  { "-h", &r->help },     { "--transcribe", &r->transcribe },
                  { "--help", &r->help }, { "--version", &r->version } };
    for (size_t i = 0; i < sizeof flags / sizeof *flags; i++) {
        if (!strcmp(word, flags[i].name))
            return flags[i].flag;
        if (flags[i].name[1] == '-')
            suggestion_consider(near, flags[i].name + 2);
    }
    return NULL;
}

static const gmn_option *find_option(const request *r, const char *name, suggestion *near)
{
    static const gmn_option ignore = { "ignore", "KINDS", NULL, NULL };
    const gmn_option *option = &ignore;
    for (size_t i = 0; option && strcmp(option->name, name) != 0; i++) {
        suggestion_consider(near, option->name);
        option = gmn_option_at(r->ctx, i);
    }
    return option;
}

static int set_ignored(request *r, const char *list)
{
    char *kinds = joined(list, NULL), *rest = NULL;
    const char *kind = strtok_r(kinds, ",", &rest);
    while (kind && is_listed(KINDS, kind))
        kind = strtok_r(NULL, ",", &rest);
    int status = kind ? refuse("'%s' is no kind of difference", kind) : GO_ON;
    free(kinds);
    r->outcome.ignored = list;
    return status;
}

/* Moves *words on if the option's value is the next word. */
static int take_option(request *r, char ***words)
{
    char *word = **words, *value = strchr(word, '=');
    if (value)
        *value++ = '\0';
    suggestion near = { .typed = word + 1 + (word[1] == '-') };
    bool *flag = find_flag(r, word, &near);
    if (flag) {
        *flag = true;
        return value ? refuse("%s takes no value", word) : GO_ON;
    }
    const gmn_option *option = word[1] == '-' ? find_option(r, word + 2, &near) : NULL;
    if (!option)
        return near.best ? refuse("unknown option '%s'; did you mean --%s?", word, near.best)
                         : refuse("unknown option '%s'", word);
    if (option->argument && !value && !(value = *++*words))
        return refuse("%s needs a value", word);
    if (value && !strcmp(option->name, "ignore"))
        return set_ignored(r, value);
    if (gmn_context_set(r->ctx, option->name, value ? value : "true") == GMN_OK)
        return GO_ON;
    return refuse("%s", gmn_diagnostic_message(gmn_diagnostic_at(r->ctx, 0)));
}

static int parse(request *r, char **words)
{
    int status = GO_ON;
    for (bool options = true; status == GO_ON && *words; words++) {
        if (options && !strcmp(*words, "--"))
            options = false;
        else if (options && (*words)[0] == '-' && (*words)[1])
            status = take_option(r, &words);
        else if (r->path_count++ < 2)
            r->outcome.paths[r->path_count - 1] = *words;
    }
    if (status != GO_ON)
        return status;
    if (r->help || r->version) {
        printf(r->help ? "%s" : "gmndiff (libgmn) %s\n", r->help ? usage : gmn_version());
        return SAME;
    }
    if (r->path_count != 2)
        return refuse("needs two scores, but got %zu", r->path_count);
    if (!strcmp(r->outcome.paths[0], "-") && !strcmp(r->outcome.paths[1], "-"))
        return refuse("only one score can come from standard input");
    return GO_ON;
}

/* What a reader skipped was not compared, so it is told; layout never is compared. */
static void tell_diagnostics(const request *r, const char *path)
{
    const gmn_diagnostic *each = NULL;
    for (size_t i = 0; (each = gmn_diagnostic_at(r->ctx, i)) != NULL; i++)
        if (gmn_diagnostic_severity(each) >=
                (r->brief ? GMN_SEVERITY_ERROR : GMN_SEVERITY_WARNING) &&
            strcmp(gmn_diagnostic_code(each), "layout") != 0)
            print_diagnostic(stderr, path, each);
    gmn_diagnostics_clear(r->ctx);
}

static gmn_score *read_score(request *r, int side)
{
    const char *path = r->outcome.paths[side];
    gmn_reader *reader = NULL;
    gmn_score *score = NULL;
    if (gmn_reader_new_file(r->ctx, NULL, unless_dash(path), &reader) == GMN_OK) {
        r->outcome.formats[side] = gmn_format_name(gmn_reader_format(reader));
        gmn_reader_next(reader, &score);
    }
    tell_diagnostics(r, path);
    if (score && gmn_reader_has_more(reader)) {
        print_message(stderr, path, (gmn_place){ 0 }, GMN_SEVERITY_ERROR,
                      "the input holds several scores: pick one with --tune N", 1, "usage");
        gmn_score_free(score);
        score = NULL;
    }
    gmn_reader_free(reader);
    return score;
}

static int print_outcome(const request *r)
{
    bool differ = scores_differ(&r->outcome);
    if (r->json) {
        print_json(&r->outcome);
    } else if (!r->brief) {
        print_lines(&r->outcome);
    } else if (differ) {
        fputs("Scores ", stdout);
        print_name(stdout, r->outcome.paths[0]);
        fputs(" and ", stdout);
        print_name(stdout, r->outcome.paths[1]);
        puts(" differ");
    }
    return differ ? DIFFERENT : SAME;
}

static int compare(request *r)
{
    int status = TROUBLE;
    gmn_comparison *comparison = NULL;
    bool ready = r->transcribe || gmn_context_set(r->ctx, "exact", "true") == GMN_OK;
    gmn_score *a = ready ? read_score(r, 0) : NULL, *b = ready ? read_score(r, 1) : NULL;
    if (a && b &&
        gmn_score_compare(a, b, r->sound ? GMN_COMPARE_SOUND : 0, &comparison) == GMN_OK) {
        r->outcome.comparison = comparison;
        status = print_outcome(r);
    }
    tell_diagnostics(r, "gmndiff");
    gmn_comparison_free(comparison);
    gmn_score_free(a);
    gmn_score_free(b);
    return status;
}

int main(int argc, char **argv)
{
    request r = { .ctx = gmn_context_new() };
    int status = r.ctx ? parse(&r, argv + (argc > 0)) : refuse("out of memory");
    if (status == GO_ON)
        status = compare(&r);
    gmn_context_free(r.ctx);
    if (fflush(stdout) == 0 && !ferror(stdout))
        return status;
    fprintf(stderr, "gmndiff: cannot write the output: %s\n", strerror(errno));
    return TROUBLE;
}
