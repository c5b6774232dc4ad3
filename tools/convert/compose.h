/*
 * The options that make one score from several files: --join, --stack, --fill and the like. With
 * any of them the edits are made in the result, and not in each input.
 */
#ifndef TOOLS_CONVERT_COMPOSE_H
#define TOOLS_CONVERT_COMPOSE_H

#include "tools/convert/options.h"

/* The scores that --fill, --rhythm-of and --pitches-of name. Threads may share them. */
typedef struct {
    const command_line *command;
    gmn_context *ctx; /* without the options for the inputs, as these files are taken as they are */
    struct named_score *at;
    size_t count;
} named_scores;

/* Reads them, and prints what is said about each. They need named_scores_free() even on failure. */
gmn_status named_scores_read(named_scores *named, const command_line *command,
                             const gmn_format *to);
void named_scores_free(named_scores *named);

bool wants_composition(const command_line *command);

/* As gmn_reader_next(), and applies the named scores, if there are any. */
gmn_status read_next_with(const named_scores *named, gmn_context *ctx, gmn_reader *reader,
                          gmn_score **out);

/*
 * Reads the inputs and the named scores, and makes one score of them. What is said about a file is
 * printed at once, under its name; an error also stays on the context.
 */
gmn_status compose_score(const command_line *command, gmn_context *ctx, const gmn_format *to,
                         gmn_score **out, const char **failed_input);

#endif
