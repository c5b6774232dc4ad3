#include "tools/convert/commands.h"

#include <stdio.h>
#include <string.h>

enum { HELP_COLUMN = 28, LINE_WIDTH = 100 };

static const char examples[] =
    "\nExamples:\n"
    "  gconvert piece.gmn -o piece.mid           play a score\n"
    "  gconvert song.mxl                         show it as GMN\n"
    "  gconvert --tune 12 book.abc -o reel.mxl   one tune of a book\n"
    "  gconvert --exact take.mid -o take.gmn     MIDI as text, event for event\n"
    "  gconvert -t musicxml -d out --report out.jsonl scores/\n"
    "\nExit status: 0 done, 1 an input failed, 2 wrong usage, 3 --strict or --verify found a "
    "loss.\n";

static void print_wrapped(const char *text)
{
    for (size_t room = LINE_WIDTH - HELP_COLUMN; strlen(text) > room;) {
        size_t length = room;
        while (length > 1 && text[length] != ' ')
            length--;
        printf("%.*s\n%*s", (int)length, text, HELP_COLUMN, "");
        text += length + (text[length] == ' ');
    }
    puts(text);
}

static void print_option(const gmn_option *option, char letter)
{
    int width = letter ? printf("  -%c, ", letter) : printf("      ");
    width += printf("--%s%s%s", option->name, option->argument ? " " : "",
                    option->argument ? option->argument : "");
    if (width > HELP_COLUMN - 2) {
        putchar('\n');
        width = 0;
    }
    printf("%*s", HELP_COLUMN - width, "");
    print_wrapped(option->help);
}

static bool opens_group(const gmn_context *ctx, size_t index)
{
    for (size_t i = 0; i < index; i++)
        if (!strcmp(gmn_option_at(ctx, i)->group, gmn_option_at(ctx, index)->group))
            return false;
    return true;
}

static void print_group(const gmn_context *ctx, size_t first)
{
    const char *group = gmn_option_at(ctx, first)->group;
    printf("\n%s:\n", group);
    for (size_t i = first; gmn_option_at(ctx, i); i++)
        if (!strcmp(gmn_option_at(ctx, i)->group, group))
            print_option(gmn_option_at(ctx, i), 0);
}

int show_help(const request *r, const gmn_context *ctx)
{
    printf("Usage: %s [OPTION...] INPUT [-o OUTPUT]\n"
           "  or:  %s [OPTION...] -t FORMAT -d DIR INPUT...\n"
           "Convert music between formats, and say what each conversion loses.\n"
           "An INPUT of - is standard input. Formats:",
           r->program, r->program);
    for (size_t i = 0; gmn_format_at(ctx, i); i++)
        printf(" %s", gmn_format_name(gmn_format_at(ctx, i)));
    puts(".");
    for (size_t i = 0; i < OPTION_COUNT; i++) {
        if (i == 0 || tool_options[i].about.group != tool_options[i - 1].about.group)
            printf("\n%s:\n", tool_options[i].about.group);
        print_option(&tool_options[i].about, tool_options[i].letter);
    }
    for (size_t i = 0; gmn_option_at(ctx, i); i++)
        if (opens_group(ctx, i))
            print_group(ctx, i);
    fputs(examples, stdout);
    return EXIT_DONE;
}

int list_formats(const gmn_context *ctx)
{
    const gmn_format *format = NULL;
    for (size_t i = 0; (format = gmn_format_at(ctx, i)) != NULL; i++) {
        unsigned traits = gmn_format_traits(format);
        printf("%-9s %-4s %-5s  %-18s %s\n", gmn_format_name(format),
               traits & GMN_FORMAT_READS ? "read" : "", traits & GMN_FORMAT_WRITES ? "write" : "",
               gmn_format_extensions(format), gmn_format_description(format));
    }
    return EXIT_DONE;
}
