#include "tools/common/memory.h"
#include "tools/convert/allocator.h"
#include "tools/convert/commands.h"

#include <errno.h>
#include <signal.h>
#include <stdio.h>
#include <string.h>

static int run(const request *r, gmn_context *ctx)
{
    if (r->given[OPTION_HELP])
        return show_help(r, ctx);
    if (r->given[OPTION_LIST_FORMATS])
        return list_formats(ctx);
    if (r->given[OPTION_VERSION]) {
        printf("%s (libgmn) %s\n", r->program, gmn_version());
        return EXIT_DONE;
    }
    if (r->given[OPTION_INFO])
        return show_info(r, ctx);
    return r->given[OPTION_DIRECTORY] ? convert_many(r, ctx) : convert_one(r, ctx);
}

int main(int argc, char **argv)
{
    /* A file past the size limit is then a write that fails, as on a full disk. */
    signal(SIGXFSZ, SIG_IGN);
    setvbuf(stderr, NULL, _IOLBF, BUFSIZ);
    gmn_context *ctx = must_have(gmn_context_new());
    request r;
    request_parse(&r, ctx, argc, argv);
    tune_allocator(r.given[OPTION_DIRECTORY] != NULL);
    int status = run(&r, ctx);
    if (fflush(stdout) != 0 || ferror(stdout)) {
        fprintf(stderr, "%s: cannot write to standard output: %s\n", r.program, strerror(errno));
        status = EXIT_FAILED;
    }
    request_free(&r);
    gmn_context_free(ctx);
    return status;
}
