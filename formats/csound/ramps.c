/* Fields that take their value from other notes of the instrument: ramps, np and pp. */
#include "core/sort.h"
#include "formats/csound/score.h"

#include <math.h>

/* The notes with one p1 in a section, in order of time. */
typedef struct {
    cs_score *score;
    cs_statement **notes;
    size_t count;
} run;

static cs_field *field_at(const run *r, size_t note, size_t column)
{
    return note < r->count && column < r->notes[note]->count ? &r->notes[note]->fields[column]
                                                             : NULL;
}

static bool is_ramp(const cs_field *field)
{
    return field && field->kind >= CS_LINE && field->kind <= CS_RANDOM;
}

static bool is_number(const cs_field *field)
{
    return field && field->kind == CS_NUMBER;
}

static cs_field zero_for(const run *r, size_t note, const char *what)
{
    gmn_report(r->score->ctx, GMN_DIAG_REPAIRED, GMN_AT_LINE(r->notes[note]->line, 0),
               "%s, and was taken as 0", what);
    return (cs_field){ 0 };
}

static cs_field on_ramp(const run *r, size_t note, size_t column, size_t first, size_t last)
{
    const cs_field *from = field_at(r, first, column), *to = field_at(r, last, column);
    if (!is_number(from) || !is_number(to))
        return zero_for(r, note, "a ramp lacks a number at one end");
    double span = r->notes[last]->seconds - r->notes[first]->seconds;
    double share = span > 0 ? (r->notes[note]->seconds - r->notes[first]->seconds) / span : 0;
    cs_field_kind kind = field_at(r, note, column)->kind;
    if (kind == CS_RANDOM)
        share =
            gmn_cs_random(r->score->ctx, &r->score->random, GMN_AT_LINE(r->notes[note]->line, 0));
    if (kind != CS_CURVE)
        return (cs_field){ .number = from->number + (to->number - from->number) * share };
    if (from->number * to->number <= 0)
        return zero_for(r, note, "an exponential ramp touches zero");
    return (cs_field){ .number = from->number * pow(to->number / from->number, share) };
}

static void fill_ramp(const run *r, size_t note, size_t column)
{
    size_t last = note;
    while (is_ramp(field_at(r, last, column)))
        last++;
    for (size_t i = note; i < last; i++)
        *field_at(r, i, column) = on_ramp(r, i, column, note - 1, last);
}

static bool is_reference(const cs_field *field)
{
    return field && (field->kind == CS_NEXT || field->kind == CS_PREVIOUS);
}

/* p1 to p3 of a note. */
static cs_field leading_field(const cs_statement *note, size_t number)
{
    if (number == 1)
        return note->p1;
    double length = gmn_frac_real(note->length) * (note->held ? -1 : 1);
    return (cs_field){ .number = number == 2 ? gmn_frac_real(note->start) : length };
}

typedef GMN_VEC(cs_field *) chain;

/* Follows np and pp to a value, and gives it to every field on the way. */
static void fill_reference(const run *r, size_t note, size_t column, chain *seen)
{
    size_t at = note, number = 0;
    cs_field *field = field_at(r, note, column), value = { 0 };
    for (seen->count = 0; is_reference(field); field = field_at(r, at, number - 4)) {
        at = field->kind == CS_NEXT ? at + 1 : at - 1;
        number = (size_t)fmin(field->number, CS_MOST_FIELDS + 1);
        field->kind = CS_VISITED;
        *GMN_PUSH(r->score->arena, *seen) = field;
    }
    if (field && field->kind == CS_VISITED)
        value = zero_for(r, note, "np and pp refer to each other");
    else if (field)
        value = *field;
    else if (at < r->count && number >= 1 && number <= 3)
        value = leading_field(r->notes[at], number);
    GMN_EACH(cs_field *, each, *seen)
        **each = value;
}

static void fill_run(const run *r)
{
    chain seen = { 0 };
    for (size_t note = 0; note < r->count; note++)
        for (size_t column = 0; column < r->notes[note]->count; column++)
            if (is_ramp(field_at(r, note, column)))
                fill_ramp(r, note, column);
    for (size_t note = 0; note < r->count; note++)
        for (size_t column = 0; column < r->notes[note]->count; column++)
            if (is_reference(field_at(r, note, column)))
                fill_reference(r, note, column, &seen);
}

/* Unlike a carry, these tell 1.5 from 1. */
static int by_p1(const void *left, const void *right)
{
    const cs_statement *a = *(cs_statement *const *)left, *b = *(cs_statement *const *)right;
    if (a->instrument != b->instrument)
        return GMN_ORDER(a->instrument, b->instrument);
    return a->p1.text && b->p1.text ? strcmp(a->p1.text, b->p1.text)
                                    : GMN_ORDER(a->p1.number, b->p1.number);
}

void gmn_cs_fill_fields(cs_score *score, cs_section *section)
{
    GMN_VEC(cs_statement *) notes = { 0 };
    GMN_EACH(cs_statement, statement, section->statements)
        if (statement->op == 'i')
            *GMN_PUSH(score->arena, notes) = statement;
    GMN_SORT(score->ctx, notes, by_p1);
    for (size_t first = 0, end = 0; first < notes.count; first = end) {
        while (end < notes.count && by_p1(&notes.at[end], &notes.at[first]) == 0)
            end++;
        fill_run(&(run){ score, notes.at + first, end - first });
    }
}
