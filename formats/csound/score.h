/*
 * A Csound score on its way in. Each stage has a file: macros.c expands the text, statements.c
 * parses it and carries fields, ramps.c fills in fields from their neighbours, and timeline.c lays
 * the sections end to end. Times are in beats.
 */
#ifndef GMN_FORMATS_CSOUND_SCORE_H
#define GMN_FORMATS_CSOUND_SCORE_H

#include "core/buf.h"
#include "core/context.h"
#include "core/frac.h"

enum { CS_MOST_FIELDS = 1998 }; /* of a note, as in Csound */

typedef enum {
    CS_NUMBER,
    CS_STRING,
    CS_NEXT,     /* np: number is the p-field meant */
    CS_PREVIOUS, /* pp */
    CS_LINE,
    CS_CURVE,
    CS_RANDOM,
    CS_VISITED /* while a chain of np and pp is followed */
} cs_field_kind;

typedef struct {
    double number;
    const char *text; /* of a string, as written between its quotes */
    cs_field_kind kind;
} cs_field;

typedef struct {
    cs_field p1;
    gmn_frac start, length;
    cs_field *fields; /* from p4 on; for `f`, from p3 on */
    size_t count;
    size_t instrument; /* in cs_score.instruments */
    double seconds;    /* its start within its section */
    uint32_t line;
    char op;
    bool follows;    /* p2 was `+`, which carries as such */
    bool held;       /* p3 was negative; timeline.c makes length what it comes to */
    bool turned_off; /* a held note that a statement of its own ends */
} cs_statement;

typedef GMN_VEC(cs_statement) cs_statements;

/* Between two points of a `t` statement the length of a beat changes evenly. */
typedef struct {
    gmn_frac beat;
    double per_minute;
} cs_tempo;

typedef GMN_VEC(cs_tempo) cs_tempos;

typedef struct {
    cs_statements statements;
    cs_tempos tempos;
    gmn_frac least_length;
} cs_section;

typedef struct {
    gmn_context *ctx;
    gmn_arena *arena;
    GMN_VEC(cs_field) instruments; /* whole numbers and names, as first met */
    GMN_VEC(cs_section) sections;
    uint64_t random;
    /* From gmn_cs_lay_out(): */
    cs_statements events; /* `i` and `f`, by time */
    cs_tempos tempos;     /* each holds until the next */
} cs_score;

/* Text without comments, macros or loops. */
typedef struct {
    gmn_buf text;
    GMN_VEC(uint32_t) lines; /* for each of its lines, the line of the input that it came from */
} cs_text;

/* `path` is that of the input, or NULL. The text starts on `line` of it. */
cs_text gmn_cs_expand(gmn_context *ctx, const char *text, uint32_t line, const char *path);

/* The text of a file beneath the folder of `input`; *path becomes where it was found. */
char *gmn_cs_include(gmn_context *ctx, const char *input, const char *name, const char **path,
                     gmn_place place);

/* These read a number, with any exponent, or a string in quotes; false if none stands there. */
bool gmn_cs_scan_number(const char **text, double *out);
bool gmn_cs_scan_string(gmn_arena *arena, const char **text, const char **out);
/* Reads an expression in square brackets. *random is the state that `~` draws from. */
double gmn_cs_evaluate(gmn_context *ctx, const char **text, uint64_t *random, gmn_place place);
/* From 0 up to 1, and reported, since Csound draws other numbers. */
double gmn_cs_random(gmn_context *ctx, uint64_t *state, gmn_place place);

GMN_NEVER_NULL cs_score *gmn_cs_parse(gmn_context *ctx, const cs_text *text);

/* Turns ramps, np and pp into numbers. The section is in order of time, with `seconds` set. */
void gmn_cs_fill_fields(cs_score *score, cs_section *section);

void gmn_cs_lay_out(cs_score *score);

#endif
