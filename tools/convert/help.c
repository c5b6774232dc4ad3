/* --help and --list-formats. */
#include "tools/common/option_help.h"
#include "tools/convert/commands.h"

#include <stdio.h>

static const char examples[] =
    "\nExamples:\n"
    "  gconvert song.mscz -o song.mid            convert a score\n"
    "  gconvert song.mxl -o song.pdf             print it; song.ogg would be its sound\n"
    "  gconvert song.mxl                         show it as GMN\n"
    "  gconvert --tune 12 book.abc -o reel.mxl   one tune of a book\n"
    "  gconvert --exact take.mid -o take.gmn     MIDI as text, event for event\n"
    "  gconvert -t musicxml -d out --report out.jsonl scores/\n"
    "\nExit status: 0 done, 1 an input failed, 2 wrong usage, 3 --strict or --verify found a "
    "loss.\n";

int show_help(const command_line *command, const gmn_context *ctx)
{
    printf("Usage: %s [OPTION...] INPUT [-o OUTPUT]\n"
           "  or:  %s [OPTION...] -t FORMAT -d DIR INPUT...\n"
           "  or:  %s [OPTION...] --join|--stack INPUT... [-o OUTPUT]\n"
           "Convert music between formats, and say what each conversion loses.\n"
           "An INPUT of - is standard input.\n",
           command->program, command->program, command->program);
    print_format_names(ctx, "It reads", GMN_FORMAT_READS);
    print_format_names(ctx, "It writes", GMN_FORMAT_WRITES);
    print_tool_options(command);
    print_library_options(ctx);
    fputs(examples, stdout);
    return EXIT_DONE;
}

int list_formats(const gmn_context *ctx)
{
    const gmn_format *format = NULL;
    for (size_t i = 0; (format = gmn_format_at(ctx, i)) != NULL; i++) {
        unsigned traits = gmn_format_traits(format);
        printf("%-9s %-4s %-5s  %-20s %s\n", gmn_format_name(format),
               traits & GMN_FORMAT_READS ? "read" : "", traits & GMN_FORMAT_WRITES ? "write" : "",
               gmn_format_extensions(format), gmn_format_description(format));
    }
    return EXIT_DONE;
}
