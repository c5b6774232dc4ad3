#include "tools/convert/inputs.h"

#include "tools/common/memory.h"
#include "tools/common/paths.h"

#include <dirent.h>
#include <errno.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <sys/stat.h>

typedef struct {
    const request *request;
    const gmn_context *ctx;
    input_visitor visit;
    void *user;
} walker;

static void visit_path(const walker *w, const char *path, const char *relative,
                       const char *if_folder, bool found);

/*
 * Files that have the output's extension already go first and claim their own names. So when the
 * output folder is the input folder, no input is replaced by the output of another.
 */
static bool goes_in_round(const walker *w, const char *path, int round)
{
    return (gmn_format_for_path(w->ctx, path) == request_output_format(w->request, w->ctx)) ==
           (round == 0);
}

static int is_visible(const struct dirent *entry)
{
    return entry->d_name[0] != '.';
}

static int by_bytes(const struct dirent **a, const struct dirent **b)
{
    return strcmp((*a)->d_name, (*b)->d_name);
}

static bool visit_folder(const walker *w, const char *folder, const char *relative)
{
    struct dirent **entries = NULL;
    int count = scandir(folder, &entries, is_visible, by_bytes);
    for (int round = 0; round < 2; round++) {
        for (int i = 0; i < count; i++) {
            const char *name = entries[i]->d_name;
            if (!goes_in_round(w, name, round))
                continue;
            char *path = new_text("%s%s%s", folder, *base_name(folder) ? "/" : "", name);
            char *inner = new_text("%s%s%s", relative, *relative ? "/" : "", name);
            visit_path(w, path, inner, inner, true);
            free(path);
            free(inner);
        }
    }
    for (int i = 0; i < count; i++)
        free(entries[i]);
    free((void *)entries);
    return count >= 0;
}

/* Links to folders could loop, pipes could hang, and the run's own files are no input. */
static bool is_passed_over(const walker *w, const char *path, const struct stat *about)
{
    const char *const *given = w->request->given;
    struct stat link;
    if (S_ISDIR(about->st_mode))
        return lstat(path, &link) != 0 || S_ISLNK(link.st_mode) ||
               is_same_file(path, given[OPTION_DIRECTORY]);
    return !S_ISREG(about->st_mode) ||
           (given[OPTION_REPORT] && is_same_file(path, given[OPTION_REPORT]));
}

static void visit_path(const walker *w, const char *path, const char *relative,
                       const char *if_folder, bool found)
{
    struct stat about = { 0 };
    if (stat(path, &about) == 0 && found && is_passed_over(w, path, &about))
        return;
    if (!S_ISDIR(about.st_mode) || !visit_folder(w, path, if_folder))
        w->visit(w->user, &(input){ path, relative, (uint64_t)about.st_size, found });
}

static bool visit_list(const walker *w, const char *name)
{
    FILE *list = strcmp(name, "-") != 0 ? fopen(name, "rb") : stdin;
    char *line = NULL, separator = w->request->given[OPTION_NULL] ? '\0' : '\n';
    size_t room = 0;
    for (ssize_t length = 0; list && (length = getdelim(&line, &room, separator, list)) > 0;) {
        length -= line[length - 1] == separator;
        length -= separator && length && line[length - 1] == '\r';
        line[length] = '\0';
        char *relative = confined_path(line);
        if (length)
            visit_path(w, line, relative, relative, false);
        free(relative);
    }
    bool read = list && !ferror(list);
    if (!read)
        fprintf(stderr, "%s: cannot read the list %s: %s\n", w->request->program, name,
                strerror(errno));
    if (list && list != stdin)
        fclose(list);
    free(line);
    return read;
}

bool for_each_input(const request *r, const gmn_context *ctx, input_visitor visit, void *user)
{
    walker w = { r, ctx, visit, user };
    for (int round = 0; round < 2; round++) {
        for (size_t i = 0; i < r->input_count; i++) {
            const char *path = r->inputs[i];
            if (goes_in_round(&w, path, round))
                visit_path(&w, path, strcmp(path, "-") != 0 ? base_name(path) : "stdin", "", false);
        }
    }
    return !r->given[OPTION_FILES_FROM] || visit_list(&w, r->given[OPTION_FILES_FROM]);
}

bool inputs_can_be_counted(const request *r)
{
    const char *list = r->given[OPTION_FILES_FROM];
    struct stat about;
    return !list || (strcmp(list, "-") != 0 && stat(list, &about) == 0 && S_ISREG(about.st_mode));
}
