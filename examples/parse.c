/* Counts the notes and names the tags in the GMN given on the command line, with no score built. */
#include <gmn/parser.h>
#include <stdio.h>
#include <string.h>

static bool count_note(void *notes, const gmn_item *item)
{
    (void)item;
    ++*(size_t *)notes;
    return true;
}

static bool print_tag(void *notes, const gmn_item *item)
{
    if (item->kind != GMN_ITEM_RANGE_END)
        printf("\\%s after %zu notes\n", item->text, *(size_t *)notes);
    return true;
}

int main(int argc, char **argv)
{
    gmn_context *ctx = argc == 2 ? gmn_context_new() : NULL;
    if (!ctx)
        return 2;
    const gmn_parser_callbacks callbacks = { sizeof callbacks, .note = count_note,
                                             .tag = print_tag };
    size_t notes = 0;
    gmn_status status = gmn_parse(ctx, argv[1], strlen(argv[1]), &callbacks, &notes);
    if (status == GMN_OK)
        printf("%zu notes\n", notes);
    else
        fprintf(stderr, "%s\n", gmn_diagnostic_message(gmn_diagnostic_at(ctx, 0)));
    gmn_context_free(ctx);
    return status != GMN_OK;
}
